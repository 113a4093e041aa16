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

    /// Every kind, with the word by which users choose it.
    pub const ALL: [(Self, &str); 6] = [
        (Self::Category, "category"),
        (Self::Number, "number"),
        (Self::Date, "date"),
        (Self::Range, "range"),
        (Self::List, "list"),
        (Self::Text, "text"),
    ];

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
        const OF_CLADES: [&str; 9] = [
            "rank",
            "taxid",
            "common_name",
            "scientific_name",
            "total_size",
            "!name",
            "!collapse",
            "!cartoon",
            "!hilight",
        ];
        const OF_BRANCHES: [&str; 4] = ["aa_label", "paml_mark", "hyphy_tag", "!color"];
        // BEAST writes `rate`, `length_median` and `location.rate_range` before the colon, like all else.
        let word = name.split('_').next().and_then(|start| start.rsplit('.').next());
        if FieldInfo::measures_support(name)
            || FieldInfo::names_mutations(name)
            || OF_BRANCHES.contains(&name)
            || matches!(word, Some("rate" | "length"))
        {
            return Some(Self::Branch);
        }
        (OF_CLADES.contains(&name) || name.starts_with("taxonomy_") || name.ends_with("_label"))
            .then_some(Self::Clade)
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
    /// True if it lists mutations, and has an index of them by site.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_sites: bool,
    /// True if it is a rank that the leaves have from the labels of their ancestors, and is no attribute of theirs.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_inferred: bool,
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
    /// Returns whether the stored legend counts leaves. Those of format 1 count inner nodes too, and are made again.
    pub(super) fn counts_only_leaves(&self) -> bool {
        let Scale::Categories { common, others } = &self.scale else { return true };
        common.iter().map(|(_, count)| count).chain([others]).map(|&count| u64::from(count)).sum::<u64>()
            == u64::from(self.leaves)
    }

    /// Returns whether it has the tree's changes of nucleotides, or of amino acids. A table's column of such a name may
    /// list all mutations of each sample, so a field that is not the tree's own must have an index.
    pub fn lists_changes(&self, is_amino: bool, is_own: bool) -> bool {
        let names: &[&str] =
            if is_amino { &["aa_mutations", "aa_muts"] } else { &["mutations", "mutation", "muts"] };
        (self.has_sites || is_own && self.owner == Owner::Branch)
            && names.iter().any(|name| name.eq_ignore_ascii_case(&self.name))
    }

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

    /// Returns whether this names a support, or another measure of one: the concordance factors of IQ-TREE, or the
    /// quartet counts of ASTRAL.
    pub fn measures_support(name: &str) -> bool {
        const WORDS: [&str; 17] = [
            "gcf",
            "gdf1",
            "gdf2",
            "gdfp",
            "gn",
            "scf",
            "sdf1",
            "sdf2",
            "sn",
            "sh-alrt",
            "abayes",
            "tbe",
            "fbp",
            "bs",
            "localpp",
            "conf",
            "confidence",
        ];
        let word = name.split(['_', '/']).next().unwrap_or_default();
        Self::names_a_support(name)
            || matches!(name, "q1" | "q2" | "q3" | "f1" | "f2" | "f3" | "QC" | "EN")
            || WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
    }

    /// Returns whether programs use this name for the list of mutations on a branch.
    pub fn names_mutations(name: &str) -> bool {
        let word = name.rsplit('_').next().unwrap_or_default();
        ["mutations", "mutation", "muts"].iter().any(|known| known.eq_ignore_ascii_case(word))
    }
}
