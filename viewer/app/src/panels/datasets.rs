//! The store's datasets, with the versions of those that are open.

use concertina_scene::size_in_words;
use concertina_store::Version;
use egui::{Button, Rect, RichText, ScrollArea, Ui, UiBuilder, vec2};

use super::sidebar::{TALL_ROW_POINTS, tall_row};
use crate::app::App;
use crate::desk::Placing;

#[derive(Clone)]
enum Wish {
    Open(Placing),
    /// An alignment, to the active tree.
    Attach,
    Remove,
}

pub fn show(app: &mut App, ui: &mut Ui) {
    // A dataset is listed as its newest version. An open one has the older ones beneath it.
    let (mut rows, mut wished): (Vec<(&Version, bool)>, _) = (Vec::new(), None);
    for versions in app.versions.chunk_by(|a, b| a.name == b.name) {
        let is_open = app.desk.documents().any(|document| document.version().name == versions[0].name);
        let listed = versions.iter().rev().take(if is_open { versions.len() } else { 1 });
        rows.extend(listed.enumerate().map(|(age, version)| (version, age == 0)));
    }
    let height = if app.desk.panes.is_empty() { ui.available_height() - 12.0 } else { 4.5 * TALL_ROW_POINTS };
    let area = ScrollArea::vertical().id_salt("datasets").max_height(height).min_scrolled_height(height);
    area.show_rows(ui, TALL_ROW_POINTS, rows.len(), |ui, shown| {
        for &(version, is_newest) in &rows[shown] {
            wished = row(app, ui, version, is_newest).map(|wish| (version.clone(), wish)).or(wished.take());
        }
    });
    match wished {
        Some((version, Wish::Open(placing))) => app.open(version, placing),
        Some((source, Wish::Attach)) => {
            if let Some(document) = app.desk.active() {
                app.library.attach(source, document.version().clone());
            }
        }
        Some((version, Wish::Remove)) => {
            app.desk.position(&version).into_iter().for_each(|index| app.close(index));
            app.library.remove(version);
        }
        None => {}
    }
}

fn row(app: &App, ui: &mut Ui, version: &Version, is_newest: bool) -> Option<Wish> {
    let (leaves, is_open) = (size_in_words(&version.summary), app.desk.position(version).is_some());
    let lines = match (is_newest, version.number) {
        (true, 1) => [version.name.clone(), leaves],
        (true, number) => [version.name.clone(), format!("{leaves} · version {number}")],
        (false, number) => [format!("Version {number}"), leaves],
    };
    let response = tall_row(ui, is_open, lines, if is_newest { 0.0 } else { 14.0 });
    let (mut wish, can_compare) = (
        response.clicked().then_some(Wish::Open(Placing::Instead(None))),
        !is_open && !app.desk.panes.is_empty(),
    );
    let is_for_tree =
        version.is_alignment() && app.desk.active().is_some_and(|own| !own.version().is_alignment());
    let (title, beside) =
        if is_for_tree { ("Attach", Wish::Attach) } else { ("Compare", Wish::Open(Placing::Beside)) };
    if can_compare && ui.rect_contains_pointer(response.rect) {
        let place = Rect::from_min_size(response.rect.right_top() + vec2(-70.0, 9.0), vec2(66.0, 20.0));
        let button =
            ui.new_child(UiBuilder::new().max_rect(place)).add(Button::new(RichText::new(title).small()));
        wish = button.clicked().then_some(beside.clone()).or(wish);
    }
    response.context_menu(|ui| {
        if ui.add_enabled(can_compare, Button::new(title)).clicked() {
            wish = Some(beside);
        }
        ui.menu_button("Remove", |ui| {
            if ui
                .button(format!("Remove {} for good, with its marks and notes", version.reference()))
                .clicked()
            {
                wish = Some(Wish::Remove);
            }
        });
    });
    response.on_hover_text(format!("{}\n{}", version.reference(), version.source.origin()));
    wish
}
