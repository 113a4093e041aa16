//! Seeded trees and alignments of any size, for trying things out and for benchmarks.

use concertina_import::{Genomes, Recipe};

use crate::{Destination, ExportFormat, Job, Result, Shape};

/// What to generate. The same request always gives the same bytes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct GenerateRequest {
    /// The number of leaves or sequences. They are named `t1`, `t2` and so on.
    pub leaves: u64,
    /// The seed of the random numbers.
    pub seed: u64,
    /// False leaves out the branch lengths.
    pub has_lengths: bool,
    /// The share of the leaves, from 0 to 1, that trade places.
    pub shuffled: f64,
}

impl GenerateRequest {
    /// Asks for so many leaves, with branch lengths, in order, and from the seed 1.
    pub fn new(leaves: u64) -> Self {
        Self { leaves, seed: 1, has_lengths: true, shuffled: 0.0 }
    }

    /// Writes a tree of this shape as Newick.
    pub fn write_tree(self, shape: Shape, to: Destination, job: Job) -> Result<()> {
        to.check_format(ExportFormat::Newick)?;
        to.write(|out| concertina_import::generate(self.recipe(shape), out, job.progress))
    }

    /// Writes aligned FASTA: sequences of DNA or protein that descend along the balanced tree.
    pub fn write_genomes(self, columns: u64, is_protein: bool, to: Destination, job: Job) -> Result<()> {
        to.check_format(ExportFormat::Fasta)?;
        let mut genomes = Genomes::new(self.recipe(Shape::Balanced), columns);
        genomes.is_protein = is_protein;
        to.write(|out| concertina_import::generate_genomes(genomes, out, job.progress))
    }

    fn recipe(self, shape: Shape) -> Recipe {
        let mut recipe = Recipe::new(shape, self.leaves);
        recipe.seed = self.seed;
        recipe.has_lengths = self.has_lengths;
        recipe.shuffled = self.shuffled;
        recipe
    }
}
