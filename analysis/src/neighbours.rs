//! The leaves that are nearest to a node along the branches, and the distance between two nodes.
//!
//! The search climbs from the node, and goes down into each clade on the way only as far as a nearer leaf can be.

use std::collections::BinaryHeap;

use concertina_import::edits::without_noise;
use concertina_import::{Error, Result, TreeContext};
use concertina_sort::{RangeSorter, Sorter};
use concertina_store::{NodeId, NodeSet, Tree};

/// The nearest leaves are held on the heap while they are searched for.
const MOST_NEIGHBOURS: u32 = 100_000;

/// A search for the other leaves around one node.
pub struct Neighbourhood<'a> {
    context: TreeContext<'a>,
    origin: NodeId,
    count: Option<u32>,
    radius: f64,
}

/// Returns a node's distance from the root. Without branch lengths, every branch counts as 1.
#[inline]
fn height(tree: &Tree, id: NodeId) -> Result<f64> {
    Ok(match tree.summary() {
        summary if summary.total_length.is_none() => tree.depth(id)?.into(),
        summary if summary.max_distance == 0.0 => 0.0,
        _ => tree.distances(id..id.next())?[0],
    })
}

/// Rounds a difference of heights, so that equal distances come out equal.
fn rounded(tree: &Tree, distance: f64) -> f64 {
    without_noise(distance, tree.summary().max_distance).max(0.0)
}

/// Finds the one leaf of this name, or else the one inner node.
pub fn node_named(context: TreeContext, name: &str) -> Result<NodeId> {
    match crate::query::meant_by(context, name)?[..] {
        [only] => Ok(only),
        ref several => {
            Err(Error::Query(format!("{} nodes are named {name:?}, and one is needed", several.len())))
        }
    }
}

/// Adds up the branches between two nodes. A negative or missing length counts as 0.
pub fn distance_between(tree: &Tree, [a, b]: [NodeId; 2]) -> Result<f64> {
    let fork = height(tree, tree.common_ancestor(a.min(b)..a.max(b).next())?.id)?;
    Ok(rounded(tree, (height(tree, a)? - fork) + (height(tree, b)? - fork)))
}

impl<'a> Neighbourhood<'a> {
    /// Asks for at most `count` leaves, which lie at most `radius` from the node of this name.
    pub fn new(
        context: TreeContext<'a>,
        name: &str,
        count: Option<u32>,
        radius: Option<f64>,
    ) -> Result<Self> {
        crate::compare::only_trees([context.version])?;
        let count = count.filter(|&count| count < context.tree.summary().leaves);
        if count.is_some_and(|count| count > MOST_NEIGHBOURS) {
            return Err(Error::Query(format!(
                "at most the {MOST_NEIGHBOURS} nearest leaves can be asked for; give a distance"
            )));
        }
        Ok(Self {
            context,
            origin: node_named(context, name)?,
            count,
            radius: radius.unwrap_or(f64::INFINITY),
        })
    }

    /// Returns the leaves.
    pub fn leaves(self) -> Result<NodeSet> {
        let mut leaves = RangeSorter::new(&self.context.budget());
        self.each_unordered(|_, _, id| Ok(leaves.push(id..id.next())?))?;
        Ok(leaves.finish()?)
    }

    /// Visits the leaves with their distances, the nearest first. Among equally near ones, closer relatives come first,
    /// and then those that are higher in the picture.
    pub fn each(self, mut visit: impl FnMut(NodeId, f64) -> Result<()>) -> Result<()> {
        let mut sorter = Sorter::new(&self.context.budget());
        self.each_unordered(|distance, number, id| {
            Ok(sorter.push_parts(&[&distance.to_be_bytes(), &number.to_be_bytes(), &id.0.to_be_bytes()])?)
        })?;
        let mut sorted = sorter.finish()?;
        while let Some((&distance, &id)) =
            sorted.peek().and_then(|record| record.first_chunk().zip(record.last_chunk()))
        {
            visit(NodeId(u32::from_be_bytes(id)), f64::from_be_bytes(distance))?;
            sorted.advance()?;
        }
        Ok(())
    }

    /// Gives each leaf's distance, the number of the step that found it, and its id.
    fn each_unordered(&self, mut visit: impl FnMut(f64, u32, NodeId) -> Result<()>) -> Result<()> {
        let TreeContext { tree, progress, .. } = self.context;
        // The bits of a distance, which is never negative, sort as it does.
        let mut nearest = BinaryHeap::<(u64, u32, NodeId)>::new();
        let is_too_far = |nearest: &BinaryHeap<(u64, u32, NodeId)>, distance: f64| {
            let is_full = self.count.is_some_and(|count| nearest.len() >= count as usize);
            distance > self.radius
                || is_full && nearest.peek().is_none_or(|last| distance.to_bits() >= last.0)
        };
        let own_height = height(tree, self.origin)?;
        let mut searched = self.origin..self.origin.next();
        let mut fork = Some(self.origin);
        let mut step = 0u32;
        while let Some(top) = fork.map(|id| tree.node(id)).transpose()? {
            let fork_height = height(tree, top.id)?;
            let climbed = own_height - fork_height;
            let least = rounded(tree, climbed);
            for mut rest in [top.id.next()..searched.start, searched.end..top.end] {
                while !rest.is_empty() && !is_too_far(&nearest, least) {
                    step += 1;
                    progress.tick(step.into())?;
                    let node = tree.node(rest.start)?;
                    let distance = rounded(tree, climbed + (height(tree, node.id)? - fork_height));
                    let is_beyond = is_too_far(&nearest, distance);
                    rest.start = if is_beyond { node.end } else { node.id.next() };
                    match self.count {
                        _ if is_beyond || !node.is_leaf() => {}
                        None => visit(distance, step, node.id)?,
                        Some(count) => {
                            nearest.push((distance.to_bits(), step, node.id));
                            if nearest.len() > count as usize {
                                nearest.pop();
                            }
                        }
                    }
                }
            }
            searched = top.nodes();
            fork = tree.parent(top.id)?.filter(|_| !is_too_far(&nearest, least));
        }
        nearest.into_iter().try_for_each(|(distance, step, id)| visit(f64::from_bits(distance), step, id))
    }
}
