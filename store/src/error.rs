//! What can go wrong in a store, each with the file or name it concerns.

use std::io;
use std::path::{Path, PathBuf};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("{} is damaged: {cause}. Add the original file again to get a sound copy", path.display())]
    Damaged { path: PathBuf, cause: &'static str },
    #[error("the catalogue {} cannot be used: {cause}", path.display())]
    Catalogue { path: PathBuf, cause: String },
    #[error("the store {} cannot be opened: {cause}", path.display())]
    Format { path: PathBuf, cause: concertina_migrations::FormatError },
    #[error("the store has no dataset named {0:?}")]
    NoDataset(String),
    #[error("{name:?} has no version {number}; its newest is {newest}")]
    NoVersion { name: String, number: u32, newest: u32 },
    #[error("{0} has been removed from the store")]
    Removed(String),
    #[error("{name:?} cannot name a dataset: {cause}")]
    BadName { name: String, cause: &'static str },
    #[error("there is no {kind} named {name:?}")]
    Missing { kind: &'static str, name: String },
    /// An edit that cannot be made.
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub(crate) fn missing(kind: &'static str, name: &str) -> Self {
        Self::Missing { kind, name: name.to_owned() }
    }

    pub(crate) fn damaged(path: &Path, cause: &'static str) -> Self {
        Self::Damaged { path: path.to_owned(), cause }
    }
}

/// Adds the path to an I/O error.
pub(crate) trait AtPath<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> AtPath<T> for io::Result<T> {
    #[inline]
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::Io { path: path.to_owned(), cause })
    }
}
