//! What can go wrong in a store, each with the file or name it concerns.

use std::io;
use std::path::{Path, PathBuf};

use concertina_migrations::FormatError;

use crate::Advice;

/// The result of reading or writing a store.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a store could not be read or written. [`Error::advice`] says what the user can do.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused to read or write a file.
    #[error("{}: {cause}{}", path.display(), advice_on_space(cause))]
    Io {
        /// The file concerned.
        path: PathBuf,
        /// The system's error.
        cause: io::Error,
    },
    /// A column is missing, or does not hold what was written.
    #[error("{} is damaged: {cause}", path.display())]
    Damaged {
        /// The file concerned.
        path: PathBuf,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// The catalogue does not hold what was written.
    #[error("the catalogue {} is damaged: {cause}", path.display())]
    DamagedCatalogue {
        /// The catalogue's file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The store has columns, and the catalogue with this path is gone.
    #[error("the catalogue {} is missing; restore it from a backup, or repair the store", .0.display())]
    MissingCatalogue(PathBuf),
    /// The catalogue cannot be used, for another reason than damage.
    #[error("the catalogue {} cannot be used: {cause}", path.display())]
    Catalogue {
        /// The catalogue's file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The store has a format that this release cannot open.
    #[error("the store {} cannot be opened: {cause}", path.display())]
    Format {
        /// The store's folder.
        path: PathBuf,
        /// What its format is.
        cause: FormatError,
    },
    /// The store has no dataset with this name.
    #[error("the store has no dataset named {0:?}")]
    NoDataset(String),
    /// A dataset has no version with the number that was asked for.
    #[error("{name:?} has no version {number}; its newest is {newest}")]
    NoVersion {
        /// The dataset's name.
        name: String,
        /// The number that was asked for.
        number: u32,
        /// The number of its newest version.
        newest: u32,
    },
    /// The version with this reference has been removed since it was looked up.
    #[error("{0} has been removed from the store")]
    Removed(String),
    /// A text cannot be the name of a dataset.
    #[error("{name:?} cannot name a dataset: {cause}")]
    BadName {
        /// The text.
        name: String,
        /// Why it cannot.
        cause: &'static str,
    },
    /// Something that was asked for by name does not exist.
    #[error("there is no {kind} named {name:?}")]
    Missing {
        /// What was asked for, such as `field` or `mark set`.
        kind: &'static str,
        /// The name that was given.
        name: String,
    },
    /// The request cannot be carried out, for the reason given.
    #[error("{0}")]
    Refused(String),
    /// The job needs sequences, and the tree has none.
    #[error("this tree has no alignment")]
    NoAlignment,
    /// The store was opened for rescue, and the job would write to it.
    #[error("nothing is written to a store that is opened for rescue")]
    Rescuing,
}

impl Error {
    /// Returns what the user can do about this error, where the message alone does not say it.
    pub fn advice(&self) -> Option<Advice> {
        match self {
            Self::Io { cause, .. } if is_forbidden(cause) => Some(Advice::UseWritableStore),
            Self::Damaged { .. } => Some(Advice::CheckStore),
            Self::DamagedCatalogue { .. } => Some(Advice::CheckCatalogue),
            Self::MissingCatalogue(_) => Some(Advice::RepairStore),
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

/// Returns what to add to the message of a write that has found no room. For other errors it is empty.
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
