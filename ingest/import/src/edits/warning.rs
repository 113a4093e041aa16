//! What an edit of a tree could not carry over, or had to guess.

use std::collections::BTreeSet;
use std::fmt;

use concertina_store::Advice;

use crate::cases::{Cases, cases, listed};

/// Something that the user should know about a pruned, rerooted or exported tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EditWarning {
    /// Some leaves were not renamed, or share their new names. The text says which.
    Renaming(String),
    /// Names and labels of clades were dropped, since no node that could take them has those leaves.
    CladesDropped {
        /// How many were dropped.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// These fields stayed with their nodes when branches were turned, though they may describe the branches.
    OwnersUnknown(Vec<String>),
    /// Labels such as this one were taken apart, and their supports went with the branches.
    LabelsSplit(String),
    /// Branches that became one had different values in these fields, and the lowest value was kept.
    ValuesReplaced(Vec<String>),
    /// Some mutations on turned branches do not say what they replaced, and so were left as they were.
    MutationsNotTurned {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// No branch parts the outgroup from all other leaves.
    OutgroupNotMonophyletic {
        /// The number of leaves in the outgroup.
        leaves: u64,
        /// The number of other leaves on its side of the new root.
        intruders: u64,
        /// The first few of those.
        examples: Vec<String>,
    },
    /// So many branches have no length or a negative one, and counted as 0 in the search for the midpoint.
    LengthsMissing(u64),
    /// Every branch that has a support was collapsed. The number is the greatest support.
    AllCollapsed(f64),
    /// So many branches got no length, since a field has no value at one of their ends.
    LengthsUnknown(u64),
    /// So many nodes have a name and a support, and plain Newick has a place for only one of the two.
    SupportsLeftOut(u64),
}

impl EditWarning {
    /// What the user could do about it, for the front end to put in its own terms.
    pub fn advice(&self) -> Option<Advice> {
        match self {
            Self::OwnersUnknown(_) => Some(Advice::StateOwner),
            Self::LabelsSplit(_) => Some(Advice::StateOwnerOfNames),
            _ => None,
        }
    }
}

impl fmt::Display for EditWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CladesDropped { count, examples } => f.write_str(&cases(
                "names and labels of clades that were dropped, since those leaves no longer have a node of their own",
                *count,
                examples,
            )),
            Self::OwnersUnknown(fields) => write!(
                f,
                "the values of {} stayed with their nodes; if they describe branches, as supports do, some are now one branch off",
                listed(fields)
            ),
            Self::LabelsSplit(example) => write!(
                f,
                "inner labels such as {example:?} were taken to hold supports, which went with their branches"
            ),
            Self::ValuesReplaced(fields) => {
                write!(f, "where several branches became one, it has the lowest one's value of {}", listed(fields))
            }
            Self::MutationsNotTurned { count, examples } => f.write_str(&cases(
                "mutations that could not be turned around, since they do not say what they replaced",
                *count,
                examples,
            )),
            Self::OutgroupNotMonophyletic { leaves, intruders, examples } => {
                let what = format!("the {leaves} leaves of the outgroup are not monophyletic; other leaves on their side of the root");
                f.write_str(&cases(&what, *intruders, examples))
            }
            Self::Renaming(remark) => f.write_str(remark),
            Self::LengthsMissing(count) => {
                write!(f, "branches without a length, or with a negative one, counted as 0 for the midpoint: {count}")
            }
            Self::AllCollapsed(most) => write!(f, "every branch that has a support was collapsed, as the greatest is {most}"),
            Self::LengthsUnknown(count) => write!(f, "branches that have no length now, as a value is missing: {count}"),
            Self::SupportsLeftOut(count) => {
                write!(f, "supports left out, since plain Newick has one place for a node's name and its support: {count}")
            }
        }
    }
}

/// Gathers the warnings of one edit.
#[derive(Default)]
pub(super) struct Losses {
    pub clades: Cases,
    pub unknown_owners: BTreeSet<String>,
    pub split_label: Option<String>,
    pub replaced: BTreeSet<String>,
    pub not_turned: Cases,
}

impl Losses {
    pub fn warnings(self) -> Vec<EditWarning> {
        let Self { clades, unknown_owners, split_label, replaced, not_turned } = self;
        let names = |fields: BTreeSet<String>| (!fields.is_empty()).then(|| Vec::from_iter(fields));
        let warnings = [
            (clades.count > 0)
                .then_some(EditWarning::CladesDropped { count: clades.count, examples: clades.examples }),
            names(unknown_owners).map(EditWarning::OwnersUnknown),
            split_label.map(EditWarning::LabelsSplit),
            names(replaced).map(EditWarning::ValuesReplaced),
            (not_turned.count > 0).then_some(EditWarning::MutationsNotTurned {
                count: not_turned.count,
                examples: not_turned.examples,
            }),
        ];
        warnings.into_iter().flatten().collect()
    }
}
