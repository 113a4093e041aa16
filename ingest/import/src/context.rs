//! The context that every job on one stored tree starts from.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use concertina_store::{NodeId, Store, Tree, Version};

use crate::add::naming::STDIN_PATH;
use crate::input::{ChunkReader, Digest, Scanner};
use crate::{Error, Progress, Result, Stage};
use concertina_sort::MemoryBudget;

/// A stored tree, with the memory budget and the progress of a job on it. Joining, exporting and analysis all start
/// from one.
#[derive(Clone, Copy)]
pub struct TreeContext<'a> {
    /// The store that holds the tree.
    pub store: &'a Store,
    /// The catalogue's record of the tree.
    pub version: &'a Version,
    /// The tree's mapped columns.
    pub tree: &'a Tree,
    /// The heap budget in bytes.
    pub memory: u64,
    /// Where the job reports its progress, and learns that it has been cancelled.
    pub progress: &'a Progress,
}

impl<'a> TreeContext<'a> {
    /// Makes the context of a job. `tree` must have been opened from `version`.
    pub fn new(
        store: &'a Store,
        version: &'a Version,
        tree: &'a Tree,
        memory: u64,
        progress: &'a Progress,
    ) -> Self {
        Self { store, version, tree, memory, progress }
    }

    /// Returns the job's heap budget, divided up for the collections that spill to disk.
    pub fn budget(&self) -> MemoryBudget {
        MemoryBudget::new(self.tree.scratch().clone(), self.memory)
    }

    /// Returns those of the nodes that are leaves.
    pub fn leaves_among(&self, ids: &[NodeId]) -> Result<Vec<NodeId>> {
        let as_leaf =
            |&id: &NodeId| self.tree.leaves_before(id).map(|(_, is_leaf)| is_leaf.then_some(id)).transpose();
        Ok(ids.iter().filter_map(as_leaf).collect::<Result<_, _>>()?)
    }

    /// Reads all of a file that may take a sixteenth of the heap budget, or of standard input for `-`.
    pub fn read_small_file(&self, path: &Path) -> Result<Vec<u8>> {
        Ok(self.read_whole(path, self.memory / 16)?.0)
    }

    pub(crate) fn read_whole(&self, path: &Path, most_bytes: u64) -> Result<(Vec<u8>, Digest)> {
        let file = crate::add::naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        let mut text = Vec::new();
        while let rest @ [_, ..] = scanner.rest()? {
            let count = rest.len();
            text.extend_from_slice(rest);
            scanner.advance(count);
            if text.len() as u64 > most_bytes {
                return Err(Error::refused(&file, "it is too large to be read within the memory budget"));
            }
        }
        Ok((text, scanner.finish()?))
    }

    /// Starts reading a text file, or standard input for `-`. `file` is what errors call it.
    pub(crate) fn scan(&self, path: &Path, file: &'a str) -> Result<Scanner<'a>> {
        let open = || -> io::Result<(Box<dyn Read + Send>, u64)> {
            if path == Path::new(STDIN_PATH) {
                return Ok((Box::new(io::stdin()), 0));
            }
            let opened = File::open(path)?;
            let bytes = opened.metadata()?.len();
            Ok((crate::input::steady(opened)?, bytes))
        };
        let (source, bytes) = open().map_err(|cause| Error::Open { file: file.to_owned(), cause })?;
        self.progress.begin(Stage::Reading, bytes);
        Ok(Scanner::new(ChunkReader::new(source, self.memory / 2, self.progress), file))
    }
}
