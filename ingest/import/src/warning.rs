//! What is worth saying about a file that is not refused. Warnings are values, for the caller to show.

use std::fmt;

use concertina_store::Advice;

use crate::Position;
use crate::cases::cases;

/// Something that the user should know about a file that was read nonetheless.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The file holds several trees, and only the first was taken.
    SeveralTrees {
        /// The number of trees in the file.
        count: u64,
    },
    /// The file is malformed after the trees that were wanted.
    UnreadableRest {
        /// Where the fault is.
        position: Position,
        /// What is wrong there.
        cause: String,
    },
    /// The file holds several alignments, and only the first was taken.
    SeveralAlignments {
        /// The number of alignments in the file.
        count: u64,
    },
    /// A part of the file was left out, because Concertina has no place for it.
    LeftOut {
        /// Where that part starts.
        position: Position,
        /// What that part is.
        what: String,
    },
    /// A Newick tree does not end with a semicolon.
    NoSemicolon,
    /// The word that ends a block or an alignment is missing.
    NoEnd {
        /// The missing word.
        word: &'static str,
    },
    /// Some leaves of a Nexus tree keep their number, since the file has no name for it.
    Untranslated {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// Several nodes had no parent, and were put under a new root.
    SeveralRoots {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// Some entries of a folder could not be read, and were skipped.
    Unreadable {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// Some files of a folder have several names, and their bytes are counted under the first.
    HardLinks {
        /// The number of further names.
        count: u64,
    },
    /// A taxonomy has no `names.dmp` beside it, so its nodes are named by number.
    NoTaxonNames,
    /// Some taxa are named by number, since `names.dmp` has no name for them.
    UnnamedTaxa {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// Some `#=GS` lines of a Stockholm file name no row, and were left out.
    FeaturesOfNoRow {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// No row of a file's matrix names a leaf, so the alignment was added without being attached.
    MatrixApart,
    /// A file that looks like FASTA was read as A3M, since its rows differ in length.
    ReadAsA3m,
    /// A PHYLIP file was read as interleaved, but can be read as sequential too.
    AmbiguousLayout,
    /// A dot was read as the residue of the first row, and not as a gap.
    DotsAsFirstRow,
    /// A FASTA file has digits among its letters, and they were read as states.
    DigitsAmongLetters {
        /// Where this was first seen.
        position: Position,
    },
    /// The lengths of a Newick tree seem to have decimal commas.
    DecimalCommas {
        /// Where this was first seen.
        position: Position,
    },
    /// Text that is not UTF-8 was read as Windows-1252.
    Windows1252 {
        /// Where this was first seen.
        position: Position,
    },
    /// Some leaves share their name with another.
    DuplicateLeaves {
        /// The number of such names.
        names: u64,
        /// One of those names.
        example: String,
    },
    /// A table's first row names a node, so it was read as data.
    NoHeader,
    /// A table's keys were matched with spaces and underscores as the same.
    BlanksForUnderscores,
    /// Some sequences were matched to leaves that have `_` for a space or punctuation.
    Respelled,
    /// Marked cells keep their column numbers, though the new alignment has another length.
    OtherColumns,
    /// Some rows of a table have fewer cells than the header.
    ShortRows {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// Some rows were left out, because an earlier row has the same key.
    RepeatedKeys {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// A column that looks like numbers or dates was kept as text.
    KeptAsText {
        /// The column's name.
        field: String,
        /// The value that left room for doubt, and why.
        cause: String,
    },
    /// Some fields replace earlier ones of the same names.
    ReplacedFields {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// Some names were not found in the tree.
    UnknownNames {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
    /// Some imported clades have another size in this tree.
    ChangedClades {
        /// How many there are.
        count: u64,
        /// The first few of them.
        examples: Vec<String>,
    },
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

    /// Adds the warnings of kinds that are not there yet. The trees of one file tend to share their faults, and once
    /// is enough.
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
        }
    }
}
