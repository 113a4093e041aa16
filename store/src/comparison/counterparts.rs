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
/// In `best`, for a node without a shared leaf.
pub(super) const NO_NODE: NodeId = NodeId(u32::MAX);

pub(super) fn file_name(side: usize, part: &str) -> String {
    format!("{side}.{part}")
}

/// The shared leaves under a node and under its counterpart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub struct Overlap {
    pub both: u32,
    /// Under the node alone.
    pub left: u32,
    /// Under the counterpart alone.
    pub joined: u32,
}

impl Overlap {
    pub fn differing(self) -> u64 {
        u64::from(self.left) + u64::from(self.joined)
    }

    pub fn union(self) -> u64 {
        u64::from(self.both) + self.differing()
    }

    pub fn similarity(self) -> f64 {
        f64::from(self.both) / self.union().max(1) as f64
    }

    /// How much the difference matters: the differing leaves, times their share of all. Many small moves add up
    /// towards the root, and would outweigh any real change if they were only counted.
    pub fn weight(self) -> f64 {
        self.differing() as f64 * (1.0 - self.similarity())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counterpart {
    pub id: NodeId,
    /// `None` if the two have the same shared leaves.
    pub overlap: Option<Overlap>,
}

impl Counterpart {
    pub fn similarity(self) -> f64 {
        self.overlap.map_or(1.0, Overlap::similarity)
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(super) struct Differing {
    pub id: NodeId,
    pub overlap: Overlap,
    /// 1, or 0 if a child has the same shared leaves.
    pub clades: u32,
}

/// A place where the trees differ much.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub id: u32,
    /// Those that it and its counterpart do not have in common; without a counterpart, all that it has.
    pub leaves: u64,
    /// `None` if none of its leaves is shared.
    pub overlap: Option<Overlap>,
    /// Its name, or that of a leaf in it.
    pub title: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SideSummary {
    /// Leaves that have no partner in the other tree.
    pub only: u32,
    /// Of those: the ones without a name, and the ones whose name several leaves of either tree have.
    pub unnamed: u32,
    pub ambiguous: u32,
    /// A few names from among the rest.
    pub examples: Vec<String>,
    /// This tree's part of the rooted distance.
    pub differing_clades: u32,
    /// The largest first.
    pub changes: Vec<Change>,
}

pub struct Counterparts {
    pub summary: SideSummary,
    best: Column<NodeId>,
    /// In preorder.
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

    /// `None` for a node without a shared leaf. A leaf's is the leaf of the same name.
    #[inline]
    pub fn best(&self, id: NodeId) -> Result<Option<NodeId>> {
        Ok(Some(*self.best.get(id.index())?).filter(|&best| best != NO_NODE))
    }

    /// The best node, and how good it is.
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

    /// The nodes with a similarity above 0 and below `threshold`, and how many distinct clades they are.
    pub fn below(&self, threshold: f64) -> Result<(NodeSet, u64)> {
        let (mut nodes, mut clades) = (NodeSetBuilder::new(&self.scratch), 0);
        self.differing.verify()?;
        for entry in self.differing.all()?.iter().filter(|entry| entry.overlap.similarity() < threshold) {
            nodes.push(entry.id..entry.id.next())?;
            clades += u64::from(entry.clades);
        }
        Ok((nodes.finish()?, clades))
    }

    /// The `most` weightiest of those nodes.
    pub fn weightiest_below(&self, threshold: f64, most: usize) -> Result<NodeSet> {
        let (mut nodes, mut lightest_first) = (NodeSetBuilder::new(&self.scratch), BinaryHeap::new());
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

    /// The nodes without a shared leaf.
    pub fn unshared(&self) -> Result<NodeSet> {
        let mut nodes = NodeSetBuilder::new(&self.scratch);
        self.unshared.verify()?;
        self.unshared.all()?.iter().try_for_each(|&[start, end]| nodes.push(start..end))?;
        nodes.finish()
    }
}
