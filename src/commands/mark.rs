//! `mark`.

use anyhow::{Result, ensure};
use concertina_scene::{counted, group_digits};
use concertina_store::{Cells, Combination, Edit, MarkSet, NodeSet, RowSet, Store, hex_color};
use serde_json::{Value, json};

use super::dataset::Dataset;
use super::find::print_nodes;
use crate::args::{CombineArgs, Globals, MarkArgs, MarkCommand, RestyleArgs, Selection};
use crate::terminal::{report, say, table};

pub fn run(store: &Store, globals: &Globals, command: MarkCommand) -> Result<()> {
    let open = |reference| Dataset::open(store, globals, reference);
    match &command {
        MarkCommand::Add(args) => change(&open(&args.target.reference)?, args, true),
        MarkCommand::Remove(args) => change(&open(&args.target.reference)?, args, false),
        MarkCommand::Ls(reference) => list(&open(reference)?),
        MarkCommand::Show(args) => {
            let dataset = open(&args.reference)?;
            let nodes = dataset.annotations()?.set(&args.set)?.with_rows(&dataset.tree)?;
            let as_leaf =
                |id| dataset.tree.leaves_before(id).map(|(_, is_leaf)| is_leaf.then_some(id)).transpose();
            print_nodes(&dataset, nodes.iter().filter_map(as_leaf))
        }
        MarkCommand::Rm(args) => {
            open(&args.reference)?.edit([Edit::RemoveSet { set: args.set.clone() }])?;
            Ok(report(globals.json, json!({ "removed": args.set }), [format!("Removed {}", args.set)])?)
        }
        MarkCommand::Edit(args) => restyle(&open(&args.target.reference)?, args),
        MarkCommand::Combine(args) => combine(&open(&args.target.reference)?, args),
        MarkCommand::Export { reference, set, output } => {
            let dataset = open(reference)?;
            let mut annotations = dataset.annotations()?;
            set.iter().try_for_each(|name| annotations.set(name).map(drop))?;
            annotations.sets.retain(|stored| set.is_empty() || set.contains(&stored.name));
            output.stream(globals.json, |out, progress| {
                dataset.bench(progress).export_marks(&annotations.sets, out)
            })
        }
        MarkCommand::Import { reference, file } => {
            let dataset = open(reference)?;
            dataset.edit(dataset.work(|bench, warnings| bench.import_marks(file, warnings))?)?;
            list(&dataset)
        }
    }
}

fn change(dataset: &Dataset, args: &MarkArgs, is_marked: bool) -> Result<()> {
    let (set, columns, tree) = (args.target.set.clone(), args.columns.ranges(), &dataset.tree);
    let selects = args.selection != Selection::default() || args.color.is_none() && columns.is_empty();
    let nodes = selects.then(|| dataset.select(&args.selection)).transpose()?;
    if nodes.as_ref().is_some_and(NodeSet::is_empty) {
        say("warning", "the selection holds no node");
    }
    let edit = if columns.is_empty() {
        let nodes = nodes.unwrap_or_default();
        if is_marked { Edit::Mark { set, nodes } } else { Edit::Unmark { set, nodes } }
    } else {
        tree.alignment()?.summary.check_columns(&columns)?;
        let rows = nodes.map(|nodes| RowSet::of_nodes(tree, &nodes)).transpose()?;
        let cells =
            Cells::of_all(&columns, &rows.unwrap_or_else(|| RowSet::of_range(0..tree.summary().leaves)));
        if is_marked { Edit::MarkCells { set, cells } } else { Edit::UnmarkCells { set, cells } }
    };
    let recolor = args.color.map(|color| Edit::Recolor { set: args.target.set.clone(), color });
    dataset.edit([edit].into_iter().chain(recolor))?;
    describe(dataset, &args.target.set)
}

fn restyle(dataset: &Dataset, args: &RestyleArgs) -> Result<()> {
    let set = || args.target.set.clone();
    let edits = [
        args.color.map(|color| Edit::Recolor { set: set(), color }),
        (args.hide || args.unhide).then(|| Edit::Hide { set: set(), is_hidden: args.hide }),
        args.position.map(|position| Edit::Move { set: set(), position: position as usize - 1 }),
        args.rename.clone().map(|name| Edit::Rename { set: set(), name }),
    ];
    dataset.edit(edits.into_iter().flatten())?;
    describe(dataset, args.rename.as_ref().unwrap_or(&args.target.set))
}

fn combine(dataset: &Dataset, args: &CombineArgs) -> Result<()> {
    let (annotations, set) = (dataset.annotations()?, args.target.set.clone());
    ensure!(annotations.set(&set).is_err(), "there is a mark set named {set:?} already");
    let (how, names) = match (&args.union[..], &args.intersection[..]) {
        ([_, ..], _) => (Combination::Union, &args.union),
        (_, [_, ..]) => (Combination::Intersection, &args.intersection),
        _ => (Combination::Difference, &args.difference),
    };
    let sets = names.iter().map(|name| annotations.set(name)).collect::<Result<Vec<_>, _>>()?;
    dataset.edit(sets[0].combined(how, &sets[1..], &set, &dataset.tree)?)?;
    describe(dataset, &args.target.set)
}

fn as_json(set: &MarkSet, leaves: u64) -> Value {
    json!({
        "name": set.name,
        "color": hex_color(set.color),
        "hidden": set.is_hidden,
        "leaves": leaves,
        "nodes": set.nodes.len(),
        "ranges": set.nodes.ranges().len(),
        "cells": set.cells.count(),
        "columns": set.cells.columns().iter().map(|columns| json!([columns.start + 1, columns.end])).collect::<Value>(),
    })
}

fn describe(dataset: &Dataset, name: &str) -> Result<()> {
    let annotations = dataset.annotations()?;
    let set = annotations.set(name)?;
    let leaves = dataset.tree.leaves_in(&set.nodes)?;
    let mut sizes = match dataset.version.is_alignment() {
        true => vec![counted(leaves, "row", "rows")],
        false => vec![counted(leaves, "leaf", "leaves"), counted(set.nodes.len(), "node", "nodes")],
    };
    if !set.cells.is_empty() {
        sizes.retain(|_| !set.nodes.is_empty());
        sizes.push(counted(set.cells.count(), "cell", "cells"));
    }
    let line = format!("{name}: {}", sizes.join(", "));
    Ok(report(dataset.globals.json, as_json(set, leaves), [line])?)
}

fn list(dataset: &Dataset) -> Result<()> {
    let (mut json, mut rows) =
        (Vec::new(), vec![["SET", "COLOR", "LEAVES", "NODES", "CELLS", "SHOWN"].map(str::to_owned)]);
    for set in dataset.annotations()?.sets {
        let (leaves, shown) = (dataset.tree.leaves_in(&set.nodes)?, if set.is_hidden { "no" } else { "yes" });
        json.push(as_json(&set, leaves));
        rows.push([
            set.name,
            hex_color(set.color),
            group_digits(leaves),
            group_digits(set.nodes.len()),
            group_digits(set.cells.count()),
            shown.to_owned(),
        ]);
    }
    let lines = if json.is_empty() { Vec::new() } else { table(&rows, 2) };
    Ok(report(dataset.globals.json, json.into(), lines)?)
}
