//! Comparing two trees.

mod report;

use concertina_store::Access;

use crate::{Destination, ExportFormat, Job, Library, Result, Version, Warning};
pub use report::{CladeChange, ComparisonReport, FileSizes, ResizedFile, SizeChange, Unshared};

/// The comparison of two trees: the best match of every node in the other tree, and their distances.
#[derive(Clone)]
pub struct Comparison {
    library: Library,
    pub(crate) versions: [Version; 2],
    pub(crate) stored: concertina_store::Comparison,
}

impl Library {
    /// Compares two trees, or finds their comparison in the store. Leaves are matched by name.
    pub fn compare(&self, versions: [&Version; 2], job: Job) -> Result<Comparison> {
        self.compare_with(versions, Access::Sweep, job)
    }

    pub(crate) fn compare_with(
        &self,
        versions: [&Version; 2],
        access: Access,
        job: Job,
    ) -> Result<Comparison> {
        let stored = concertina_analysis::compare(&self.store, versions, access, self.memory, job.progress)?;
        for text in concertina_scene::no_match_in_words(versions, &stored) {
            job.warn(Warning::UnmatchedLeaves(text));
        }
        Ok(Comparison { library: self.clone(), versions: versions.map(Version::clone), stored })
    }
}

impl Comparison {
    /// Writes a table with a row for each node of the first tree: its id, its best node and their similarity.
    pub fn export_nodes(&self, to: Destination, job: Job) -> Result<()> {
        to.check_format(ExportFormat::Tsv)?;
        let side = &self.stored.sides[0];
        to.write(|out| concertina_analysis::write_counterparts(&self.versions[0], side, out, job.progress))
    }
}
