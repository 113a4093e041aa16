//! `rm`, `derive` and `follow`.

use anyhow::Result;
use concertina_api::text::counted;
use concertina_api::{Derivation, DeriveOptions, Library, Selector, VersionInfo};
use indicatif::HumanBytes;
use serde_json::json;

use crate::args::{DeriveArgs, FollowArgs, Globals, RmArgs, wrong_usage};
use crate::terminal::{report, say};

pub fn remove(library: &Library, globals: &Globals, RmArgs { reference, all }: &RmArgs) -> Result<()> {
    let removed = match all {
        true => library.remove_dataset(&reference.text)?,
        false => library.remove(&library.resolve(&reference.text)?)?,
    };
    let references: Vec<_> = removed.versions.iter().map(ToString::to_string).collect();
    let counts = [
        (removed.sets, "mark set"),
        (removed.notes, "note"),
        (removed.views, "saved view"),
        (removed.bookmarks, "bookmark"),
    ];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts: Vec<_> = counts.map(|&(count, what)| counted(count, what, &format!("{what}s"))).collect();
    let with = if counts.is_empty() { String::new() } else { format!(", with {}", counts.join(", ")) };
    let line =
        format!("Removed {}{with}; that frees {}", references.join(", "), HumanBytes(removed.freed_bytes));
    let json = json!({ "removed": references, "freed_bytes": removed.freed_bytes, "versions_left": removed.left.len() });
    report(globals.json, &json, [line])?;
    if let (Some(newest), Some(gone)) = (removed.left.last(), removed.versions.last())
        && newest.number < gone.number
        && !globals.json
    {
        say("note", format_args!("the newest version is now {newest}; `rm --all` removes them all"));
    }
    Ok(())
}

pub fn derive(library: &Library, globals: &Globals, args: DeriveArgs) -> Result<()> {
    let selection = args.selection.selectors();
    if !(args.keep || args.drop || args.outgroup || args.rotate || selection.is_empty()) {
        wrong_usage("a selection goes with --keep or --drop, or with --outgroup or --rotate");
    }
    let dataset = library.dataset(&args.reference.text)?;
    let how = match &args {
        DeriveArgs { keep: true, .. } => Derivation::Keep(selection),
        DeriveArgs { drop: true, .. } => Derivation::Drop(selection),
        DeriveArgs { outgroup: true, .. } => Derivation::Reroot(selection),
        DeriveArgs { rotate: true, .. } => Derivation::Rotate(selection),
        DeriveArgs { unroot: true, .. } => Derivation::Unroot,
        DeriveArgs { collapse_below: Some(threshold), .. } => Derivation::CollapseBelow(*threshold),
        DeriveArgs { lengths: Some(field), .. } => Derivation::Lengths(field.clone()),
        DeriveArgs { rename: Some(field), .. } => Derivation::Rename(field.clone()),
        DeriveArgs { midpoint: true, .. } => Derivation::Midpoint,
        DeriveArgs { ladderize: true, reverse, .. } => Derivation::Ladderize { largest_first: *reverse },
        DeriveArgs { order_like: Some(other), .. } => Derivation::OrderLike(library.resolve(other)?.into()),
        DeriveArgs { reroot, .. } => {
            Derivation::Reroot(reroot.iter().map(|name| Selector::Clade(vec![name.clone()])).collect())
        }
    };
    let mut options = DeriveOptions::default();
    options.name = args.name;
    options.owners = args.owners.owners;
    super::add::announce(globals, &globals.run_job(|job| dataset.derive(&how, &options, job))?)
}

pub fn follow(library: &Library, globals: &Globals, args: &FollowArgs) -> Result<()> {
    let from = library.resolve(&args.from)?;
    let to = library.resolve(&args.to)?;
    let (to, followed) = globals.run_job(|job| library.follow(&from, &to, job))?;
    let mut json = json!(VersionInfo::of(&to));
    json["followed"] = json!(followed);
    report(globals.json, &json, followed.report.clone())?;
    crate::messages::advise_on_damage(&followed);
    Ok(())
}
