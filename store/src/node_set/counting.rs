//! Counting within a set.
//!
//! A set has a table that gives the count and the run at every so many ids. It is small enough to stay in the
//! processor's cache, where a search of the runs themselves would wait for memory at each step.

use std::ops::Range;

use super::Run;
use crate::NodeId;

const MOST_STOPS: usize = 1 << 16;
const RUNS_PER_STOP: usize = 4;

#[derive(Default)]
pub(super) struct SkipIndex {
    shift: u32,
    /// At each multiple of 2^`shift`, up to one past the set, `before` counts the nodes before it and `run` names the
    /// first run that ends after it.
    before: Vec<u32>,
    run: Vec<u32>,
}

impl SkipIndex {
    pub fn of(runs: &[Run]) -> Self {
        let Some(last) = runs.last() else { return Self::default() };
        let count = (runs.len() / RUNS_PER_STOP).clamp(2, MOST_STOPS);
        let shift = last.end.0.div_ceil(count as u32).next_power_of_two().ilog2();
        let mut skip_index = Self { shift, ..Self::default() };
        let mut at = 0;
        for id in
            (0..=u64::from(last.end.0 >> shift) + 1).map(|stop| (stop << shift).min(last.end.0.into()) as u32)
        {
            at += runs[at..].iter().take_while(|run| run.end.0 <= id).count();
            skip_index.before.push(runs.get(at).map_or(last.through(), |run| run.rank(NodeId(id))));
            skip_index.run.push(at as u32);
        }
        skip_index
    }
}

/// What can be said of a count without a look at the runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The count is at least this.
    pub least: u32,
    /// The count is probably near this.
    pub likely: u32,
    /// The count is at most this.
    pub most: u32,
}

impl super::NodeSet {
    /// Returns the first run that ends after `id`.
    #[inline]
    fn run_at(&self, id: NodeId) -> usize {
        let runs = self.runs();
        let skip_index = &self.0.skip_index;
        match skip_index.run.get((id.0 >> skip_index.shift) as usize..) {
            Some(&[from, to, ..]) => {
                from as usize + runs[from as usize..to as usize].partition_point(|run| run.end <= id)
            }
            _ => runs.len(),
        }
    }

    /// Returns the number of the set's nodes before `id`.
    #[inline]
    fn rank(&self, id: NodeId) -> u32 {
        self.runs().get(self.run_at(id)).map_or_else(|| self.len(), |run| run.rank(id))
    }

    /// Returns how many of these nodes are in the set.
    #[inline]
    pub fn count(&self, nodes: Range<NodeId>) -> u32 {
        self.rank(nodes.end).saturating_sub(self.rank(nodes.start))
    }

    /// Estimates how many of these nodes are in the set, faster than [`Self::count`] can count them.
    #[inline]
    pub fn estimate(&self, nodes: Range<NodeId>) -> Estimate {
        let skip_index = &self.0.skip_index;
        let around = |id: NodeId| match skip_index.before.get((id.0 >> skip_index.shift) as usize..) {
            Some(&[low, high, ..]) => {
                let along = u64::from(id.0 & ((1 << skip_index.shift) - 1));
                [low, low + ((u64::from(high - low) * along) >> skip_index.shift) as u32, high]
            }
            _ => [self.len(); 3],
        };
        let start = around(nodes.start);
        let end = around(nodes.end);
        let [least, likely, most] = [0, 1, 2].map(|index| end[index].saturating_sub(start[2 - index]));
        Estimate { least, likely, most }
    }

    /// Returns whether a node is in the set.
    #[inline]
    pub fn contains(&self, id: NodeId) -> bool {
        self.runs().get(self.run_at(id)).is_some_and(|run| run.start <= id)
    }

    /// Returns the parts of the set's ranges that lie in `nodes`.
    #[inline]
    pub fn within(&self, nodes: Range<NodeId>) -> impl Iterator<Item = Range<NodeId>> + Clone {
        let runs = self.runs()[self.run_at(nodes.start)..].iter();
        runs.map(move |run| run.start.max(nodes.start)..run.end.min(nodes.end))
            .take_while(|part| !part.is_empty())
    }
}
