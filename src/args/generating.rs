//! The arguments of `generate`.

use clap::{Args, ValueEnum};

use super::{OutputArg, values};

#[derive(Args)]
pub struct GenerateArgs {
    /// What to make
    pub shape: ShapeName,
    /// How many leaves or rows, such as 5000, 100k or 10M
    #[arg(short = 'n', long, visible_alias = "rows", value_name = "COUNT", default_value = "1000", value_parser = values::count)]
    pub leaves: u64,
    /// The same seed gives the same output
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    /// Leave out branch lengths
    #[arg(long)]
    pub no_lengths: bool,
    /// Let so many of the leaves trade places, for a tree to compare the plain one with
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = values::percent)]
    pub shuffle: f64,
    /// For genomes: how many columns [default: 30k]
    #[arg(long, value_name = "COUNT", value_parser = values::count)]
    pub columns: Option<u64>,
    /// For genomes: amino acids instead of DNA
    #[arg(long)]
    pub protein: bool,
    #[command(flatten)]
    pub output: OutputArg,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ShapeName {
    /// Every clade splits in halves
    Balanced,
    /// Every leaf is a child of the root
    Star,
    /// As deep as it has leaves
    Ladder,
    /// Binary, by the Yule model
    Random,
    /// Like an outbreak: a long trunk with polytomies
    Deep,
    /// No tree, but aligned FASTA: genomes that descend along the balanced tree
    #[value(alias = "alignment")]
    Genomes,
}
