//! The store's datasets, with the versions of those that are open.

use concertina_api::Version;
use concertina_scene::{Feature, size_in_words};
use concertina_session::{Placement, Session};
use egui::{Button, Rect, RichText, ScrollArea, Ui, UiBuilder, vec2};

use super::widgets::{TALL_ROW_POINTS, tall_row};

/// What the user has asked for in a row.
#[derive(Clone)]
enum Choice {
    Open(Placement),
    /// The alignment is put beside the active tree.
    Attach,
    Remove,
}

pub fn show(session: &mut Session, ui: &mut Ui) {
    // A dataset is listed as its newest version. An open one has the older ones beneath it.
    let mut rows: Vec<(&Version, bool)> = Vec::new();
    let mut chosen = None;
    for versions in session.versions().chunk_by(|a, b| a.name == b.name) {
        let is_open =
            session.workspace.documents().any(|document| document.version().name == versions[0].name);
        let listed = versions.iter().rev().take(if is_open { versions.len() } else { 1 });
        rows.extend(listed.enumerate().map(|(age, version)| (version, age == 0)));
    }
    let height = if session.workspace.panes().is_empty() {
        ui.available_height() - 12.0
    } else {
        4.5 * TALL_ROW_POINTS
    };
    let area = ScrollArea::vertical().id_salt("datasets").max_height(height).min_scrolled_height(height);
    area.show_rows(ui, TALL_ROW_POINTS, rows.len(), |ui, shown| {
        for &(version, is_newest) in &rows[shown] {
            chosen = row(session, ui, version, is_newest)
                .map(|choice| (version.clone(), choice))
                .or(chosen.take());
        }
    });
    match chosen {
        Some((version, Choice::Open(placement))) => session.open(version, placement),
        Some((alignment, Choice::Attach)) => session.attach(alignment),
        Some((version, Choice::Remove)) => session.remove(version),
        None => {}
    }
}

fn row(session: &Session, ui: &mut Ui, version: &Version, is_newest: bool) -> Option<Choice> {
    let leaves = size_in_words(&version.summary);
    let is_open = session.workspace.position(version).is_some();
    let lines = match (is_newest, version.number) {
        (true, 1) => [version.name.clone(), leaves],
        (true, number) => [version.name.clone(), format!("{leaves} · version {number}")],
        (false, number) => [format!("Version {number}"), leaves],
    };
    let response = tall_row(ui, is_open, lines, if is_newest { 0.0 } else { 14.0 });
    let mut choice = response.clicked().then_some(Choice::Open(Placement::Instead(None)));
    let can_compare = !is_open && !session.workspace.panes().is_empty();
    let is_for_tree = version.is_alignment()
        && session.workspace.active().is_some_and(|document| document.offers(Feature::Branches));
    let (title, beside) =
        if is_for_tree { ("Attach", Choice::Attach) } else { ("Compare", Choice::Open(Placement::Beside)) };
    if can_compare && ui.rect_contains_pointer(response.rect) {
        let place = Rect::from_min_size(response.rect.right_top() + vec2(-70.0, 9.0), vec2(66.0, 20.0));
        let button =
            ui.new_child(UiBuilder::new().max_rect(place)).add(Button::new(RichText::new(title).small()));
        choice = button.clicked().then_some(beside.clone()).or(choice);
    }
    response.context_menu(|ui| {
        if ui.add_enabled(can_compare, Button::new(title)).clicked() {
            choice = Some(beside);
        }
        ui.menu_button("Remove", |ui| {
            if ui
                .button(format!("Remove {} for good, with its marks and notes", version.reference()))
                .clicked()
            {
                choice = Some(Choice::Remove);
            }
        });
    });
    response.on_hover_text(format!("{}\n{}", version.reference(), version.source.origin()));
    choice
}
