//! Everything around and over the tree.

mod alignment;
mod bookmarks;
mod comparison;
mod datasets;
mod details;
mod fields;
mod file_dialog;
mod help;
mod hits;
mod marks;
mod sidebar;
mod status;
mod styles;
mod toolbar;
mod views;
mod welcome;

use egui::{Align2, FontId, Frame, Id, LayerId, Margin, Order, Panel, Stroke, StrokeKind, Ui};

use crate::app::App;
use crate::style;
pub use file_dialog::FileDialog;
pub use status::Notice;
pub use welcome::show as welcome;

pub fn surround(app: &mut App, ui: &mut Ui) {
    let plain = Frame::side_top_panel(ui.style());
    let (bar, side) = (plain.inner_margin(Margin::symmetric(8, 5)), plain.inner_margin(10));
    Panel::top("toolbar").frame(bar).show(ui, |ui| toolbar::show(app, ui));
    Panel::bottom("status").frame(bar).show(ui, |ui| status::show(app, ui));
    if !app.offers.is_empty() || app.desk.active().is_some_and(|document| !document.bundle.is_empty()) {
        let frame = bar.fill(ui.visuals().selection.bg_fill);
        Panel::bottom("offers").frame(frame).show(ui, |ui| status::offers(app, ui));
    }
    if !app.notices.is_empty() {
        Panel::bottom("notices").frame(bar).show(ui, |ui| status::notices(&mut app.notices, ui));
    }
    if app.shows_sidebar && !app.versions.is_empty() {
        let panel = Panel::left("datasets").frame(side).default_size(224.0).size_range(200.0..=420.0);
        panel.show(ui, |ui| sidebar::show(app, ui));
    }
    if app.shows_details && app.desk.active().is_some() {
        let panel = Panel::right("details").frame(side).default_size(250.0).size_range(190.0..=520.0);
        panel.show(ui, |ui| details::show(app, ui));
    }
}

pub fn cover(app: &mut App, ui: &Ui) {
    if app.shows_help {
        app.shows_help = help::show(ui);
    }
    if let Some(paths) = app.dialog.show(ui) {
        app.files_chosen(paths);
    }
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let (theme, rect) = (style::theme(ui), ui.content_rect().shrink(8.0));
        let (ground, accent) =
            (style::color(theme.background()).gamma_multiply(0.9), style::color(theme.accent()));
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
