//! The arguments of `count`, `monophyly`, `nearest`, `distance` and `mutations`.

use clap::Args;

use super::{RefArg, Selection, values};

#[derive(Args)]
pub struct CountArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// Group by this field, or by a site as in site:241. A date also takes FIELD:year, :month or :week (repeatable)
    #[arg(long, value_name = "FIELD")]
    pub by: Vec<String>,
    #[command(flatten)]
    pub selection: Selection,
}

#[derive(Args)]
pub struct MonophylyArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// The field whose values are tested
    #[arg(long, value_name = "FIELD")]
    pub by: String,
}

#[derive(Args)]
pub struct NearestArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// The leaf to start from
    pub name: String,
    /// How many leaves to list [default: 10, or all with --within]
    #[arg(short = 'k', value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub count: Option<u32>,
    /// List only the leaves at most this far away
    #[arg(long, value_name = "D", value_parser = values::not_negative)]
    pub within: Option<f64>,
}

#[derive(Args)]
pub struct DistanceArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// The name of a leaf or an inner node
    #[arg(value_name = "NAME")]
    pub from: String,
    /// The name of another
    #[arg(value_name = "NAME")]
    pub to: String,
}

#[derive(Args)]
pub struct MutationsArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// List the changes of amino acids, and not of nucleotides
    #[arg(long)]
    pub amino: bool,
    /// List those from the root down to this node, in that order
    #[arg(long, value_name = "NAME")]
    pub path: Option<String>,
    #[command(flatten)]
    pub selection: Selection,
}
