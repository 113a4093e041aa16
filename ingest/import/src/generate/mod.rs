//! Seeded Newick trees of any size, streamed.

mod genomes;

use std::io::Write;

use fastrand::Rng;

use crate::export::Output;
use crate::{Progress, Result, Stage};
pub use genomes::{Genomes, generate_genomes};

/// The shape of a generated tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Each inner node splits its leaves in half.
    Balanced,
    /// Every leaf is a child of the root.
    Star,
    /// Every inner node has a leaf as its second child.
    Ladder,
    /// The tree is binary, and each split of a clade's leaves is equally likely (the Yule model).
    Random,
    /// The tree is like an outbreak: a long trunk with polytomies on both sides, and many lengths of zero.
    Deep,
}

/// The description of a tree to generate.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    shape: Shape,
    /// The number of leaves, which is at least 1.
    leaves: u64,
    /// The seed of the random numbers.
    pub seed: u64,
    /// True if the branches get lengths.
    pub has_lengths: bool,
    /// The share of the leaves, from 0 to 1, that trade names among themselves. Shape and lengths stay as they are.
    pub shuffled: f64,
}

impl Recipe {
    /// Describes a tree with branch lengths, the seed 1 and no shuffling.
    pub fn new(shape: Shape, leaves: u64) -> Self {
        Self { shape, leaves: leaves.max(1), seed: 1, has_lengths: true, shuffled: 0.0 }
    }

    /// Returns the number in the name of the leaf with this rank. The leaves are divided into even stretches, and one
    /// from each takes part in the shuffle.
    #[inline]
    fn number_of(&self, rank: u64) -> u64 {
        let stretches = ((self.leaves as f64 * self.shuffled).round() as u64).min(self.leaves);
        if stretches < 2 {
            return rank + 1;
        }
        let leaves = u128::from(self.leaves);
        let count = u128::from(stretches);
        let start = |stretch: u64| (u128::from(stretch) * leaves).div_ceil(count) as u64;
        let chosen = |stretch: u64| self.rng(stretch).u64(start(stretch)..start(stretch + 1));
        let mut stretch = (u128::from(rank) * count / leaves) as u64;
        if rank != chosen(stretch) {
            return rank + 1;
        }
        // A Feistel network permutes the numbers below a power of four, and is applied until one of ours comes out.
        let half = (stretches - 1).ilog2() / 2 + 1;
        let round = |value: u64, round: u64| {
            let high = value >> half;
            let low = value & ((1 << half) - 1);
            low << half | (high ^ self.rng(low << 2 | round).u64(..1 << half))
        };
        loop {
            stretch = (0..4).fold(stretch, round);
            if stretch < stretches {
                return chosen(stretch) + 1;
            }
        }
    }

    /// Returns the same numbers for the same step, whatever was drawn before.
    fn rng(&self, step: u64) -> Rng {
        Rng::with_seed(self.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ step)
    }
}

/// Writes a tree as Newick. Leaves are named `t1`, `t2` and so on from the top, except those that are shuffled. The
/// same recipe gives the same bytes.
pub fn generate(recipe: Recipe, out: &mut dyn Write, progress: &Progress) -> Result<()> {
    let _span = tracing::info_span!("generate", ?recipe).entered();
    progress.begin(Stage::Writing, recipe.leaves);
    let mut writer =
        Writer { recipe, output: Output::new(out), rng: Rng::with_seed(recipe.seed), leaves: 0, progress };
    match recipe.shape {
        Shape::Balanced | Shape::Random | Shape::Star => writer.clade(recipe.leaves)?,
        Shape::Ladder => writer.trunk(recipe.leaves - 1, |_| (0, 1))?,
        Shape::Deep => {
            // Each step's twigs come from its own seed, so that the way back up needs no memory of the way down.
            let twigs = |step: u64| {
                let mut rng = recipe.rng(step);
                let leaves = 1 + (rng.f64().powi(8) * 400.0) as u64;
                if rng.bool() { (leaves, 0) } else { (0, leaves) }
            };
            let mut steps = 0;
            let mut left = recipe.leaves;
            while let Some(rest @ 1..) = left.checked_sub(twigs(steps).0 + twigs(steps).1) {
                steps += 1;
                left = rest;
            }
            writer.trunk(steps, twigs)?;
        }
    }
    writer.output.text(";\n");
    writer.output.finish()
}

struct Writer<'a> {
    recipe: Recipe,
    output: Output<'a>,
    rng: Rng,
    leaves: u64,
    progress: &'a Progress,
}

impl Writer<'_> {
    /// Writes a chain of `steps` nodes. `twigs` gives the leaves before and after the chain at each, and its tip has
    /// the rest.
    fn trunk(&mut self, steps: u64, twigs: impl Fn(u64) -> (u64, u64)) -> Result<()> {
        let mut left = self.recipe.leaves;
        for step in 0..steps {
            let (before, after) = twigs(step);
            left -= before + after;
            self.output.text("(");
            self.output.drain()?;
            if before > 0 {
                self.children(before)?;
                self.output.text(",");
            }
        }
        self.clade(left)?;
        for step in (0..steps).rev() {
            self.length();
            if let after @ 1.. = twigs(step).1 {
                self.output.text(",");
                self.children(after)?;
            }
            self.output.text(")");
        }
        Ok(())
    }

    /// Writes a subtree without its own length. The recursion is as deep as the logarithm of `leaves`.
    fn clade(&mut self, leaves: u64) -> Result<()> {
        if leaves == 1 {
            self.leaves += 1;
            self.output.text("t");
            self.output.integer(self.recipe.number_of(self.leaves - 1));
            self.progress.tick(self.leaves)?;
            return self.output.drain();
        }
        self.output.text("(");
        self.children(leaves)?;
        self.output.text(")");
        Ok(())
    }

    /// Writes siblings that share `leaves` among them.
    fn children(&mut self, leaves: u64) -> Result<()> {
        let mut left = leaves;
        while left > 0 {
            let is_first = left == leaves;
            let size = match self.recipe.shape {
                Shape::Balanced if is_first => leaves.div_ceil(2),
                Shape::Random if is_first => self.rng.u64(1..leaves),
                Shape::Balanced | Shape::Random => left,
                Shape::Deep if self.rng.u8(..6) == 0 => self.rng.u64(1..=left.div_ceil(2)),
                Shape::Star | Shape::Ladder | Shape::Deep => 1,
            };
            self.output.text(if is_first { "" } else { "," });
            self.clade(size)?;
            self.length();
            left -= size;
        }
        Ok(())
    }

    fn length(&mut self) {
        // The numbers are drawn in any case, so that leaving the lengths out does not change the shape.
        let millionths = self.rng.u32(1..1_000_000);
        let is_zero = self.rng.u8(..3) == 0;
        if !self.recipe.has_lengths {
        } else if is_zero && self.recipe.shape == Shape::Deep {
            self.output.text(":0");
        } else {
            self.output.text(":0.");
            self.output.text(&itoa::Buffer::new().format(1_000_000 + millionths)[1..]);
        }
    }
}
