//! The words of each warning. They name no flag or menu, since every front end shows them.

use std::fmt;

use super::Warning;
use crate::cases::cases;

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
            Self::EditedMeanwhile { version } => write!(
                f,
                "another program was still editing {version}, and its latest changes may not have followed"
            ),
            Self::NotesOfNamesakes { count, examples } => {
                f.write_str(&cases("notes left out, since several nodes have their name", *count, examples))
            }
            Self::SeveralSheets { names } => {
                write!(f, "the first of its sheets was taken, which are {}", crate::cases::listed(names))
            }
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
            Self::Respelled { count, key, name } => write!(
                f,
                "names that were matched though they are spelled in another way: {count}, such as {key:?} to {name:?}"
            ),
            Self::FewMatches(suggestion) => write!(f, "few names match as they are, but {suggestion}"),
            Self::RivalKey { key, rival } => write!(
                f,
                "the columns {key:?} and {rival:?} both name the nodes, but give them other rows; {key:?} was taken"
            ),
            Self::InnerIds => {
                write!(
                    f,
                    "rows were matched to the numbers on the inner nodes, which are ids and no supports"
                )
            }
            Self::Network { left_out } => write!(
                f,
                "this is a network in extended Newick, and its main tree was taken. Branches to hybrid nodes that \
                 were left out: {left_out}. The field \"hybrid\" shows those nodes"
            ),
            Self::MarksOrNames => write!(
                f,
                "marks such as #1 were read as PAML's, into the field \"paml_mark\"; if they belong to the names, \
                 put those in 'quotes'"
            ),
            Self::Interpreted { how } => f.write_str(how),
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
