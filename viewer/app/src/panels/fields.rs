//! The fields: colour by one, show others as strips or at the branches, and find the nodes of a value.

use concertina_api::text::{group_digits, leaves_with_values};
use concertina_scene::{ColorKey, Feature};
use concertina_session::{Change, SearchBox, Session};
use concertina_store::{FieldInfo, Scale};
use egui::{Button, Sense, Ui, vec2};

use super::widgets::{choice, hint, line, row};
use crate::style;

/// Offers the fields to colour by. A view that can colour by depth too has a chooser of its own.
pub fn color_chooser(session: &mut Session, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let mut view = document.navigation.target().clone();
    if !document.offers(Feature::DepthColors) && document.version().fields().next().is_some() {
        let fields = document.version().fields().map(|field| (Some(field.name.clone()), field.name.clone()));
        choice(ui, "Colour by", &mut view.color_by, [(None, "nothing".to_owned())].into_iter().chain(fields));
        ui.add_space(6.0);
        document.navigation.go(view, Change::Step);
    }
}

pub fn show(session: &mut Session, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let dataset = document.dataset.clone();
    let mut view = document.navigation.target().clone();
    if dataset.version().fields().next().is_none() {
        hint(ui, "Drop a CSV or TSV table here to colour the tree by it.");
    }
    for field in dataset.version().fields() {
        let is_color = view.color_by.as_ref() == Some(&field.name);
        line(ui, |ui| {
            toggle(ui, ["strip", "Show it beside the leaves"], &mut view.strips, &field.name);
            toggle(ui, ["label", "Write its values at the branches"], &mut view.labels, &field.name);
            let about = format!(
                "{}: {}, {}\nClick to colour by it.",
                field.name,
                field.kind.name(),
                leaves_with_values(field.leaves)
            );
            if row(ui, is_color, &field.name, "").on_hover_text(about).clicked() {
                view.color_by = (!is_color).then(|| field.name.clone());
            }
        });
        if is_color && let Ok(Some(key)) = view.color_key(dataset.tree(), &field.name, style::theme(ui)) {
            values(ui, field, &key, &mut document.search);
        }
    }
    document.navigation.go(view, Change::Step);
}

fn toggle(ui: &mut Ui, [word, help]: [&str; 2], shown: &mut Vec<String>, name: &String) {
    let is_shown = shown.contains(name);
    let button =
        Button::selectable(is_shown, egui::RichText::new(word).small()).frame_when_inactive(is_shown);
    if ui.add(button).on_hover_text(help).clicked() {
        shown.retain(|other| other != name);
        shown.extend((!is_shown).then(|| name.clone()));
    }
}

fn values(ui: &mut Ui, field: &FieldInfo, key: &ColorKey, search: &mut SearchBox) {
    let Scale::Categories { common, .. } = &key.scale else { return };
    for ((value, count), class) in common.iter().zip(1..) {
        ui.horizontal(|ui| {
            ui.add_space(8.0);
            let (rect, _) = ui.allocate_exact_size(vec2(9.0, 9.0), Sense::hover());
            if let Some(color) = key.color(class) {
                ui.painter().rect_filled(rect, 2.0, style::color(color));
            }
            let query = format!("{}={value}", field.name);
            let response = row(
                ui,
                search.text == query,
                value.replace(char::is_control, " "),
                &if field.leaves > 0 { group_digits(*count) } else { String::new() },
            );
            if response.on_hover_text(format!("Find {query}")).clicked() {
                search.text = if search.text == query { String::new() } else { query };
            }
        });
    }
}
