//! A set of nodes, as sorted ranges of preorder ids with a running count.
//!
//! A clade is one range whatever its size, and "how many in this range?" is two binary searches. A set never changes,
//! so scenes, undo steps and workers share it freely. A large one lies in a nameless mapped file, not on the heap.

mod builder;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::mapping::Mapping;
use crate::{NodeId, Result, Scratch};
pub use builder::NodeSetBuilder;

/// Runs are in order, not empty, and never touch.
#[derive(Clone, Copy, PartialEq, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Run {
    start: NodeId,
    end: NodeId,
    /// The nodes in the runs before.
    before: u32,
}

impl Run {
    fn through(&self) -> u32 {
        self.before + (self.end.0 - self.start.0)
    }
}

#[derive(Clone)]
enum Runs {
    Heap(Arc<[Run]>),
    Mapped(Arc<Mapping<Run>>),
}

#[derive(Clone)]
pub struct NodeSet(Runs);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combination {
    Union,
    Intersection,
    /// What only the first has.
    Difference,
}

impl NodeSet {
    pub fn of_range(Range { start, end }: Range<NodeId>) -> Self {
        Self(Runs::Heap((start < end).then_some(Run { start, end, before: 0 }).into_iter().collect()))
    }

    #[inline]
    fn runs(&self) -> &[Run] {
        match &self.0 {
            Runs::Heap(runs) => runs,
            Runs::Mapped(mapping) => mapping.items(),
        }
    }

    /// In nodes.
    pub fn len(&self) -> u32 {
        self.runs().last().map_or(0, Run::through)
    }

    pub fn is_empty(&self) -> bool {
        self.runs().is_empty()
    }

    /// In order. Ranges that would touch are one.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<NodeId>> + DoubleEndedIterator {
        self.runs().iter().map(|run| run.start..run.end)
    }

    pub fn iter(&self) -> impl Iterator<Item = NodeId> {
        self.runs().iter().flat_map(|run| run.start.0..run.end.0).map(NodeId)
    }

    /// From the first node to the end of the last range.
    pub fn span(&self) -> Option<Range<NodeId>> {
        Some(self.runs().first()?.start..self.runs().last()?.end)
    }

    pub fn cursor(&self) -> SetCursor<'_> {
        SetCursor { runs: self.runs(), at: 0 }
    }

    pub fn contains(&self, id: NodeId) -> bool {
        self.count(id..id.next()) == 1
    }

    pub fn count(&self, nodes: Range<NodeId>) -> u32 {
        self.cursor().count(nodes)
    }

    /// The set's first node from `id` on.
    pub fn first_from(&self, id: NodeId) -> Option<NodeId> {
        self.cursor().within(id..NodeId(u32::MAX)).next().map(|range| range.start)
    }

    pub fn last_before(&self, id: NodeId) -> Option<NodeId> {
        let runs = self.runs();
        runs[..runs.partition_point(|run| run.start < id)].last().map(|run| NodeId(run.end.min(id).0 - 1))
    }

    pub fn combine(&self, how: Combination, other: &Self, scratch: &Scratch) -> Result<Self> {
        let [mut a, mut b] =
            [self, other].map(|set| set.ranges().flat_map(|range| [range.start, range.end]).peekable());
        let (mut result, mut in_a, mut in_b, mut from) =
            (NodeSetBuilder::new(scratch), false, false, NodeId::ROOT);
        while let Some(&edge) = a.peek().into_iter().chain(b.peek()).min() {
            let is_in = match how {
                Combination::Union => in_a || in_b,
                Combination::Intersection => in_a && in_b,
                Combination::Difference => in_a && !in_b,
            };
            if is_in {
                result.push(from..edge)?;
            }
            (in_a, in_b) = (in_a ^ a.next_if_eq(&edge).is_some(), in_b ^ b.next_if_eq(&edge).is_some());
            from = edge;
        }
        result.finish()
    }
}

impl Default for NodeSet {
    fn default() -> Self {
        Self(Runs::Heap(Arc::default()))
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

/// Answers in any order, and fastest when each question lies a little after the one before.
#[derive(Clone)]
pub struct SetCursor<'a> {
    runs: &'a [Run],
    at: usize,
}

impl<'a> SetCursor<'a> {
    /// Goes to the first run that ends after `id`.
    #[inline]
    fn seek(&mut self, id: NodeId) {
        let is_before = |run: &Run| run.end <= id;
        if self.at > 0 && !is_before(&self.runs[self.at - 1]) {
            self.at = self.runs[..self.at].partition_point(is_before);
        } else if self.runs.get(self.at).is_some_and(is_before) {
            let mut reach = 16;
            while self.runs.get(self.at + reach).is_some_and(is_before) {
                (self.at, reach) = (self.at + reach, 4 * reach);
            }
            self.at += self.runs[self.at..self.runs.len().min(self.at + reach)].partition_point(is_before);
        }
    }

    #[inline]
    fn rank(&mut self, id: NodeId) -> u32 {
        self.seek(id);
        match self.runs.get(self.at) {
            Some(run) => run.before + id.0.saturating_sub(run.start.0),
            None => self.runs.last().map_or(0, Run::through),
        }
    }

    #[inline]
    pub fn count(&mut self, nodes: Range<NodeId>) -> u32 {
        let before = self.rank(nodes.start);
        self.rank(nodes.end).saturating_sub(before)
    }

    /// Whether the set has a node; fastest for one near the cursor, on either side. The cursor stays where it is.
    #[inline]
    pub fn holds(&self, id: NodeId) -> bool {
        let (mut from, mut reach) = (self.at, 2);
        while from > 0 && self.runs[from - 1].end > id {
            (from, reach) = (from.saturating_sub(reach), 4 * reach);
        }
        Self { runs: self.runs, at: from }.count(id..id.next()) == 1
    }

    /// The parts of the set's ranges that lie in `nodes`.
    #[inline]
    pub fn within(&mut self, nodes: Range<NodeId>) -> impl Iterator<Item = Range<NodeId>> + use<'a> {
        self.seek(nodes.start);
        let parts =
            self.runs[self.at..].iter().map(move |run| run.start.max(nodes.start)..run.end.min(nodes.end));
        parts.take_while(|part| !part.is_empty())
    }
}
