//! The choices that a caller has when it adds a file.

use crate::Format;

/// Which of a file's trees to take, or of its alignments if it has no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeChoice {
    /// The first is taken, with a warning if there are more.
    First,
    /// The one with this number is taken, counted from 1.
    Number(u64),
    /// Each is taken, as a version of its own.
    All,
}

impl TreeChoice {
    pub(crate) fn includes(self, number: u64) -> bool {
        match self {
            Self::First => number == 1,
            Self::Number(wanted) => number == wanted,
            Self::All => true,
        }
    }
}

/// The options for adding a file. Start from the default, and set the fields that differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AddOptions {
    /// The dataset to add a version to. By default it is named after the file.
    pub name: Option<String>,
    /// The file's format. By default it is found from the content.
    pub format: Option<Format>,
    /// Which of the file's trees or alignments to take.
    pub trees: TreeChoice,
    /// The heap budget in bytes.
    pub memory: u64,
    /// True if columns that already hold this content are compared with their checksums before they are trusted.
    pub verify: bool,
    /// True if a new version takes over the marks, notes, saved views and tables of the newest one before it.
    pub follows: bool,
}

impl Default for AddOptions {
    fn default() -> Self {
        Self {
            name: None,
            format: None,
            trees: TreeChoice::First,
            memory: 512 << 20,
            verify: false,
            follows: true,
        }
    }
}
