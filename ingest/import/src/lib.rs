//! Reads trees, alignments and tables into a store, and writes them out again, in a heap that does not grow with the data.
//!
//! | Module | Job |
//! |---|---|
//! | `input` | Turns a file's bytes into text, lines and cells |
//! | `formats` | Has one reader for each format, and the one list of them |
//! | `build` | Turns what the readers find into columns |
//! | `add` | Decides which dataset a file belongs to, and publishes it |
//! | `join` | Matches tables, VCF files, alignments, mark files and lists of names to a stored tree |
//! | `genome` | Reads a reference genome with its genes |
//! | `field_edits` | Makes fields from other fields, from names, and by translating mutations |
//! | `edits` | Gives each node of a pruned or rerooted tree the values that belong to it |
//! | `export` | Has one writer for each format |
//! | `generate` | Makes seeded trees and alignments |

#![warn(missing_docs)]

mod add;
pub mod attributes;
mod build;
mod cases;
mod check;
mod context;
pub mod edits;
mod error;
mod export;
mod field_edits;
mod formats;
mod generate;
mod genome;
mod input;
mod join;
mod progress;
mod sink;
mod warning;

pub use add::{AddOptions, Added, PendingVersion, Staged, TreeChoice, check_dataset_kind, stage};
pub use build::alignment::{each_row, grid_of, in_batches};
pub use build::tree::{InheritedRanks, TreeBuilder};
pub use cases::{Cases, cases};
pub use check::check;
pub use concertina_store::Advice;
pub use context::TreeContext;
pub use error::{Error, Position, Result, shortened};
pub use export::{
    ExportFormat, Output, RowForm, TableColumn, export, export_with_owners, tsv_row, write_file, write_table,
};
pub use formats::{FileKind, Format};
pub use generate::{Genomes, Recipe, Shape, generate, generate_genomes};
pub use genome::Referenced;
pub use join::attach::Attached;
pub use join::marks::{parse_color, parse_columns};
pub use join::suggestion::Suggestion;
pub use join::table::{Joined, TableOptions};
pub use progress::{Progress, Stage};
pub use sink::{Label, Sink};
pub use warning::Warning;
