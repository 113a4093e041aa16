//! Turns a reader's events into columns, in two sequential passes.
//!
//! Columns are in preorder, but a file gives an inner node's name and length after its children. The first pass
//! puts them in place in a small window of recent nodes, or in a sorter if the node has left the window. The second
//! pass merges the two into the columns. Fields are then made from the stored comments.
//!
//! The reader's thread only fills the windows. Others spool the full ones and sort their names meanwhile.

mod builder;
mod fields;
mod name_index;
mod ranks;
mod shape;
mod text;

use std::ops::ControlFlow::{Break, Continue};

use concertina_store::{Layout, Staging, TreeColumns, TreeSummary};

pub use builder::TreeBuilder;
pub use ranks::InheritedRanks;

use crate::build::outline::write_outline;
use crate::{Error, Progress, Result, Warning};
use concertina_store::parallel::both;

impl TreeBuilder<'_> {
    /// Returns the units of progress that `write_columns` reports.
    pub fn work(&self) -> u64 {
        3 * u64::from(self.summary.nodes)
            + 2 * u64::from(self.summary.named_leaves + self.summary.named_inner)
            + u64::from(self.undecided)
    }

    /// Writes all columns into `staging`. Returns the tree's summary, and a warning if leaves share a name.
    pub fn write_columns(
        self,
        staging: &Staging,
        progress: &Progress,
    ) -> Result<(TreeSummary, Option<Warning>)> {
        self.write_columns_with(None, staging, progress)
    }

    /// Does the same for a derived tree, whose leaves may have `ranks` that its own labels do not tell.
    pub fn write_columns_with(
        self,
        ranks: Option<&InheritedRanks>,
        staging: &Staging,
        progress: &Progress,
    ) -> Result<(TreeSummary, Option<Warning>)> {
        let Self { file, budget, mut summary, total, shapes, texts, numbers_are_names, .. } = self;
        let columns = TreeColumns::new(staging);
        // Among names such as EU and AS, NA is one more.
        let na_is_name = numbers_are_names || summary.named_inner > 0 && !self.has_numbers;
        let total_length = total.value();
        // Supports make the texts the longer job. The name index then waits, and is made beside their field.
        let index_waits = self.undecided > 0;
        let ((named, index), mut summary) = both(
            || {
                let (names, named) = texts.write(columns, numbers_are_names, na_is_name, progress)?;
                Ok((
                    named,
                    if index_waits {
                        Continue(names)
                    } else {
                        Break(names.write(columns, |count| progress.tick(count))?)
                    },
                ))
            },
            || {
                summary.total_length = total_length;
                summary.max_distance = shapes.write(columns, &summary, &budget, progress)?;
                if !(summary.max_distance.is_finite() && total_length.is_none_or(f64::is_finite)) {
                    let cause = "its lengths add up to more than a number can hold".to_owned();
                    return Err(Error::refused(file, cause));
                }
                let tree = columns.read_back(&summary)?;
                let outline = |layout| match summary.drawable(layout) == layout {
                    true => write_outline(&tree, layout, columns.outline(layout), &budget, progress),
                    false => progress.advance(summary.nodes.into()),
                };
                both(|| outline(Layout::Phylogram), || outline(Layout::Cladogram))?;
                Ok(summary)
            },
        )?;
        summary.named_inner += named;
        let tree = columns.read_back(&summary)?;
        let (duplicates, fields) = both(
            || match index {
                Continue(names) => names.write(columns, |_| progress.check()),
                Break(duplicates) => Ok(duplicates),
            },
            || fields::write(file, (&tree, ranks), staging, &budget, progress),
        )?;
        summary.fields = fields;
        Ok((summary, duplicates))
    }
}
