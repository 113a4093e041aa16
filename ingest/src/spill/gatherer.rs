//! Makes a set from ranges that come in any order.

use std::ops::Range;

use concertina_store::{NodeId, NodeSet, NodeSetBuilder, RowSet};

use super::{Room, Sorter};
use crate::Result;

pub(crate) struct Gatherer {
    sorter: Sorter,
    room: Room,
    /// Grows for as long as ranges follow on from it.
    last: Range<NodeId>,
}

impl Gatherer {
    pub fn new(room: &Room) -> Self {
        Self { sorter: Sorter::new(room), room: room.clone(), last: NodeId::ROOT..NodeId::ROOT }
    }

    pub fn push(&mut self, nodes: Range<NodeId>) -> Result<()> {
        if nodes.start == self.last.end {
            self.last.end = nodes.end;
            return Ok(());
        }
        let Range { start, end } = std::mem::replace(&mut self.last, nodes);
        Ok(self.sorter.push_parts(&[&start.0.to_be_bytes(), &end.0.to_be_bytes()])?)
    }

    pub fn push_row(&mut self, row: u32) -> Result<()> {
        self.push(NodeId(row)..NodeId(row + 1))
    }

    pub fn finish_rows(self) -> Result<RowSet> {
        let scratch = self.room.scratch.clone();
        Ok(RowSet::of_ranges(self.finish()?.ranges().map(|rows| Ok(rows.start.0..rows.end.0)), &scratch)?)
    }

    pub fn finish(mut self) -> Result<NodeSet> {
        self.push(NodeId(u32::MAX)..NodeId(u32::MAX))?;
        let (mut sorted, mut set) = (self.sorter.finish()?, NodeSetBuilder::new(&self.room.scratch));
        while let Some(packed) = sorted.peek().and_then(<[u8]>::first_chunk).copied().map(u64::from_be_bytes)
        {
            set.push(NodeId((packed >> 32) as u32)..NodeId(packed as u32))?;
            sorted.advance()?;
        }
        Ok(set.finish()?)
    }
}
