//! What can go wrong in a store, each with the file or name it concerns.

use std::io;
use std::path::{Path, PathBuf};

use concertina_migrations::FormatError;

use crate::Advice;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {cause}{}{}", path.display(), advice_on_space(cause), crate::advice_suffix(self.advice()))]
    Io { path: PathBuf, cause: io::Error },
    #[error("{} is damaged: {cause}{}", path.display(), crate::advice_suffix(self.advice()))]
    Damaged { path: PathBuf, cause: &'static str },
    #[error("the catalogue {} is damaged: {cause}{}", path.display(), crate::advice_suffix(self.advice()))]
    #[doc(hidden)]
    DamagedCatalogue { path: PathBuf, cause: String },
    #[error("the catalogue {} cannot be used: {cause}", path.display())]
    #[doc(hidden)]
    Catalogue { path: PathBuf, cause: String },
    #[error("the store {} cannot be opened: {cause}{}", path.display(), crate::advice_suffix(self.advice()))]
    Format { path: PathBuf, cause: FormatError },
    #[error("the store has no dataset named {0:?}")]
    NoDataset(String),
    #[error("{name:?} has no version {number}; its newest is {newest}")]
    NoVersion { name: String, number: u32, newest: u32 },
    #[error("{0} has been removed from the store")]
    Removed(String),
    #[error("{name:?} cannot name a dataset: {cause}")]
    #[doc(hidden)]
    BadName { name: String, cause: &'static str },
    #[error("there is no {kind} named {name:?}")]
    #[doc(hidden)]
    Missing { kind: &'static str, name: String },
    /// An edit that cannot be made.
    #[error("{0}")]
    #[doc(hidden)]
    Refused(String),
    /// The job needs sequences, and the tree has none.
    #[error("this tree has no alignment{}", crate::advice_suffix(self.advice()))]
    NoAlignment,
    /// The store was opened for rescue, and the job would write to it.
    #[error("nothing is written with --rescue")]
    Rescuing,
}

impl Error {
    /// Returns what the user can do about this error, where the message alone does not say it.
    pub fn advice(&self) -> Option<Advice> {
        match self {
            Self::Io { cause, .. } if is_forbidden(cause) => Some(Advice::UseWritableStore),
            Self::Damaged { .. } => Some(Advice::CheckStore),
            Self::DamagedCatalogue { .. } => Some(Advice::CheckCatalogue),
            Self::Format { cause: FormatError::Unknown, .. } => Some(Advice::UseOtherFolder),
            Self::NoAlignment => Some(Advice::AttachAlignment),
            Self::Rescuing => Some(Advice::LeaveRescue),
            _ => None,
        }
    }

    pub(crate) fn missing(kind: &'static str, name: &str) -> Self {
        Self::Missing { kind, name: name.to_owned() }
    }

    pub(crate) fn damaged(path: &Path, cause: &'static str) -> Self {
        Self::Damaged { path: path.to_owned(), cause }
    }
}

pub(crate) fn is_forbidden(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem)
}

/// What to add to the message of a write that has found no room; for other errors, nothing.
pub fn advice_on_space(cause: &io::Error) -> &'static str {
    match cause.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            ". Make room on that disk, or use another, and try again"
        }
        io::ErrorKind::FileTooLarge => ". Raise the limit (`ulimit -f`), or use another disk, and try again",
        _ => "",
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
