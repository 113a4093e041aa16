//! `note`.

use anyhow::{Result, bail, ensure};
use concertina_store::{Edit, NodeId, NodeSet, Store};
use serde_json::{Value, json};

use super::dataset::Dataset;
use crate::args::{Globals, NoteCommand, Selection};
use crate::terminal::{report, table};

pub fn run(store: &Store, globals: &Globals, command: NoteCommand) -> Result<()> {
    match command {
        NoteCommand::Add { reference, note, replace, selection } => {
            let dataset = Dataset::open(store, globals, &reference)?;
            let node = one_node(&dataset, &selection)?;
            let old = store.note(&dataset.version, node)?;
            dataset.edit([Edit::Note {
                node,
                text: if replace || old.is_empty() { note } else { format!("{old}\n{note}") },
            }])?;
            Ok(report(globals.json, as_json(&dataset, node)?, [format!("Noted on node {node}")])?)
        }
        NoteCommand::Rm { reference, selection } => {
            let dataset = Dataset::open(store, globals, &reference)?;
            let node = one_node(&dataset, &selection)?;
            let old = as_json(&dataset, node)?;
            ensure!(old["note"] != "", "node {node} has no note");
            dataset.edit([Edit::Note { node, text: String::new() }])?;
            Ok(report(globals.json, old, [format!("Removed the note on node {node}")])?)
        }
        NoteCommand::Ls(reference) => {
            let dataset = Dataset::open(store, globals, &reference)?;
            let notes = store
                .noted(&dataset.version)?
                .iter()
                .map(|id| as_json(&dataset, id))
                .collect::<Result<Vec<_>>>()?;
            let cell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let head = notes.first().map(|_| ["ID", "NAME", "NOTE"].map(str::to_owned));
            let rows: Vec<_> = head
                .into_iter()
                .chain(notes.iter().map(|note| ["id", "name", "note"].map(|key| cell(&note[key]))))
                .collect();
            Ok(report(globals.json, notes.into(), table(&rows, 3))?)
        }
    }
}

/// A whole clade stands for its top node.
fn one_node(dataset: &Dataset, selection: &Selection) -> Result<NodeId> {
    let nodes = dataset.select(selection)?;
    match nodes.iter().next() {
        Some(id) if nodes.len() == 1 || nodes == NodeSet::of_range(dataset.tree.node(id)?.nodes()) => Ok(id),
        _ => bail!("a note belongs to one node or clade, and the selection holds {} nodes", nodes.len()),
    }
}

fn as_json(dataset: &Dataset, id: NodeId) -> Result<Value> {
    Ok(
        json!({ "id": id.0, "name": dataset.tree.names().get(id)?, "note": dataset.store.note(&dataset.version, id)? }),
    )
}
