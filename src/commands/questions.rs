//! `count`, `monophyly`, `nearest`, `distance` and `mutations`.

use anyhow::Result;
use concertina_api::{CountRequest, Library, MutationCount, MutationsRequest, NearestRequest};
use serde_json::{Value, json};

use crate::args::{CountArgs, DistanceArgs, Globals, MonophylyArgs, MutationsArgs, NearestArgs, wrong_usage};
use crate::rows::Rows;
use crate::terminal::report;

const LEAVES: &str = "leaves";

pub fn count(library: &Library, globals: &Globals, args: CountArgs) -> Result<()> {
    let dataset = library.dataset(&args.reference.text)?;
    let title = |field: &String| if field == LEAVES { format!("{field} (field)") } else { field.clone() };
    let mut rows = Rows::new(globals, args.by.iter().map(title).chain([LEAVES.to_owned()]));
    let mut request = CountRequest::default();
    request.selection = args.selection.selectors();
    request.by = args.by;
    globals.run_printing_job(|job| {
        dataset.count(&request, job, |group| {
            Ok(rows.print(group.values.into_iter().map(Value::from).chain([group.leaves.into()]))?)
        })
    })?;
    Ok(rows.finish()?)
}

pub fn monophyly(library: &Library, globals: &Globals, args: &MonophylyArgs) -> Result<()> {
    let dataset = library.dataset(&args.reference.text)?;
    let mut rows = Rows::new(globals, ["value", LEAVES, "monophyletic", "groups", "intruders"]);
    globals.run_printing_job(|job| {
        dataset.monophyly(&args.by, job, |found| {
            let [leaves, groups, intruders] = [found.leaves, found.groups, found.intruders].map(Value::from);
            Ok(rows.print([found.value.into(), leaves, found.is_monophyletic.into(), groups, intruders])?)
        })
    })?;
    Ok(rows.finish()?)
}

pub fn nearest(library: &Library, globals: &Globals, args: NearestArgs) -> Result<()> {
    let dataset = library.dataset(&args.reference.text)?;
    let mut request = NearestRequest::new(args.name);
    request.count = args.count;
    request.within = args.within;
    let mut rows = Rows::new(globals, ["name", "distance"]);
    globals.run_printing_job(|job| {
        dataset.nearest(&request, job, |leaf| Ok(rows.print([leaf.name.into(), leaf.distance.into()])?))
    })?;
    Ok(rows.finish()?)
}

pub fn distance(library: &Library, globals: &Globals, args: &DistanceArgs) -> Result<()> {
    let dataset = library.dataset(&args.reference.text)?;
    let distance = globals.run_job(|job| dataset.distance([&args.from, &args.to], job))?;
    Ok(report(globals.json, &json!({ "distance": distance }), [distance.to_string()])?)
}

pub fn mutations(library: &Library, globals: &Globals, args: &MutationsArgs) -> Result<()> {
    let mut request = MutationsRequest::default();
    request.is_amino = args.amino;
    request.selection = args.selection.selectors();
    if args.path.is_some() && !request.selection.is_empty() {
        wrong_usage("--path takes no selection");
    }
    let dataset = library.dataset(&args.reference.text)?;
    let cells = |count: MutationCount| [count.mutation.into(), count.origins.into(), count.leaves.into()];
    let mut rows = Rows::new(
        globals,
        ["mutation", "origins", LEAVES].into_iter().chain(args.path.as_ref().map(|_| "node")),
    );
    match &args.path {
        Some(name) => {
            for (id, count) in globals.run_job(|job| dataset.mutations_on_path(name, args.amino, job))? {
                rows.print(cells(count).into_iter().chain([Value::from(id.0)]))?;
            }
        }
        None => globals.run_printing_job(|job| {
            dataset.mutations(&request, job, |count| Ok(rows.print(cells(count))?))
        })?,
    }
    Ok(rows.finish()?)
}
