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

mod transition;

pub use concertina_analysis::compare;
pub use concertina_import::{Error, ExportFormat, Progress, Result, Warning, export};
pub use transition::{AddOptions, Added, add};

#[doc(hidden)]
pub use {
    concertina_analysis::{
        Derivation, Followed, Mode, MotifHits, Query, Scope, Selector, project, write_counterparts,
    },
    concertina_import::{
        Attached, Cases, FileKind, Format, Genomes, Joined, NEXUS_ENDINGS, Position, Recipe, Shape, Stage,
        TreeChoice, check, generate, generate_genomes, parse_color, parse_columns, write_file,
    },
    transition::{Workbench, derive, follow},
};
