//! What the explorer says about a selection beyond its top node: its leaves' values, and the way to it from the root.

use concertina_store::values::{Mutation, Quantity, list_items};
use concertina_store::{Field, FieldKind};

use crate::{CountRequest, Dataset, Job, NodeId, NodeSet, Result, Selector};

/// So many fields are summarised, and so many values are listed of each.
const MOST_FIELDS: usize = 40;
const MOST_VALUES: usize = 254;
/// The way from the root lists at most so many names, and so many mutations.
const MOST_STEPS: usize = 500;

/// The values that some leaves have in one field.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FieldSummary {
    /// The field's name.
    pub name: String,
    /// The number of leaves that have a value.
    pub leaves: u64,
    /// The commonest values, each with its number of leaves.
    pub values: Vec<(String, u64)>,
    /// The number of different values.
    pub distinct: u64,
    /// For numbers and dates, in place of those two: the least and the greatest.
    pub extremes: Option<[String; 2]>,
}

impl FieldSummary {
    /// Returns the number of leaves that have a value. It is `None` if the value may be among those that are not listed.
    pub fn leaves_with(&self, value: &str) -> Option<u64> {
        let listed = self.values.iter().find(|(known, _)| known == value).map(|(_, leaves)| *leaves);
        listed.or((self.distinct == self.values.len() as u64).then_some(0))
    }
}

/// What lies between the root and one node.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ancestry {
    /// The names of its ancestors from the top, without those that are only numbered.
    pub clades: Vec<String>,
    /// The changes of nucleotides and those of amino acids, from the top.
    pub mutations: [Vec<String>; 2],
    /// True if the upper part of some list is left out.
    pub is_cut: bool,
}

/// Counts the values of a field or a site among the leaves of a selection.
pub fn count_values(dataset: &Dataset, selection: &Selector, name: &str, job: Job) -> Result<FieldSummary> {
    let mut summary = FieldSummary { name: name.to_owned(), ..FieldSummary::default() };
    let request = CountRequest { by: vec![name.to_owned()], selection: vec![selection.clone()] };
    dataset.count(&request, job, |mut group| {
        if let Some(value) = group.values.pop().flatten() {
            summary.leaves += group.leaves;
            summary.distinct += 1;
            summary.values.extend((summary.values.len() < MOST_VALUES).then_some((value, group.leaves)));
        }
        Ok(())
    })?;
    Ok(summary)
}

/// Summarises the categories, numbers and dates of a selection's leaves.
pub fn summarise(dataset: &Dataset, selection: &Selector, job: Job) -> Result<Vec<FieldSummary>> {
    let nodes = dataset.select(std::slice::from_ref(selection), job)?;
    let summary = |field: &Field| match field.info.kind {
        _ if field.info.leaves == 0 => None,
        FieldKind::Category => Some(count_values(dataset, selection, &field.info.name, job)),
        FieldKind::Number | FieldKind::Date => Some(extremes(dataset, field, &nodes, job)),
        _ => None,
    };
    let summaries = dataset.tree().fields().iter().filter_map(summary).take(MOST_FIELDS);
    summaries.filter(|summary| !summary.as_ref().is_ok_and(|summary| summary.leaves == 0)).collect()
}

fn extremes(dataset: &Dataset, field: &Field, nodes: &NodeSet, job: Job) -> Result<FieldSummary> {
    let mut summary = FieldSummary { name: field.info.name.clone(), ..FieldSummary::default() };
    let mut ends = None::<[(f64, NodeId); 2]>;
    for part in nodes.span().map_or(Ok(0..0), |span| field.parts_among(span))? {
        job.progress.check()?;
        field.each_quantity(part, |id, value: Quantity| -> Result<()> {
            if nodes.contains(id) && dataset.tree().leaves_before(id)?.1 {
                let here = (value.position(), id);
                let [least, most] = ends.unwrap_or([here; 2]);
                ends = Some([
                    if here.0 < least.0 { here } else { least },
                    if here.0 > most.0 { here } else { most },
                ]);
                summary.leaves += 1;
            }
            Ok(())
        })?;
    }
    if let Some([(_, least), (_, most)]) = ends {
        let mut texts = field.text().cursor();
        summary.extremes = Some([texts.get(least)?.to_owned(), texts.get(most)?.to_owned()]);
    }
    Ok(summary)
}

/// Climbs from a node to the root.
pub fn ancestry(dataset: &Dataset, node: NodeId, job: Job) -> Result<Ancestry> {
    let tree = dataset.tree();
    let mut found = Ancestry::default();
    let mut names = tree.names();
    let mut lists =
        [false, true].map(|is_amino| tree.mutation_field(is_amino).map(|field| field.text().cursor()));
    let has_names = tree.summary().named_inner > 0 && !tree.summary().is_folder();
    let mut next = (has_names || lists.iter().any(Option::is_some)).then_some(node);
    while let Some(id) = next {
        job.progress.check()?;
        found.is_cut = found.mutations.iter().chain([&found.clades]).any(|list| list.len() >= MOST_STEPS);
        if found.is_cut {
            break;
        }
        let name = if has_names && id != node { names.get(id)? } else { "" };
        found.clades.extend(
            (!name.is_empty() && !concertina_import::edits::is_numbered(name)).then(|| name.to_owned()),
        );
        for (list, texts) in found.mutations.iter_mut().zip(&mut lists) {
            let Some(texts) = texts else { continue };
            let is_change =
                |item: &&str| Mutation::normalised(item).is_none_or(|change| !change.is_to_unknown());
            list.extend(
                Vec::from_iter(list_items(texts.get(id)?).filter(is_change))
                    .into_iter()
                    .rev()
                    .map(str::to_owned),
            );
        }
        next = tree.parent(id)?;
    }
    found.mutations.iter_mut().chain([&mut found.clades]).for_each(|list| list.reverse());
    Ok(found)
}
