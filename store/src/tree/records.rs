//! The names of a tree's columns, and the items in them.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::{Layout, LeafRank, NodeId};

pub(super) const PARENTS: &str = "parents";
pub(super) const DEPTHS: &str = "depths";
pub(super) const LENGTHS: &str = "lengths";
pub(super) const DISTANCES: &str = "distances";
pub(super) const CLADES: &str = "clades";
pub(super) const LEAF_BITS: &str = "leaf_bits";
pub(super) const LEAF_SAMPLES: &str = "leaf_samples";
pub(super) const NAMES: &str = "names";
pub(super) const COMMENTS: &str = "comments";
pub(super) const NAME_ORDER: &str = "name_order";

pub(super) fn outline_name(layout: Layout) -> &'static str {
    match layout {
        Layout::Phylogram => "outline.phylogram",
        Layout::Cladogram => "outline.cladogram",
    }
}

/// `leaf_samples` holds the node of every leaf whose rank is a multiple of this.
pub(super) const LEAVES_PER_SAMPLE: u32 = 256;

/// Which of 32 consecutive nodes are leaves. Counting bits turns a node into its rank among the leaves or among
/// the inner nodes, so neither rank is stored and leaves need no `Clade`.
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(super) struct LeafBits {
    pub bits: u32,
    pub leaves_before: u32,
}

/// A vertical position in leaves, as a fixed-point number that `f64` holds exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(transparent)]
pub struct Row(u64);

impl Row {
    const FRACTION_BITS: u32 = 20;

    /// Returns the position of a leaf, which is the middle of its row.
    pub fn of_leaf(rank: LeafRank) -> Self {
        Self((2 * u64::from(rank.0) + 1) << (Self::FRACTION_BITS - 1))
    }

    #[inline]
    pub(super) fn y(self) -> f64 {
        self.0 as i64 as f64 * (1.0 / f64::from(1u32 << Self::FRACTION_BITS))
    }
}

/// The record of an inner node: its vertical position, its end and its number of leaves.
#[derive(Clone, Copy, Debug, Default, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub struct Clade {
    /// The rows of the first and last child, added. Half is the node's own row, and since the first child is the
    /// next node, the last child's row follows exactly without a visit to it.
    row_sum: u64,
    pub(super) end: u32,
    pub(super) leaves: u32,
}

impl Clade {
    /// Makes the record of an inner node. `end` is the first node after the clade.
    pub fn new(first_child: Row, last_child: Row, end: NodeId, leaves: u32) -> Self {
        Self { row_sum: first_child.0 + last_child.0, end: end.0, leaves }
    }

    /// Returns the node's vertical position, midway between its first and last child.
    pub fn row(self) -> Row {
        Row(self.row_sum >> 1)
    }

    /// Returns the first node after the clade.
    pub fn end(self) -> NodeId {
        NodeId(self.end)
    }

    pub(super) fn last_child_row(self, first_child: Row) -> Row {
        Row(self.row_sum.wrapping_sub(first_child.0))
    }
}
