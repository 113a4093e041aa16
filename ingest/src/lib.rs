//! Gets trees and alignments into a store and out of it, in a heap that does not grow with the tree.
//!
//! [`add`] streams a file of any format into a store, [`compare`] relates two stored trees, and [`export`] writes one out.
//!
//! ```
//! use concertina_ingest::{AddOptions, ExportFormat, Progress, add, compare, export};
//! use concertina_store::{Access, Store};
//!
//! # let dir = tempfile::tempdir()?;
//! # let (folder, file) = (dir.path().join("store"), dir.path().join("flu.nwk"));
//! let (store, options, progress) = (Store::open(&folder)?, AddOptions::default(), Progress::default());
//! std::fs::write(&file, "((a,b),(c,d));")?;
//! let old = add(&store, &file, &options, &progress)?.version;
//! std::fs::write(&file, "((a,c),(b,d));")?;
//! let new = add(&store, &file, &options, &progress)?.version;
//! assert_eq!(new.reference().to_string(), "flu@2");
//!
//! let comparison = compare(&store, [&old, &new], Access::Sweep, options.memory, &progress)?;
//! assert_eq!(comparison.distances.rooted_rf, 4);
//!
//! let mut text = Vec::new();
//! export(&store.tree(&old, Access::Sweep)?, None, ExportFormat::Newick, &mut text, &progress)?;
//! assert_eq!(text, b"((a,b),(c,d));\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod add;
mod alignment;
mod attributes;
mod build;
mod cases;
mod check;
mod compare;
mod derive;
mod error;
mod export;
mod folder;
mod follow;
mod formats;
mod generate;
mod input;
mod known;
mod mark_file;
mod matcher;
mod naming;
mod number;
mod outline;
mod parallel;
mod progress;
mod query;
mod sink;
mod spill;
mod table;
mod warning;
mod workbench;

pub use add::{AddOptions, Added, add};
pub use compare::compare;
pub use error::{Error, Result};
pub use export::{ExportFormat, export};
pub use progress::Progress;
pub use warning::Warning;

// For Concertina's own crates. Like all that is hidden from the docs, any release may change these.
#[doc(hidden)]
pub use {
    add::TreeChoice,
    alignment::{Attached, MotifHits},
    cases::Cases,
    check::check,
    compare::{project, write_counterparts},
    derive::{Derivation, derive},
    error::Position,
    export::{NEXUS_ENDINGS, write_file},
    follow::{Followed, follow},
    formats::{FileKind, Format},
    generate::{Genomes, Recipe, Shape, generate, generate_genomes},
    mark_file::{parse_color, parse_columns},
    progress::Stage,
    query::{Mode, Query, Scope, Selector},
    table::Joined,
    workbench::Workbench,
};
