//! What a tree knows of one node: its place, its parent, its branch and its position in a layout.

use std::ops::Range;

use super::records::{LEAVES_PER_SAMPLE, LeafBits};
use crate::{Clade, Layout, LeafRank, NodeId, Result, Row, Tree};

/// A node's place in the tree and on the vertical axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// The node's number in preorder.
    pub id: NodeId,
    /// The first node after this one's subtree.
    pub end: NodeId,
    /// The rank of the first leaf under the node.
    pub first_leaf: LeafRank,
    /// The number of leaves under the node, which is 1 for a leaf.
    pub leaves: u32,
    /// The node's vertical position, in leaves. A leaf lies at its rank + ½, and an inner node midway between its
    /// first and last child.
    pub y: f64,
}

impl Node {
    /// Returns whether the node has no children.
    pub fn is_leaf(&self) -> bool {
        self.end == self.id.next()
    }

    /// Returns the node and all below it.
    pub fn nodes(&self) -> Range<NodeId> {
        self.id..self.end
    }

    /// Returns the ranks of the leaves below, as cells of the vertical axis.
    pub fn leaf_cells(&self) -> Range<u64> {
        let first = u64::from(self.first_leaf.0);
        first..first + u64::from(self.leaves)
    }
}

impl Tree {
    /// Returns the number of leaves before `id`, which may be the end of the tree, and whether it is a leaf itself.
    #[inline(always)]
    pub fn leaves_before(&self, id: NodeId) -> Result<(LeafRank, bool)> {
        let block = self.leaf_bits.get((id.0 / u32::BITS) as usize)?;
        let bit = 1 << (id.0 % u32::BITS);
        let rank = block.leaves_before.wrapping_add((block.bits & (bit - 1)).count_ones());
        Ok((LeafRank(rank), block.bits & bit != 0))
    }

    /// Returns a bit for each of these nodes, which is set for a leaf. They must start at a multiple of 32.
    pub fn leaf_bits(&self, nodes: Range<NodeId>) -> Result<impl Iterator<Item = u32>> {
        let words = (nodes.start.0 / u32::BITS) as usize..nodes.end.0.div_ceil(u32::BITS) as usize;
        Ok(self.leaf_bits.slice(words)?.iter().map(|block| block.bits))
    }

    /// Starts reading the pages that [`Self::node`] needs for these nodes.
    pub(crate) fn prefetch_shape(&self, nodes: Range<NodeId>) -> Result<()> {
        let ends = [nodes.start, nodes.end];
        let [first, last] = ends.map(|id| (id.0 / u32::BITS) as usize);
        self.leaf_bits.prefetch(first..last + 1);
        let [first, end] =
            ends.map(|id| self.leaves_before(id).map(|(rank, _)| id.0.wrapping_sub(rank.0) as usize));
        self.clades.prefetch(first?..end?);
        Ok(())
    }

    #[inline(always)]
    fn rank_and_clade(&self, id: NodeId) -> Result<(LeafRank, Option<Clade>)> {
        let (rank, is_leaf) = self.leaves_before(id)?;
        Ok((rank, if is_leaf { None } else { Some(*self.clades.get(id.0.wrapping_sub(rank.0) as usize)?) }))
    }

    /// Looks a node up by its id.
    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Result<Node> {
        let (first_leaf, clade) = self.rank_and_clade(id)?;
        let (end, leaves, row) = match clade {
            Some(clade) => (clade.end(), clade.leaves, clade.row()),
            None => (id.next(), 1, Row::of_leaf(first_leaf)),
        };
        let node = Node { id, end, first_leaf, leaves, y: row.y() };
        if end <= id
            || end.0 > self.summary.nodes
            || leaves == 0
            || node.leaf_cells().end > self.summary.leaves.into()
        {
            return Err(self.clades.damaged("a clade lies outside the tree"));
        }
        Ok(node)
    }

    /// Returns the `y` of a node's first and last child, which are the ends of its vertical line. A leaf has none.
    #[inline(always)]
    pub fn child_span(&self, id: NodeId) -> Result<Option<(f64, f64)>> {
        let (rank, Some(clade)) = self.rank_and_clade(id)? else { return Ok(None) };
        let first = self.rank_and_clade(id.next())?.1.map_or(Row::of_leaf(rank), Clade::row);
        Ok(Some((first.y(), clade.last_child_row(first).y())))
    }

    /// Returns a node's parent, or `None` for the root.
    #[inline]
    pub fn parent(&self, id: NodeId) -> Result<Option<NodeId>> {
        match *self.parents.get(id.index())? {
            parent if parent < id => Ok(Some(parent)),
            _ if id == NodeId::ROOT => Ok(None),
            _ => Err(self.parents.damaged("a parent comes after its child")),
        }
    }

    /// Returns the number of edges between a node and the root.
    #[inline]
    pub fn depth(&self, id: NodeId) -> Result<u32> {
        self.depths.get(id.index())
    }

    /// Returns the length of the edge to the parent, exactly as it was read.
    #[inline]
    pub fn try_length(&self, id: NodeId) -> Result<Option<f64>> {
        self.lengths.get(id.index())
    }

    /// Returns what [`Self::try_length`] does, with NaN in place of an error. That cannot happen once
    /// [`Self::verify_nodes`] has passed.
    #[inline]
    pub fn length(&self, id: NodeId) -> Option<f64> {
        self.try_length(id).unwrap_or(Some(f64::NAN))
    }

    /// Returns where a node's horizontal line starts and ends. The root's is a point.
    #[inline(always)]
    pub fn edge_x(&self, layout: Layout, node: &Node) -> Result<(f64, f64)> {
        Ok(match layout {
            Layout::Phylogram => {
                let parent = self.parents.get(node.id.index())?;
                (*self.distances.get(parent.index())?, *self.distances.get(node.id.index())?)
            }
            Layout::Cladogram => {
                let depth = self.depth(node.id)?;
                (
                    depth.saturating_sub(1).into(),
                    if node.is_leaf() { self.summary.max_depth } else { depth }.into(),
                )
            }
        })
    }

    /// Returns the horizontal positions of a run of nodes in the phylogram.
    #[inline]
    pub fn distances(&self, nodes: Range<NodeId>) -> Result<&[f64]> {
        self.distances.slice(nodes.start.index()..nodes.end.index())
    }

    /// Returns the node of the leaf with this rank.
    pub fn leaf(&self, rank: LeafRank) -> Result<NodeId> {
        let sample = (rank.0 / LEAVES_PER_SAMPLE) as usize;
        let from = *self.leaf_samples.get(sample)?;
        if rank.0.is_multiple_of(LEAVES_PER_SAMPLE) {
            return Ok(from);
        }
        let to = if sample + 1 < self.leaf_samples.len() {
            self.leaf_samples.get(sample + 1)?.0
        } else {
            self.summary.nodes
        };
        let first_block = (from.0 / u32::BITS) as usize;
        let blocks = self.leaf_bits.slice(first_block..(to / u32::BITS) as usize + 1)?;
        let found =
            blocks.partition_point(|block| block.leaves_before <= rank.0).checked_sub(1).and_then(|index| {
                let LeafBits { bits, leaves_before } = blocks[index];
                let bit = (0..u32::BITS)
                    .filter(|bit| bits >> bit & 1 == 1)
                    .nth(rank.0.checked_sub(leaves_before)? as usize)?;
                Some(NodeId((first_block + index) as u32 * u32::BITS + bit))
            });
        found.ok_or_else(|| self.leaf_bits.damaged("a leaf is missing"))
    }
}
