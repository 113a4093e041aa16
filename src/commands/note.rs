//! `note`.

use anyhow::Result;
use concertina_api::text::counted;
use concertina_api::{Edit, Library};
use serde_json::json;

use crate::args::{Globals, NoteCommand};
use crate::terminal::{report, titled_table};

pub fn run(library: &Library, globals: &Globals, command: NoteCommand) -> Result<()> {
    match command {
        NoteCommand::Add { reference, note, replace, selection } => {
            let dataset = library.dataset_for_editing(&reference.text)?;
            let node = super::one_node(&dataset, globals, &selection, "a note")?;
            let edit = if replace { Edit::WriteNote(node, note) } else { Edit::AddToNote(node, note) };
            super::edit(&dataset, globals, &[edit])?;
            Ok(report(globals.json, &dataset.note(node)?, [format!("Noted on node {node}")])?)
        }
        NoteCommand::Rm { reference, selection } => {
            let dataset = library.dataset_for_editing(&reference.text)?;
            let node = super::one_node(&dataset, globals, &selection, "a note")?;
            let removed = dataset.note(node)?;
            super::edit(&dataset, globals, &[Edit::RemoveNote(node)])?;
            Ok(report(globals.json, &removed, [format!("Removed the note on node {node}")])?)
        }
        NoteCommand::Export { reference, output } => {
            let dataset = library.dataset(&reference.text)?;
            output.write(globals, |to, job| dataset.export_notes(to, job))
        }
        NoteCommand::Import { reference, file } => {
            let dataset = library.dataset_for_editing(&reference.text)?;
            let count = globals.run_job(|job| dataset.import_notes(&file, job))?;
            let line = format!("Imported {}", counted(count as u64, "note", "notes"));
            Ok(report(globals.json, &json!({ "imported": count }), [line])?)
        }
        NoteCommand::Ls(reference) => {
            let notes = library.dataset(&reference.text)?.notes()?;
            let rows = notes.iter().map(|note| [note.id.to_string(), note.name.clone(), note.note.clone()]);
            Ok(report(globals.json, &notes, titled_table(["ID", "NAME", "NOTE"], rows, 3))?)
        }
    }
}
