//! The parts of a node's area, with work that the pixels bound.
//!
//! Children too small to see are lumped into runs, which are stepped over by weight and not one by one. So is a chain of
//! ancestors that each lose only a sliver. A run of small leaves is halved by its leaves' weights, without a look at the tree.

use std::ops::Range;

use concertina_store::{LeafRank, Node, NodeId, Result, Tree};

use super::tiling::Bounds;
use super::weights::Weights;
use crate::region::ranks;

/// After this many small children in a row, or slivers in a chain, it pays to jump.
pub(super) const PATIENCE: u32 = 4;

#[derive(Clone)]
pub(super) struct LeafRun {
    /// This is true if `nodes` is one clade, and false if it is a run of small leaves.
    pub is_clade: bool,
    pub nodes: Range<NodeId>,
    /// These are the ranks of the leaves that are in view.
    pub leaves: Range<u32>,
}

pub(super) type Part = (f64, Bounds, LeafRun);

pub(super) struct Splitter<'a> {
    pub tree: &'a Tree,
    pub weights: Weights<'a>,
    pub parts: Vec<Part>,
    pub visited: u64,
}

impl Splitter<'_> {
    fn push(&mut self, is_clade: bool, nodes: Range<NodeId>, leaves: Range<u32>) {
        if !nodes.is_empty() {
            self.parts.push((self.weights.of(&leaves), [0.0; 4], LeafRun { is_clade, nodes, leaves }));
        }
    }

    fn leaf(&self, rank: u32) -> Result<NodeId> {
        self.tree.leaf(LeafRank(rank))
    }

    /// Splits a clade among its children. A child of at least the weight `least` is a part by itself.
    pub fn children(&mut self, parent: &LeafRun, least: f64) -> Result<()> {
        let id = parent.nodes.start;
        let all = &parent.leaves;
        let mut child = self.tree.node(id.next())?;
        if child.first_leaf.0 < all.start {
            child = self.tree.child_towards(id, self.leaf(all.start)?, child.id)?;
        }
        // `run_start` is where the small children so far start, and `count` is how many of them have been
        // looked at.
        let mut run_start = (child.id, all.start);
        let mut count = 0;
        loop {
            self.visited += 1;
            let leaves = child.first_leaf.0.max(all.start)..ranks(&child).end.min(all.end);
            if self.weights.of(&leaves) >= least {
                self.push(count == 1, run_start.0..child.id, run_start.1..leaves.start);
                self.push(true, child.nodes(), leaves.clone());
                run_start = (child.end, leaves.end);
                count = 0;
            } else {
                count += 1;
            }
            let next = if count < PATIENCE {
                leaves.end
            } else {
                self.weights.rank_at(self.weights.before(leaves.end) + least, &(leaves.end..all.end))
            };
            if next == all.end {
                let end = if leaves.end == all.end { child.end } else { self.leaf(all.end - 1)?.next() };
                self.push(count == 1, run_start.0..end, run_start.1..all.end);
                return Ok(());
            }
            child = match next == leaves.end {
                true => self.tree.node(child.end)?,
                false => self.tree.child_towards(id, self.leaf(next)?, child.end)?,
            };
        }
    }

    /// Splits a clade into the deepest clade that has all but `sliver` of its weight, and the runs of small
    /// leaves before and after that. Returns false if that is the clade itself, or takes more than `steps` to
    /// find.
    pub fn chain(&mut self, top: &LeafRun, sliver: f64, steps: u32) -> Result<bool> {
        let all = &top.leaves;
        let ends =
            [self.weights.before(all.start) + sliver / 2.0, self.weights.before(all.end) - sliver / 2.0];
        let [first, last] = ends.map(|sum| self.weights.rank_at(sum, all).min(all.end - 1));
        let between = self.leaf(first.min(last))?..self.leaf(first.max(last))?.next();
        let is_below = |node: &Node| node.id > top.nodes.start;
        let Some(node) = self.tree.common_ancestor_within(between, steps)?.filter(is_below) else {
            return Ok(false);
        };
        let leaves = node.first_leaf.0.max(all.start)..ranks(&node).end.min(all.end);
        self.visited += 1;
        self.push(false, top.nodes.start.next()..node.id, all.start..leaves.start);
        self.push(true, node.nodes(), leaves.clone());
        self.push(false, node.end..top.nodes.end, leaves.end..all.end);
        Ok(true)
    }

    /// Halves a run of two or more small leaves by weight. The halves' nodes are looked up only if they are
    /// needed.
    pub fn halves(&mut self, run: &LeafRun, needs_nodes: bool) -> Result<()> {
        let Range { start, end } = run.leaves;
        let middle = self.weights.before(start).midpoint(self.weights.before(end));
        let rank = self.weights.rank_at(middle, &run.leaves).clamp(start + 1, end - 1);
        let [first, second] = match needs_nodes.then(|| self.leaf(rank - 1)).transpose()? {
            Some(last) => [run.nodes.start..last.next(), last.next()..run.nodes.end],
            None => [run.nodes.clone(), run.nodes.clone()],
        };
        self.push(false, first, start..rank);
        self.push(false, second, rank..end);
        Ok(())
    }
}
