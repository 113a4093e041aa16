//! The mark sets: a line each, with its colour, its name and a menu.

use concertina_api::text::{counted, group_digits, parse_color};
use concertina_api::{Combination, Edit, Selector};
use concertina_scene::{Feature, PALETTE};
use concertina_session::{
    ActiveSet, DeriveKind, Document, EditSeries, ExportKind, Pane, Session, Stops, note_color,
};
use concertina_store::{MarkSet, hex_color};
use egui::containers::menu::MenuButton;
use egui::{Button, Color32, Id, Popup, PopupCloseBehavior, RichText, Sense, TextEdit, Ui, vec2};

use super::widgets::{ask_name, hint, line, row};
use crate::drafts::Drafts;
use crate::style;

/// A job that the user has chosen in a set's menu, with the set's name.
enum Choice {
    Export(ExportKind, String),
    Derive(DeriveKind, String),
}

pub fn show(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let sets = document.annotations.sets.clone();
    let mut choice = None;
    for (position, set) in sets.iter().enumerate() {
        ui.push_id(set.id, |ui| match &mut drafts.set_name {
            Some((id, text)) if *id == set.id => {
                if let Some(name) = ask_name(ui, text) {
                    drafts.set_name = None;
                    if let Some(name) = name.filter(|name| *name != set.name) {
                        document.edit(Edit::RenameSet { set: set.name.clone(), name });
                    }
                }
            }
            renaming => line(ui, |ui| {
                let mut renames = false;
                MenuButton::from_button(Button::new("…").frame_when_inactive(false)).ui(ui, |ui| {
                    renames = ui.button("Rename").clicked();
                    choice = menu(ui, document, &sets, position).or(choice.take());
                });
                if set_line(ui, document, set, document.leaves_in_sets.get(position).copied()) || renames {
                    *renaming = Some((set.id, set.name.clone()));
                }
            }),
        });
    }
    notes_line(ui, document);
    let pane @ Pane { document, .. } = &session.workspace.panes()[session.workspace.active_index()];
    let of_alignment = document.alignment_sets.iter().map(|layer| (layer, "the alignment".to_owned()));
    for (layer, source) in
        of_alignment.chain(pane.shared_marks().iter().map(|(tree, layer)| (layer, tree.to_string())))
    {
        ui.horizontal(|ui| {
            swatch(ui, style::color(layer.color), true);
            let name = format!("{}, from {source}", layer.name);
            ui.add(egui::Label::new(RichText::new(name).weak()).truncate());
        });
    }
    if sets.is_empty() {
        hint(
            ui,
            if !document.offers(Feature::Branches) {
                "Select rows or cells and press M."
            } else {
                "Select a clade and press M."
            },
        );
    }
    match choice {
        Some(Choice::Export(kind, set)) => session.export_set(&set, kind),
        Some(Choice::Derive(kind, set)) => session.derive(kind, Some(Selector::Set(set))),
        None => {}
    }
}

/// Paints a set's colour, which is filled if the set is shown.
fn swatch(ui: &mut Ui, color: Color32, is_shown: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(16.0, 16.0), Sense::CLICK);
    let fill = if is_shown { color } else { Color32::TRANSPARENT };
    ui.painter().rect(rect.shrink(2.0), 3.0, fill, (1.5, color), egui::StrokeKind::Inside);
    response
}

/// Lets the user pick a colour from the palette, or type its hex digits.
fn pick_color(ui: &mut Ui, current: [u8; 3]) -> Option<[u8; 3]> {
    let mut picked = None;
    for row in PALETTE.chunks(5) {
        ui.horizontal(|ui| {
            for &color in row {
                if ui.add(Button::new("").fill(style::color(color)).min_size(vec2(22.0, 22.0))).clicked() {
                    picked = Some(color);
                }
            }
        });
    }
    let id = Id::unique("hex digits");
    let typed =
        ui.data(|data| data.get_temp::<String>(id)).filter(|_| ui.memory(|memory| memory.has_focus(id)));
    let mut text = typed.unwrap_or_else(|| hex_color(current));
    let is_changed = ui.add(TextEdit::singleline(&mut text).id(id).desired_width(120.0)).changed();
    let picked = picked.or(parse_color(text.trim()).filter(|_| is_changed));
    ui.data_mut(|data| data.insert_temp(id, text));
    picked
}

fn rest_of_line<T>(ui: &mut Ui, fill: impl FnOnce(&mut Ui) -> T) -> T {
    ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), fill).inner
}

