//! `saved`.

use anyhow::Result;
use concertina_api::{Edit, Library};
use serde_json::json;

use crate::args::{Globals, SavedCommand};
use crate::terminal::report;

pub fn run(library: &Library, globals: &Globals, command: SavedCommand) -> Result<()> {
    match command {
        SavedCommand::Add { name, reference, options } => {
            let dataset = library.dataset(&reference.text)?;
            globals.run_job(|job| dataset.save_view(&name, &options.request(), job))?;
            Ok(report(globals.json, &json!({ "name": name }), [format!("Saved {name}")])?)
        }
        SavedCommand::Rm { name, reference } => {
            super::edit(&library.dataset(&reference.text)?, globals, &[Edit::RemoveSavedView(name.clone())])?;
            super::report_removed(globals, &name)
        }
        SavedCommand::Ls(reference) => {
            let names = library.dataset(&reference.text)?.saved_views()?;
            Ok(report(globals.json, &names, names.clone())?)
        }
    }
}
