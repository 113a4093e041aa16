//! A set of nodes, as sorted ranges of preorder ids with a running count.
//!
//! A clade is one range whatever its size, and "how many in this range?" is two short searches. A set never changes,
//! so scenes, undo steps and workers share it freely. A large one lies in a nameless mapped file, not on the heap.

mod builder;
mod counting;
mod reach;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::{Array, NodeId, Result, Scratch};
pub use builder::NodeSetBuilder;
pub use counting::Estimate;
use counting::SkipIndex;
pub use reach::SizeClass;

/// A range of nodes in a set. Runs are sorted, never empty, and never touch.
#[derive(Clone, Copy, PartialEq, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Run {
    start: NodeId,
    end: NodeId,
    /// The number of nodes in the runs before this one.
    before: u32,
}

impl Run {
    /// Returns the number of the set's nodes before `id`, if this is the first run that ends after it.
    #[inline]
    fn rank(&self, id: NodeId) -> u32 {
        self.before + id.0.saturating_sub(self.start.0)
    }

    fn through(&self) -> u32 {
        self.before + (self.end.0 - self.start.0)
    }
}

struct Shared {
    runs: Array<Run>,
    skip_index: SkipIndex,
    size_classes: OnceLock<Vec<SizeClass>>,
}

/// An immutable set of nodes, which is cheap to clone.
#[derive(Clone)]
pub struct NodeSet(Arc<Shared>);

/// A way to combine two sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combination {
    /// The result has the nodes of either set.
    Union,
    /// The result has the nodes that both sets have.
    Intersection,
    /// The result has the nodes that only the first set has.
    Difference,
}

impl NodeSet {
    fn new(runs: Array<Run>) -> Self {
        Self(Arc::new(Shared { skip_index: SkipIndex::of(&runs), runs, size_classes: OnceLock::new() }))
    }

    /// Makes the set of one range of nodes, such as a clade.
    pub fn of_range(Range { start, end }: Range<NodeId>) -> Self {
        Self::new(Vec::from_iter((start < end).then_some(Run { start, end, before: 0 })).into())
    }

    #[inline]
    fn runs(&self) -> &[Run] {
        &self.0.runs
    }

    /// Returns the number of nodes in the set.
    pub fn len(&self) -> u32 {
        self.runs().last().map_or(0, Run::through)
    }

    /// Returns whether the set has no nodes.
    pub fn is_empty(&self) -> bool {
        self.runs().is_empty()
    }

    /// Returns the set's ranges in order. Ranges that would touch are merged.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<NodeId>> + DoubleEndedIterator {
        self.runs().iter().map(|run| run.start..run.end)
    }

    /// Returns the set's nodes in preorder.
    pub fn iter(&self) -> impl Iterator<Item = NodeId> {
        self.runs().iter().flat_map(|run| run.start.0..run.end.0).map(NodeId)
    }

    /// Returns the range from the set's first node to the end of its last range.
    pub fn span(&self) -> Option<Range<NodeId>> {
        Some(self.runs().first()?.start..self.runs().last()?.end)
    }

    /// Returns the set's first node from `id` on.
    pub fn first_from(&self, id: NodeId) -> Option<NodeId> {
        self.within(id..NodeId(u32::MAX)).next().map(|range| range.start)
    }

    /// Returns the set's last node before `id`.
    pub fn last_before(&self, id: NodeId) -> Option<NodeId> {
        let runs = self.runs();
        runs[..runs.partition_point(|run| run.start < id)].last().map(|run| NodeId(run.end.min(id).0 - 1))
    }

    /// Returns the union, the intersection or the difference of two sets.
    pub fn combine(&self, how: Combination, other: &Self, scratch: &Scratch) -> Result<Self> {
        let [mut a, mut b] =
            [self, other].map(|set| set.ranges().flat_map(|range| [range.start, range.end]).peekable());
        let mut result = NodeSetBuilder::new(scratch);
        let mut in_a = false;
        let mut in_b = false;
        let mut from = NodeId::ROOT;
        while let Some(&edge) = a.peek().into_iter().chain(b.peek()).min() {
            let is_in = match how {
                Combination::Union => in_a || in_b,
                Combination::Intersection => in_a && in_b,
                Combination::Difference => in_a && !in_b,
            };
            if is_in {
                result.push(from..edge)?;
            }
            in_a ^= a.next_if_eq(&edge).is_some();
            in_b ^= b.next_if_eq(&edge).is_some();
            from = edge;
        }
        result.finish()
    }
}

impl Default for NodeSet {
    fn default() -> Self {
        Self::new(Vec::new().into())
    }
}

impl PartialEq for NodeSet {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.runs(), other.runs()) || self.runs() == other.runs()
    }
}

impl fmt::Debug for NodeSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set()
            .entries(self.ranges().take(20).map(|range| range.start.0..range.end.0))
            .finish_non_exhaustive()
    }
}
