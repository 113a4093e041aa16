//! The right panel: what is known of the selection, or else of the tree.

use concertina_scene::{counted, group_digits, short_number};
use concertina_store::Version;
use egui::{Label, RichText, ScrollArea, Ui};

use crate::document::{Details, Document, Selection};

type Fact = (&'static str, Option<String>);

pub fn show(document: &Document, ui: &mut Ui) {
    let (title, facts) = match &document.selection {
        Some(Selection::Node(details)) if details.name.is_empty() => (details.title(), of_node(details)),
        Some(Selection::Node(details)) => (details.name.clone(), of_node(details)),
        Some(Selection::Rectangle(area, _)) => {
            let rows = format!("{} to {}", group_digits(area.y.start + 1), group_digits(area.y.end));
            let leaves = group_digits(area.y.end - area.y.start);
            ("Rectangle".to_owned(), vec![("Leaves", Some(leaves)), ("Rows", Some(rows))])
        }
        None => (document.version.name.clone(), of_tree(&document.version)),
    };
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add(Label::new(RichText::new(title).heading()).wrap().selectable(true));
        ui.separator();
        for (key, value) in facts {
            let Some(value) = value.filter(|value| !value.is_empty()) else { continue };
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.label(RichText::new(key).small().weak());
                ui.add(Label::new(value).wrap().selectable(true));
            });
            ui.add_space(6.0);
        }
    });
}

fn of_node(details: &Details) -> Vec<Fact> {
    let (node, [first, last]) = (details.node, details.ends.clone());
    let of_clade = |value: String| (!node.is_leaf()).then_some(value);
    vec![
        ("Leaves", of_clade(group_digits(node.leaves))),
        ("First leaf", of_clade(first)),
        ("Last leaf", of_clade(last)),
        (
            "Branch length",
            details.length.map(|length| format!("{length:?}").trim_end_matches(".0").to_owned()),
        ),
        ("Distance from the root", details.phylogram.map(|reach| short_number(reach.x))),
        ("Depth", Some(counted(details.depth, "edge", "edges"))),
        ("Comments", Some(details.comments.clone())),
        ("Row", node.is_leaf().then(|| group_digits(node.first_leaf.0 + 1))),
        ("Id", Some(node.id.to_string())),
    ]
}

fn of_tree(version: &Version) -> Vec<Fact> {
    let summary = &version.summary;
    vec![
        ("Version", Some(version.number.to_string())),
        ("Leaves", Some(group_digits(summary.leaves))),
        ("Nodes", Some(group_digits(summary.nodes))),
        ("Greatest depth", Some(counted(summary.max_depth, "edge", "edges"))),
        ("Total length", summary.total_length.map(short_number)),
        ("Source", Some(version.source.path.clone())),
    ]
}
