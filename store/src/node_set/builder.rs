//! Makes a set from ranges that come in order.

use std::ops::Range;

use super::{NodeSet, Run};
use crate::{ArrayBuilder, NodeId, Result, Scratch};

const HEAP_RUNS: usize = if cfg!(test) { 16 } else { 1 << 17 };

/// Makes a [`NodeSet`] from ranges that come in order.
pub struct NodeSetBuilder(ArrayBuilder<Run>);

impl NodeSetBuilder {
    /// Starts an empty set.
    pub fn new(scratch: &Scratch) -> Self {
        Self(ArrayBuilder::new(scratch, HEAP_RUNS * size_of::<Run>()))
    }

    /// Adds a range of nodes. Ranges may overlap, but none may start before an earlier one.
    #[inline]
    pub fn push(&mut self, Range { start, end }: Range<NodeId>) -> Result<()> {
        match self.0.last_mut() {
            _ if start >= end => {}
            Some(last) if start <= last.end => last.end = last.end.max(end),
            last => {
                let before = last.map_or(0, |last| last.through());
                self.0.push(Run { start, end, before })?;
            }
        }
        Ok(())
    }

    /// Returns what has been pushed, for as long as that is little.
    pub fn so_far(&self) -> Option<NodeSet> {
        self.0.so_far().map(|runs| NodeSet::new(runs.to_vec().into()))
    }

    /// Returns the set.
    pub fn finish(self) -> Result<NodeSet> {
        self.0.finish().map(NodeSet::new)
    }
}
