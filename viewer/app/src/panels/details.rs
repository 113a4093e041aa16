//! The right panel: what is known of the selection, or else of the tree.

use std::ops::Range;

use concertina_api::explorer::{Ancestry, FieldSummary};
use concertina_api::text::{counted, group_digits, short_number};
use concertina_api::{Edit, NodeId};
use concertina_scene::{Feature, HorizontalAxis, size_in_words};
use concertina_session::{
    Action, Command, Document, EditSeries, NodeDetails, Selection, Session, TextInput, Workspace,
};
use concertina_store::MarkSet;
use egui::{Id, Label, RichText, ScrollArea, TextEdit, Ui};

use crate::drafts::Drafts;

type Fact = (String, String);

fn facts<const N: usize>(facts: [(&str, Option<String>); N]) -> Vec<Fact> {
    facts
        .into_iter()
        .filter_map(|(key, value)| Some((key.to_owned(), value.filter(|value| !value.is_empty())?)))
        .collect()
}

pub fn show(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    let Some(document) = session.workspace.active() else { return };
    let (title, facts) = match &document.selection {
        Some(Selection::Node(details)) => {
            (details.title(), [elsewhere(&session.workspace), of_node(details, document)].concat())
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
            let columns = (area.axis == HorizontalAxis::Columns).then(|| span(&area.x));
            ("Rectangle".to_owned(), facts([("Rows", Some(span(&area.y))), ("Columns", columns)]))
        }
        None => (document.version().name.clone(), of_dataset(document)),
    };
    let has_selection = document.selection.is_some();
    let overview = document.overview();
    let summaries = overview.map(|overview| overview.fields.clone()).unwrap_or_default();
    let facts =
        [facts, overview.map(|overview| of_ancestry(&overview.ancestry)).unwrap_or_default()].concat();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add(Label::new(RichText::new(title).heading()).wrap().selectable(true));
        if has_selection {
            buttons(session, ui);
        }
        note(session, drafts, ui);
        ui.separator();
        summaries.iter().for_each(|summary| values(session, ui, summary));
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

/// Shows what the selected leaves have in one field. A click on a value finds it in the whole tree.
fn values(session: &mut Session, ui: &mut Ui, summary: &FieldSummary) {
    const LISTED: usize = 5;
    let Some(document) = session.workspace.active_mut() else { return };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let title = format!("{}  ({})", summary.name, counted(summary.leaves, "leaf", "leaves"));
        ui.add(Label::new(RichText::new(title).small().weak()).wrap());
        if let Some([least, most]) = &summary.extremes {
            let span = if least == most { least.clone() } else { format!("{least} to {most}") };
            ui.add(Label::new(span).wrap().selectable(true));
        }
        for (value, leaves) in summary.values.iter().take(LISTED) {
            super::fields::value_row(ui, document, [&summary.name, value], &group_digits(*leaves));
        }
        if let more @ 1.. = summary.distinct.saturating_sub(LISTED as u64) {
            super::widgets::hint(ui, &format!("and {}", counted(more, "other value", "other values")));
        }
    });
    ui.add_space(4.0);
}

fn of_ancestry(Ancestry { clades, mutations: [nucleotides, amino_acids], is_cut }: &Ancestry) -> Vec<Fact> {
    let joined = |list: &[String], sign: &str| {
        (!list.is_empty()).then(|| format!("{}{}", if *is_cut { "… " } else { "" }, list.join(sign)))
    };
    facts([
        ("Lineage", joined(clades, " › ")),
        ("Mutations from the root", joined(nucleotides, ", ")),
        ("Changes of amino acids from the root", joined(amino_acids, ", ")),
    ])
}

fn buttons(session: &mut Session, ui: &mut Ui) {
    ui.horizontal_wrapped(|ui| {
        for (title, command) in [
            ("Mark", Command::Act(Action::Mark)),
            ("Unmark", Command::Act(Action::Unmark)),
            ("Copy name", Command::CopyName),
        ] {
            super::widgets::command_button(session, ui, title, command);
        }
    });
}

/// Every change is saved as it is typed. The draft stands in for the stored note until that has caught up.
fn note(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let wants_focus = document.is_saved() && drafts.takes_focus(&TextInput::Note);
    let Some(details) = document.selected_node() else { return };
    let node = details.node.id;
    let id = Id::unique(("note", details.node.id));
    let is_behind = !document.is_saved() || ui.memory(|memory| memory.has_focus(id));
    let draft = drafts.note.take().filter(|(drafted, _): &(NodeId, String)| *drafted == node && is_behind);
    let (_, text) = drafts.note.insert(draft.unwrap_or_else(|| (node, details.note.clone())));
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
        document.amend(EditSeries::Note(node), Edit::WriteNote(node, text.clone()));
    }
}

/// Lists what corresponds to the selected node in the other trees.
fn elsewhere(workspace: &Workspace) -> Vec<Fact> {
    let facts = workspace.others().filter_map(|(_, pane)| {
        let best = pane.match_of_selected()?;
        let title =
            best.found.as_ref().map(|(_, details)| format!("{}: ", details.title())).unwrap_or_default();
        Some((format!("In {}", pane.document.version().reference()), title + &best.in_words()))
    });
    facts.collect()
}

fn of_node(details: &NodeDetails, document: &Document) -> Vec<Fact> {
    let node = details.node;
    let [first, last] = details.outer_leaves.clone();
    let of_clade = |value: String| (!node.is_leaf()).then_some(value);
    let has_cell = |set: &MarkSet| {
        details
            .cell
            .as_ref()
            .and_then(|cell| set.cells.rows_at(cell.column)?.end_within(cell.row..cell.row + 1, true))
            .is_some()
    };
    let sets = document.annotations.sets.iter().filter(|set| set.nodes.contains(node.id) || has_cell(set));
    let general = facts([
        ("Leaves", of_clade(group_digits(node.leaves))),
        ("First leaf", of_clade(first)),
        ("Last leaf", of_clade(last)),
        (
            "Branch length",
            details.length.map(|length| format!("{length:?}").trim_end_matches(".0").to_owned()),
        ),
        ("Distance from the root", details.distance().map(short_number)),
        ("Depth", document.offers(Feature::Branches).then(|| counted(details.depth, "edge", "edges"))),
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
    [cell.collect(), marked, details.fields.clone(), general].concat()
}

fn of_dataset(document: &Document) -> Vec<Fact> {
    let version = document.version();
    let summary = &version.summary;
    let of_tree = |value: String| document.offers(Feature::Branches).then_some(value);
    let source = version.attachment.as_ref().map_or(version, |attachment| &attachment.source);
    let sequences = summary.alignment.map(|alignment| match alignment.is_implied {
        true => format!("{}, implied by the mutations", counted(alignment.columns, "column", "columns")),
        false => format!("{}, {}", size_in_words(&source.summary), alignment.alphabet.name()),
    });
    facts([
        ("Version", Some(version.number.to_string())),
        ("Leaves", of_tree(group_digits(summary.leaves))),
        ("Nodes", of_tree(group_digits(summary.nodes))),
        ("Greatest depth", of_tree(counted(summary.max_depth, "edge", "edges"))),
        ("Total length", summary.total_length.map(short_number)),
        ("Alignment", sequences),
        ("Reference genome", version.genome.as_ref().map(|genome| genome.name.clone())),
        ("Source", Some(version.source.origin().to_owned())),
        (
            "Tables",
            Some(
                version.tables.iter().map(|table| table.source.path.as_str()).collect::<Vec<_>>().join("\n"),
            ),
        ),
    ])
}
