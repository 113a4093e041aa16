//! Questions about a node's surroundings that take more than one look-up.

use std::ops::Range;

use crate::{Layout, LeafRank, Node, NodeId, NodeSet, NodeSetBuilder, Result, Tree};

impl Tree {
    /// The ranks of the leaves among a run of nodes, as cells of the vertical axis.
    #[inline]
    pub fn leaf_cells(&self, nodes: Range<NodeId>) -> Result<Range<u64>> {
        Ok(self.leaves_before(nodes.start)?.0.0.into()..self.leaves_before(nodes.end)?.0.0.into())
    }

    pub fn leaves_in(&self, nodes: &NodeSet) -> Result<u64> {
        nodes
            .ranges()
            .map(|range| self.leaf_cells(range).map(|cells| cells.end.saturating_sub(cells.start)))
            .sum()
    }

    /// Adds a run of leaves, which is not empty, and the clades that have no others.
    pub fn clades_within(&self, leaves: Range<LeafRank>, nodes: &mut NodeSetBuilder) -> Result<()> {
        let before = leaves.start.0.checked_sub(1).map(|rank| self.leaf(LeafRank(rank))).transpose()?;
        let (mut id, end) =
            (before.map_or(NodeId::ROOT, NodeId::next), self.leaf(LeafRank(leaves.end.0 - 1))?.next());
        while id < end {
            let node = self.node(id)?;
            let is_inside = node.end <= end;
            nodes.push(id..if is_inside { node.end } else { id })?;
            id = if is_inside { node.end } else { id.next() };
        }
        Ok(())
    }

    /// The smallest clade that holds a whole run of nodes.
    pub fn common_ancestor(&self, nodes: Range<NodeId>) -> Result<Node> {
        let mut node = self.node(nodes.start)?;
        while let Some(parent) = self.parent(node.id)?.filter(|_| node.end < nodes.end) {
            node = self.node(parent)?;
        }
        Ok(node)
    }

    pub fn next_sibling(&self, id: NodeId) -> Result<Option<NodeId>> {
        let after = self.node(id)?.end;
        Ok((after.0 < self.summary.nodes && self.parent(after)? == self.parent(id)?).then_some(after))
    }

    /// Climbs from the node before and hops from the first child in step, so that neither a ladder nor a star is slow.
    pub fn previous_sibling(&self, id: NodeId) -> Result<Option<NodeId>> {
        let Some(parent) = self.parent(id)?.filter(|parent| parent.next() != id) else { return Ok(None) };
        let (mut climber, mut hopper) = (NodeId(id.0 - 1), parent.next());
        loop {
            match self.parent(climber)? {
                Some(above) if above > parent => climber = above,
                _ => return Ok(Some(climber)),
            }
            match self.node(hopper)?.end {
                after if after < id => hopper = after,
                _ => return Ok(Some(hopper)),
            }
        }
    }

    /// The greatest horizontal position in a node's subtree.
    pub fn far_x(&self, layout: Layout, node: &Node) -> Result<f64> {
        if layout == Layout::Cladogram {
            return Ok(self.summary.width(layout));
        }
        let outline = self.outline(layout);
        let (mut far, mut pending) = (0.0f64, vec![outline.root()?]);
        while let Some(piece) = pending.pop() {
            let shared = piece.first_node.max(node.id)..piece.end_node.min(node.end);
            if shared.is_empty() {
                continue;
            }
            if shared == piece.nodes() {
                far = far.max(piece.bounds().x1);
            } else if let children @ [_, ..] = outline.children(piece)? {
                pending.extend(children);
            } else {
                far = self.distances(shared)?.iter().fold(far, |far, &x| far.max(x));
            }
        }
        Ok(far)
    }
}
