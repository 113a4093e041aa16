//! The choices that a caller has when it adds a file.

use crate::Format;

/// Which of a file's trees to take, or of its alignments if it has no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeChoice {
    /// With a warning if there are more.
    First,
    /// Counted from 1.
    Number(u64),
    /// Each as a version.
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

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AddOptions {
    /// The dataset to add a version to. By default it is named after the file.
    pub name: Option<String>,
    /// By default it is found from the content.
    #[doc(hidden)]
    pub format: Option<Format>,
    #[doc(hidden)]
    pub trees: TreeChoice,
    /// The heap budget in bytes.
    pub memory: u64,
    /// Whether columns that already hold this content are compared with their checksums before they are trusted.
    #[doc(hidden)]
    pub verify: bool,
    /// Whether a new version takes over the marks, notes, saved views and tables of the newest one before it.
    #[doc(hidden)]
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
