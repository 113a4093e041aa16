//! Which parts of a set hold large clades. Those may be drawn far from their neighbours in preorder, and the others
//! cannot be, so a scene can tell by one count whether it must look at single nodes.

use std::ops::Range;

use crate::{NodeId, NodeSet, NodeSetBuilder, Result, Tree};

const GROWTH: u32 = 8;
/// Of a range with more clades than this side by side, the rest are not looked at one by one.
const MOST_CLADES: usize = 16;
/// Where so many ranges lie this near each other on average, a cold disk gives all between them sooner than each alone.
const BATCH_RANGES: usize = 2048;
const NEAR_NODES: usize = 4096;

/// The ranges of a set that may hold an inner node with more than so many leaves.
#[non_exhaustive]
pub struct SizeClass {
    /// The number of leaves that the inner nodes exceed.
    pub leaves: u32,
    /// The ranges that may hold such a node.
    pub nodes: NodeSet,
}

impl NodeSet {
    /// Returns the size classes for 0, 8, 64 and so on leaves, up to the first that is empty. The first call looks at
    /// each range, and later calls must be for the same tree.
    pub fn size_classes(&self, tree: &Tree) -> Result<&[SizeClass]> {
        if let Some(size_classes) = self.0.size_classes.get() {
            return Ok(size_classes);
        }
        let _span = tracing::debug_span!("tiers").entered();
        let limits = [0]
            .into_iter()
            .chain(std::iter::successors(Some(GROWTH), |limit| Some(limit.saturating_mul(GROWTH))));
        let mut builders: Vec<_> =
            limits.take(12).map(|limit| (limit, NodeSetBuilder::new(tree.scratch()))).collect();
        for batch in self.runs().chunks(BATCH_RANGES) {
            let span = batch[0].start..batch[batch.len() - 1].end;
            if span.end.index() - span.start.index() <= batch.len() * NEAR_NODES {
                tree.prefetch_shape(span)?;
            }
            for range in batch.iter().map(|run| run.start..run.end) {
                let reach = reach(tree, range.clone())?;
                for (_, builder) in builders.iter_mut().take_while(|(limit, _)| reach > *limit) {
                    builder.push(range.clone())?;
                }
            }
        }
        let mut size_classes: Vec<SizeClass> = Vec::new();
        for (leaves, builder) in builders {
            if size_classes.last().is_none_or(|class| !class.nodes.is_empty()) {
                size_classes.push(SizeClass { leaves, nodes: builder.finish()? });
            }
        }
        Ok(self.0.size_classes.get_or_init(|| size_classes))
    }
}

/// Returns an upper bound on the leaves of the largest inner node in a range.
fn reach(tree: &Tree, Range { mut start, end }: Range<NodeId>) -> Result<u32> {
    let mut reach = 0;
    for _ in 0..MOST_CLADES {
        let node = tree.node(start)?;
        start = node.end;
        reach = if node.is_leaf() { reach } else { reach.max(node.leaves) };
        if start >= end {
            return Ok(reach);
        }
    }
    let cells = tree.leaf_cells(start..end)?;
    let has_next = end.0 < tree.summary().nodes;
    let goes_on = has_next && tree.parent(end)? >= Some(start);
    Ok(match cells.end.saturating_sub(cells.start) as u32 {
        _ if goes_on => tree.summary().leaves,
        leaves if leaves == end.0 - start.0 => reach,
        leaves => reach.max(leaves),
    })
}
