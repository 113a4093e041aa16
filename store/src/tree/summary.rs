//! The figures of a whole tree, kept in the catalogue so that listing reads no column.

use serde::{Deserialize, Serialize};

use crate::{AlignmentSummary, FieldInfo, FieldKind};

/// What horizontal position means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Layout {
    /// A node lies at its distance from the root. A negative or missing length counts as 0.
    Phylogram,
    /// A node lies at its depth in edges, and every leaf at the greatest depth.
    Cladogram,
}

/// The figures of a whole tree, which can be had without reading a column.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TreeSummary {
    /// The number of nodes, the leaves included.
    pub nodes: u32,
    /// The number of leaves.
    pub leaves: u32,
    /// The greatest number of edges between a node and the root.
    pub max_depth: u32,
    /// The sum of the branch lengths, without the root's own. It is `None` if no other branch has a length.
    pub total_length: Option<f64>,
    /// The greatest distance of a node from the root.
    pub max_distance: f64,
    /// The number of leaves that have a name.
    pub named_leaves: u32,
    /// The number of inner nodes that have a name.
    pub named_inner: u32,
    /// The length of the longest leaf name, in bytes.
    pub longest_leaf_name: u32,
    /// The comments that stood before the tree, such as `[&R]`.
    pub preamble: String,
    /// The bytes of all files, if the tree is a scanned folder. Its nodes are then named by their paths, and have the
    /// field `size`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total_size: Option<u64>,
    /// The name that the tree has in its file.
    #[serde(default)]
    pub title: String,
    /// The fields that were made from the tree's supports and attributes. Their columns lie with the tree's.
    #[serde(default)]
    pub fields: Vec<FieldInfo>,
    /// The summary of the alignment, or `None` if the leaves have no sequences.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub alignment: Option<AlignmentSummary>,
}

impl TreeSummary {
    /// The field of a folder's leaves that has their bytes.
    pub const SIZE: &str = "size";

    /// Returns whether the tree is a scanned folder.
    pub fn is_folder(&self) -> bool {
        self.total_size.is_some()
    }

    /// Returns whether this is no tree, but the list of an alignment's rows.
    pub fn is_alignment(&self) -> bool {
        self.alignment.is_some_and(|alignment| alignment.is_alone)
    }

    /// Returns the fields that hold the tree's supports, going by the names that programs give them. A picture shows
    /// these at the branches, and plain Newick has them.
    pub fn main_supports(&self) -> Vec<&str> {
        let has = |name: &&str| self.fields.iter().any(|field| field.name == *name);
        let plain: Vec<_> = ["support", "support_2", "support_3"].into_iter().filter(has).collect();
        let named = ["posterior", "prob", "probability", "bootstrap", "B", "pp1"].into_iter().find(has);
        // FigTree keeps whatever stood in the place of an inner node's name as `label`.
        let is_label =
            |field: &FieldInfo| field.name == "label" && field.kind == FieldKind::Number && field.leaves == 0;
        let label = self.fields.iter().any(is_label).then_some("label");
        if plain.is_empty() { Vec::from_iter(named.or(label)) } else { plain }
    }

    /// Returns the layout that is drawn when `wanted` is asked for: a tree whose lengths are all zero, or so near it
    /// that scaling them up would overflow, has no phylogram.
    pub fn drawable(&self, wanted: Layout) -> Layout {
        if self.max_distance > 1e-200 { wanted } else { Layout::Cladogram }
    }

    /// Returns the greatest horizontal position.
    pub fn width(&self, layout: Layout) -> f64 {
        match layout {
            Layout::Phylogram => self.max_distance,
            Layout::Cladogram => f64::from(self.max_depth),
        }
    }
}
