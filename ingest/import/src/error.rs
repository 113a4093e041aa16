//! Why a file or a job is refused, and where in the file.

use std::{fmt, io};

use concertina_store::Advice;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{file}: {cause}")]
    #[doc(hidden)]
    Open { file: String, cause: io::Error },
    /// The bytes could not be had: a failing disk, or damaged compression.
    #[error("{file}: {position}: cannot read on: {cause}")]
    #[doc(hidden)]
    Read { file: String, position: Position, cause: io::Error },
    #[error("{file}: {position}: {cause}")]
    #[doc(hidden)]
    Syntax { file: String, position: Position, cause: String },
    #[error("{file}: {cause}")]
    #[doc(hidden)]
    Refused { file: String, cause: String },
    /// A search or selection that cannot be made.
    #[error("{0}")]
    #[doc(hidden)]
    Query(String),
    #[error("cannot write: {0}{advice}", advice = concertina_store::advice_on_space(.0))]
    #[doc(hidden)]
    Write(io::Error),
    /// The request cannot be met as it stands, and `advice` says what to ask for instead.
    #[error("{message}{}", concertina_store::advice_suffix(Some(*advice)))]
    Unsuitable {
        /// The cause, with the file or name that it concerns.
        message: String,
        /// The way out.
        advice: Advice,
    },
    #[error(transparent)]
    Store(#[from] concertina_store::Error),
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// Returns what the user can do about this error, where the message alone does not say it.
    pub fn advice(&self) -> Option<Advice> {
        match self {
            Self::Unsuitable { advice, .. } => Some(*advice),
            Self::Store(error) => error.advice(),
            _ => None,
        }
    }

    pub(crate) fn unsuitable(file: &str, cause: &str, advice: Advice) -> Self {
        Self::Unsuitable { message: format!("{file}: {cause}"), advice }
    }

    pub(crate) fn syntax(file: &str, position: Position, cause: impl Into<String>) -> Self {
        Self::Syntax { file: file.to_owned(), position, cause: cause.into() }
    }

    pub fn refused(file: &str, cause: impl Into<String>) -> Self {
        Self::Refused { file: file.to_owned(), cause: cause.into() }
    }
}

/// As much of a name as a message or a report shows.
pub fn shortened(text: &str) -> String {
    text.chars().take(100).collect()
}

/// A user's text within a message.
pub(crate) fn excerpt(text: &str) -> String {
    format!("{:?}", shortened(text))
}

/// A place in a text. Both count from 1, and columns are characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

impl Position {
    pub(crate) fn of_line(line: u64) -> Self {
        Self { line, column: 1 }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
