//! Why a file or a job is refused, and where in the file.

use std::{fmt, io};

use concertina_store::Advice;

use crate::Suggestion;

/// The result of a job that reads, writes or analyses data.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file or a job was refused, or failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be opened.
    #[error("{file}: {cause}")]
    Open {
        /// The file's path, or the name of the dataset.
        file: String,
        /// The system's error.
        cause: io::Error,
    },
    /// The file could not be read to its end, because of a failing disk or damaged compression.
    #[error("{file}: {position}: cannot read on: {cause}")]
    Read {
        /// The file's path, or the name of the dataset.
        file: String,
        /// How far the file had been read.
        position: Position,
        /// The system's error.
        cause: io::Error,
    },
    /// A file is malformed.
    #[error("{file}: {position}: {cause}")]
    Syntax {
        /// The file's path, or the name of the dataset.
        file: String,
        /// Where the fault is.
        position: Position,
        /// What is wrong.
        cause: String,
    },
    /// A file or a dataset is well formed, but cannot be used for this job.
    #[error("{file}: {cause}")]
    Refused {
        /// The file's path, or the name of the dataset.
        file: String,
        /// What is wrong.
        cause: String,
    },
    /// No row of a table or an alignment names a node of the tree.
    #[error("{file}: {cause}{}", suggestion.as_ref().map(|rule| format!(". But {rule}")).unwrap_or_default())]
    NoMatch {
        /// The file's path, or the name of the dataset.
        file: String,
        /// Some names on each side.
        cause: String,
        /// A pattern by which most rows would match.
        suggestion: Option<Box<Suggestion>>,
    },
    /// A search or a selection cannot be made, for the reason given.
    #[error("{0}")]
    Query(String),
    /// The output could not be written.
    #[error("cannot write: {0}{advice}", advice = concertina_store::advice_on_space(.0))]
    Write(io::Error),
    /// The request cannot be met as it stands, and `advice` says what to ask for instead.
    #[error("{message}")]
    Unsuitable {
        /// The cause, with the file or name that it concerns.
        message: String,
        /// What to ask for instead.
        advice: Advice,
    },
    /// The store could not be read or written.
    #[error(transparent)]
    Store(#[from] concertina_store::Error),
    /// The job was cancelled through its [`Progress`](crate::Progress).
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

    /// Returns the pattern by which most rows would match, if this error comes with one.
    pub fn suggested_pattern(&self) -> Option<&str> {
        if let Self::NoMatch { suggestion: Some(rule), .. } = self { Some(&rule.pattern) } else { None }
    }

    pub(crate) fn unsuitable(file: &str, cause: &str, advice: Advice) -> Self {
        Self::Unsuitable { message: format!("{file}: {cause}"), advice }
    }

    pub(crate) fn syntax(file: &str, position: Position, cause: impl Into<String>) -> Self {
        Self::Syntax { file: file.to_owned(), position, cause: cause.into() }
    }

    /// Makes an error that refuses a file or a dataset as a whole.
    pub fn refused(file: &str, cause: impl Into<String>) -> Self {
        Self::Refused { file: file.to_owned(), cause: cause.into() }
    }
}

/// Returns as much of a name as a message or a report shows.
pub fn shortened(text: &str) -> String {
    text.chars().take(100).collect()
}

/// Shortens and quotes a user's text, for use within a message.
pub(crate) fn excerpt(text: &str) -> String {
    format!("{:?}", shortened(text))
}

/// A position in a text file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line, counted from 1.
    pub line: u64,
    /// The character within the line, counted from 1.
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
