//! Adds, compares and exports trees. Programs that use this crate keep working, but `concertina_api` can do more.
//!
//! This is a thin shell over the crates that do the work: `concertina_import`, `concertina_analysis` and
//! `concertina_api`.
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

#![warn(missing_docs)]

use std::cell::RefCell;
use std::path::Path;

pub use concertina_analysis::compare;
use concertina_api::{self as api, AddRequest, Event, Job, Library};
pub use concertina_import::{AddOptions, Error, ExportFormat, Progress, Result, Warning, export};
use concertina_store::{Store, Version};

/// A version that has been added.
#[derive(Debug)]
#[non_exhaustive]
pub struct Added {
    /// The version. If several trees were taken, it is that of the last.
    pub version: Version,
    /// How many versions the store gained. It is 0 if the store had this content under this name.
    pub new_versions: usize,
    /// What the user should know about the file.
    pub warnings: Vec<Warning>,
}

/// Adds a file or a folder, or standard input for `-`. The new version takes over the annotations, saved views and
/// tables of the one before. After an error the store is as it was.
pub fn add(store: &Store, path: &Path, options: &AddOptions, progress: &Progress) -> Result<Added> {
    let mut request = AddRequest::default();
    request.name.clone_from(&options.name);
    request.format = options.format;
    request.trees = options.trees;
    request.follows = options.follows;
    request.verifies = options.verify;
    let warnings = RefCell::new(Vec::new());
    let listener = |event| {
        if let Event::Warning(api::Warning::Input { cause, .. }) = event {
            warnings.borrow_mut().push(cause);
        }
    };
    let library = Library::from(store.clone()).with_memory(options.memory);
    let added = library.add(path, &request, Job::new(progress, &listener)).map_err(|error| match error {
        api::Error::Cancelled => Error::Cancelled,
        api::Error::Data(cause) => cause,
        api::Error::TableWithoutTree(_) | api::Error::MarksWithoutTree(_) => Error::Refused {
            file: path.display().to_string(),
            cause: "this looks like a table, not like a tree or an alignment".to_owned(),
        },
        other => Error::Query(other.to_string()),
    })?;
    Ok(Added { version: added.version, new_versions: added.new_versions, warnings: warnings.into_inner() })
}
