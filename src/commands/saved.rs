//! `saved`.

use anyhow::Result;
use concertina_api::text::counted;
use concertina_api::{Edit, Library};
use serde_json::json;

use crate::args::{Globals, SavedCommand};
use crate::terminal::report;

pub fn run(library: &Library, globals: &Globals, command: SavedCommand) -> Result<()> {
    match command {
        SavedCommand::Add { name, reference, options } => {
            let dataset = library.dataset_for_editing(&reference.text)?;
            globals.run_job(|job| dataset.save_view(&name, &options.request(), job))?;
            Ok(report(globals.json, &json!({ "name": name }), [format!("Saved {name}")])?)
        }
        SavedCommand::Rm { name, reference } => {
            super::edit(
                &library.dataset_for_editing(&reference.text)?,
                globals,
                &[Edit::RemoveSavedView(name.clone())],
            )?;
            super::report_removed(globals, &name)
        }
        SavedCommand::Export { reference, view, output } => {
            let dataset = library.dataset(&reference.text)?;
            output.write(globals, |to, _| dataset.export_saved_views(&view, to))
        }
        SavedCommand::Import { reference, file } => {
            let dataset = library.dataset_for_editing(&reference.text)?;
            let names = globals.run_job(|job| dataset.import_saved_views(&file, job))?;
            let line = format!("Imported {}", counted(names.len() as u64, "saved view", "saved views"));
            Ok(report(globals.json, &json!({ "imported": names.len(), "names": names }), [line])?)
        }
        SavedCommand::Ls(reference) => {
            let names = library.dataset(&reference.text)?.saved_views()?;
            Ok(report(globals.json, &names, names.clone())?)
        }
    }
}
