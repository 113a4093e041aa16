//! Each command passes its flags to the API, and prints what comes back.

mod add;
mod bookmark;
mod check;
mod compare;
mod export;
mod field;
mod find;
mod mark;
mod note;
mod questions;
mod render;
mod saved;
mod versions;
mod view;

use std::io::Write;

use anyhow::{Context, Result, anyhow};
use concertina_api::{Dataset, Edit, Error, Library, NodeId, VersionInfo};
use serde_json::json;

use crate::args::{Command, Globals, Selection};
use crate::describe;
use crate::terminal::{report, say};

pub fn run(globals: &Globals, command: Command) -> Result<()> {
    match globals.rescue {
        true => check::rescuing(&open_library(globals)?, |library| {
            run_on(|| Ok(library.clone()), globals, command)
        }),
        false => run_on(|| open_library(globals), globals, command),
    }
}

fn run_on(library: impl Fn() -> Result<Library>, globals: &Globals, command: Command) -> Result<()> {
    match command {
        Command::View(args) => view::run(library()?, globals, &args),
        Command::Add(args) => add::run(&library()?, globals, args),
        Command::Ls => ls(&library()?, globals),
        Command::Info(reference) => {
            let info = VersionInfo::of(&library()?.resolve(&reference.text)?);
            Ok(report(globals.json, &info, describe::in_full(&info))?)
        }
        Command::Rm(args) => versions::remove(&library()?, globals, &args),
        Command::Check { repair } => check::run(&library()?, globals, repair),
        Command::Compare(args) => compare::run(&library()?, globals, &args),
        Command::Derive(args) => versions::derive(&library()?, globals, args),
        Command::Follow(args) => versions::follow(&library()?, globals, &args),
        Command::Render(args) => render::run(&library()?, globals, &args),
        Command::Find(args) => find::run(&library()?, globals, args),
        Command::Count(args) => questions::count(&library()?, globals, args),
        Command::Monophyly(args) => questions::monophyly(&library()?, globals, &args),
        Command::Nearest(args) => questions::nearest(&library()?, globals, args),
        Command::Distance(args) => questions::distance(&library()?, globals, &args),
        Command::Mutations(args) => questions::mutations(&library()?, globals, &args),
        Command::Field(command) => field::run(&library()?, globals, command),
        Command::Mark(command) => mark::run(&library()?, globals, command),
        Command::Note(command) => note::run(&library()?, globals, command),
        Command::Bookmark(command) => bookmark::run(&library()?, globals, command),
        Command::Saved(command) => saved::run(&library()?, globals, command),
        Command::Export(args) => export::export(&library()?, globals, &args),
        Command::Generate(args) => export::generate(globals, &args),
        Command::Completions { shell } => {
            let script = crate::args::completions(shell);
            let text = if globals.json { format!("{}\n", json!({ "script": script })) } else { script };
            Ok(std::io::stdout().write_all(text.as_bytes())?)
        }
        Command::Man { dir } => {
            crate::args::write_man_pages(&dir).with_context(|| dir.display().to_string())?;
            let line = format!("Wrote the man pages into {}", dir.display());
            Ok(report(globals.json, &json!({ "output": dir.to_string_lossy() }), [line])?)
        }
    }
}

fn open_library(globals: &Globals) -> Result<Library> {
    let folder = globals.store.clone().or_else(Library::default_folder);
    let folder = folder.context("you have no data folder; give --store DIR")?;
    let library = if globals.rescue { Library::open_for_rescue(&folder) } else { Library::open(&folder) };
    Ok(library?.with_memory(globals.memory))
}

fn ls(library: &Library, globals: &Globals) -> Result<()> {
    let infos =
        library.each_version().map(|version| Ok(VersionInfo::of(&version?))).collect::<Result<Vec<_>>>()?;
    if infos.is_empty() && !globals.json {
        say("note", "the store is empty; `concertina add FILE` adds a tree or an alignment");
    }
    Ok(report(globals.json, &infos, describe::as_list(&infos))?)
}

fn edit(dataset: &Dataset, globals: &Globals, edits: &[Edit]) -> Result<()> {
    globals.run_job(|job| dataset.edit(edits, job))?;
    Ok(())
}

/// Finds the node that `what`, such as a note, is to belong to.
fn one_node(dataset: &Dataset, globals: &Globals, selection: &Selection, what: &str) -> Result<NodeId> {
    globals.run_job(|job| dataset.select_one(&selection.selectors(), job)).map_err(|error| match error {
        Error::NotOneNode(count) => {
            anyhow!("{what} belongs to one node or clade, and the selection holds {count} nodes")
        }
        other => other.into(),
    })
}

/// Prints that a set, a bookmark or a saved view has been removed.
fn report_removed(globals: &Globals, name: &str) -> Result<()> {
    Ok(report(globals.json, &json!({ "removed": name }), [format!("Removed {name}")])?)
}
