//! Questions whose answers are tables: counts of leaves, nearest leaves, and mutations.

use concertina_analysis::Neighbourhood;
use serde::Serialize;

use crate::{Dataset, Error, Job, NodeId, NodeSet, Result, Selector};

/// What to count. The default is all leaves, as one group.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CountRequest {
    /// What the leaves are grouped by. Each is a field, a built-in value of queries, a site such as `site:241`, or a
    /// field of dates with `:year`, `:month` or `:week` after it.
    pub by: Vec<String>,
    /// The nodes whose leaves are counted. Without a selector, all are.
    pub selection: Vec<Selector>,
}

/// Some leaves that have the same values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// A value for each of [`CountRequest::by`]. It is `None` where the leaves have none.
    pub values: Vec<Option<String>>,
    /// The number of leaves.
    pub leaves: u64,
}

/// How the leaves with one value lie in a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Monophyly {
    /// The value.
    pub value: String,
    /// The number of leaves that have it.
    pub leaves: u32,
    /// True if those leaves make one clade.
    pub is_monophyletic: bool,
    /// The fewest clades that hold those leaves and no others.
    pub groups: u32,
    /// The number of other leaves under their common ancestor, with those that have no value.
    pub intruders: u32,
}

/// Which leaves around a node to find.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearestRequest {
    /// The name of a leaf, or else of an inner node.
    pub name: String,
    /// At most so many leaves are found. If neither this nor `within` is given, it is 10.
    pub count: Option<u32>,
    /// Only leaves at most this far away are found.
    pub within: Option<f64>,
}

impl NearestRequest {
    /// Asks for the ten leaves that are nearest to the node of this name.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), count: None, within: None }
    }
}

/// A leaf near a node.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// The leaf.
    pub id: NodeId,
    /// Its name.
    pub name: String,
    /// The sum of the branch lengths between the two. In a tree without lengths it is the number of branches.
    pub distance: f64,
}

/// Which mutations to list. The default is all changes of nucleotides.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MutationsRequest {
    /// Whether changes of amino acids are listed instead.
    pub is_amino: bool,
    /// Only these nodes' leaves count, and only the branches above those. Without a selector, all do.
    pub selection: Vec<Selector>,
}

/// One mutation of a tree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MutationCount {
    /// The mutation, such as `C241T`.
    pub mutation: String,
    /// The number of branches that have it.
    pub origins: u64,
    /// The number of leaves that have the state which it leads to, by whatever way.
    pub leaves: u64,
}

impl MutationCount {
    fn of(
        concertina_analysis::MutationCount { mutation, origins, leaves }: concertina_analysis::MutationCount,
    ) -> Self {
        Self { mutation, origins, leaves }
    }
}

/// Runs a walk of the analysis with a visitor of the caller's, whose own error ends the walk and is returned.
pub(crate) fn visiting<T>(
    mut visit: impl FnMut(T) -> Result<()>,
    walk: impl FnOnce(&mut dyn FnMut(T) -> concertina_import::Result<()>) -> concertina_import::Result<()>,
) -> Result<()> {
    let mut failure = None;
    let outcome = walk(&mut |item| {
        failure = visit(item).err();
        if failure.is_some() { Err(concertina_import::Error::Cancelled) } else { Ok(()) }
    });
    failure.map_or(outcome.map_err(Error::from), Err)
}

impl Dataset {
    /// Counts leaves by their values, and visits the groups, the largest first.
    pub fn count(
        &self,
        request: &CountRequest,
        job: Job,
        visit: impl FnMut(Group) -> Result<()>,
    ) -> Result<()> {
        // Inner nodes are not counted, and with them a clade is one range of nodes instead of many.
        let mut selection = request.selection.clone();
        for selector in &mut selection {
            if let Selector::Query { all_nodes, .. } = selector {
                *all_nodes = true;
            }
        }
        let selection = self.select_if_any(&selection, job)?;
        visiting(visit, |visit| {
            concertina_analysis::count(
                self.context(job),
                &request.by,
                selection.as_ref(),
                |values, leaves| {
                    let values =
                        values.iter().map(|value| (!value.is_empty()).then(|| (*value).to_owned())).collect();
                    visit(Group { values, leaves })
                },
            )
        })
    }

    /// Tells for each value of a field whether its leaves make one clade, the values with the most leaves first. `by` is
    /// as in [`CountRequest::by`].
    pub fn monophyly(&self, by: &str, job: Job, visit: impl FnMut(Monophyly) -> Result<()>) -> Result<()> {
        visiting(visit, |visit| {
            concertina_analysis::monophyly(self.context(job), by, |found| {
                let concertina_analysis::Monophyly { value, leaves, groups, intruders } = found;
                visit(Monophyly { value, leaves, is_monophyletic: intruders == 0, groups, intruders })
            })
        })
    }

    /// Visits the other leaves around a node, the nearest first.
    pub fn nearest(
        &self,
        request: &NearestRequest,
        job: Job,
        visit: impl FnMut(Neighbour) -> Result<()>,
    ) -> Result<()> {
        let count = request.count.or(request.within.is_none().then_some(10));
        let neighbourhood = Neighbourhood::new(self.context(job), &request.name, count, request.within)?;
        let mut names = self.tree().names();
        visiting(visit, |visit| {
            neighbourhood
                .each(|id, distance| visit(Neighbour { id, name: names.get(id)?.to_owned(), distance }))
        })
    }

    /// Adds up the branch lengths between the nodes of these names, as [`Neighbour::distance`] does.
    pub fn distance(&self, names: [&str; 2], job: Job) -> Result<f64> {
        let [a, b] = names.map(|name| concertina_analysis::node_named(self.context(job), name));
        Ok(concertina_analysis::distance_between(self.tree(), [a?, b?])?)
    }

    /// Visits the mutations on the tree's branches, those with the most leaves first.
    pub fn mutations(
        &self,
        request: &MutationsRequest,
        job: Job,
        visit: impl FnMut(MutationCount) -> Result<()>,
    ) -> Result<()> {
        let selection = self.select_if_any(&request.selection, job)?;
        visiting(visit, |visit| {
            concertina_analysis::count_mutations(
                self.context(job),
                request.is_amino,
                selection.as_ref(),
                |count| visit(MutationCount::of(count)),
            )
        })
    }

    /// Lists the mutations from the root down to the node of this name, each with the node whose branch has it.
    pub fn mutations_on_path(
        &self,
        name: &str,
        is_amino: bool,
        job: Job,
    ) -> Result<Vec<(NodeId, MutationCount)>> {
        let node = concertina_analysis::node_named(self.context(job), name)?;
        let path = concertina_analysis::mutations_on_path(self.context(job), is_amino, node)?;
        Ok(path.into_iter().map(|(id, count)| (id, MutationCount::of(count))).collect())
    }

    pub(crate) fn select_if_any(&self, selection: &[Selector], job: Job) -> Result<Option<NodeSet>> {
        (!selection.is_empty()).then(|| self.select(selection, job)).transpose()
    }
}
