//! `rm`, `derive` and `follow`.

use anyhow::{Context, Result, ensure};
use concertina_ingest::{Derivation, Selector};
use concertina_scene::counted;
use concertina_store::{Reference, Store};
use indicatif::HumanBytes;
use serde_json::json;

use super::adding;
use super::dataset::{Dataset, resolve};
use crate::args::{DeriveArgs, FollowArgs, Globals, RmArgs, Selection, wrong_usage};
use crate::describe;
use crate::meter::metered;
use crate::terminal::{report, say};

pub fn remove(store: &Store, globals: &Globals, RmArgs { reference, all }: &RmArgs) -> Result<()> {
    if *all && Reference::parse(&reference.text).number.is_some() {
        wrong_usage("--all takes a dataset's NAME, without a version");
    }
    let named = resolve(store, &reference.text)?;
    let dataset = store.versions()?.into_iter().filter(|version| version.name == named.name);
    let (doomed, left): (Vec<_>, Vec<_>) = dataset.partition(|version| *all || version.is(&named));
    let removed = store.remove(&doomed)?;

    let references: Vec<_> = doomed.iter().map(|version| version.reference().to_string()).collect();
    let counts = [
        (removed.sets, "mark set"),
        (removed.notes, "note"),
        (removed.views, "saved view"),
        (removed.bookmarks, "bookmark"),
    ];
    let with = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|&(count, what)| counted(count, what, &format!("{what}s")));
    let with =
        with.reduce(|a, b| format!("{a}, {b}")).map(|text| format!(", with {text}")).unwrap_or_default();
    let line = format!("Removed {}{with}; that frees {}", references.join(", "), HumanBytes(removed.bytes));
    let json = json!({ "removed": references, "freed_bytes": removed.bytes, "versions_left": left.len() });
    report(globals.json, json, [line])?;
    if let Some(newest) = left.last().filter(|newest| newest.number < named.number && !globals.json) {
        say(
            "note",
            format_args!("the newest version is now {}; `rm --all` removes them all", newest.reference()),
        );
    }
    Ok(())
}

pub fn derive(store: &Store, globals: &Globals, args: &DeriveArgs) -> Result<()> {
    if !(args.keep || args.drop) && args.selection != Selection::default() {
        wrong_usage("a selection goes with --keep or --drop");
    }
    let dataset = Dataset::open(store, globals, &args.reference)?;
    let how = match args {
        DeriveArgs { keep: true, selection, .. } => Derivation::Keep(dataset.select(selection)?),
        DeriveArgs { drop: true, selection, .. } => Derivation::Drop(dataset.select(selection)?),
        DeriveArgs { midpoint: true, .. } => Derivation::Midpoint,
        DeriveArgs { ladderize: true, reverse, .. } => Derivation::Ladderize { largest_first: *reverse },
        DeriveArgs { order_like: Some(other), .. } => Derivation::OrderLike(resolve(store, other)?.into()),
        DeriveArgs { reroot, .. } => {
            let clade =
                dataset.work(|bench, warnings| bench.select(&[Selector::Clade(reroot.clone())], warnings))?;
            Derivation::Reroot(clade.iter().next().context("no node has that name")?)
        }
    };
    let mut options = adding::options(globals);
    options.name.clone_from(&args.name);
    let added =
        metered(|progress| concertina_ingest::derive(store, &dataset.version, &how, &options, progress))?;
    adding::announce(globals, &added)
}

pub fn follow(store: &Store, globals: &Globals, args: &FollowArgs) -> Result<()> {
    let (from, to) = (resolve(store, &args.from)?, resolve(store, &args.to)?);
    ensure!(!from.is(&to), "both are {}", to.reference());
    let options = adding::options(globals);
    let (to, followed) =
        metered(|progress| concertina_ingest::follow(store, [&from, &to], &options, progress))?;
    let mut json = describe::as_json(&to);
    json["followed"] = describe::followed(&followed);
    Ok(report(globals.json, json, followed.report())?)
}
