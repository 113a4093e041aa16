//! `add`, and the `FILE|REF` arguments of other commands.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use concertina_ingest::{AddOptions, Added, Attached, FileKind, Followed, Format, Joined, TreeChoice};
use concertina_scene::SavedView;
use concertina_store::{Access, Error, Reference, Store, Version};
use serde_json::json;

use super::dataset::{self, Dataset};
use crate::args::{AddArgs, Globals, wrong_usage};
use crate::describe;
use crate::meter::metered;
use crate::terminal::{report, say, say_more};

pub fn run(store: &Store, globals: &Globals, args: AddArgs) -> Result<()> {
    if let Some(reference) = &args.to {
        return add_to(store, globals, dataset::resolve(store, reference)?, &args);
    }
    match FileKind::of(&args.path) {
        FileKind::Table if args.format.is_none() => {
            bail!(
                "{}: this looks like a table; give the tree that it describes with --to REF, or --format parents if it lists a tree's edges",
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
    options.format = args.format;
    options.trees = args.tree.unwrap_or(TreeChoice::First);
    announce(globals, &add(store, &args.path, &options)?)
}

fn add_to(store: &Store, globals: &Globals, version: Version, args: &AddArgs) -> Result<()> {
    let is_stored =
        !is_file(&args.path) && store.resolve(&Reference::parse(&args.path.to_string_lossy())).is_ok();
    let has_rows = || matches!(FileKind::of(&args.path), FileKind::Alignment | FileKind::TreeOrAlignment);
    if args.format.is_none() && !is_stored && !has_rows() {
        let joined = join(store, globals, version, &args.path, args.key.as_deref())?;
        let mut json = describe::joined(&joined.version, &joined.join);
        json["key"] = json!(joined.join.key);
        return Ok(report(globals.json, json, joined.report())?);
    }
    if args.key.is_some() {
        wrong_usage("--key goes with a table");
    }
    let source = added_or_stored(store, globals, &args.path, args.format)?;
    // A file with both a tree and a matrix gives its matrix.
    let matrix = source.attachment.as_ref().filter(|_| source.source.has_matrix).map(|own| &*own.source);
    let attached = attach(store, globals, version, matrix.unwrap_or(&source))?;
    Ok(report(globals.json, describe::joined(&attached.version, &attached.join), attached.report())?)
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
    let matrix =
        added.version.attachment.iter().filter(|_| added.new_versions > 0 && added.version.source.has_matrix);
    let matrix = matrix
        .map(|own| format!("Its matrix is attached, and stored as {}", describe::in_brief(&own.source)));
    report(globals.json, json, [line].into_iter().chain(matrix))?;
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

/// Joining again mends a damaged table or attachment, so those must not keep the tree from opening.
fn open_for_joining<'a>(store: &'a Store, globals: &'a Globals, mut version: Version) -> Result<Dataset<'a>> {
    match Dataset::of(store, globals, version.clone(), Access::Sweep) {
        Err(error) if matches!(error.downcast_ref(), Some(Error::Damaged { .. })) => {}
        opened => return opened,
    }
    version.tables.clear();
    if version.attachment.take().is_some() {
        version.summary.alignment = None;
    }
    Dataset::of(store, globals, version, Access::Sweep)
}

fn join(
    store: &Store,
    globals: &Globals,
    version: Version,
    path: &Path,
    key: Option<&str>,
) -> Result<Joined> {
    let dataset = open_for_joining(store, globals, version)?;
    dataset.work(|bench, _| bench.join_table(path, key)).inspect(|joined| warn(path, &joined.warnings))
}

fn attach(store: &Store, globals: &Globals, version: Version, source: &Version) -> Result<Attached> {
    let attached = open_for_joining(store, globals, version)?.work(|bench, _| bench.attach(source))?;
    warn(Path::new(&source.name), &attached.warnings);
    Ok(attached)
}

/// The trees among these arguments, added if they are new, each with the alignment and the tables among them. Of
/// several alignments, the first goes with the first tree, and so on. Without a tree, alignments stand alone.
pub fn gather(store: &Store, globals: &Globals, targets: &[PathBuf]) -> Result<Vec<Version>> {
    let mut kinds = FileKind::of_each(targets).into_iter();
    let (tables, others): (Vec<_>, Vec<_>) =
        targets.iter().partition(|_| kinds.next() == Some(FileKind::Table));
    if let ([table, ..], []) = (&tables[..], &others[..]) {
        bail!("{}: this looks like a table; name the tree that it describes too", table.display());
    }
    let all =
        others.iter().map(|path| added_or_stored(store, globals, path, None)).collect::<Result<Vec<_>>>()?;
    let (mut alignments, mut shown): (Vec<_>, Vec<_>) = all.into_iter().partition(Version::is_alignment);
    if shown.is_empty() {
        shown = std::mem::take(&mut alignments);
    }
    ensure!(
        alignments.len() <= 1 || alignments.len() == shown.len(),
        "name one alignment, or one for each tree"
    );
    let tell = |is_new: bool, lines: Vec<String>| {
        lines.iter().filter(|_| is_new && !globals.json).for_each(|line| say("note", line));
    };
    for (index, version) in shown.iter_mut().enumerate() {
        if let Some(source) = alignments.get(index).or(alignments.first()) {
            let attached = attach(store, globals, version.clone(), source)?;
            tell(attached.is_new, attached.report());
            *version = attached.version;
        }
        for table in &tables {
            let joined = join(store, globals, version.clone(), table, None)?;
            tell(joined.is_new, joined.report());
            *version = joined.version;
        }
    }
    Ok(shown)
}

fn is_file(target: &Path) -> bool {
    target == Path::new("-") || target.metadata().is_ok_and(|metadata| !metadata.is_dir())
}

/// A file comes before a dataset of the same name, and a dataset before a folder.
pub fn added_or_stored(
    store: &Store,
    globals: &Globals,
    target: &Path,
    format: Option<Format>,
) -> Result<Version> {
    if !is_file(target) {
        match store.resolve(&Reference::parse(&target.to_string_lossy())) {
            Err(Error::NoDataset(_)) if matches!(target.try_exists(), Ok(false)) => {
                bail!("{}: there is no such file, and the store has no such dataset", target.display())
            }
            Err(Error::NoDataset(_)) => {}
            found => return Ok(found?),
        }
    }
    let mut options = options(globals);
    options.format = format;
    let added = add(store, target, &options)?;
    if added.new_versions > 0 && !globals.json {
        say("added", describe::in_brief(&added.version));
    }
    added.followed.iter().for_each(tell);
    Ok(added.version)
}
