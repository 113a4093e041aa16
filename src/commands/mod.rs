//! What each command does.

mod adding;
mod compare;
mod dataset;
mod find;
mod mark;
mod note;
mod panels;
mod picture;
mod saved;
mod versions;
mod view;

use anyhow::{Context, Result, ensure};
use concertina_ingest::{ExportFormat, Recipe, Shape};
use concertina_store::Store;

use crate::args::values::has_ending;
use crate::args::{Command, ExportArgs, GenerateArgs, Globals, OutputFormat, Selection, ShapeName};
use crate::describe;
use crate::terminal::{report, say};
use dataset::Dataset;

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
        Command::Compare(args) => compare::run(&store()?, globals, &args),
        Command::Derive(args) => versions::derive(&store()?, globals, &args),
        Command::Follow(args) => versions::follow(&store()?, globals, &args),
        Command::Render(args) => picture::render(&store()?, globals, &args),
        Command::Find(args) => find::run(&store()?, globals, args),
        Command::Mark(command) => mark::run(&store()?, globals, command),
        Command::Note(command) => note::run(&store()?, globals, command),
        Command::Saved(command) => saved::run(&store()?, globals, command),
        Command::Export(args) => export(&store()?, globals, &args),
        Command::Generate(args) => generate(globals, &args),
    }
}

fn open_store(globals: &Globals) -> Result<Store> {
    let default = || Some(directories::BaseDirs::new()?.data_local_dir().join("concertina"));
    let dir = globals.store.clone().or_else(default).context("you have no data folder; give --store DIR")?;
    Ok(Store::open(&dir)?)
}

fn ls(store: &Store, globals: &Globals) -> Result<()> {
    let versions = store.versions()?;
    if versions.is_empty() && !globals.json {
        say("note", "the store is empty; `concertina add FILE` adds a tree");
    }
    Ok(report(globals.json, versions.iter().map(describe::as_json).collect(), describe::as_list(&versions))?)
}

fn export(store: &Store, globals: &Globals, args: &ExportArgs) -> Result<()> {
    let dataset = Dataset::open(store, globals, &args.reference)?;
    let nodes =
        (args.selection != Selection::default()).then(|| dataset.select(&args.selection)).transpose()?;
    ensure!(nodes.as_ref().is_none_or(|nodes| !nodes.is_empty()), "the selection holds no node");
    let is_tsv = args.output.file().is_some_and(|path| {
        has_ending(path, "tsv") || has_ending(path, "gz") && has_ending(&path.with_extension(""), "tsv")
    });
    let format = match (args.format, is_tsv) {
        (Some(OutputFormat::Tsv), _) | (None, true) => ExportFormat::Tsv,
        (Some(OutputFormat::Newick), _) | (None, false) => ExportFormat::Newick,
        (Some(OutputFormat::Names), _) => ExportFormat::Names,
    };
    args.output.stream(globals.json, |out, progress| {
        concertina_ingest::export(&dataset.tree, nodes.as_ref(), format, out, progress)
    })
}

fn generate(globals: &Globals, args: &GenerateArgs) -> Result<()> {
    let shape = match args.shape {
        ShapeName::Balanced => Shape::Balanced,
        ShapeName::Star => Shape::Star,
        ShapeName::Ladder => Shape::Ladder,
        ShapeName::Random => Shape::Random,
        ShapeName::Deep => Shape::Deep,
    };
    let mut recipe = Recipe::new(shape, args.leaves);
    (recipe.seed, recipe.has_lengths, recipe.shuffled) = (args.seed, !args.no_lengths, args.shuffle);
    args.output.stream(globals.json, |out, progress| concertina_ingest::generate(recipe, out, progress))
}
