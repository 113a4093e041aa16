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
pub(super) struct Stops {
    shift: u32,
    /// At each multiple of 2^`shift`, up to one that lies past the set: the nodes before, and the first run that ends after.
    before: Vec<u32>,
    run: Vec<u32>,
}

impl Stops {
    pub fn of(runs: &[Run]) -> Self {
        let Some(last) = runs.last() else { return Self::default() };
        let count = (runs.len() / RUNS_PER_STOP).clamp(2, MOST_STOPS);
        let shift = last.end.0.div_ceil(count as u32).next_power_of_two().ilog2();
        let (mut stops, mut at) = (Self { shift, ..Self::default() }, 0);
        for id in
            (0..=u64::from(last.end.0 >> shift) + 1).map(|stop| (stop << shift).min(last.end.0.into()) as u32)
        {
            at += runs[at..].iter().take_while(|run| run.end.0 <= id).count();
            stops.before.push(runs.get(at).map_or(last.through(), |run| run.rank(NodeId(id))));
            stops.run.push(at as u32);
        }
        stops
    }
}

/// What can be said of a count without a look at the runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Estimate {
    pub least: u32,
    pub likely: u32,
    pub most: u32,
}

impl super::NodeSet {
    /// The first run that ends after `id`.
    #[inline]
    fn run_at(&self, id: NodeId) -> usize {
        let (runs, stops) = (self.runs(), &self.0.stops);
        match stops.run.get((id.0 >> stops.shift) as usize..) {
            Some(&[from, to, ..]) => {
                from as usize + runs[from as usize..to as usize].partition_point(|run| run.end <= id)
            }
            _ => runs.len(),
        }
    }

    /// The set's nodes before `id`.
    #[inline]
    fn rank(&self, id: NodeId) -> u32 {
        self.runs().get(self.run_at(id)).map_or_else(|| self.len(), |run| run.rank(id))
    }

    #[inline]
    #[doc(hidden)]
    pub fn count(&self, nodes: Range<NodeId>) -> u32 {
        self.rank(nodes.end).saturating_sub(self.rank(nodes.start))
    }

    #[inline]
    #[doc(hidden)]
    pub fn estimate(&self, nodes: Range<NodeId>) -> Estimate {
        let stops = &self.0.stops;
        let around = |id: NodeId| match stops.before.get((id.0 >> stops.shift) as usize..) {
            Some(&[low, high, ..]) => {
                let along = u64::from(id.0 & ((1 << stops.shift) - 1));
                [low, low + ((u64::from(high - low) * along) >> stops.shift) as u32, high]
            }
            _ => [self.len(); 3],
        };
        let (start, end) = (around(nodes.start), around(nodes.end));
        let [least, likely, most] = [0, 1, 2].map(|index| end[index].saturating_sub(start[2 - index]));
        Estimate { least, likely, most }
    }

    #[inline]
    pub fn contains(&self, id: NodeId) -> bool {
        self.runs().get(self.run_at(id)).is_some_and(|run| run.start <= id)
    }

    /// The parts of the set's ranges that lie in `nodes`.
    #[inline]
    #[doc(hidden)]
    pub fn within(&self, nodes: Range<NodeId>) -> impl Iterator<Item = Range<NodeId>> + Clone {
        let runs = self.runs()[self.run_at(nodes.start)..].iter();
        runs.map(move |run| run.start.max(nodes.start)..run.end.min(nodes.end))
            .take_while(|part| !part.is_empty())
    }
}
