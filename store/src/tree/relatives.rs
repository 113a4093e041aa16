//! Questions about a node's surroundings that take more than one look-up.

use std::ops::Range;

use crate::values::Quantity;
use crate::{
    ArrayBuilder, Error, Field, Layout, LeafRank, Node, NodeId, NodeSet, NodeSetBuilder, Result, Tree,
    TreeSummary,
};

impl Tree {
    /// Returns the ranks of the leaves among a run of nodes, as cells of the vertical axis.
    #[inline]
    pub fn leaf_cells(&self, nodes: Range<NodeId>) -> Result<Range<u64>> {
        Ok(self.leaves_before(nodes.start)?.0.0.into()..self.leaves_before(nodes.end)?.0.0.into())
    }

    /// Returns the number of leaves in a set of nodes.
    pub fn leaves_in(&self, nodes: &NodeSet) -> Result<u64> {
        nodes
            .ranges()
            .map(|range| self.leaf_cells(range).map(|cells| cells.end.saturating_sub(cells.start)))
            .sum()
    }

    /// Adds a run of leaves, which is not empty, and the clades that have no others.
    pub fn clades_within(&self, leaves: Range<LeafRank>, nodes: &mut NodeSetBuilder) -> Result<()> {
        let before = leaves.start.0.checked_sub(1).map(|rank| self.leaf(LeafRank(rank))).transpose()?;
        let mut id = before.map_or(NodeId::ROOT, NodeId::next);
        let end = self.leaf(LeafRank(leaves.end.0 - 1))?.next();
        while id < end {
            let node = self.node(id)?;
            let is_inside = node.end <= end;
            nodes.push(id..if is_inside { node.end } else { id })?;
            id = if is_inside { node.end } else { id.next() };
        }
        Ok(())
    }

    /// Returns the smallest clade that holds a whole run of nodes.
    pub fn common_ancestor(&self, nodes: Range<NodeId>) -> Result<Node> {
        self.common_ancestor_within(nodes, u32::MAX)?.map_or_else(|| self.node(NodeId::ROOT), Ok)
    }

    /// Returns the common ancestor, unless finding it takes more than so many steps. It climbs from both ends in
    /// step, since on a ladder one of them is near.
    pub fn common_ancestor_within(&self, nodes: Range<NodeId>, steps: u32) -> Result<Option<Node>> {
        let mut first = nodes.start;
        let mut last = NodeId(nodes.end.0.saturating_sub(1)).max(nodes.start);
        for _ in 0..steps {
            let node = self.node(first)?;
            if node.end >= nodes.end {
                return Ok(Some(node));
            }
            if last <= nodes.start {
                return self.node(last).map(Some);
            }
            first = self.parent(first)?.unwrap_or(first);
            last = self.parent(last)?.unwrap_or(last);
        }
        Ok(None)
    }

    /// Returns the child of `parent` whose clade holds `id`. It climbs from there and hops from `from`, which is that
    /// child or one before it, in step. So neither a ladder nor a star is slow.
    pub fn child_towards(&self, parent: NodeId, id: NodeId, from: NodeId) -> Result<Node> {
        let mut climber = id;
        let mut hopper = from;
        loop {
            match self.parent(climber)? {
                Some(above) if above > parent => climber = above,
                _ => return self.node(climber),
            }
            match self.node(hopper)? {
                node if node.end <= id => hopper = node.end,
                node => return Ok(node),
            }
        }
    }

    /// Returns, for each leaf rank and for the end, the sum of a number field over the leaves before it. Negative and
    /// absent values count as 0. The first call reads the whole field.
    pub fn sums<'a>(&self, field: &'a Field) -> Result<&'a [f64]> {
        if let Some(sums) = field.sums.get() {
            return Ok(sums);
        }
        let mut sums = ArrayBuilder::new(&self.scratch, 4 << 20);
        let mut sum = 0.0f64;
        let mut fill_to =
            |rank: u32, sum: f64| (sums.pushed()..=rank as usize).try_for_each(|_| sums.push(sum));
        for part in 0..field.parts() {
            field.each_quantity(part, |id, value| {
                if let (Quantity::Number(value), (LeafRank(rank), true)) = (value, self.leaves_before(id)?) {
                    fill_to(rank, sum)?;
                    // The upper limit keeps every sum finite.
                    sum += value.clamp(0.0, 1e290);
                }
                Ok::<_, Error>(())
            })?;
        }
        fill_to(self.summary.leaves, sum)?;
        let sums = sums.finish()?;
        Ok(field.sums.get_or_init(|| sums))
    }

    /// Returns the [sums](Self::sums) of a scanned folder's bytes, or `None` for any other tree.
    pub fn size_sums(&self) -> Result<Option<&[f64]>> {
        let sizes = self.field(TreeSummary::SIZE).ok().filter(|_| self.summary.is_folder());
        sizes.map(|field| self.sums(field)).transpose()
    }

    /// Returns the next child of a node's parent, if there is one.
    pub fn next_sibling(&self, id: NodeId) -> Result<Option<NodeId>> {
        let after = self.node(id)?.end;
        Ok((after.0 < self.summary.nodes && self.parent(after)? == self.parent(id)?).then_some(after))
    }

    /// Returns the previous child of a node's parent, if there is one.
    pub fn previous_sibling(&self, id: NodeId) -> Result<Option<NodeId>> {
        let Some(parent) = self.parent(id)?.filter(|parent| parent.next() != id) else { return Ok(None) };
        Ok(Some(self.child_towards(parent, NodeId(id.0 - 1), parent.next())?.id))
    }

    /// Returns the greatest horizontal position in a node's subtree.
    pub fn far_x(&self, layout: Layout, node: &Node) -> Result<f64> {
        if layout == Layout::Cladogram {
            return Ok(self.summary.width(layout));
        }
        let outline = self.outline(layout);
        let mut far = 0.0f64;
        let mut pending = vec![outline.root()?];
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
