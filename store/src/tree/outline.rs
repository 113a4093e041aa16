//! The outline: a tree's drawing at every level of detail.
//!
//! A piece stands for the lines of a run of nodes in preorder, together with just enough of the lines between them
//! to make one connected figure. It is kept as two boxes, a narrow upright one and a low flat one. Because the figure
//! is connected, a box that is one pixel thick on screen is inked from end to end, and can be drawn as one span
//! whatever it holds. A piece that is too thick gives way to its children, and at the bottom to its nodes.

use std::ops::Range;

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::column::Column;
use crate::{NodeId, Result};

/// A box in world units: `x` as the layout measures it, `y` in leaves.
#[derive(Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub struct Extent {
    /// The left edge.
    pub x0: f64,
    /// The right edge.
    pub x1: f64,
    /// The top edge.
    pub y0: f64,
    /// The bottom edge.
    pub y1: f64,
}

impl Extent {
    /// The box that holds nothing, and changes no other in a union.
    pub const EMPTY: Self =
        Self { x0: f64::INFINITY, x1: f64::NEG_INFINITY, y0: f64::INFINITY, y1: f64::NEG_INFINITY };

    /// Returns whether the box holds nothing, not even a point.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.x0 > self.x1
    }

    /// Returns the smallest box that holds both.
    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        // Plain comparisons compile to single instructions; `f64::min` does not, for its care of NaN.
        let low = |a: f64, b: f64| if a < b { a } else { b };
        let high = |a: f64, b: f64| if a > b { a } else { b };
        Self {
            x0: low(self.x0, other.x0),
            x1: high(self.x1, other.x1),
            y0: low(self.y0, other.y0),
            y1: high(self.y1, other.y1),
        }
    }
}

/// The lines of a run of nodes in preorder, as one connected figure within two thin boxes.
#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub struct Piece {
    /// The narrow upright box, which may be empty.
    pub upright: Extent,
    /// The low flat box, which may be empty.
    pub flat: Extent,
    /// The first of the piece's nodes.
    pub first_node: NodeId,
    /// The node after the last of them.
    pub end_node: NodeId,
    /// The rank of the first leaf among the piece's nodes.
    pub first_leaf: u32,
    /// The rank after the last leaf among the piece's nodes.
    pub end_leaf: u32,
    /// Where the children start in the column. They divide the piece's nodes among them, in order.
    pub first_child: u32,
    /// The node with the most leaves.
    pub top: NodeId,
    /// The most leaves under any node with a line in the upright box, or 0 if that box only connects.
    pub upright_leaves: u32,
    /// The most leaves under any node with a line in the flat box, or 0 if that box only connects.
    pub flat_leaves: u32,
    /// Where the lines of the largest clades end, in 65,535ths of the flat box's width. It guides shading.
    pub core: u16,
    /// Where the leaves end on average, in 65,535ths of the flat box's width. It guides shading.
    pub bulk: u16,
    /// The depth of `top`, in 65,535ths of the tree's.
    pub depth: u16,
    /// The number of child pieces, which is 0 at the bottom level.
    pub child_count: u16,
}

impl Piece {
    /// The most nodes in a piece without children.
    pub const MAX_NODES: u32 = 256;

    /// Returns the box around the whole piece.
    #[inline]
    pub fn bounds(&self) -> Extent {
        self.upright.union(&self.flat)
    }

    /// Returns the piece's nodes.
    #[inline]
    pub fn nodes(&self) -> Range<NodeId> {
        self.first_node..self.end_node
    }

    /// Returns the number of leaves under the node `top`.
    #[inline]
    pub fn leaves_of_top(&self) -> u32 {
        self.upright_leaves.max(self.flat_leaves)
    }
}

/// The pieces of one layout. Coarse levels come first, so an overview reads only the start of the file.
#[derive(Clone, Copy)]
pub struct Outline<'a>(pub(super) &'a Column<Piece>);

impl<'a> Outline<'a> {
    /// Returns the piece that covers the whole tree.
    pub fn root(self) -> Result<&'a Piece> {
        self.0.get(0)
    }

    /// Returns a piece's children, of which a piece at the bottom level has none. The checks here bound every walk,
    /// even over a damaged file.
    #[inline]
    pub fn children(self, piece: &'a Piece) -> Result<&'a [Piece]> {
        let first = piece.first_child as usize;
        let children = self.0.slice(first..first + usize::from(piece.child_count))?;
        let sound = match children.first() {
            None => piece.end_node.0.wrapping_sub(piece.first_node.0) <= Piece::MAX_NODES,
            Some(first) => {
                let follows = |end, child: &Piece| {
                    (child.first_node == end && child.end_node > end).then_some(child.end_node)
                };
                std::ptr::from_ref(first) > piece
                    && children.iter().try_fold(piece.first_node, follows) == Some(piece.end_node)
            }
        };
        if sound { Ok(children) } else { Err(self.0.damaged("a piece does not match its parts")) }
    }

    /// Starts reading the levels that an overview needs, as one request instead of a fault for each page.
    pub fn prefetch_overview(self) {
        const OVERVIEW_PIECES: usize = 16_000;
        self.0.prefetch(0..OVERVIEW_PIECES);
    }
}
