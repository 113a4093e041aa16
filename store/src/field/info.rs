//! What the catalogue records of a field: its name, its kind and its owner.

use serde::{Deserialize, Serialize};

use super::Scale;
use crate::values::{Quantity, iso_date, number, range};

/// The type of a field's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FieldKind {
    /// Each value is one of a set of labels, such as countries.
    Category,
    /// Each value is a finite number.
    Number,
    /// Each value is a date, whose text starts with the year as in ISO 8601.
    Date,
    /// Each value is an interval, such as the HPD `{0.5,1.5}`.
    Range,
    /// Each value is a list of labels, such as the mutations on a branch.
    List,
    /// Nearly all values differ, as accession numbers do.
    Text,
}

impl FieldKind {
    /// Returns the word by which reports and JSON name the kind. They call ranges, lists and text a category too.
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Date => "date",
            Self::Category | Self::Range | Self::List | Self::Text => "category",
        }
    }

    /// Reads a text as a number, a date or a range, whichever this kind is. Text such as `NA` gives `None`.
    #[inline]
    pub fn quantity(self, text: &str) -> Option<Quantity> {
        match self {
            Self::Number => number(text).map(Quantity::Number),
            Self::Date => iso_date(text).map(Quantity::Date),
            Self::Range => range(text).map(Quantity::Range),
            Self::Category | Self::List | Self::Text => None,
        }
    }
}

/// What a field's value describes, which decides where it belongs after the tree is rerooted or pruned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Owner {
    /// The value describes the node itself, as a date does.
    Node,
    /// The value describes the branch above the node, as a support or a mutation does.
    Branch,
    /// The value describes the set of leaves under the node, as a taxon's rank does.
    Clade,
}

impl Owner {
    /// Returns the owner that programs mean by a field of this name, if they agree on one.
    pub fn by_name(name: &str) -> Option<Self> {
        let names_a_clade = matches!(name, "clade_label" | "rank" | "taxid" | "common_name" | "total_size");
        if FieldInfo::names_a_support(name) || FieldInfo::names_mutations(name) {
            Some(Self::Branch)
        } else {
            (names_a_clade || name.starts_with("taxonomy_")).then_some(Self::Clade)
        }
    }
}

/// The catalogue's record of a field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldInfo {
    /// The title of the table's column, or the attribute's key.
    pub name: String,
    /// The type of its values.
    pub kind: FieldKind,
    /// What its values describe.
    pub owner: Owner,
    /// The legend of the standard classification, which lists the commonest values or gives the usual extent.
    pub scale: Scale,
    /// The number of leaves that have a value.
    pub leaves: u32,
    /// The number that names its files within the folder of its table or tree.
    pub(super) column: usize,
    /// How its typed columns are encoded, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) encoding: Option<Encoding>,
}

/// How the typed columns of a field are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Encoding {
    /// Each value is one decimal number, or two for a range. A date is the number `YYYYMMDD`.
    Decimals,
    /// Each value is the code of an entry in a dictionary of this many.
    Codes { distinct: u32 },
    /// Each value is a run of such codes, and there are `items` codes in all.
    CodeLists { distinct: u32, items: u32 },
}

impl FieldInfo {
    /// Returns whether programs use this name for a branch's support.
    pub fn names_a_support(name: &str) -> bool {
        const WORDS: [&str; 10] = [
            "support",
            "posterior",
            "prob",
            "probability",
            "bootstrap",
            "ufboot",
            "alrt",
            "pp1",
            "pp2",
            "pp3",
        ];
        let word = name.split(['_', '(', '+']).next().unwrap_or_default();
        name == "B" || WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
    }

    /// Returns whether programs use this name for the list of mutations on a branch.
    pub fn names_mutations(name: &str) -> bool {
        name.rsplit('_').next().is_some_and(|word| word.eq_ignore_ascii_case("mutations"))
    }
}
