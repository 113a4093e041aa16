//! What each command does.

mod picture;
mod target;
mod view;

use anyhow::{Context, Result};
use concertina_ingest::{AddOptions, ExportFormat, Format, Recipe, Shape, TreeChoice};
use concertina_store::{Access, Store};

use crate::args::{
    AddArgs, Command, ExportArgs, GenerateArgs, Globals, InputFormat, OutputFormat, ShapeName,
};
use crate::describe;
use crate::terminal::{report, say};
use crate::values::has_ending;

pub fn run(globals: &Globals, command: Command) -> Result<()> {
    match command {
        Command::View(args) => view::run(open_store(globals)?, globals, &args),
        Command::Add(args) => add(&open_store(globals)?, globals, args),
        Command::Ls => ls(&open_store(globals)?, globals),
        Command::Info { reference } => {
            let version = target::stored(&open_store(globals)?, &reference)?;
            Ok(report(globals.json, describe::as_json(&version), describe::in_full(&version))?)
        }
        Command::Render(args) => picture::render(&open_store(globals)?, globals, &args),
        Command::Export(args) => export(&open_store(globals)?, globals, &args),
        Command::Generate(args) => generate(globals, &args),
    }
}

fn open_store(globals: &Globals) -> Result<Store> {
    let default = || Some(directories::BaseDirs::new()?.data_local_dir().join("concertina"));
    let dir = globals.store.clone().or_else(default).context("you have no data folder; give --store DIR")?;
    Ok(Store::open(&dir)?)
}

fn add(store: &Store, globals: &Globals, args: AddArgs) -> Result<()> {
    let mut options = AddOptions::default();
    (options.name, options.memory, options.verify) = (args.name, globals.memory, true);
    options.format = args.format.map(|InputFormat::Newick| Format::Newick);
    options.trees = args.tree.unwrap_or(TreeChoice::First);
    let added = target::add(store, &args.path, &options)?;
    let (brief, mut json) = (describe::in_brief(&added.version), describe::as_json(&added.version));
    json["new_versions"] = added.new_versions.into();
    let line = match added.new_versions {
        0 => format!("Already stored as {brief}"),
        1 => format!("Added {brief}"),
        count => format!("Added {count} versions, the last as {brief}"),
    };
    Ok(report(globals.json, json, [line])?)
}

fn ls(store: &Store, globals: &Globals) -> Result<()> {
    let versions = store.versions()?;
    if versions.is_empty() && !globals.json {
        say("note", "the store is empty; `concertina add FILE` adds a tree");
    }
    Ok(report(globals.json, versions.iter().map(describe::as_json).collect(), describe::as_list(&versions))?)
}

fn export(store: &Store, globals: &Globals, args: &ExportArgs) -> Result<()> {
    let tree = store.tree(&target::stored(store, &args.reference)?, Access::Sweep)?;
    let is_tsv = args.output.file().is_some_and(|path| {
        has_ending(path, "tsv") || has_ending(path, "gz") && has_ending(&path.with_extension(""), "tsv")
    });
    let format = match (args.format, is_tsv) {
        (Some(OutputFormat::Tsv), _) | (None, true) => ExportFormat::Tsv,
        (Some(OutputFormat::Newick), _) | (None, false) => ExportFormat::Newick,
    };
    args.output.stream(globals.json, |out, progress| concertina_ingest::export(&tree, format, out, progress))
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
    (recipe.seed, recipe.has_lengths) = (args.seed, !args.no_lengths);
    args.output.stream(globals.json, |out, progress| concertina_ingest::generate(recipe, out, progress))
}
