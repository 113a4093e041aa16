//! Every job that Concertina can do, once: the command line and the explorer both call this crate, and so can you.
//!
//! A [`Library`] is a store on disk. It adds files, compares trees and arranges figures, and opens a version as a
//! [`Dataset`], which can be searched, marked, derived from and exported. Jobs that may take long are given a [`Job`],
//! through which another thread can watch or cancel them, and through which they report warnings.
//!
//! ```
//! use concertina_api::{AddRequest, Destination, Edit, ExportRequest, FigureRequest, Job, Library, Renderer, Selector};
//!
//! # let dir = tempfile::tempdir()?;
//! # let [folder, file, picture] = ["store", "apes.nwk", "apes.svg"].map(|name| dir.path().join(name));
//! # std::fs::write(&file, "((Human:6,(Chimp:2,Bonobo:2)Pan:4):3,Gorilla:9);")?;
//! let library = Library::open(&folder)?;
//! let job = Job::unwatched();
//! library.add(&file, &AddRequest::default(), job)?;
//! let apes = library.dataset("apes")?;
//!
//! let selection = vec![Selector::Clade(vec!["Pan".into()])];
//! apes.edit(&[Edit::Mark { set: "ours".into(), selection, columns: Vec::new() }], job)?;
//! assert_eq!(apes.mark_set("ours")?.leaves, 2);
//!
//! let mut export = ExportRequest::default();
//! export.selection.push(Selector::Set("ours".into()));
//! let mut newick = Vec::new();
//! apes.export(&export, Destination::Stream(&mut newick), job)?;
//! assert_eq!(newick, b"(Chimp:2,Bonobo:2)Pan:4;\n");
//!
//! let figure = library.figure(&[apes], &FigureRequest::default(), job)?;
//! figure.draw(Renderer::for_file(&picture, false)?, Destination::File(&picture), job)?;
//! assert!(std::fs::read_to_string(&picture)?.contains("Bonobo"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! What this crate defines outside [`explorer`] keeps working in every later release, and so do the variants of the enums
//! that it re-exports. Other types of the inner crates are promised only as far as `docs/public-api.txt` lists them.

#![warn(missing_docs)]

mod adding;
mod annotations;
mod comparing;
mod dataset;
mod destination;
mod error;
pub mod explorer;
mod export;
mod fields;
mod figures;
mod generate;
mod hints;
mod info;
mod job;
mod library;
mod maintenance;
mod questions;
mod search;
mod selection;
mod versions;
mod warning;

pub use adding::{AddRequest, Added, JoinRequest, Joined, OpenRequest, OpenedFiles};
pub use annotations::{BookmarkInfo, BookmarkPosition, Edit, MarkSetInfo, NoteInfo, Undo};
pub use comparing::{
    CladeChange, Comparison, ComparisonReport, FileSizes, ResizedFile, SizeChange, Unshared,
};
pub use dataset::Dataset;
pub use destination::{Destination, ExportFormat};
pub use error::{BadRequest, Error, Result};
pub use export::{Attributes, ExportRequest};
pub use fields::{FieldDetails, FieldEdit};
pub use figures::{
    Drawn, Figure, FigureRequest, Opening, Renderer, SequenceOptions, SideBySide, ViewOptions,
};
pub use generate::GenerateRequest;
pub use info::{Content, FieldInfo, GenomeInfo, VersionInfo};
pub use job::{Event, Job};
pub use library::Library;
pub use maintenance::{Checked, Damage, Loss, Removed, Repaired};
pub use questions::{
    CountRequest, Group, Monophyly, MutationCount, MutationsRequest, NearestRequest, Neighbour,
};
pub use search::{Cell, Hits, Search};
pub use selection::Selector;
pub use versions::{Cases, Derivation, DeriveOptions, Followed};
pub use warning::Warning;

#[doc(no_inline)]
pub use {
    concertina_analysis::{Mode, Scope},
    concertina_import::{Format, Progress, Shape, Stage, TreeChoice},
    concertina_scene::{Direction, Filter, PictureFormat, Scheme, Style, Theme, Tiling},
    concertina_store::{
        Advice, Alphabet, Combination, Node, NodeId, NodeSet, Owner, Part, Reference, Tree, Version,
        exit_on_lost_mapping,
    },
};

/// Values as users type and read them.
pub mod text {
    #[doc(inline)]
    pub use {
        concertina_import::{parse_color, parse_columns, tsv_row},
        concertina_scene::{bytes_in_words, counted, group_digits, leaves_with_values, short_number},
    };
}
