//! The figures of a whole tree, kept in the catalogue so that listing reads no column.

use serde::{Deserialize, Serialize};

use crate::{AlignmentSummary, FieldInfo};

/// What horizontal position means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Layout {
    /// Distance from the root, where a negative or missing length counts as 0.
    Phylogram,
    /// Depth in edges, with every leaf at the greatest depth.
    Cladogram,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TreeSummary {
    pub nodes: u32,
    pub leaves: u32,
    /// In edges.
    pub max_depth: u32,
    /// Without the root's own edge; `None` if no other edge has a length.
    pub total_length: Option<f64>,
    #[doc(hidden)]
    pub max_distance: f64,
    #[doc(hidden)]
    pub named_leaves: u32,
    #[doc(hidden)]
    pub named_inner: u32,
    /// In bytes.
    #[doc(hidden)]
    pub longest_leaf_name: u32,
    /// The comments that stood before the tree, such as `[&R]`.
    #[doc(hidden)]
    pub preamble: String,
    /// For a scanned folder, the bytes of its files. Its nodes are named by their paths, and have the field `size`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub total_size: Option<u64>,
    /// What its file calls it.
    #[serde(default)]
    #[doc(hidden)]
    pub title: String,
    /// Made from its supports and its nodes' attributes. Their columns lie with the tree's.
    #[serde(default)]
    #[doc(hidden)]
    pub fields: Vec<FieldInfo>,
    /// `None` if the leaves have no sequences.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub alignment: Option<AlignmentSummary>,
}

#[doc(hidden)]
impl TreeSummary {
    /// The field of a folder's leaves that has their bytes.
    pub const SIZE: &str = "size";

    pub fn is_folder(&self) -> bool {
        self.total_size.is_some()
    }

    /// Whether this is no tree, but the list of an alignment's rows.
    pub fn is_alignment(&self) -> bool {
        self.alignment.is_some_and(|alignment| alignment.is_alone)
    }

    /// The layout that is drawn when `wanted` is asked for: a tree whose lengths are all zero, or so near it that
    /// scaling them up would overflow, has no phylogram.
    pub fn drawable(&self, wanted: Layout) -> Layout {
        if self.max_distance > 1e-200 { wanted } else { Layout::Cladogram }
    }

    /// The greatest horizontal position.
    pub fn width(&self, layout: Layout) -> f64 {
        match layout {
            Layout::Phylogram => self.max_distance,
            Layout::Cladogram => f64::from(self.max_depth),
        }
    }
}
