//! One side of a comparison: for each node of a tree, the node of the other tree that is most like it.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::column::{Column, Folder};
use crate::{NodeId, NodeSet, NodeSetBuilder, Result, Scratch};

pub(super) const BEST: &str = "best";
pub(super) const DIFFERING: &str = "differing";
pub(super) const UNSHARED: &str = "unshared";
/// The value in `best` for a node without a shared leaf.
pub(super) const NO_NODE: NodeId = NodeId(u32::MAX);

pub(super) fn file_name(side: usize, part: &str) -> String {
    format!("{side}.{part}")
}

/// The shared leaves under a node and under its counterpart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub struct Overlap {
    /// The number of shared leaves that are under both.
    pub both: u32,
    /// The number of shared leaves that are only under the node.
    pub left: u32,
    /// The number of shared leaves that are only under the counterpart.
    pub joined: u32,
}

impl Overlap {
    /// Returns the number of shared leaves that are under only one of the two.
    pub fn differing(self) -> u64 {
        u64::from(self.left) + u64::from(self.joined)
    }

    /// Returns the number of shared leaves that are under either.
    pub fn union(self) -> u64 {
        u64::from(self.both) + self.differing()
    }

    /// Returns the Jaccard similarity of the two nodes' shared leaves, from 0 to 1.
    pub fn similarity(self) -> f64 {
        f64::from(self.both) / self.union().max(1) as f64
    }

    /// Returns how much the difference matters: the differing leaves, times their share of all. Many small moves add
    /// up towards the root, and would outweigh any real change if they were only counted.
    pub fn weight(self) -> f64 {
        self.differing() as f64 * (1.0 - self.similarity())
    }
}

/// The node of the other tree that is most like a given node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counterpart {
    /// That node's id in the other tree.
    pub id: NodeId,
    /// How the two nodes overlap, or `None` if they have the same shared leaves.
    pub overlap: Option<Overlap>,
}

impl Counterpart {
    /// Returns the Jaccard similarity of the two nodes' shared leaves, from 0 to 1.
    pub fn similarity(self) -> f64 {
        self.overlap.map_or(1.0, Overlap::similarity)
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(super) struct Differing {
    pub id: NodeId,
    pub overlap: Overlap,
    /// This is 1, or 0 if a child has the same shared leaves, so that a sum counts distinct clades.
    pub clades: u32,
}

/// A place where the trees differ much.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    /// The id of the node that differs.
    pub id: u32,
    /// The number of leaves that the node and its counterpart do not have in common. Without a counterpart, it counts
    /// all the node's leaves.
    pub leaves: u64,
    /// How the node overlaps its counterpart, or `None` if none of its leaves is shared.
    pub overlap: Option<Overlap>,
    /// The node's name, or the names of leaves under it.
    pub title: String,
}

/// The figures of one side of a comparison.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SideSummary {
    /// The number of leaves that have no partner in the other tree.
    pub only: u32,
    /// The number of leaves that have no partner because they have no name.
    pub unnamed: u32,
    /// The number of leaves that have no partner because several leaves of either tree have their name.
    pub ambiguous: u32,
    /// A few names that the other tree lacks.
    pub examples: Vec<String>,
    /// This tree's part of the rooted distance.
    pub differing_clades: u32,
    /// The largest changes, starting with the largest.
    pub changes: Vec<Change>,
}

/// One side of a comparison, which has the counterpart of each node of one tree.
pub struct Counterparts {
    /// The figures of this side.
    pub summary: SideSummary,
    best: Column<NodeId>,
    /// The nodes whose similarity lies between 0 and 1, in preorder.
    differing: Column<Differing>,
    /// The start and end of each largest clade that has no shared leaf.
    unshared: Column<[NodeId; 2]>,
    scratch: Scratch,
}

impl Counterparts {
    pub(super) fn open(folder: &Folder, side: usize, summary: SideSummary, scratch: Scratch) -> Result<Self> {
        Ok(Self {
            summary,
            best: folder.column(&file_name(side, BEST))?,
            differing: folder.column(&file_name(side, DIFFERING))?,
            unshared: folder.column(&file_name(side, UNSHARED))?,
            scratch,
        })
    }

    /// Compares its columns with their checksums.
    pub fn verify(&self) -> Result<()> {
        self.best.verify()?;
        self.differing.verify()?;
        self.unshared.verify()
    }

    /// Returns a node's best corresponding node, or `None` if it has no shared leaf. For a leaf, that is the leaf of
    /// the same name.
    #[inline]
    pub fn best(&self, id: NodeId) -> Result<Option<NodeId>> {
        Ok(Some(*self.best.get(id.index())?).filter(|&best| best != NO_NODE))
    }

    /// Returns a node's best corresponding node, and how the two overlap.
    pub fn get(&self, id: NodeId) -> Result<Option<Counterpart>> {
        let Some(best) = self.best(id)? else { return Ok(None) };
        let mut left = 0..self.differing.len();
        while !left.is_empty() {
            let middle = left.start.midpoint(left.end);
            let entry = self.differing.get(middle)?;
            match entry.id.cmp(&id) {
                Ordering::Less => left.start = middle + 1,
                Ordering::Greater => left.end = middle,
                Ordering::Equal => return Ok(Some(Counterpart { id: best, overlap: Some(entry.overlap) })),
            }
        }
        Ok(Some(Counterpart { id: best, overlap: None }))
    }

    /// Returns the nodes with a similarity above 0 and below `threshold`, and how many distinct clades they are.
    pub fn below(&self, threshold: f64) -> Result<(NodeSet, u64)> {
        let mut nodes = NodeSetBuilder::new(&self.scratch);
        let mut clades = 0;
        self.differing.verify()?;
        for entry in self.differing.all()?.iter().filter(|entry| entry.overlap.similarity() < threshold) {
            nodes.push(entry.id..entry.id.next())?;
            clades += u64::from(entry.clades);
        }
        Ok((nodes.finish()?, clades))
    }

    /// Returns the `most` nodes of the greatest [weight](Overlap::weight) among those that [`Self::below`] gives.
    pub fn weightiest_below(&self, threshold: f64, most: usize) -> Result<NodeSet> {
        let mut nodes = NodeSetBuilder::new(&self.scratch);
        let mut lightest_first = BinaryHeap::new();
        for entry in self.differing.all()?.iter().filter(|entry| entry.overlap.similarity() < threshold) {
            // Positive numbers sort as their bits do.
            let next = Reverse((entry.overlap.weight().to_bits(), entry.id));
            if lightest_first.len() < most {
                lightest_first.push(next);
            } else if let Some(mut lightest) = lightest_first.peek_mut().filter(|lightest| next < **lightest)
            {
                *lightest = next;
            }
        }
        let mut ids: Vec<_> = lightest_first.into_iter().map(|Reverse((_, id))| id).collect();
        ids.sort_unstable();
        ids.into_iter().try_for_each(|id| nodes.push(id..NodeId(id.0.saturating_add(1))))?;
        nodes.finish()
    }

    /// Returns the nodes without a shared leaf.
    pub fn unshared(&self) -> Result<NodeSet> {
        let mut nodes = NodeSetBuilder::new(&self.scratch);
        self.unshared.verify()?;
        self.unshared.all()?.iter().try_for_each(|&[start, end]| nodes.push(start..end))?;
        nodes.finish()
    }
}
