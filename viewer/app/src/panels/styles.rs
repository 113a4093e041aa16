//! The controls of the treemap and of the degree-of-interest tree.

use concertina_api::{Direction, Style, Tiling};
use concertina_scene::TreemapView;
use concertina_session::{Change, Document, FILTERS, Session};
use concertina_store::FieldKind;
use egui::{Slider, Ui};

use super::widgets::{choice, hint};

type Controls = fn(&mut Session, &mut Ui);

/// The kinds of view that have a section of their own in the side panel, each with the section's title.
const SECTIONS: [(Style, &str, Controls); 2] =
    [(Style::Treemap, "TREEMAP", treemap), (Style::Doi, "DOI TREE", doi)];

/// Returns the title and the controls of the section for a document's kind of view, if it has one.
pub fn controls_of(document: &Document) -> Option<(&'static str, Controls)> {
    let (_, title, controls) = SECTIONS.into_iter().find(|(style, ..)| *style == document.kind().style())?;
    Some((title, controls))
}

fn treemap(session: &mut Session, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let mut view = document.navigation.target().clone();
    let version = document.version();
    ui.spacing_mut().item_spacing.y = 4.0;
    let tilings = [(Tiling::Squarified, "squarified"), (Tiling::SliceAndDice, "slice and dice")];
    choice(ui, "Tiling", &mut view.treemap.tiling, tilings.map(|(tiling, words)| (tiling, words.to_owned())));
    let numbers = version.fields().filter(|field| field.kind == FieldKind::Number && field.leaves > 0);
    let areas = numbers.map(|field| (Some(field.name.clone()), field.name.clone()));
    choice(ui, "Area", &mut view.treemap.area_by, [(None, "leaves".to_owned())].into_iter().chain(areas));
    let before = (view.color_by.clone(), view.treemap.colors_by_depth && view.color_by.is_none());
    let mut colors = before.clone();
    let fields = version.fields().map(|field| ((Some(field.name.clone()), false), field.name.clone()));
    let plain = [((None, false), "largest parts".to_owned()), ((None, true), "depth".to_owned())];
    choice(ui, "Colour", &mut colors, plain.into_iter().chain(fields));
    if colors != before {
        (view.color_by, view.treemap.colors_by_depth) = colors;
    }
    document.navigation.go(view.clone(), Change::Step);

    ui.spacing_mut().slider_width = ui.available_width() - 62.0;
    let TreemapView { height, falloff, .. } = &mut view.treemap;
    for (value, range, title) in
        [(height, TreemapView::HEIGHTS, "Height"), (falloff, TreemapView::FALLOFFS, "Falloff")]
    {
        ui.add(
            Slider::new(value, range.start..=range.end)
                .show_value(false)
                .clamping(egui::SliderClamping::Edits)
                .text(title),
        );
    }
    document.navigation.go(view, Change::Nudge);
}

fn doi(session: &mut Session, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let mut view = document.navigation.target().clone();
    ui.spacing_mut().item_spacing.y = 4.0;
    let words = ["to the right", "downwards", "to the left", "upwards"].map(str::to_owned);
    choice(ui, "Grows", &mut view.doi.direction, Direction::ALL.into_iter().zip(words));
    document.navigation.go(view, Change::Step);
    if document.search.found.is_some() {
        let mut level = document.filter_level();
        ui.spacing_mut().slider_width = ui.available_width() - 62.0;
        if ui.add(Slider::new(&mut level, 0..=FILTERS.len() - 1).show_value(false).text("Filter")).changed() {
            document.set_filter_level(level);
        }
        hint(ui, &format!("Hits: {}", FILTERS[level].1.to_lowercase()));
    } else {
        hint(ui, "Click a node to go there. Right-click to hold a further focus.");
    }
}
