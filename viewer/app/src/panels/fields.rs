//! The fields: colour by one, show others as strips, and find the nodes of a value.

use concertina_scene::{counted, group_digits};
use concertina_store::{FieldInfo, Scale};
use egui::{Button, Sense, Ui, vec2};

use super::sidebar::{hint, line, row};
use crate::app::App;
use crate::document::{Change, Search};
use crate::style;

pub fn show(app: &mut App, ui: &mut Ui) {
    let Some(document) = app.desk.active_mut() else { return };
    let (subject, mut view) = (document.subject.clone(), document.navigation.target().clone());
    if subject.version.tables.is_empty() {
        hint(ui, "Drop a CSV or TSV table here to colour the tree by it.");
    }
    for field in subject.version.fields() {
        let (is_color, is_strip) =
            (view.color_by.as_ref() == Some(&field.name), view.strips.contains(&field.name));
        line(ui, |ui| {
            let strip = ui.add(
                Button::selectable(is_strip, egui::RichText::new("strip").small())
                    .frame_when_inactive(is_strip),
            );
            if strip.on_hover_text("Show it beside the leaves").clicked() {
                view.strips.retain(|name| *name != field.name);
                view.strips.extend((!is_strip).then(|| field.name.clone()));
            }
            let about = format!(
                "{}: {}, {}\nClick to colour by it.",
                field.name,
                field.kind.name(),
                counted(field.leaves, "leaf", "leaves")
            );
            if row(ui, is_color, &field.name, "").on_hover_text(about).clicked() {
                view.color_by = (!is_color).then(|| field.name.clone());
            }
        });
        if is_color {
            values(ui, field, &mut document.search);
        }
    }
    document.navigation.go(view, Change::Step, ui.input(|input| input.time));
}

fn values(ui: &mut Ui, field: &FieldInfo, search: &mut Search) {
    let Scale::Categories { common, .. } = &field.scale else { return };
    for ((value, count), class) in common.iter().zip(1..) {
        ui.horizontal(|ui| {
            ui.add_space(8.0);
            let (rect, _) = ui.allocate_exact_size(vec2(9.0, 9.0), Sense::hover());
            if let Some(color) = style::theme(ui).class_color(&field.scale, class) {
                ui.painter().rect_filled(rect, 2.0, style::color(color));
            }
            let query = format!("{}={value}", field.name);
            let response =
                row(ui, search.text == query, value.replace(char::is_control, " "), &group_digits(*count));
            if response.on_hover_text(format!("Find {query}")).clicked() {
                search.text = if search.text == query { String::new() } else { query };
            }
        });
    }
}
