//! The arguments of `rm`, `compare`, `derive` and `follow`, and the options for trees side by side.

use std::path::PathBuf;

use clap::Args;
use concertina_api::Owner;

use super::{RefArg, Selection, values};

#[derive(Args)]
pub struct RmArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// Remove all versions of the dataset
    #[arg(long)]
    pub all: bool,
}

#[derive(Args)]
pub struct CompareArgs {
    /// A dataset's NAME or NAME@3, or a tree file, which is added if it is new
    #[arg(value_name = "REF")]
    pub a: PathBuf,
    /// The same for the second tree
    #[arg(value_name = "REF")]
    pub b: PathBuf,
    /// Write a row for each node of the first tree: id, best, similarity. - is standard output
    #[arg(long, value_name = "OUT.tsv", value_parser = values::text_file)]
    pub nodes: Option<PathBuf>,
    /// How many of the largest changes to list
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u8).range(..=100))]
    pub changes: u8,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("how").required(true))]
pub struct DeriveArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// Root on the branch above this node; repeated, on the branch that parts them all from the other leaves
    #[arg(long, group = "how", value_name = "NAME", allow_hyphen_values = true)]
    pub reroot: Vec<String>,
    /// Root on the branch that parts the selection's leaves from all others
    #[arg(long, group = "how")]
    pub outgroup: bool,
    /// Root halfway between the two leaves that are furthest apart
    #[arg(long, group = "how")]
    pub midpoint: bool,
    /// Take away a root that has two children
    #[arg(long, group = "how")]
    pub unroot: bool,
    /// Reverse the order of the selected node's children
    #[arg(long, group = "how")]
    pub rotate: bool,
    /// Remove the branches whose support is below this
    #[arg(long, group = "how", value_name = "X", value_parser = values::not_negative)]
    pub collapse_below: Option<f64>,
    /// Take the branch lengths from a field, such as num_date or div
    #[arg(long, group = "how", value_name = "FIELD")]
    pub lengths: Option<String>,
    /// Name each leaf by a field; it keeps its old name as the field original_name
    #[arg(long, group = "how", value_name = "FIELD")]
    pub rename: Option<String>,
    /// Order all children by size, the smallest first
    #[arg(long, group = "how")]
    pub ladderize: bool,
    /// With --ladderize: the largest first
    #[arg(long, conflicts_with_all = ["reroot", "outgroup", "midpoint", "unroot", "rotate", "collapse_below", "lengths", "rename", "order_like", "keep", "drop"])]
    pub reverse: bool,
    /// Order all children as their leaves lie in another tree
    #[arg(long, group = "how", value_name = "REF")]
    pub order_like: Option<String>,
    /// Keep only the selection's leaves
    #[arg(long, group = "how")]
    pub keep: bool,
    /// Drop the selection's leaves
    #[arg(long, group = "how")]
    pub drop: bool,
    /// The dataset that gains the version [default: the same]
    #[arg(long)]
    pub name: Option<String>,
    #[command(flatten)]
    pub owners: OwnersArg,
    #[command(flatten)]
    pub selection: Selection,
}

#[derive(Args)]
pub struct OwnersArg {
    /// What a field describes, where its name does not tell: node, branch or clade. `name` stands for the names of inner nodes
    #[arg(long = "owner", value_name = "FIELD=OWNER", value_parser = values::owner)]
    pub owners: Vec<(String, Owner)>,
}

#[derive(Args)]
pub struct FollowArgs {
    /// The version that has them: NAME or NAME@3
    pub from: String,
    /// The version that gains them, of any dataset
    pub to: String,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Several trees")]
pub struct BesideOptions {
    /// Turn every second tree around, so that their leaves face each other
    #[arg(long)]
    pub facing: bool,
    /// Mark only the clades whose similarity is below this [default: 1]
    #[arg(long, value_name = "SIMILARITY", value_parser = values::similarity)]
    pub threshold: Option<f64>,
    /// Stretch each tree by itself
    #[arg(long)]
    pub unlinked: bool,
}
