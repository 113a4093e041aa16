//! The store's datasets, with the versions of the one that is open.

use concertina_scene::counted;
use concertina_store::Version;
use egui::{Button, RichText, ScrollArea, Ui, vec2};

use crate::app::App;

const ROW_POINTS: f32 = 38.0;

pub fn show(app: &App, ui: &mut Ui) {
    let open_name = app.document.as_ref().map(|document| &document.version().name);
    // A dataset is listed as its newest version. The open one has the older ones beneath it.
    let mut rows: Vec<(&Version, bool)> = Vec::new();
    for versions in app.versions.chunk_by(|a, b| a.name == b.name) {
        let listed = if open_name == Some(&versions[0].name) { versions.len() } else { 1 };
        rows.extend(versions.iter().rev().take(listed).enumerate().map(|(age, version)| (version, age == 0)));
    }
    let height = if open_name.is_some() { 4.5 * ROW_POINTS } else { ui.available_height() - 12.0 };
    ScrollArea::vertical().id_salt("datasets").max_height(height).min_scrolled_height(height).show_rows(
        ui,
        ROW_POINTS,
        rows.len(),
        |ui, shown| {
            for &(version, is_newest) in &rows[shown] {
                if row(ui, version, is_newest, app.shows(version)).clicked() {
                    app.open(version.clone());
                }
            }
        },
    );
}

fn row(ui: &mut Ui, version: &Version, is_newest: bool, is_open: bool) -> egui::Response {
    let leaves = counted(version.summary.leaves, "leaf", "leaves");
    let (title, note) = match (is_newest, version.number) {
        (true, 1) => (version.name.clone(), leaves),
        (true, number) => (version.name.clone(), format!("{leaves} · version {number}")),
        (false, number) => (format!("Version {number}"), leaves),
    };
    let response = ui.add(Button::selectable(is_open, "").min_size(vec2(ui.available_width(), ROW_POINTS)));
    let mut inside = response.rect.shrink2(vec2(8.0, 4.0));
    inside.min.x += if is_newest { 0.0 } else { 14.0 };
    let mut text = ui.new_child(egui::UiBuilder::new().max_rect(inside));
    for line in [RichText::new(title), RichText::new(note).small().weak()] {
        text.add(egui::Label::new(line).truncate().show_tooltip_when_elided(false));
    }
    response.on_hover_text(format!("{}\n{}", version.reference(), version.source.path))
}
