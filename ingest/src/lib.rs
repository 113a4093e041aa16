//! Gets trees into a store and out of it, in a heap that does not grow with the tree.
//!
//! [`add`] streams a file through a reader into a sink that writes the columns. [`export`] writes a stored tree back
//! out, and [`generate`] makes trees of any size.

mod add;
mod build;
mod error;
mod export;
mod generate;
mod input;
mod naming;
mod newick;
mod outline;
mod progress;
mod read;
mod sink;
mod spill;

pub use add::{AddOptions, Added, TreeChoice, add};
pub use error::{Error, Position, Result, Warning};
pub use export::{ExportFormat, export};
pub use generate::{Recipe, Shape, generate};
pub use input::Format;
pub use progress::{Progress, Stage};
