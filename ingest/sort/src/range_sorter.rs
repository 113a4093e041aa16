//! Makes a set from ranges that come in any order.

use std::ops::Range;

use concertina_store::{NodeId, NodeSet, NodeSetBuilder, RowSet};

use crate::{MemoryBudget, Sorter};
use concertina_store::Result;

/// Makes a set of nodes or rows from ranges that come in any order.
pub struct RangeSorter {
    sorter: Sorter,
    budget: MemoryBudget,
    /// The latest range, which grows for as long as new ranges follow on from it.
    last: Range<NodeId>,
}

impl RangeSorter {
    /// Starts an empty set.
    pub fn new(budget: &MemoryBudget) -> Self {
        Self { sorter: Sorter::new(budget), budget: budget.clone(), last: NodeId::ROOT..NodeId::ROOT }
    }

    /// Adds a range of nodes.
    pub fn push(&mut self, nodes: Range<NodeId>) -> Result<()> {
        if nodes.start == self.last.end {
            self.last.end = nodes.end;
            return Ok(());
        }
        let Range { start, end } = std::mem::replace(&mut self.last, nodes);
        self.sorter.push_parts(&[&start.0.to_be_bytes(), &end.0.to_be_bytes()])
    }

    /// Adds one row, for a set that ends with [`Self::finish_rows`].
    pub fn push_row(&mut self, row: u32) -> Result<()> {
        self.push(NodeId(row)..NodeId(row + 1))
    }

    /// Returns the rows that were added.
    pub fn finish_rows(self) -> Result<RowSet> {
        let scratch = self.budget.scratch.clone();
        RowSet::of_ranges(self.finish()?.ranges().map(|rows| Ok(rows.start.0..rows.end.0)), &scratch)
    }

    /// Returns the nodes that were added.
    pub fn finish(mut self) -> Result<NodeSet> {
        self.push(NodeId(u32::MAX)..NodeId(u32::MAX))?;
        let mut sorted = self.sorter.finish()?;
        let mut set = NodeSetBuilder::new(&self.budget.scratch);
        while let Some(packed) = sorted.peek().and_then(<[u8]>::first_chunk).copied().map(u64::from_be_bytes)
        {
            set.push(NodeId((packed >> 32) as u32)..NodeId(packed as u32))?;
            sorted.advance()?;
        }
        set.finish()
    }
}
