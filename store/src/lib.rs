//! The store: a redb catalogue and immutable, memory-mapped columns.
//!
//! A [`Store`] lists [`Version`]s, opens each as a [`Tree`], and keeps its marks and notes. A tree's accessors check what they
//! read, so that a damaged file gives an [`Error`]. `concertina_ingest` puts trees into a store.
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
mod grid;
mod ids;
mod mapping;
mod node_set;
pub mod parallel;
mod staging;
mod text;
mod transition;
mod tree;
pub mod values;

pub use advice::Advice;
pub use annotations::{Annotations, Edit, MarkSet};
pub use catalogue::{Reference, Store, Version};
pub use comparison::{Comparison, Distances};
pub use error::{Error, Result};
pub use ids::NodeId;
pub use mapping::Access;
pub use node_set::NodeSet;
pub use text::TextCursor;
pub use transition::*;
pub use tree::{Node, Tree, TreeSummary};

// For Concertina's own crates. Like all that is hidden from the docs, any release may change these.
#[doc(hidden)]
pub use {
    alignment::{
        Alignment, AlignmentParts, AlignmentSummary, Alphabet, Attachment, Baseline, NewAttachment, Residue,
    },
    annotations::{Bookmark, BookmarkPosition, Bookmarks, Cells, RowSet, hex_color, merge_ranges},
    array::{Array, ArrayBuilder},
    catalogue::{Additions, Content, FileStamp, Join, NewTable, Removed, Rows, Source, Table},
    check::{Checked, Damage, Part},
    column::{ColumnWriter, Decimals},
    comparison::{
        Change, Counterpart, Counterparts, CounterpartsWriter, NewComparison, Overlap, SideSummary,
    },
    error::advice_on_space,
    field::{
        Class, Classes, Classification, Dictionary, Field, FieldInfo, FieldKind, FieldWriter, Owner, Scale,
    },
    grid::{Block, Chunks, ChunksBuilder, Fold, Grid, GridCache, GridShape, Packed, Region, Sample, Tiles},
    ids::LeafRank,
    mapping::exit_on_lost_mapping,
    node_set::{Combination, Estimate, NodeSetBuilder, SizeClass},
    staging::{Scratch, Staging},
    text::{TextColumn, TextWriter},
    tree::{Clade, Comments, Extent, Layout, NodeRun, Outline, Piece, Row, ShapeWriter, TreeColumns},
};