/// Shows one set, and returns whether the user asked to rename it.
fn set_line(ui: &mut Ui, document: &mut Document, set: &MarkSet, leaves: Option<u64>) -> bool {
    let size = match leaves {
        _ if set.nodes.is_empty() && !set.cells.is_empty() => counted(set.cells.count(), "cell", "cells"),
        Some(0) if !set.nodes.is_empty() => format!("{} inner", group_digits(set.nodes.len())),
        leaves => leaves.map(group_digits).unwrap_or_default(),
    };
    let mut is_shown = !set.is_hidden;
    if ui.checkbox(&mut is_shown, "").on_hover_text("Show or hide").changed() {
        document.edit(Edit::HideSet { set: set.name.clone(), is_hidden: !is_shown });
    }
    rest_of_line(ui, |ui| {
        let button = swatch(ui, style::color(set.color), is_shown).on_hover_text("Change the colour");
        Popup::from_toggle_button_response(&button)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| {
                if let Some(color) = pick_color(ui, set.color) {
                    document.amend(
                        EditSeries::SetColor(set.id),
                        Edit::RecolorSet { set: set.name.clone(), color },
                    );
                }
            });
        let query = set
            .query
            .as_ref()
            .map(|query| format!("It renews itself from {}\n", query.text))
            .unwrap_or_default();
        let this_set = Some(ActiveSet::Marks(set.name.clone()));
        let name = RichText::new(&set.name);
        let response =
            row(ui, document.active_set() == this_set, if is_shown { name } else { name.weak() }, &size);
        if response.clicked() {
            document.chosen_set = this_set;
        }
        let mut sizes =
            vec![counted(leaves.unwrap_or(0), "leaf", "leaves"), counted(set.nodes.len(), "node", "nodes")];
        sizes.extend((!set.cells.is_empty()).then(|| counted(set.cells.count(), "cell", "cells")));
        let tip = format!(
            "{}: {}\n{query}M marks into the chosen set. Double-click renames.",
            set.name,
            sizes.join(", ")
        );
        response.on_hover_text(tip).double_clicked()
    })
}

fn notes_line(ui: &mut Ui, document: &mut Document) {
    let noted @ 1.. = document.annotations.noted.len() else { return };
    line(ui, |ui| {
        ui.add_visible(false, Button::new("…"));
        ui.checkbox(&mut document.shows_notes, "").on_hover_text("Show or hide");
        rest_of_line(ui, |ui| {
            swatch(ui, style::color(note_color(style::theme(ui))), document.shows_notes);
            let response =
                row(ui, document.active_set() == Some(ActiveSet::Notes), "Notes", &group_digits(noted));
            if response.on_hover_text("The nodes that have a note. N steps through them.").clicked() {
                document.chosen_set = Some(ActiveSet::Notes);
            }
        });
    });
}

fn menu(ui: &mut Ui, document: &mut Document, sets: &[MarkSet], position: usize) -> Option<Choice> {
    let set = &sets[position];
    let mut choice = None;
    if ui.add_enabled(!set.is_empty(), Button::new("Grow all its areas")).clicked() {
        document.grow_all(Stops::Set(set.clone()));
    }
    for (title, position) in [("Move up", position.wrapping_sub(1)), ("Move down", position + 1)] {
        if ui.add_enabled(position < sets.len(), Button::new(title)).clicked() {
            document.edit(Edit::MoveSet { set: set.name.clone(), position });
        }
    }
    for (title, how) in [
        ("Union with", Combination::Union),
        ("Intersection with", Combination::Intersection),
        ("Without", Combination::Difference),
    ] {
        ui.add_enabled_ui(sets.len() > 1, |ui| {
            ui.menu_button(title, |ui| {
                for other in sets
                    .iter()
                    .filter(|other| other.id != set.id)
                    .filter(|other| ui.button(&other.name).clicked())
                {
                    document.combine_sets([set.name.clone(), other.name.clone()], how);
                }
            });
        });
    }
    let has_tree = document.offers(Feature::Branches);
    let has_sequences = document.sequences().is_some();
    ui.add_enabled_ui(!set.is_empty(), |ui| {
        ui.menu_button("Export", |ui| {
            let kinds = [
                ("As marks…", ExportKind::Marks, true),
                ("Tree…", ExportKind::Tree, has_tree),
                ("Sequences…", ExportKind::Sequences, has_sequences),
                ("Leaf list…", ExportKind::Names, true),
                ("Table…", ExportKind::Table, true),
            ];
            for (_, kind, _) in
                kinds.into_iter().filter(|&(title, _, applies)| applies && ui.button(title).clicked())
            {
                choice = Some(Choice::Export(kind, set.name.clone()));
            }
        });
    });
    ui.add_enabled_ui(!set.is_empty() && has_tree, |ui| {
        ui.menu_button("New version", |ui| {
            let ways =
                [("With only these leaves", DeriveKind::Keep), ("Without these leaves", DeriveKind::Drop)];
            for (_, how) in ways.into_iter().filter(|(title, _)| ui.button(*title).clicked()) {
                choice = Some(Choice::Derive(how, set.name.clone()));
            }
        });
    });
    ui.separator();
    if ui.button("Remove").clicked() {
        document.edit(Edit::RemoveSet(set.name.clone()));
    }
    choice
}
