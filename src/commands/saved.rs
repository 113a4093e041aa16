//! `saved`.

use anyhow::Result;
use concertina_scene::{Canvas, SavedView};
use concertina_store::{Edit, Store};
use serde_json::json;

use super::dataset::Dataset;
use crate::args::values::DEFAULT_SIZE;
use crate::args::{Globals, SavedCommand, wrong_usage};
use crate::terminal::report;

pub fn run(store: &Store, globals: &Globals, command: SavedCommand) -> Result<()> {
    let (json, line) = match command {
        SavedCommand::Add { name, reference, options } => {
            if options.sequences.motif.is_some() {
                wrong_usage("a saved view keeps no search; leave out --motif");
            }
            let dataset = Dataset::open(store, globals, &reference)?;
            let (request, annotations) =
                options.request(&dataset, Canvas::new(DEFAULT_SIZE[0], DEFAULT_SIZE[1]), false)?;
            dataset.edit([SavedView::new(request.view, &annotations).keep_as(&name)])?;
            (json!({ "name": name }), format!("Saved {name}"))
        }
        SavedCommand::Rm { name, reference } => {
            Dataset::open(store, globals, &reference)?
                .edit([Edit::SaveView { name: name.clone(), json: None }])?;
            (json!({ "removed": name }), format!("Removed {name}"))
        }
        SavedCommand::Ls(reference) => {
            let views = Dataset::open(store, globals, &reference)?.annotations()?.views;
            return Ok(report(globals.json, json!(views), views)?);
        }
    };
    Ok(report(globals.json, json, [line])?)
}
