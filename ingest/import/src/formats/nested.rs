//! For formats that nest a node's children among its other parts, in any order.

use super::newick::means_no_length;
use crate::Result;
use crate::attributes::Record;
use crate::sink::Sink;

/// Parsers of XML and JSON keep what is open on the heap.
pub(super) const MAX_DEPTH: usize = 500_000;
pub(super) const MAX_TOKEN_BYTES: usize = 64 << 20;

/// Reads a branch length, of which `NaN` and the like mean that there is none. An error is only the cause.
pub(super) fn set_length(record: &mut Record, text: &str) -> Result<(), String> {
    if means_no_length(text.trim().as_bytes()) { Ok(()) } else { record.set_length(text) }
}

/// The nodes that are open, each with whether it has a child.
#[derive(Default)]
pub(super) struct OpenNodes(Vec<(Record, bool)>);

impl OpenNodes {
    pub fn top(&mut self) -> Option<&mut Record> {
        self.0.last_mut().map(|(record, _)| record)
    }

    pub fn enter(&mut self, record: Record, sink: &mut dyn Sink) -> Result<()> {
        if self.0.last_mut().is_some_and(|(_, has_child)| !std::mem::replace(has_child, true)) {
            sink.open(&[])?;
        }
        self.0.push((record, false));
        Ok(())
    }

    /// Ends the innermost node. The inner error is only the cause, to which the reader adds the position.
    pub fn leave(&mut self, sink: &mut dyn Sink) -> Result<Result<(), String>> {
        let Some((record, has_child)) = self.0.pop() else { return Ok(Ok(())) };
        let give = |label| if has_child { sink.close(&label) } else { sink.leaf(&label) };
        record.label().map(give).map_or_else(|cause| Ok(Err(cause)), |given| given.map(Ok))
    }
}
