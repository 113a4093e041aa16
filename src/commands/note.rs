//! `note`.

use anyhow::{Result, ensure};
use concertina_store::{Edit, NodeId, Store};
use serde_json::{Value, json};

use super::dataset::Dataset;
use crate::args::{Globals, NoteCommand};
use crate::terminal::{report, table};

pub fn run(store: &Store, globals: &Globals, command: NoteCommand) -> Result<()> {
    match command {
        NoteCommand::Add { reference, note, replace, selection } => {
            let dataset = Dataset::open(store, globals, &reference)?;
            let node = dataset.one_node(&selection, "a note")?;
            dataset.edit([if replace {
                Edit::Note { node, text: note }
            } else {
                Edit::AddToNote { node, line: note }
            }])?;
            Ok(report(globals.json, as_json(&dataset, node)?, [format!("Noted on node {node}")])?)
        }
        NoteCommand::Rm { reference, selection } => {
            let dataset = Dataset::open(store, globals, &reference)?;
            let node = dataset.one_node(&selection, "a note")?;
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

fn as_json(dataset: &Dataset, id: NodeId) -> Result<Value> {
    Ok(
        json!({ "id": id.0, "name": dataset.tree.names().get(id)?, "note": dataset.store.note(&dataset.version, id)? }),
    )
}
