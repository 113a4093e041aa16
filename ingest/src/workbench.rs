//! What the jobs on one stored tree share.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use concertina_store::{NodeId, NodeSet, NodeSetBuilder, RowSet, Store, Tree, Version};

use crate::input::{Feed, Scanner};
use crate::naming::STDIN_PATH;
use crate::spill::{Room, Sorter};
use crate::{Error, Progress, Result, Stage};

/// Searching, selecting, joining tables and exchanging marks are its methods.
#[derive(Clone, Copy)]
pub struct Workbench<'a> {
    pub(crate) store: &'a Store,
    pub(crate) version: &'a Version,
    pub(crate) tree: &'a Tree,
    /// The heap budget in bytes.
    pub(crate) memory: u64,
    pub(crate) progress: &'a Progress,
}

impl<'a> Workbench<'a> {
    /// `tree` is that of `version`.
    pub fn new(
        store: &'a Store,
        version: &'a Version,
        tree: &'a Tree,
        memory: u64,
        progress: &'a Progress,
    ) -> Self {
        Self { store, version, tree, memory, progress }
    }

    pub(crate) fn room(&self) -> Room {
        Room::new(self.tree.scratch().clone(), self.memory)
    }

    /// Starts reading a text file, or standard input for `-`. `file` is what errors call it.
    pub(crate) fn scan(&self, path: &Path, file: &'a str) -> Result<Scanner<'a>> {
        let open = || -> io::Result<(Box<dyn Read + Send>, u64)> {
            if path == Path::new(STDIN_PATH) {
                return Ok((Box::new(io::stdin()), 0));
            }
            let opened = File::open(path)?;
            let bytes = opened.metadata()?.len();
            Ok((Box::new(opened), bytes))
        };
        let (source, bytes) = open().map_err(|cause| Error::Open { file: file.to_owned(), cause })?;
        self.progress.begin(Stage::Reading, bytes);
        Ok(Scanner::new(Feed::new(source, self.memory / 2, self.progress), file))
    }
}

/// Makes a set from ranges that come in any order.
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
