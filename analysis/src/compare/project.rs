//! Shows where the members of a set are in another tree.

use concertina_store::{Counterparts, LeafRank, NodeId, NodeSet, NodeSetBuilder, Tree};

use concertina_import::{Progress, Result};
use concertina_sort::{MemoryBudget, RangeSorter};

/// Returns the partners in the second tree of the leaves among `nodes`, with the clades that have no other leaves:
/// one clade if the members have stayed together, and otherwise a forest. An inner node that is in the set without
/// any of its leaves gives its best node. `side` is the first tree's side of their comparison.
pub fn project(
    nodes: &NodeSet,
    [from, to]: [&Tree; 2],
    side: &Counterparts,
    memory: u64,
    progress: &Progress,
) -> Result<NodeSet> {
    let _span = tracing::info_span!("project", nodes = nodes.len()).entered();
    let budget = MemoryBudget::new(to.scratch().clone(), memory);
    // The ranks of leaves stand in for ids here, so that neighbours make one range.
    let mut ranks = RangeSorter::new(&budget);
    let mut lone = RangeSorter::new(&budget);
    for (index, id) in (0..).zip(nodes.iter()) {
        progress.tick(index)?;
        let Some(best) = side.best(id)? else { continue };
        let node = from.node(id)?;
        if node.is_leaf() {
            let rank = NodeId(to.node(best)?.first_leaf.0);
            ranks.push(rank..rank.next())?;
        } else if !nodes.contains(NodeId(node.end.0 - 1)) {
            lone.push(to.node(best).map(|best| best.id..best.id.next())?)?;
        }
    }
    let mut forest = NodeSetBuilder::new(to.scratch());
    for ranks in ranks.finish()?.ranges() {
        progress.check()?;
        to.clades_within(LeafRank(ranks.start.0)..LeafRank(ranks.end.0), &mut forest)?;
    }
    Ok(forest.finish()?.combine(concertina_store::Combination::Union, &lone.finish()?, to.scratch())?)
}
