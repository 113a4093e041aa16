//! The left panel, which is a column of sections.

use concertina_session::Session;
use egui::{CollapsingHeader, RichText, ScrollArea, Ui};

use super::{alignment, bookmarks, comparison, datasets, fields, hits, marks, saved_views, styles};
use crate::drafts::Drafts;

pub fn show(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 2.0;
    // Hits and the choice of colours stay in sight wherever the rest is scrolled to.
    if session.workspace.active().is_some_and(|document| !document.search.text.trim().is_empty()) {
        hits::show(session, ui);
        ui.separator();
    }
    fields::color_chooser(session, ui);
    // On a small screen much lies below the edge, so the bar shows without the cursor over it.
    ui.spacing_mut().scroll.dormant_handle_opacity = 0.35;
    ScrollArea::vertical().id_salt("sections").auto_shrink(false).show(ui, |ui| {
        if session.workspace.active().is_some() {
            section(ui, "MARKS", |ui| marks::show(session, drafts, ui));
        }
        if !session.workspace.pairs.is_empty() {
            section(ui, "COMPARISON", |ui| comparison::show(session, ui));
        }
        if let Some((title, controls)) = session.workspace.active().and_then(styles::controls_of) {
            section(ui, title, |ui| controls(session, ui));
        } else if session.workspace.active().is_some_and(|document| document.sequences().is_some()) {
            section(ui, "ALIGNMENT", |ui| alignment::show(session, drafts, ui));
        }
        section(ui, "DATASETS", |ui| datasets::show(session, ui));
        if session.workspace.active().is_some() {
            section(ui, "BOOKMARKS", |ui| bookmarks::show(session, drafts, ui));
            section(ui, "SAVED VIEWS", |ui| saved_views::show(session, drafts, ui));
            section(ui, "FIELDS", |ui| fields::show(session, drafts, ui));
        }
    });
}

fn section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    let header = CollapsingHeader::new(RichText::new(title).small().weak().extra_letter_spacing(1.0));
    header.default_open(true).show_unindented(ui, body);
    ui.add_space(10.0);
}
