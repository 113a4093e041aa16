//! What the jobs on one stored tree share.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use concertina_store::{NodeId, NodeSet, NodeSetBuilder, Store, Tree, Version};

use crate::input::{Feed, Scanner};
use crate::naming::STDIN_PATH;
use crate::spill::{Room, Sorter};
use crate::{Error, Progress, Result, Stage};

/// Searching, selecting, joining tables and exchanging marks are its methods.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Workbench<'a> {
    pub store: &'a Store,
    pub version: &'a Version,
    pub tree: &'a Tree,
    /// The heap budget in bytes.
    pub memory: u64,
    pub progress: &'a Progress,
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
pub(crate) struct Gatherer(Sorter, Room);

impl Gatherer {
    pub fn new(room: &Room) -> Self {
        Self(Sorter::new(room), room.clone())
    }

    pub fn push(&mut self, nodes: std::ops::Range<NodeId>) -> Result<()> {
        let packed = u64::from(nodes.start.0) << 32 | u64::from(nodes.end.0);
        Ok(self.0.push(|record| record.extend(packed.to_be_bytes()))?)
    }

    pub fn finish(self) -> Result<NodeSet> {
        let (mut sorted, mut set) = (self.0.finish()?, NodeSetBuilder::new(&self.1.scratch));
        while let Some(packed) = sorted.peek().and_then(<[u8]>::first_chunk).copied().map(u64::from_be_bytes)
        {
            set.push(NodeId((packed >> 32) as u32)..NodeId(packed as u32))?;
            sorted.advance()?;
        }
        Ok(set.finish()?)
    }
}
