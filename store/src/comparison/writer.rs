//! Writes one side of a comparison.

use std::ops::Range;

use super::counterparts::{BEST, DIFFERING, Differing, NO_NODE, UNSHARED, file_name};
use crate::{ColumnWriter, Counterpart, NodeId, Result, Staging};

/// Writes one side of a comparison, taking the nodes in preorder.
pub struct CounterpartsWriter<'a> {
    best: ColumnWriter<'a, NodeId>,
    differing: ColumnWriter<'a, Differing>,
    unshared: ColumnWriter<'a, [NodeId; 2]>,
}

impl<'a> CounterpartsWriter<'a> {
    /// Starts the columns of side 0 or side 1.
    pub fn new(staging: &'a Staging, side: usize) -> Self {
        Self {
            best: ColumnWriter::new(staging, &file_name(side, BEST)),
            differing: ColumnWriter::new(staging, &file_name(side, DIFFERING)),
            unshared: ColumnWriter::new(staging, &file_name(side, UNSHARED)),
        }
    }

    /// Takes the next node. `is_lowest` says that no child has the same shared leaves.
    #[inline]
    pub fn push(&mut self, id: NodeId, counterpart: Counterpart, is_lowest: bool) -> Result<()> {
        if let Some(overlap) = counterpart.overlap {
            self.differing.push(Differing { id, overlap, clades: is_lowest.into() })?;
        }
        self.best.push(counterpart.id)
    }

    /// Takes a whole clade that has no shared leaf.
    pub fn push_unshared(&mut self, Range { start, end }: Range<NodeId>) -> Result<()> {
        (start.0..end.0).try_for_each(|_| self.best.push(NO_NODE))?;
        self.unshared.push([start, end])
    }

    /// Completes the columns.
    pub fn finish(self) -> Result<()> {
        self.best.finish()?;
        self.differing.finish()?;
        self.unshared.finish()
    }
}
