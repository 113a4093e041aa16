//! Counts, for every mutation, how often it arose and how many leaves have its state.

use std::collections::BTreeMap;
use std::ops::Range;

use concertina_import::{Result, Stage, TreeContext};
use concertina_sort::Sorter;
use concertina_store::values::{Mutation, Site, list_items};
use concertina_store::{NodeId, NodeSet, SiteRuns, Tree};

use crate::language::leaves_among;

/// One mutation of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MutationCount {
    /// The mutation, such as `C241T`.
    pub mutation: String,
    /// The number of branches that have it.
    pub origins: u64,
    /// The number of leaves that have the state which it leads to, by whatever way.
    pub leaves: u64,
}

/// Visits all mutations, those with the most leaves first. With a selection only its leaves count, and only the branches
/// above them.
pub fn count_mutations(
    context: TreeContext,
    is_amino: bool,
    selection: Option<&NodeSet>,
    mut visit: impl FnMut(MutationCount) -> Result<()>,
) -> Result<()> {
    let leaves = selection.map(|nodes| leaves_among(context, nodes)).transpose()?;
    let mut ranked = Sorter::new(&context.budget());
    let mut number = 0u64;
    let index = context.mutation_index(is_amino)?;
    context.progress.begin(Stage::Counting, index.site_count() as u64);
    index.each_site(|site, changes| {
        for count in tally(context.tree, &site, changes, leaves.as_ref())? {
            number += 1;
            let numbers = [!count.leaves, number, count.origins].map(u64::to_be_bytes);
            ranked.push_parts(&[numbers.as_flattened(), count.mutation.as_bytes()])?;
        }
        context.progress.advance(1)
    })?;
    let mut ranked = ranked.finish()?;
    while let Some((numbers, text)) = ranked.peek().and_then(<[u8]>::split_first_chunk::<24>) {
        let [leaves, origins] = [0, 2].map(|index| u64::from_be_bytes(numbers.as_chunks().0[index]));
        visit(MutationCount {
            mutation: String::from_utf8_lossy(text).into_owned(),
            origins,
            leaves: !leaves,
        })?;
        ranked.advance()?;
    }
    Ok(())
}

/// Lists the mutations from the root down to a node, each with the node whose branch has it.
pub fn mutations_on_path(
    context: TreeContext,
    is_amino: bool,
    node: NodeId,
) -> Result<Vec<(NodeId, MutationCount)>> {
    let tree = context.tree;
    let index = context.mutation_index(is_amino)?;
    let mut texts =
        tree.mutation_field(is_amino).ok_or_else(|| tree.lacks_changes(is_amino))?.text().cursor();
    let mut path = Vec::new();
    let mut next = Some(node);
    while let Some(id) = next {
        context.progress.check()?;
        let start = path.len();
        for mutation in list_items(texts.get(id)?).filter_map(Mutation::normalised) {
            let Some(changes) = index.site(&mutation.site)? else { continue };
            let text = mutation.to_string();
            let counts = tally(tree, &mutation.site, changes, None)?;
            path.extend(counts.into_iter().find(|count| count.mutation == text).map(|count| (id, count)));
        }
        path[start..].reverse();
        next = tree.parent(id)?;
    }
    path.reverse();
    Ok(path)
}

/// Counts the mutations at one site. A missing call is none. `leaves` holds no inner node.
fn tally(
    tree: &Tree,
    site: &Site,
    changes: SiteRuns,
    leaves: Option<&NodeSet>,
) -> Result<Vec<MutationCount>> {
    let count_leaves = |nodes: Range<NodeId>| match leaves {
        Some(leaves) => Ok(u64::from(leaves.count(nodes))),
        None => tree.leaf_cells(nodes).map(|cells| cells.end - cells.start),
    };
    let mut origins = BTreeMap::<[u8; 2], u64>::new();
    let mut carriers = BTreeMap::<u8, u64>::new();
    let mut like_the_root = count_leaves(NodeId::ROOT..NodeId(tree.summary().nodes))?;
    for run in changes.runs {
        let count = count_leaves(run.nodes())?;
        *carriers.entry(run.state()).or_default() += count;
        like_the_root -= count;
        if let Some(states) = run.change()
            && (leaves.is_none() || count_leaves(tree.node(run.nodes().start)?.nodes())? > 0)
        {
            *origins.entry(states).or_default() += 1;
        }
    }
    *carriers.entry(changes.root).or_default() += like_the_root;
    let counted = |([from, to], origins): ([u8; 2], u64)| {
        let mutation = Mutation { site: site.clone(), from: from.into(), to: to.into() };
        let leaves = carriers.get(&to).copied().unwrap_or(0);
        (!mutation.is_to_unknown()).then(|| MutationCount { mutation: mutation.to_string(), origins, leaves })
    };
    Ok(origins.into_iter().filter_map(counted).collect())
}
