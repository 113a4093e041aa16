//! Seeded alignments of related genomes, of any size, streamed.
//!
//! The genomes descend from one ancestor along a binary tree over their numbers. What happens on each branch, in each
//! stretch of columns, follows from the seed alone, so any part of any row is made without remembering another.

use std::io::Write;

use fastrand::Rng;

use super::Recipe;
use crate::{Error, Progress, Result, Stage};

const STRETCH: u64 = 1 << 15;

/// The description of an alignment to generate.
#[derive(Clone, Copy, Debug)]
pub struct Genomes {
    recipe: Recipe,
    /// The number of columns, which is at least 1.
    columns: u64,
    /// True for amino acids, and false for nucleotides.
    pub is_protein: bool,
}

impl Genomes {
    /// Describes an alignment. `recipe` gives the number of rows, the seed, and the share of rows that trade places
    /// in the file.
    pub fn new(recipe: Recipe, columns: u64) -> Self {
        Self { recipe, columns: columns.max(1), is_protein: false }
    }

    fn letters(&self) -> &'static [u8] {
        if self.is_protein { b"ACDEFGHIKLMNPQRSTVWY" } else { b"ACGT" }
    }

    /// Returns the random numbers for the branch above the clade of 2 to the `height` genomes that holds this one.
    fn rng(&self, genome: u64, height: u32, stretch: u64) -> Rng {
        let branch = self.recipe.rng((genome >> height) << 8 | u64::from(height)).u64(..);
        Rng::with_seed(branch ^ stretch.wrapping_mul(0xd6e8_feb8_6659_fd93))
    }

    /// Applies about two substitutions for each branch, and now and then a deletion, to a stretch of any length.
    fn mutate(&self, genome: u64, stretch: u64, cells: &mut [u8]) {
        let mut run = |rng: &mut Rng, longest: usize, letter: u8| {
            let start = rng.usize(..cells.len());
            let length = rng.usize(1..=longest.min(cells.len().div_ceil(50)));
            cells.iter_mut().skip(start).take(length).for_each(|cell| *cell = letter);
        };
        for height in (0..self.recipe.leaves.next_power_of_two().ilog2()).rev() {
            let mut rng = self.rng(genome, height, stretch);
            for _ in 0..rng.u8(..5) {
                let letter = self.letters()[rng.usize(..self.letters().len())];
                run(&mut rng, 1, letter);
            }
            if rng.u8(..24) == 0 {
                run(&mut rng, 12, b'-');
            }
            // This stands for a part that the sequencer failed to read.
            if height == 0 && rng.u8(..6) == 0 {
                run(&mut rng, 300, if self.is_protein { b'X' } else { b'N' });
            }
        }
    }
}

/// Writes the alignment as FASTA. The rows are named `t1`, `t2` and so on, as the leaves of generated trees are.
pub fn generate_genomes(genomes: Genomes, out: &mut dyn Write, progress: &Progress) -> Result<()> {
    let Genomes { recipe, columns, .. } = genomes;
    let letters = genomes.letters();
    let mut out = std::io::BufWriter::with_capacity(1 << 18, out);
    let mut ancestor = Vec::new();
    let mut known = None;
    progress.begin(Stage::Writing, recipe.leaves.saturating_mul(columns));
    for number in (0..recipe.leaves).map(|rank| recipe.number_of(rank)) {
        writeln!(out, ">t{number}").map_err(Error::Write)?;
        let mut rng = genomes.rng(number - 1, 0, u64::MAX);
        let [first, end] = [rng.u64(..=60.min(columns / 50)), columns - rng.u64(..=60.min(columns / 50))];
        for (stretch, start) in (0..).zip((0..columns).step_by(STRETCH as usize)) {
            let width = STRETCH.min(columns - start) as usize;
            if known.replace(stretch) != Some(stretch) {
                let mut rng = genomes.rng(0, 63, stretch);
                ancestor = (0..width).map(|_| letters[rng.usize(..letters.len())]).collect();
            }
            let mut cells = ancestor.clone();
            genomes.mutate(number - 1, stretch, &mut cells);
            let [first, end] = [first, end].map(|column| width.min(column.saturating_sub(start) as usize));
            cells[..first].fill(b'-');
            cells[end..].fill(b'-');
            out.write_all(&cells).map_err(Error::Write)?;
            progress.advance(width as u64)?;
        }
        writeln!(out).map_err(Error::Write)?;
    }
    out.flush().map_err(Error::Write)
}
