//! The fields: colour by one, show others as strips or at the branches, and find the nodes of a value.

use concertina_api::text::{group_digits, leaves_with_values};
use concertina_api::{Derivation, FieldDetails, FieldEdit};
use concertina_scene::{ColorKey, Feature};
use concertina_session::{Change, Document, Session, value_search};
use concertina_store::{FieldInfo, FieldKind, Scale};
use egui::{Button, DragValue, Key, Sense, TextEdit, Ui, vec2};

use super::widgets::{choice, hint, line, row};
use crate::drafts::Drafts;
use crate::style;

/// Offers the fields to colour by. A view that can colour by depth too has a chooser of its own.
pub fn color_chooser(session: &mut Session, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let mut view = document.navigation.target().clone();
    if !document.offers(Feature::DepthColors) && document.version().fields().next().is_some() {
        let fields = document.version().fields().map(|field| (Some(field.name.clone()), field.name.clone()));
        let site = view
            .color_by
            .clone()
            .filter(|name| name.starts_with("site:"))
            .map(|name| (Some(name.clone()), name));
        choice(
            ui,
            "Colour by",
            &mut view.color_by,
            [(None, "nothing".to_owned())].into_iter().chain(site).chain(fields),
        );
        ui.add_space(6.0);
        document.navigation.go(view, Change::Step);
    }
}

/// A job that the menu of a field starts.
enum Choice {
    Derive(Derivation),
    Edit(FieldEdit),
}

pub fn show(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let dataset = document.dataset.clone();
    let mut view = document.navigation.target().clone();
    if dataset.version().fields().next().is_none() {
        hint(ui, "Drop a table here to colour the tree by it.");
    }
    let mut chosen = None;
    for field in dataset.version().fields() {
        let is_color = view.color_by.as_ref() == Some(&field.name);
        line(ui, |ui| {
            toggle(ui, ["strip", "Show it beside the leaves"], &mut view.strips, &field.name);
            toggle(ui, ["label", "Write its values at the branches"], &mut view.labels, &field.name);
            let about = format!(
                "{}: {}, {}\nClick to colour by it, and right-click for more.",
                field.name,
                field.kind.name(),
                leaves_with_values(field.leaves)
            );
            let response = row(ui, is_color, &field.name, "").on_hover_text(about);
            if response.clicked() {
                view.color_by = (!is_color).then(|| field.name.clone());
            }
            response.context_menu(|ui| chosen = menu(ui, document, field, drafts));
        });
        if is_color && let Ok(Some(key)) = view.color_key(dataset.tree(), &field.name, style::theme(ui)) {
            values(ui, document, &field.name, field.leaves > 0, &key);
        }
    }
    // The scene has worked the site's colours out, so asking for them here reads nothing.
    let drawn = document.scene.as_ref().and_then(|scene| scene.frame.view.color_by.clone());
    if let Some(site) = drawn.filter(|name| name.starts_with("site:") && view.color_by.as_ref() == Some(name))
    {
        line(ui, |ui| {
            view.color_by.take_if(|_| row(ui, true, &site, "").on_hover_text("Click to end this").clicked())
        });
        if let Ok(Some(key)) = view.color_key(dataset.tree(), &site, style::theme(ui)) {
            values(ui, document, &site, true, &key);
        }
    }
    document.navigation.go(view, Change::Step);
    if dataset.tree().mutation_field(false).is_some() || dataset.tree().alignment().is_ok() {
        let input = TextEdit::singleline(&mut drafts.site).desired_width(f32::INFINITY);
        let response = ui.add(input.hint_text("Colour by a site: 241, S:501"));
        if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !drafts.site.is_empty()
        {
            document.color_by_site(&std::mem::take(&mut drafts.site));
        }
    }
    match chosen {
        Some(Choice::Derive(how)) => session.derive_by(how),
        Some(Choice::Edit(edit)) => session.edit_fields(edit),
        None => {}
    }
}

fn menu(ui: &mut Ui, document: &Document, field: &FieldInfo, drafts: &mut Drafts) -> Option<Choice> {
    let name = || field.name.clone();
    let mut chosen = None;
    let mut offer = |ui: &mut Ui, title: &str, choice: Choice| {
        if ui.button(title).clicked() {
            chosen = Some(choice);
        }
    };
    if document.offers(Feature::Branches) {
        offer(ui, "Name the leaves by it", Choice::Derive(Derivation::Rename(name())));
        if document.version().summary.main_supports().first() == Some(&field.name.as_str()) {
            ui.horizontal(|ui| {
                offer(
                    ui,
                    "Collapse the branches below",
                    Choice::Derive(Derivation::CollapseBelow(drafts.least_support)),
                );
                ui.add(DragValue::new(&mut drafts.least_support).range(0.0..=f64::MAX));
            });
        } else if matches!(field.kind, FieldKind::Number | FieldKind::Date) {
            offer(ui, "Take the branch lengths from it", Choice::Derive(Derivation::Lengths(name())));
        }
        ui.separator();
    }
    ui.menu_button("Read it as", |ui| {
        for kind in FieldDetails::KINDS {
            offer(ui, kind, Choice::Edit(FieldEdit::Retype { field: name(), kind: kind.to_owned() }));
        }
    });
    ui.menu_button("Remove it", |ui| {
        offer(ui, "Yes, also from later versions", Choice::Edit(FieldEdit::Remove(name())))
    });
    chosen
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

/// Lists the values that have a colour, with their leaves. While a clade or a rectangle is selected, those in it count.
fn values(ui: &mut Ui, document: &mut Document, field: &str, has_leaves: bool, key: &ColorKey) {
    let Scale::Categories { common, .. } = &key.scale else { return };
    let selected = document.selected_counts().cloned();
    for ((value, count), class) in common.iter().zip(1..) {
        ui.horizontal(|ui| {
            ui.add_space(8.0);
            let (rect, _) = ui.allocate_exact_size(vec2(9.0, 9.0), Sense::hover());
            if let Some(color) = key.color(class) {
                ui.painter().rect_filled(rect, 2.0, style::color(color));
            }
            let remark = match selected.as_ref().map(|counts| counts.leaves_with(value)) {
                _ if !has_leaves => String::new(),
                Some(Some(within)) => format!("{} of {}", group_digits(within), group_digits(*count)),
                _ => group_digits(*count),
            };
            value_row(ui, document, [field, value], &remark);
        });
    }
}

/// Adds a line for one value of a field. A click searches for it, and so selects its leaves for marking or growing.
pub fn value_row(ui: &mut Ui, document: &mut Document, [field, value]: [&str; 2], remark: &str) {
    let query = value_search(field, value);
    let response = row(ui, document.search.text == query, value.replace(char::is_control, " "), remark);
    if response.on_hover_text(format!("Find {query}")).clicked() {
        document.find_value(field, value);
    }
}
