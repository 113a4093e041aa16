//! `add`, and the `FILE|REF` arguments of other commands.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use concertina_ingest::{AddOptions, Added, FileKind, Followed, Format, Joined, TreeChoice};
use concertina_scene::SavedView;
use concertina_store::{Access, Error, Reference, Store, Version};
use serde_json::json;

use super::dataset::{self, Dataset};
use crate::args::{AddArgs, Globals, InputFormat};
use crate::describe;
use crate::meter::metered;
use crate::terminal::{report, say, say_more};

pub fn run(store: &Store, globals: &Globals, args: AddArgs) -> Result<()> {
    if let Some(reference) = &args.to {
        let joined =
            join(store, globals, dataset::resolve(store, reference)?, &args.path, args.key.as_deref())?;
        let (mut json, join) = (describe::as_json(&joined.version), &joined.join);
        let figures = [
            ("matched", join.matched),
            ("unmatched_rows", join.unmatched_rows),
            ("unmatched_leaves", join.unmatched_leaves.into()),
        ];
        figures.into_iter().for_each(|(key, count)| json[key] = json!(count));
        json["key"] = json!(join.key);
        return Ok(report(globals.json, json, joined.report())?);
    }
    match FileKind::of(&args.path) {
        FileKind::Table if args.format.is_none() => {
            bail!(
                "{}: this looks like a table; give the tree that it describes with --to REF",
                args.path.display()
            )
        }
        FileKind::Marks => {
            bail!("{}: these are marks; `concertina mark import` reads them", args.path.display())
        }
        _ => {}
    }
    let mut options = options(globals);
    (options.name, options.verify, options.follows) = (args.name, true, !args.no_follow);
    options.format = args.format.map(|InputFormat::Newick| Format::Newick);
    options.trees = args.tree.unwrap_or(TreeChoice::First);
    announce(globals, &add(store, &args.path, &options)?)
}

pub fn options(globals: &Globals) -> AddOptions {
    let mut options = AddOptions::default();
    options.memory = globals.memory;
    options.carry_view = Some(SavedView::carry);
    options
}

pub fn announce(globals: &Globals, added: &Added) -> Result<()> {
    let (brief, mut json) = (describe::in_brief(&added.version), describe::as_json(&added.version));
    json["new_versions"] = added.new_versions.into();
    json["followed"] = added.followed.as_ref().map(describe::followed).into();
    let line = match added.new_versions {
        0 => format!("Already stored as {brief}"),
        1 => format!("Added {brief}"),
        count => format!("Added {count} versions, the last as {brief}"),
    };
    report(globals.json, json, [line])?;
    added.followed.iter().for_each(tell);
    Ok(())
}

/// On standard error, so that a script's user hears of it too.
fn tell(followed: &Followed) {
    for (index, line) in followed.report().iter().enumerate() {
        match line.strip_prefix("  ") {
            Some(_) => say_more(line),
            None => say(if index == 0 || followed.is_whole() { "note" } else { "warning" }, line),
        }
    }
}

fn warn(path: &Path, warnings: &[concertina_ingest::Warning]) {
    warnings.iter().for_each(|warning| say("warning", format_args!("{}: {warning}", path.display())));
}

fn add(store: &Store, path: &Path, options: &AddOptions) -> Result<Added> {
    Ok(metered(|progress| concertina_ingest::add(store, path, options, progress))
        .inspect(|added| warn(path, &added.warnings))?)
}

fn join(
    store: &Store,
    globals: &Globals,
    version: Version,
    path: &Path,
    key: Option<&str>,
) -> Result<Joined> {
    let dataset = Dataset::of(store, globals, version, Access::Sweep)?;
    dataset.work(|bench, _| bench.join_table(path, key)).inspect(|joined| warn(path, &joined.warnings))
}

/// The trees among these arguments, added if they are new, with the tables among them joined to each.
pub fn gather(store: &Store, globals: &Globals, targets: &[PathBuf]) -> Result<Vec<Version>> {
    let (tables, trees): (Vec<_>, Vec<_>) =
        targets.iter().partition(|path| FileKind::of(path) == FileKind::Table);
    if let ([table, ..], []) = (&tables[..], &trees[..]) {
        bail!("{}: this looks like a table; name the tree that it describes too", table.display());
    }
    let with_tables = |target: &PathBuf| {
        tables.iter().try_fold(added_or_stored(store, globals, target)?, |version, table| {
            let joined = join(store, globals, version, table, None)?;
            joined
                .report()
                .iter()
                .filter(|_| joined.is_new && !globals.json)
                .for_each(|line| say("note", line));
            Ok(joined.version)
        })
    };
    trees.into_iter().map(with_tables).collect()
}

/// A file comes before a dataset of the same name, and a dataset before a folder.
pub fn added_or_stored(store: &Store, globals: &Globals, target: &Path) -> Result<Version> {
    let is_file = target == Path::new("-") || target.metadata().is_ok_and(|metadata| !metadata.is_dir());
    if !is_file {
        match store.resolve(&Reference::parse(&target.to_string_lossy())) {
            Err(Error::NoDataset(_)) if matches!(target.try_exists(), Ok(false)) => {
                bail!("{}: there is no such file, and the store has no such dataset", target.display())
            }
            Err(Error::NoDataset(_)) => {}
            found => return Ok(found?),
        }
    }
    let added = add(store, target, &options(globals))?;
    if added.new_versions > 0 && !globals.json {
        say("added", describe::in_brief(&added.version));
    }
    added.followed.iter().for_each(tell);
    Ok(added.version)
}
