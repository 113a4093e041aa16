//! What each command does.

mod adding;
mod bookmark;
mod check;
mod compare;
mod dataset;
mod find;
mod mark;
mod note;
mod panels;
mod picture;
mod saved;
mod sequences;
mod versions;
mod view;
mod view_options;
mod writing;

use std::io::Write;

use anyhow::{Context, Result};
use concertina_store::Store;

use crate::args::{Command, Globals};
use crate::describe;
use crate::terminal::{report, say};

pub fn run(globals: &Globals, command: Command) -> Result<()> {
    let store = || open_store(globals);
    match command {
        Command::View(args) => view::run(store()?, globals, &args),
        Command::Add(args) => adding::run(&store()?, globals, args),
        Command::Ls => ls(&store()?, globals),
        Command::Info(reference) => {
            let version = dataset::resolve(&store()?, &reference.text)?;
            Ok(report(globals.json, describe::as_json(&version), describe::in_full(&version))?)
        }
        Command::Rm(args) => versions::remove(&store()?, globals, &args),
        Command::Check => check::run(&store()?, globals),
        Command::Compare(args) => compare::run(&store()?, globals, &args),
        Command::Derive(args) => versions::derive(&store()?, globals, &args),
        Command::Follow(args) => versions::follow(&store()?, globals, &args),
        Command::Render(args) => picture::render(&store()?, globals, &args),
        Command::Find(args) => find::run(&store()?, globals, args),
        Command::Mark(command) => mark::run(&store()?, globals, command),
        Command::Note(command) => note::run(&store()?, globals, command),
        Command::Bookmark(command) => bookmark::run(&store()?, globals, command),
        Command::Saved(command) => saved::run(&store()?, globals, command),
        Command::Export(args) => writing::export(&store()?, globals, &args),
        Command::Generate(args) => writing::generate(globals, &args),
        Command::Completions { shell } => {
            let script = crate::args::completions(shell);
            let text =
                if globals.json { format!("{}\n", serde_json::json!({ "script": script })) } else { script };
            Ok(std::io::stdout().write_all(text.as_bytes())?)
        }
        Command::Man { dir } => {
            crate::args::write_man_pages(&dir).with_context(|| dir.display().to_string())?;
            let line = format!("Wrote the man pages into {}", dir.display());
            Ok(report(globals.json, serde_json::json!({ "output": dir.to_string_lossy() }), [line])?)
        }
    }
}

fn open_store(globals: &Globals) -> Result<Store> {
    let default = || Some(directories::BaseDirs::new()?.data_local_dir().join("concertina"));
    let dir = globals.store.clone().or_else(default).context("you have no data folder; give --store DIR")?;
    let store = Store::open(&dir)?;
    Ok(if globals.rescue { store.for_rescue() } else { store })
}

fn ls(store: &Store, globals: &Globals) -> Result<()> {
    let versions = store.versions()?;
    if versions.is_empty() && !globals.json {
        say("note", "the store is empty; `concertina add FILE` adds a tree or an alignment");
    }
    Ok(report(globals.json, versions.iter().map(describe::as_json).collect(), describe::as_list(&versions))?)
}
