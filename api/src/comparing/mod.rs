//! Comparing two trees, and leading from one of them into the other.

mod relation;
mod report;

use concertina_store::Access;

use crate::{Dataset, Destination, Job, Library, Result, Version, Warning};
pub use relation::Relation;
pub use report::{CladeChange, ComparisonReport, FileSizes, ResizedFile, SizeChange, Unshared};

/// The comparison of two trees: the best match of every node in the other tree, and their distances.
#[derive(Clone)]
pub struct Comparison {
    library: Library,
    versions: [Version; 2],
    stored: concertina_store::Comparison,
}

impl Library {
    /// Compares two trees, or finds their comparison in the store. Leaves are matched by name.
    pub fn compare(&self, versions: [&Version; 2], job: Job) -> Result<Comparison> {
        self.compare_with(versions, Access::Sweep, job)
    }

    /// Does the same for two trees that are to be drawn side by side, which reads a few scattered pages of the result.
    pub fn compare_for_drawing(&self, versions: [&Version; 2], job: Job) -> Result<Comparison> {
        self.compare_with(versions, Access::Sparse, job)
    }

    fn compare_with(&self, versions: [&Version; 2], access: Access, job: Job) -> Result<Comparison> {
        let stored = concertina_analysis::compare(&self.store, versions, access, self.memory, job.progress)?;
        for text in concertina_scene::no_match_in_words(versions, &stored) {
            job.warn(Warning::UnmatchedLeaves(text));
        }
        Ok(Comparison { library: self.clone(), versions: versions.map(Version::clone), stored })
    }
}

impl Comparison {
    /// Lists the pairs among these versions that are compared when they stand side by side, as indexes from the left.
    /// Alignments are not compared.
    pub fn pairs_among(versions: &[&Version]) -> Vec<[usize; 2]> {
        let all = (0..versions.len()).flat_map(|right| (0..right).map(move |left| [left, right]));
        all.filter(|pair| pair.iter().all(|&index| !versions[index].is_alignment())).collect()
    }

    /// Writes a table with a row for each node of the first tree: its id, its best node and their similarity.
    pub fn export_nodes(&self, to: Destination, job: Job) -> Result<()> {
        let side = &self.stored.sides[0];
        to.write(|out| concertina_analysis::write_counterparts(&self.versions[0], side, out, job.progress))
    }

    /// Gives the way from the first tree into the second, and the way back. `datasets` are the two trees, opened.
    pub fn relations(&self, datasets: [&Dataset; 2]) -> [Relation; 2] {
        let [first, second] = &self.versions;
        // Versions of one dataset have an order of their own. Other trees are read from left to right.
        let first_is_earlier = first.name != second.name || first.number <= second.number;
        [0, 1].map(|side| Relation {
            from: datasets[side].clone(),
            to: datasets[1 - side].clone(),
            counterparts: self.stored.sides[side].clone(),
            is_from_earlier: first_is_earlier == (side == 0),
        })
    }
}
