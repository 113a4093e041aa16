//! Makes a set from ranges that come in order.

use std::fs::File;
use std::io::Write;
use std::ops::Range;

use zerocopy::IntoBytes;

use super::{NodeSet, Run, Runs};
use crate::mapping::Mapping;
use crate::{Access, NodeId, Result, Scratch};

const HEAP_RUNS: usize = if cfg!(test) { 16 } else { 1 << 17 };

pub struct NodeSetBuilder {
    scratch: Scratch,
    /// The runs that follow those in the file. The last may still grow.
    runs: Vec<Run>,
    file: Option<File>,
}

impl NodeSetBuilder {
    pub fn new(scratch: &Scratch) -> Self {
        Self { scratch: scratch.clone(), runs: Vec::new(), file: None }
    }

    /// Ranges may overlap, but none may start before an earlier one.
    #[inline]
    pub fn push(&mut self, Range { start, end }: Range<NodeId>) -> Result<()> {
        match self.runs.last_mut() {
            _ if start >= end => {}
            Some(last) if start <= last.end => last.end = last.end.max(end),
            last => {
                let before = last.map_or(0, |last| last.through());
                if self.runs.len() == HEAP_RUNS {
                    self.spill()?;
                }
                self.runs.push(Run { start, end, before });
            }
        }
        Ok(())
    }

    #[cold]
    fn spill(&mut self) -> Result<()> {
        let file = self.file.take().map_or_else(|| self.scratch.file(), Ok);
        let written = file.and_then(|file| self.file.insert(file).write_all(self.runs.as_bytes()));
        self.runs.clear();
        written.map_err(|cause| self.scratch.error(cause))
    }

    /// What has been pushed, for as long as that is little.
    pub fn so_far(&self) -> Option<NodeSet> {
        self.file.is_none().then(|| NodeSet::new(Runs::Heap(self.runs.clone())))
    }

    pub fn finish(mut self) -> Result<NodeSet> {
        if self.file.is_some() {
            self.spill()?;
        }
        let Some(file) = &self.file else { return Ok(NodeSet::new(Runs::Heap(self.runs))) };
        let mapping = Mapping::new(file, 0, Access::Sweep).map_err(|cause| self.scratch.error(cause))?;
        Ok(NodeSet::new(Runs::Mapped(mapping)))
    }
}
