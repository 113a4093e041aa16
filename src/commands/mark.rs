//! `mark`.

use anyhow::Result;
use concertina_api::text::{counted, group_digits};
use concertina_api::{BadRequest, Combination, Dataset, Edit, Error, Library, MarkSetInfo, Selector};

use super::find::print_nodes;
use crate::args::{CombineArgs, Globals, MarkArgs, MarkCommand, RefArg, RestyleArgs, wrong_usage};
use crate::terminal::{report, titled_table};

pub fn run(library: &Library, globals: &Globals, command: MarkCommand) -> Result<()> {
    let open = |reference: &RefArg| match command {
        MarkCommand::Ls(_) | MarkCommand::Show(_) | MarkCommand::Export { .. } => {
            library.dataset(&reference.text)
        }
        _ => library.dataset_for_editing(&reference.text),
    };
    match &command {
        MarkCommand::Add { args, save_query: true } => {
            save_query(&open(&args.target.reference)?, globals, args)
        }
        MarkCommand::Add { args, .. } => change(&open(&args.target.reference)?, globals, args, true),
        MarkCommand::Remove(args) => change(&open(&args.target.reference)?, globals, args, false),
        MarkCommand::Ls(reference) => list(&open(reference)?, globals),
        MarkCommand::Show(args) => {
            let dataset = open(&args.reference)?;
            let nodes = globals.run_job(|job| dataset.select(&[Selector::Set(args.set.clone())], job))?;
            print_nodes(&dataset, globals, dataset.leaves_among(&nodes))
        }
        MarkCommand::Rm(args) => {
            super::edit(&open(&args.reference)?, globals, &[Edit::RemoveSet(args.set.clone())])?;
            super::report_removed(globals, &args.set)
        }
        MarkCommand::Edit(args) => restyle(&open(&args.target.reference)?, globals, args),
        MarkCommand::Combine(args) => combine(&open(&args.target.reference)?, globals, args),
        MarkCommand::Export { reference, set, output } => {
            let dataset = open(reference)?;
            output.write(globals, |to, job| dataset.export_marks(set, to, job))
        }
        MarkCommand::Import { reference, file } => {
            let dataset = open(reference)?;
            super::edit(&dataset, globals, &[Edit::ImportMarks(file.clone())])?;
            list(&dataset, globals)
        }
    }
}

fn change(dataset: &Dataset, globals: &Globals, args: &MarkArgs, is_marked: bool) -> Result<()> {
    let set = args.target.set.clone();
    let selection = args.selection.selectors();
    let columns = args.columns.columns.clone();
    if selection.is_empty() && columns.is_empty() && args.color.is_none() {
        return Err(Error::from(BadRequest::NoSelection).into());
    }
    let recolor = args.color.map(|color| Edit::RecolorSet { set: set.clone(), color });
    let edit = if is_marked {
        Edit::Mark { set, selection, columns }
    } else {
        Edit::Unmark { set, selection, columns }
    };
    super::edit(dataset, globals, &Vec::from_iter([edit].into_iter().chain(recolor)))?;
    describe(dataset, globals, &args.target.set)
}

fn save_query(dataset: &Dataset, globals: &Globals, args: &MarkArgs) -> Result<()> {
    let set = || args.target.set.clone();
    let ([Selector::Query { text, all_nodes }], []) =
        (&args.selection.selectors()[..], &args.columns.columns[..])
    else {
        wrong_usage("--save-query takes one --query, and no other selection")
    };
    let save = Edit::SaveQuery { set: set(), text: text.clone(), all_nodes: *all_nodes };
    let recolor = args.color.map(|color| Edit::RecolorSet { set: set(), color });
    super::edit(dataset, globals, &Vec::from_iter([save].into_iter().chain(recolor)))?;
    describe(dataset, globals, &args.target.set)
}

fn restyle(dataset: &Dataset, globals: &Globals, args: &RestyleArgs) -> Result<()> {
    let set = || args.target.set.clone();
    let edits = [
        args.color.map(|color| Edit::RecolorSet { set: set(), color }),
        (args.hide || args.unhide).then(|| Edit::HideSet { set: set(), is_hidden: args.hide }),
        args.position.map(|position| Edit::MoveSet { set: set(), position: position as usize - 1 }),
        args.rename.clone().map(|name| Edit::RenameSet { set: set(), name }),
    ];
    super::edit(dataset, globals, &Vec::from_iter(edits.into_iter().flatten()))?;
    describe(dataset, globals, args.rename.as_ref().unwrap_or(&args.target.set))
}

fn combine(dataset: &Dataset, globals: &Globals, args: &CombineArgs) -> Result<()> {
    let (how, sources) = match (&args.union[..], &args.intersection[..]) {
        ([_, ..], _) => (Combination::Union, &args.union),
        (_, [_, ..]) => (Combination::Intersection, &args.intersection),
        _ => (Combination::Difference, &args.difference),
    };
    let edit = Edit::CombineSets { set: args.target.set.clone(), how, sources: sources.clone() };
    super::edit(dataset, globals, &[edit])?;
    describe(dataset, globals, &args.target.set)
}

fn describe(dataset: &Dataset, globals: &Globals, name: &str) -> Result<()> {
    let set = dataset.mark_set(name)?;
    let mut sizes = match dataset.version().is_alignment() {
        _ if set.nodes == 0 && set.cells > 0 => Vec::new(),
        true => vec![counted(set.leaves, "row", "rows")],
        false => vec![counted(set.leaves, "leaf", "leaves"), counted(set.nodes, "node", "nodes")],
    };
    sizes.extend((set.cells > 0).then(|| counted(set.cells, "cell", "cells")));
    Ok(report(globals.json, &set, [format!("{name}: {}", sizes.join(", "))])?)
}

fn list(dataset: &Dataset, globals: &Globals) -> Result<()> {
    let sets = dataset.mark_sets()?;
    let row = |set: &MarkSetInfo| {
        let [leaves, nodes, cells] = [set.leaves, set.nodes.into(), set.cells].map(group_digits);
        [
            set.name.clone(),
            set.color.clone(),
            leaves,
            nodes,
            cells,
            if set.hidden { "no" } else { "yes" }.to_owned(),
        ]
    };
    let mut lines =
        titled_table(["SET", "COLOR", "LEAVES", "NODES", "CELLS", "SHOWN"], sets.iter().map(row), 2);
    lines.extend(
        sets.iter()
            .filter_map(|set| Some(format!("{} renews itself from {}", set.name, set.query.as_ref()?))),
    );
    Ok(report(globals.json, &sets, lines)?)
}
