//! A rule that would make most names match, but that only the user can decide on.

use std::fmt;

use super::survey::Finding;
use crate::error::shortened;

/// A pattern by which most rows would match a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    /// The regular expression, whose first group is the part of a name that matches.
    pub pattern: String,
    matched: u64,
    rows: u64,
    /// A name, and its part that matches.
    example: [String; 2],
}

/// Returns whether so many matches are few, for a file and a tree of these sizes.
pub(super) fn are_few(matched: u64, rows: u64, leaves: u32) -> bool {
    2 * matched <= rows.min(leaves.into())
}

impl Suggestion {
    /// Makes the suggestion, if the `matched` rows that its rule gives are no longer few.
    pub(super) fn of(finding: Finding, matched: u64, rows: u64, leaves: u32) -> Option<Self> {
        let pattern = finding.rule.leaf_pattern.or(finding.rule.row_pattern)?.to_string();
        let example = finding.example.map(|text| shortened(&text));
        (!are_few(matched, rows, leaves)).then_some(Self { pattern, matched, rows, example })
    }
}

impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pattern, matched, rows, example: [name, part] } = self;
        write!(f, "{matched} of {rows} match by the pattern {pattern}, which takes {part:?} from {name:?}")
    }
}
