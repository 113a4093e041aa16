//! A tree cut down to the shared leaves, without the nodes that this leaves with one child or none.
//!
//! The shared leaves are numbered from the top, as *places*. A clade is a range of places.

use std::ops::Range;

use concertina_store::{Array, Node, NodeId, Tree};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use concertina_import::{Progress, Result};
use concertina_sort::{MemoryBudget, Sorter};

/// A node with shared leaves under two children or more.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(super) struct Fork {
    pub start: u32,
    pub end: u32,
    pub id: NodeId,
}

impl Fork {
    pub fn places(&self) -> Range<u32> {
        self.start..self.end
    }

    pub fn leaves(&self) -> u32 {
        self.end - self.start
    }
}

pub(super) struct Restricted<'a> {
    pub tree: &'a Tree,
    /// The forks in preorder.
    pub forks: Array<Fork>,
    /// The node of the leaf at each place.
    pub leaf_ids: Array<NodeId>,
    /// The number of forks that start before each place, and before the end.
    forks_before: Array<u32>,
    /// The number of shared leaves before each leaf rank, and before the end.
    places_before: Array<u32>,
    /// The rank of the partner of the leaf at each place.
    partner_ranks: Array<u32>,
}

impl<'a> Restricted<'a> {
    pub fn new(tree: &'a Tree, pairs: Sorter, budget: &MemoryBudget, progress: &Progress) -> Result<Self> {
        let _span = tracing::info_span!("restrict").entered();
        let mut pairs = pairs.finish()?;
        let mut places_before = budget.array();
        let mut partner_ranks = budget.array();
        for rank in 0..=tree.summary().leaves {
            places_before.push(partner_ranks.pushed() as u32)?;
            if let Some(&[a, b, c, d]) = pairs.peek().and_then(|pair| pair.strip_prefix(&rank.to_be_bytes()))
            {
                partner_ranks.push(u32::from_be_bytes([a, b, c, d]))?;
                pairs.advance()?;
            }
        }
        let places_before = places_before.finish()?;
        let mut forks = budget.array::<Fork>();
        let mut forks_before = budget.array();
        let mut leaf_ids = budget.array();
        forks_before.push(0)?;
        for id in (0..tree.summary().nodes).map(NodeId) {
            progress.tick(id.0.into())?;
            let node = tree.node(id)?;
            let Range { start, end } = places(&places_before, &node);
            match forks.last_mut() {
                // Of a chain of nodes with the same shared leaves, the lowest is the fork.
                Some(above) if above.places() == (start..end) => above.id = id,
                _ if end - start > 1 => forks.push(Fork { start, end, id })?,
                _ if end > start && node.is_leaf() => {
                    leaf_ids.push(id)?;
                    forks_before.push(forks.pushed() as u32)?;
                }
                _ => {}
            }
        }
        Ok(Self {
            tree,
            forks: forks.finish()?,
            leaf_ids: leaf_ids.finish()?,
            forks_before: forks_before.finish()?,
            places_before,
            partner_ranks: partner_ranks.finish()?,
        })
    }

    pub fn leaves(&self) -> u32 {
        self.leaf_ids.len() as u32
    }

    #[inline]
    pub fn places_of(&self, node: &Node) -> Range<u32> {
        places(&self.places_before, node)
    }

    /// Returns where `other` has the leaf at this place.
    #[inline]
    pub fn partner(&self, place: u32, other: &Self) -> u32 {
        other.places_before[self.partner_ranks[place as usize] as usize]
    }

    /// Returns the first fork that starts at this place or later.
    #[inline]
    pub fn fork_from(&self, place: u32) -> usize {
        self.forks_before[place as usize] as usize
    }

    /// Returns a fork and those below it.
    #[inline]
    pub fn subtree(&self, fork: usize) -> Range<usize> {
        fork..self.fork_from(self.forks[fork].end)
    }

    /// Returns the forks that start within some places, without those that start at the first and reach beyond the
    /// last.
    #[inline]
    pub fn forks_within(&self, places: &Range<u32>) -> Range<usize> {
        let nested = self.fork_from(places.start)..self.fork_from(places.start + 1);
        nested.start + self.forks[nested].partition_point(|fork| fork.end > places.end)
            ..self.fork_from(places.end)
    }

    /// Returns the fork that has exactly these places.
    #[inline]
    pub fn fork_of(&self, places: &Range<u32>) -> Option<usize> {
        self.forks_within(places).next().filter(|&fork| self.forks[fork].places() == *places)
    }

    /// Returns those of some forks in preorder that are below no other.
    pub fn tops(&self, forks: Range<usize>) -> impl Iterator<Item = usize> {
        let within = move |fork: usize| Some(fork).filter(|&fork| fork < forks.end);
        std::iter::successors(within(forks.start), move |&fork| within(self.subtree(fork).end))
    }

    pub fn children(&self, fork: usize) -> impl Iterator<Item = usize> {
        self.tops(fork + 1..self.subtree(fork).end)
    }
}

#[inline]
fn places(places_before: &[u32], node: &Node) -> Range<u32> {
    let cells = node.leaf_cells();
    places_before[cells.start as usize]..places_before[cells.end as usize]
}
