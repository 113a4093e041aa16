//! The store: a redb catalogue and immutable, memory-mapped columns.
//!
//! A writer fills a [`Staging`] folder with columns and then publishes it in one catalogue transaction. A reader
//! opens a [`Tree`], whose accessors check what they read, so that a damaged file gives an [`Error`].

#[cfg(target_endian = "big")]
compile_error!("columns are little-endian and are read in place");

mod catalogue;
mod column;
mod error;
mod ids;
mod mapping;
mod staging;
mod text;
mod tree;

pub use catalogue::{Content, FileStamp, Reference, Source, Store, Version};
pub use column::ColumnWriter;
pub use error::{Error, Result};
pub use ids::{LeafRank, NodeId};
pub use mapping::Access;
pub use staging::{Scratch, Staging};
pub use text::{TextCursor, TextWriter};
pub use tree::{
    Clade, Comments, Extent, Layout, Node, Outline, Piece, Row, ShapeWriter, Tree, TreeColumns, TreeSummary,
};
