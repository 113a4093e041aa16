//! What is worth saying about a file that is not refused. Warnings are values, for the caller to show.

use std::fmt;

use concertina_store::Advice;

use crate::Position;
use crate::cases::cases;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    #[doc(hidden)]
    SeveralTrees { count: u64 },
    #[doc(hidden)]
    UnreadableRest { position: Position, cause: String },
    #[doc(hidden)]
    SeveralAlignments { count: u64 },
    /// A part of the file that Concertina has no place for.
    #[doc(hidden)]
    LeftOut { position: Position, what: String },
    #[doc(hidden)]
    NoSemicolon,
    /// The word that ends a block or an alignment is missing.
    #[doc(hidden)]
    NoEnd { word: &'static str },
    #[doc(hidden)]
    Untranslated { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    SeveralRoots { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    Unreadable { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    HardLinks { count: u64 },
    #[doc(hidden)]
    NoTaxonNames,
    #[doc(hidden)]
    UnnamedTaxa { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    FeaturesOfNoRow { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    MatrixApart,
    #[doc(hidden)]
    ReadAsA3m,
    #[doc(hidden)]
    AmbiguousLayout,
    #[doc(hidden)]
    DotsAsFirstRow,
    #[doc(hidden)]
    DigitsAmongLetters { position: Position },
    #[doc(hidden)]
    DecimalCommas { position: Position },
    #[doc(hidden)]
    Windows1252 { position: Position },
    #[doc(hidden)]
    DuplicateLeaves { names: u64, example: String },
    #[doc(hidden)]
    NoHeader,
    #[doc(hidden)]
    BlanksForUnderscores,
    #[doc(hidden)]
    Respelled,
    #[doc(hidden)]
    OtherColumns,
    #[doc(hidden)]
    ShortRows { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    RepeatedKeys { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    KeptAsText { field: String, cause: String },
    #[doc(hidden)]
    ReplacedFields { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    UnknownNames { count: u64, examples: Vec<String> },
    #[doc(hidden)]
    ChangedClades { count: u64, examples: Vec<String> },
}

impl Warning {
    /// Returns what the user can do about this warning, where the message alone does not say it.
    pub fn advice(&self) -> Option<Advice> {
        match self {
            Self::SeveralTrees { .. } | Self::SeveralAlignments { .. } => Some(Advice::ChooseTree),
            Self::AmbiguousLayout => Some(Advice::ReadAsSequential),
            _ => None,
        }
    }

    /// The trees of one file tend to share their faults; once is enough.
    pub(crate) fn add_new_kinds(known: &mut Vec<Self>, more: impl IntoIterator<Item = Self>) {
        for new in more {
            if known.iter().all(|old| std::mem::discriminant(old) != std::mem::discriminant(&new)) {
                known.push(new);
            }
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SeveralTrees { count } => {
                write!(f, "the file holds {count} trees and the first was taken")
            }
            Self::UnreadableRest { position, cause } => {
                write!(f, "the rest of the file cannot be read and was left out ({position}: {cause})")
            }
            Self::SeveralAlignments { count } => {
                write!(f, "the file holds {count} alignments and the first was taken")
            }
            Self::LeftOut { position, what } => write!(f, "{position}: left out: {what}"),
            Self::NoEnd { word } => {
                write!(f, "the last {word} is missing, so the file may have been cut short")
            }
            Self::Untranslated { count, examples } => f.write_str(&cases(
                "leaves that keep their number, since the file has no name for it",
                *count,
                examples,
            )),
            Self::SeveralRoots { count, examples } => f.write_str(&cases(
                "nodes without a parent, which were put under a new root",
                *count,
                examples,
            )),
            Self::Unreadable { count, examples } => {
                f.write_str(&cases("skipped, as they cannot be read", *count, examples))
            }
            Self::HardLinks { count } => {
                write!(f, "hard links whose bytes are counted under their first name: {count}")
            }
            Self::NoTaxonNames => {
                write!(f, "there is no names.dmp beside it, so the nodes are named by number")
            }
            Self::UnnamedTaxa { count, examples } => f.write_str(&cases(
                "taxa named by number, since names.dmp has no name for them",
                *count,
                examples,
            )),
            Self::FeaturesOfNoRow { count, examples } => {
                f.write_str(&cases("#=GS lines that name no row, and were left out", *count, examples))
            }
            Self::MatrixApart => {
                write!(f, "no row of its matrix names a leaf, so the alignment was added apart")
            }
            Self::ReadAsA3m => {
                write!(f, "the rows differ in length, so it was read as A3M, with lower case as insertions")
            }
            Self::AmbiguousLayout => {
                write!(f, "it was read as interleaved, but can be read as sequential too; check the names")
            }
            Self::DotsAsFirstRow => write!(f, "'.' was read as the residue of the first row, not as a gap"),
            Self::DigitsAmongLetters { position } => write!(f, "{position}: digits were read as states"),
            Self::NoSemicolon => {
                write!(f, "the tree does not end with ';', so the file may have been cut short")
            }
            Self::DecimalCommas { position } => write!(
                f,
                "{position}: the lengths seem to have decimal commas. Newick needs decimal points: as it stands, \
                 the digits after each comma were read as a leaf"
            ),
            Self::Windows1252 { position } => {
                write!(f, "{position}: text that is not UTF-8 was read as Windows-1252; check the accents")
            }
            Self::NoHeader => {
                write!(f, "the first row names a node, so it is data, and the columns are named by number")
            }
            Self::BlanksForUnderscores => {
                write!(f, "keys were matched to names with blanks and underscores as the same")
            }
            Self::Respelled => {
                write!(f, "some sequences were matched to leaves that have '_' for a blank or a sign")
            }
            Self::OtherColumns => {
                write!(f, "marked cells keep their column numbers, though this alignment has another length")
            }
            Self::ShortRows { count, examples } => {
                f.write_str(&cases("rows with fewer cells than the header", *count, examples))
            }
            Self::RepeatedKeys { count, examples } => {
                f.write_str(&cases("rows left out because an earlier one has the same key", *count, examples))
            }
            Self::KeptAsText { field, cause } => write!(f, "the column {field:?} is kept as text: {cause}"),
            Self::ReplacedFields { count, examples } => {
                f.write_str(&cases("fields that take the place of earlier ones, whole", *count, examples))
            }
            Self::UnknownNames { count, examples } => {
                f.write_str(&cases("not found in the tree", *count, examples))
            }
            Self::ChangedClades { count, examples } => {
                f.write_str(&cases("clades that have another size in this tree", *count, examples))
            }
            Self::DuplicateLeaves { names: 1, example } => write!(f, "several leaves are named {example:?}"),
            Self::DuplicateLeaves { names, example } => {
                write!(f, "{names} names belong to several leaves each, such as {example:?}")
            }
        }?;
        f.write_str(concertina_store::advice_suffix(self.advice()))
    }
}
