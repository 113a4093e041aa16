//! The store: a redb catalogue and immutable, memory-mapped columns.
//!
//! A writer fills a [`Staging`] folder with columns and then publishes it in one catalogue transaction. A reader
//! opens a [`Tree`], whose accessors check what they read, so that a damaged file gives an [`Error`].

#[cfg(target_endian = "big")]
compile_error!("columns are little-endian and are read in place");

mod alignment;
mod annotations;
mod array;
mod catalogue;
mod check;
mod column;
mod comparison;
mod error;
mod field;
mod grid;
mod ids;
mod mapping;
mod node_set;
mod parallel;
mod staging;
mod text;
mod tree;

pub use alignment::{
    Alignment, AlignmentParts, AlignmentSummary, Alphabet, Attachment, Baseline, NewAttachment, Residue,
};
pub use annotations::{
    Annotations, Bookmark, Cells, Edit, Index, MarkSet, RowSet, Slot, hex_color, merge_ranges,
};
pub use array::{Array, ArrayBuilder};
pub use catalogue::{
    Additions, Content, FileStamp, Join, NewTable, Reference, Removed, Rows, Source, Store, Table, Version,
};
pub use check::{Checked, Damage, Part};
pub use column::ColumnWriter;
pub use comparison::{
    Change, Comparison, Counterpart, Counterparts, CounterpartsWriter, Distances, NewComparison, Overlap,
    SideSummary,
};
pub use error::{Error, Result};
pub use field::{Class, Field, FieldColumns, FieldInfo, FieldKind, Scale};
pub use grid::{
    Block, Chunks, ChunksBuilder, Fold, Grid, GridCache, GridShape, Packed, Region, Sample, Tiles,
};
pub use ids::{LeafRank, NodeId};
pub use mapping::Access;
pub use node_set::{Combination, Estimate, NodeSet, NodeSetBuilder, Tier};
pub use parallel::map_in_parallel;
pub use staging::{Scratch, Staging};
pub use text::{TextColumn, TextCursor, TextWriter};
pub use tree::{
    Clade, Comments, Decimals, Extent, Layout, Node, NodeRun, Outline, Piece, Row, ShapeWriter, Tree,
    TreeColumns, TreeSummary,
};
