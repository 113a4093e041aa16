//! Everything around and over the tree.

mod alignment;
mod bookmarks;
mod comparison;
mod datasets;
mod details;
mod fields;
mod help;
mod hits;
mod marks;
mod saved_views;
mod sidebar;
mod status;
mod styles;
mod toolbar;
mod welcome;
mod widgets;

pub use widgets::menu_item;

use concertina_session::Session;
use egui::{Align2, FontId, Frame, Id, LayerId, Margin, Order, Panel, Stroke, StrokeKind, Ui};

use crate::drafts::Drafts;
use crate::style;
pub use welcome::show as welcome;

/// Shows the bars and the side panels.
pub fn surround(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    let plain = Frame::side_top_panel(ui.style());
    let bar = plain.inner_margin(Margin::symmetric(8, 5));
    let side = plain.inner_margin(10);
    Panel::top("toolbar").frame(bar).show(ui, |ui| toolbar::show(session, drafts, ui));
    Panel::bottom("status").frame(bar).show(ui, |ui| status::show(session, ui));
    if !session.offers.is_empty()
        || session.workspace.active().is_some_and(|document| !document.study_files.is_empty())
    {
        let frame = bar.fill(ui.visuals().selection.bg_fill);
        Panel::bottom("offers").frame(frame).show(ui, |ui| status::offers(session, ui));
    }
    if !session.notices.is_empty() {
        Panel::bottom("notices").frame(bar).show(ui, |ui| status::notices(&mut session.notices, ui));
    }
    if session.panels.shows_sidebar && !session.versions().is_empty() {
        let panel = Panel::left("datasets").frame(side).default_size(224.0).size_range(200.0..=420.0);
        panel.show(ui, |ui| sidebar::show(session, drafts, ui));
    }
    if session.panels.shows_details && session.workspace.active().is_some() {
        let panel = Panel::right("details").frame(side).default_size(250.0).size_range(190.0..=520.0);
        panel.show(ui, |ui| details::show(session, drafts, ui));
    }
}

/// Shows what lies over everything else: the help, and the invitation to drop files.
pub fn cover(session: &mut Session, ui: &Ui) {
    if session.panels.shows_help {
        session.panels.shows_help = help::show(ui);
    }
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let theme = style::theme(ui);
        let rect = ui.content_rect().shrink(8.0);
        let ground = style::color(theme.background()).gamma_multiply(0.9);
        let accent = style::color(theme.accent());
        let painter = ui.layer_painter(LayerId::new(Order::Foreground, Id::unique("drop")));
        painter.rect(rect, 10.0, ground, Stroke::new(2.0, accent), StrokeKind::Inside);
        painter.text(
            rect.center(),
            Align2::CENTER_CENTER,
            "Drop to open",
            FontId::proportional(26.0),
            accent,
        );
    }
}
