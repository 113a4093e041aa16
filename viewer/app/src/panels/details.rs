//! The right panel: what is known of the selection, or else of the tree.

use std::ops::Range;

use concertina_scene::{HorizontalAxis, counted, group_digits, short_number, size_in_words};
use concertina_store::{Edit, MarkSet, NodeId, Version};
use egui::{Id, Label, RichText, ScrollArea, TextEdit, Ui};

use crate::app::App;
use crate::command::{Action, Command};
use crate::desk::Desk;
use crate::document::{Details, Document, Selection};

type Fact = (String, String);

fn facts<const N: usize>(facts: [(&str, Option<String>); N]) -> Vec<Fact> {
    facts
        .into_iter()
        .filter_map(|(key, value)| Some((key.to_owned(), value.filter(|value| !value.is_empty())?)))
        .collect()
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let Some(document) = app.desk.active() else { return };
    let (title, facts) = match &document.selection {
        Some(Selection::Node(details)) => {
            (details.title(), [elsewhere(&app.desk), of_node(details, document)].concat())
        }
        Some(Selection::Rectangle(area, _)) => {
            let span = |cells: &Range<u64>| match cells.end - cells.start {
                1 => group_digits(cells.end),
                count => format!(
                    "{} to {}  ({})",
                    group_digits(cells.start + 1),
                    group_digits(cells.end),
                    group_digits(count)
                ),
            };
            let columns = (area.across == HorizontalAxis::Columns).then(|| span(&area.x));
            ("Rectangle".to_owned(), facts([("Rows", Some(span(&area.y))), ("Columns", columns)]))
        }
        None => (document.version().name.clone(), of_tree(document.version())),
    };
    let has_selection = document.selection.is_some();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add(Label::new(RichText::new(title).heading()).wrap().selectable(true));
        if has_selection {
            buttons(app, ui);
        }
        note(app, ui);
        ui.separator();
        for (key, value) in facts {
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.add(Label::new(RichText::new(key).small().weak()).wrap());
                ui.add(Label::new(value).wrap().selectable(true));
            });
            ui.add_space(4.0);
        }
    });
}

fn buttons(app: &mut App, ui: &mut Ui) {
    ui.horizontal_wrapped(|ui| {
        for (title, command) in [
            ("Mark", Command::Act(Action::Mark)),
            ("Unmark", Command::Act(Action::Unmark)),
            ("Copy name", Command::CopyName),
        ] {
            super::sidebar::command_button(app, ui, title, command);
        }
    });
}

/// Every change is saved as it is typed. The draft stands in for the stored note until that has caught up.
fn note(app: &mut App, ui: &mut Ui) {
    let (Some(document), typing) = (app.desk.active_mut(), &mut app.typing) else { return };
    let wants_focus = document.is_saved() && std::mem::take(&mut typing.wants_note);
    let Some(details) = document.selected_node() else { return };
    let (node, id) = (details.node.id, Id::unique(("note", details.node.id)));
    let is_behind = !document.is_saved() || ui.memory(|memory| memory.has_focus(id));
    let draft = typing.note.take().filter(|(own, _): &(NodeId, String)| *own == node && is_behind);
    let (_, text) = typing.note.insert(draft.unwrap_or_else(|| (node, details.note.clone())));
    let response = ui.add(
        TextEdit::multiline(text)
            .id(id)
            .hint_text("Write a note")
            .desired_rows(2)
            .desired_width(f32::INFINITY),
    );
    if wants_focus {
        response.request_focus();
    }
    if response.changed() {
        document.amend(id, Edit::Note { node, text: text.clone() });
    }
}

/// What corresponds to the selected node in the other trees.
fn elsewhere(desk: &Desk) -> Vec<Fact> {
    let facts = desk.others().filter_map(|(_, pane)| {
        let echo = pane.reflections.of_selected.output.as_ref()?;
        let title =
            echo.best.as_ref().map(|(_, details)| format!("{}: ", details.title())).unwrap_or_default();
        Some((format!("In {}", pane.document.version().reference()), title + &echo.in_words()))
    });
    facts.collect()
}

fn of_node(details: &Details, document: &Document) -> Vec<Fact> {
    let (node, [first, last]) = (details.node, details.ends.clone());
    let of_clade = |value: String| (!node.is_leaf()).then_some(value);
    let has_cell = |set: &MarkSet| {
        details
            .cell
            .as_ref()
            .and_then(|cell| set.cells.rows_at(cell.column)?.end_within(cell.row..cell.row + 1, true))
            .is_some()
    };
    let sets = document.annotations.sets.iter().filter(|set| set.nodes.contains(node.id) || has_cell(set));
    let own = facts([
        ("Leaves", of_clade(group_digits(node.leaves))),
        ("First leaf", of_clade(first)),
        ("Last leaf", of_clade(last)),
        (
            "Branch length",
            details.length.map(|length| format!("{length:?}").trim_end_matches(".0").to_owned()),
        ),
        ("Distance from the root", details.phylogram.map(|reach| short_number(reach.x))),
        ("Depth", (!document.version().is_alignment()).then(|| counted(details.depth, "edge", "edges"))),
        ("Comments", Some(details.comments.clone())),
        ("Row", node.is_leaf().then(|| group_digits(node.first_leaf.0 + 1))),
        ("Id", Some(node.id.to_string())),
    ]);
    let marked =
        facts([("Marked in", Some(sets.map(|set| set.name.as_str()).collect::<Vec<_>>().join(", ")))]);
    let cell = details.cell.iter().flat_map(|cell| {
        facts([
            ("Column", Some(group_digits(cell.column + 1))),
            ("Residue", Some(cell.letter.map_or_else(|| "no sequence".to_owned(), String::from))),
            ("Without gaps", cell.position()),
            ("Consensus", Some(cell.consensus.into())),
        ])
    });
    [cell.collect(), marked, details.fields.clone(), own].concat()
}

fn of_tree(version: &Version) -> Vec<Fact> {
    let (summary, of_tree) = (&version.summary, |value: String| (!version.is_alignment()).then_some(value));
    let source = version.attachment.as_ref().map_or(version, |attachment| &attachment.source);
    let sequences =
        summary.alignment.map(|own| format!("{}, {}", size_in_words(&source.summary), own.alphabet.name()));
    facts([
        ("Version", Some(version.number.to_string())),
        ("Leaves", of_tree(group_digits(summary.leaves))),
        ("Nodes", of_tree(group_digits(summary.nodes))),
        ("Greatest depth", of_tree(counted(summary.max_depth, "edge", "edges"))),
        ("Total length", summary.total_length.map(short_number)),
        ("Alignment", sequences),
        ("Source", Some(version.source.origin().to_owned())),
        (
            "Tables",
            Some(
                version.tables.iter().map(|table| table.source.path.as_str()).collect::<Vec<_>>().join("\n"),
            ),
        ),
    ])
}
