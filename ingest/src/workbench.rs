//! What the jobs on one stored tree share.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use concertina_store::{Store, Tree, Version};

use crate::input::{Feed, Scanner};
use crate::naming::STDIN_PATH;
use crate::spill::Room;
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
