//! Questions about the cells of an alignment: differences, motifs, and the marks of an attached alignment.

mod differences;
mod motif;
mod pattern;
mod source_marks;
mod trimming;

pub use differences::differences;
pub use motif::{MotifHits, each_hit, find_motif};
pub use source_marks::{adopt_set, source_sets};
pub use trimming::{ColumnLimits, columns_within};
