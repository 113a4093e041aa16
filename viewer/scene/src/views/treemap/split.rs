//! The parts of a node's area, with work that the pixels bound.
//!
//! Children too small to see are lumped into crowds, and are stepped over by weight and not one by one. So is a chain of
//! ancestors that each lose only a sliver. A crowd is halved by its leaves' weights, without a look at the tree.

use std::ops::Range;

use concertina_store::{LeafRank, Node, NodeId, Result, Tree};

use super::tiling::Bounds;
use super::weights::Weights;
use crate::region::ranks;

/// After so many small children in a row, or slivers in a chain, it pays to jump.
pub(super) const PATIENCE: u32 = 4;

#[derive(Clone)]
pub(super) struct Piece {
    /// Whether `nodes` is one clade. If not, it is a crowd.
    pub is_clade: bool,
    pub nodes: Range<NodeId>,
    /// Of a clade, those that are in view.
    pub leaves: Range<u32>,
}

pub(super) type Part = (f64, Bounds, Piece);

pub(super) struct Splitter<'a> {
    pub tree: &'a Tree,
    pub weights: Weights<'a>,
    pub parts: Vec<Part>,
    pub visited: u64,
}

impl Splitter<'_> {
    fn push(&mut self, is_clade: bool, nodes: Range<NodeId>, leaves: Range<u32>) {
        if !nodes.is_empty() {
            self.parts.push((self.weights.of(&leaves), [0.0; 4], Piece { is_clade, nodes, leaves }));
        }
    }

    fn leaf(&self, rank: u32) -> Result<NodeId> {
        self.tree.leaf(LeafRank(rank))
    }

    /// `least` is the weight from which a child is a part by itself.
    pub fn children(&mut self, parent: &Piece, least: f64) -> Result<()> {
        let (id, all) = (parent.nodes.start, &parent.leaves);
        let mut child = self.tree.node(id.next())?;
        if child.first_leaf.0 < all.start {
            child = self.tree.child_towards(id, self.leaf(all.start)?, child.id)?;
        }
        // Where the small children so far start, and how many have been looked at.
        let (mut crowd, mut count) = ((child.id, all.start), 0);
        loop {
            self.visited += 1;
            let own = child.first_leaf.0.max(all.start)..ranks(&child).end.min(all.end);
            if self.weights.of(&own) >= least {
                self.push(count == 1, crowd.0..child.id, crowd.1..own.start);
                self.push(true, child.nodes(), own.clone());
                (crowd, count) = ((child.end, own.end), 0);
            } else {
                count += 1;
            }
            let next = if count < PATIENCE {
                own.end
            } else {
                self.weights.rank_at(self.weights.before(own.end) + least, &(own.end..all.end))
            };
            if next == all.end {
                let end = if own.end == all.end { child.end } else { self.leaf(all.end - 1)?.next() };
                self.push(count == 1, crowd.0..end, crowd.1..all.end);
                return Ok(());
            }
            child = match next == own.end {
                true => self.tree.node(child.end)?,
                false => self.tree.child_towards(id, self.leaf(next)?, child.end)?,
            };
        }
    }

    /// Splits into the deepest clade that has all but `sliver` of the weight, and the crowds before and after it.
    /// Returns false if that is the node itself, or takes more than `steps` to find.
    pub fn chain(&mut self, top: &Piece, sliver: f64, steps: u32) -> Result<bool> {
        let all = &top.leaves;
        let ends =
            [self.weights.before(all.start) + sliver / 2.0, self.weights.before(all.end) - sliver / 2.0];
        let [first, last] = ends.map(|sum| self.weights.rank_at(sum, all).min(all.end - 1));
        let between = self.leaf(first.min(last))?..self.leaf(first.max(last))?.next();
        let is_below = |node: &Node| node.id > top.nodes.start;
        let Some(node) = self.tree.common_ancestor_within(between, steps)?.filter(is_below) else {
            return Ok(false);
        };
        let own = node.first_leaf.0.max(all.start)..ranks(&node).end.min(all.end);
        self.visited += 1;
        self.push(false, top.nodes.start.next()..node.id, all.start..own.start);
        self.push(true, node.nodes(), own.clone());
        self.push(false, node.end..top.nodes.end, own.end..all.end);
        Ok(true)
    }

    /// The crowd has two leaves or more. The halves' nodes are looked up only if they are needed.
    pub fn halves(&mut self, crowd: &Piece, needs_nodes: bool) -> Result<()> {
        let Range { start, end } = crowd.leaves;
        let middle = self.weights.before(start).midpoint(self.weights.before(end));
        let rank = self.weights.rank_at(middle, &crowd.leaves).clamp(start + 1, end - 1);
        let [first, second] = match needs_nodes.then(|| self.leaf(rank - 1)).transpose()? {
            Some(last) => [crowd.nodes.start..last.next(), last.next()..crowd.nodes.end],
            None => [crowd.nodes.clone(), crowd.nodes.clone()],
        };
        self.push(false, first, start..rank);
        self.push(false, second, rank..end);
        Ok(())
    }
}
