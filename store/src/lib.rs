//! The store: a redb catalogue and immutable, memory-mapped columns.
//!
//! A [`Store`] lists [`Version`]s, opens each as a [`Tree`], and keeps its marks and notes. A tree's accessors check what they
//! read, so that a damaged file gives an [`Error`]. `concertina_import` puts trees into a store.
//!
//! ```
//! use concertina_store::{Access, Edit, NodeSet, Reference, Store};
//!
//! # let dir = tempfile::tempdir()?;
//! # let (folder, file) = (dir.path().join("store"), dir.path().join("apes.nwk"));
//! # std::fs::write(&file, "((Human:6,(Chimp:2,Bonobo:2)Pan:4):3,Gorilla:9);")?;
//! # let store = Store::open(&folder)?;
//! # let staged = concertina_import::stage(&store, &file, &Default::default(), &Default::default())?;
//! # if let concertina_import::Staged::New(pending) = staged { pending.publish(&store)?; }
//! let store = Store::open(&folder)?;
//! let apes = store.resolve(&Reference::parse("apes"))?;
//! let tree = store.tree(&apes, Access::Sparse)?;
//!
//! let pan = tree.node(tree.nodes_named("Pan")?[0])?;
//! assert_eq!((pan.leaves, tree.length(pan.id)), (2, Some(4.0)));
//!
//! store.edit(&apes, vec![Edit::Mark { set: "ours".into(), nodes: NodeSet::of_range(pan.nodes()) }])?;
//! let bonobo = tree.nodes_named("Bonobo")?[0];
//! assert!(store.annotations(&apes, None)?.set("ours")?.nodes.contains(bonobo));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

#[cfg(target_endian = "big")]
compile_error!("columns are little-endian and are read in place");

mod advice;
mod alignment;
mod annotations;
mod array;
mod catalogue;
mod check;
mod column;
mod comparison;
mod error;
mod field;
mod genome;
mod grid;
mod ids;
mod mapping;
mod mutations;
mod node_set;
pub mod parallel;
mod staging;
mod text;
mod tree;
pub mod values;

pub use advice::Advice;
pub use alignment::{
    Alignment, AlignmentParts, AlignmentSummary, Alphabet, Attachment, Baseline, NewAttachment, Residue,
};
pub use annotations::{
    Annotations, Bookmark, BookmarkPosition, Bookmarks, Cells, Edit, MarkSet, RowSet, SavedQuery, hex_color,
    merge_ranges,
};
pub use array::{Array, ArrayBuilder};
pub use catalogue::{
    Additions, Content, EditedFields, FieldColors, FieldEdit, FileStamp, Join, Loss, NewFields, NewTable,
    Premise, Reference, Removed, Repair, Rows, Source, Store, Table, Turn, Version,
};
pub use check::{Checked, Damage, Part};
pub use column::{ColumnWriter, Decimals};
pub use comparison::{
    Change, Comparison, Counterpart, Counterparts, CounterpartsWriter, Distances, NewComparison, Overlap,
    SideSummary,
};
pub use error::{Error, Result, advice_on_space};
pub use field::{
    Class, Classes, Classification, Dictionary, Field, FieldInfo, FieldKind, FieldWriter, Owner, Scale,
};
pub use genome::{Gene, Genome, GenomeInfo, NewGenome, translate};
pub use grid::{
    Block, Chunks, ChunksBuilder, Fold, Grid, GridCache, GridShape, Packed, Region, Sample, Tiles,
};
pub use ids::{LeafRank, NodeId};
pub use mapping::{Access, exit_on_lost_mapping};
pub use mutations::{MutationIndex, MutationIndexBuilder, Run, Segment, SiteRuns};
pub use node_set::{Combination, Estimate, NodeSet, NodeSetBuilder, SizeClass};
pub use staging::{Scratch, Staging};
pub use text::{TextColumn, TextCursor, TextWriter};
pub use tree::{
    Clade, Comments, Extent, Layout, Node, NodeRun, Outline, Piece, Row, ShapeWriter, Tree, TreeColumns,
    TreeSummary,
};
