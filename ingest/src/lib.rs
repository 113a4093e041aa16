//! Gets trees and alignments into a store and out of it, in a heap that does not grow with the tree.
//!
//! [`add`] streams a file through a reader into a sink that writes the columns. [`export`] writes a stored tree back
//! out, and [`generate`] makes trees of any size. A [`Workbench`] searches a stored tree, joins tables and attaches
//! an alignment to it, and exchanges its marks. [`compare`] relates two trees, [`derive`] makes one from another, and
//! [`follow`] takes marks from one to the next.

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

pub use add::{AddOptions, Added, TreeChoice, add};
pub use alignment::{Attached, MotifHits};
pub use cases::Cases;
pub use check::check;
pub use compare::{compare, project, write_counterparts};
pub use derive::{Derivation, derive};
pub use error::{Error, Position, Result};
pub use export::{ExportFormat, export, write_file};
pub use follow::{Followed, follow};
pub use formats::{FileKind, Format};
pub use generate::{Genomes, Recipe, Shape, generate, generate_genomes};
pub use mark_file::{parse_color, parse_columns};
pub use progress::{Progress, Stage};
pub use query::{Mode, Query, Scope, Selector};
pub use table::Joined;
pub use warning::Warning;
pub use workbench::Workbench;
