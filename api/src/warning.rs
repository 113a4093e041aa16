//! What a job has to say although it goes on. Warnings are values, and the front end shows them.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::Advice;

/// A remark on a job that has succeeded. Its text names no flag or menu; see [`Warning::advice`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Something in a file was left out, or was read in a way that the user should check.
    #[non_exhaustive]
    Input {
        /// The file, if the warning is about one.
        path: Option<PathBuf>,
        /// What was noticed.
        cause: concertina_import::Warning,
    },
    /// A tree was pruned, rerooted or exported, and not all could be carried over as it was.
    Edit(concertina_import::edits::EditWarning),
    /// A search or a condition has found nothing, and this may be why.
    NoHits(String),
    /// A query has a value that no node has. The text says which, and what may have been meant.
    UnknownValue(String),
    /// These versions were added on the way, and were removed again because the job has failed.
    AddsUndone(Vec<crate::Reference>),
    /// A saved query could not be run again, so its set may be out of date.
    QueryNotRerun {
        /// The set's name.
        set: String,
        /// Why not.
        cause: String,
    },
    /// A tree of format 1 has no index of its mutations, and so cannot be shown as an alignment.
    NoImpliedAlignment,
    /// So many columns of so many were kept for their gaps and their conservation.
    ColumnsKept([usize; 2]),
    /// The selection that was to be marked or unmarked holds no node.
    EmptySelection,
    /// No sequence has this motif.
    MotifNotFound(String),
    /// A motif has a dot, which was left out as a gap.
    #[non_exhaustive]
    DotInMotif {
        /// The letter that stands for any residue.
        any: char,
    },
    /// So many nodes share a name that only some of them were put in focus.
    #[non_exhaustive]
    ManyNamesakes {
        /// The name that they share.
        name: String,
        /// How many are in focus.
        kept: usize,
    },
    /// Some nodes in focus have no room for their names in the picture.
    #[non_exhaustive]
    FocusNotNamed {
        /// How many names are missing.
        count: usize,
        /// True for a treemap whose areas come from a field, in which equal areas would leave more room.
        has_weighted_areas: bool,
    },
    /// Some leaves of two compared trees could not be matched. The text says which.
    UnmatchedLeaves(String),
    /// A saved view could not be imported just as it was.
    #[non_exhaustive]
    ImportedView {
        /// The view's name.
        name: String,
        /// What has become of it, as the rest of a sentence.
        remark: String,
    },
    /// A saved view was opened, but its choice of mark sets could not be stored. The text says why.
    SetsNotRestored(String),
}

impl Warning {
    /// The file that the warning is about. It is not part of the warning's text.
    pub fn path(&self) -> Option<&Path> {
        if let Self::Input { path, .. } = self { path.as_deref() } else { None }
    }

    /// What the user could do about it, for the front end to put in its own terms.
    pub fn advice(&self) -> Option<Advice> {
        match self {
            Self::Input { cause, .. } => cause.advice(),
            Self::Edit(cause) => cause.advice(),
            _ => None,
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input { cause, .. } => cause.fmt(f),
            Self::Edit(cause) => cause.fmt(f),
            Self::NoHits(hint) => write!(f, "nothing was found; {hint}"),
            Self::AddsUndone(versions) => {
                let names: Vec<_> = versions.iter().map(ToString::to_string).collect();
                write!(f, "removed again, since not all files could be used: {}", names.join(", "))
            }
            Self::QueryNotRerun { set, cause } => {
                write!(f, "the set {set:?} is out of date, since its query could not be run again: {cause}")
            }
            Self::NoImpliedAlignment => write!(
                f,
                "an earlier release has stored this tree, so its mutations cannot be shown as an alignment; any version \
                 that is derived from it can show them"
            ),
            Self::ColumnsKept([kept, all]) => write!(f, "columns kept: {kept} of {all}"),
            Self::EmptySelection => write!(f, "the selection holds no node"),
            Self::MotifNotFound(motif) => write!(f, "no sequence has the motif {motif}"),
            Self::DotInMotif { any } => {
                write!(f, "a dot in a motif is a gap, and is skipped; {any} stands for any residue")
            }
            Self::ManyNamesakes { name, kept } => {
                write!(f, "only the first {kept} nodes named {name:?} are in focus")
            }
            Self::FocusNotNamed { count, .. } => write!(f, "no room for {count} of the names in focus"),
            Self::UnmatchedLeaves(text) | Self::UnknownValue(text) => f.write_str(text),
            Self::ImportedView { name, remark } => write!(f, "the view {name:?} {remark}"),
            Self::SetsNotRestored(cause) => {
                write!(f, "the saved view's choice of mark sets is left out: {cause}")
            }
        }
    }
}
