//! What is worth saying about a file that is not refused. Warnings are values, for the caller to show.

mod text;

use concertina_store::Advice;

use crate::{Position, Suggestion};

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
    /// Another program was still editing the version that the new one follows.
    EditedMeanwhile {
        /// That version, as in `flu@2`.
        version: String,
    },
    /// Some notes were left out, since several nodes have the name that they are for.
    NotesOfNamesakes {
        /// How many there are.
        count: u64,
        /// The first few of those names.
        examples: Vec<String>,
    },
    /// A workbook has several sheets, and the first was taken.
    SeveralSheets {
        /// The names of all sheets.
        names: Vec<String>,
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
    /// Some keys were matched to names that are spelled in another way.
    Respelled {
        /// How many there are.
        count: u64,
        /// One of those keys.
        key: String,
        /// The name that it was matched to.
        name: String,
    },
    /// Few rows have matched, and most would by a part of the names.
    FewMatches(Suggestion),
    /// Two columns of a table name the nodes equally well, but disagree.
    RivalKey {
        /// The column that was taken.
        key: String,
        /// The other one.
        rival: String,
    },
    /// Rows were matched to the numbers on inner nodes, which had been read as supports.
    InnerIds,
    /// The file holds a network, of which the main tree was taken.
    Network {
        /// The number of branches to hybrid nodes that were left out.
        left_out: u64,
    },
    /// The ends of some names were read as PAML's branch marks, though they may belong to the names.
    MarksOrNames,
    /// Something was read in one of several possible ways, or is stored in another form than the file has it.
    Interpreted {
        /// What was done, as a sentence.
        how: String,
    },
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
            Self::SeveralSheets { .. } => Some(Advice::ChooseSheet),
            Self::AmbiguousLayout => Some(Advice::ReadAsSequential),
            Self::RivalKey { .. } => Some(Advice::ChooseKey),
            Self::EditedMeanwhile { .. } => Some(Advice::FollowAgain),
            _ => None,
        }
    }

    /// Returns the pattern by which most rows would match, if this warning comes with one.
    pub fn suggested_pattern(&self) -> Option<&str> {
        if let Self::FewMatches(rule) = self { Some(&rule.pattern) } else { None }
    }

    /// Adds the warnings of kinds that are not there yet. The trees of one file tend to share their faults, and once
    /// is enough.
    pub(crate) fn add_new_kinds(known: &mut Vec<Self>, more: impl IntoIterator<Item = Self>) {
        const MOST: usize = 32;
        for new in more {
            let is_alike = |old: &Self| match (old, &new) {
                _ if known.len() >= MOST => std::mem::discriminant(old) == std::mem::discriminant(&new),
                (Self::LeftOut { what: old, .. }, Self::LeftOut { what: new, .. }) => old == new,
                (Self::Interpreted { .. }, _) => *old == new,
                _ => std::mem::discriminant(old) == std::mem::discriminant(&new),
            };
            if !known.iter().any(is_alike) {
                known.push(new);
            }
        }
    }
}
