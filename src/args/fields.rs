//! The arguments of `field`.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use concertina_api::FieldDetails;

use super::RefArg;

#[derive(Args)]
pub struct FieldArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// The field's name
    pub field: String,
}

#[derive(Subcommand)]
pub enum FieldCommand {
    /// List the fields, with their kinds and where they come from
    Ls(RefArg),
    /// Make a field from a part of each leaf's name, or of another field
    Add {
        #[command(flatten)]
        reference: RefArg,
        /// The new field's name
        name: String,
        /// Take the first group of this regular expression in each leaf's name
        #[arg(long, value_name = "REGEX", allow_hyphen_values = true, required_unless_present = "from")]
        from_name: Option<String>,
        /// Take it in the values of a field instead
        #[arg(long, value_names = ["FIELD", "REGEX"], num_args = 2, conflicts_with = "from_name")]
        from: Vec<String>,
    },
    /// Remove a field
    Rm(FieldArgs),
    /// Give a field another name
    Rename {
        #[command(flatten)]
        target: FieldArgs,
        /// Its new name
        name: String,
    },
    /// Read a field's values as another kind
    Type {
        #[command(flatten)]
        target: FieldArgs,
        /// The kind
        #[arg(value_parser = FieldDetails::KINDS)]
        kind: String,
    },
    /// Make a field of each part of a field's values, or of each rank of its lineages. FIELD may be `name`
    Split {
        #[command(flatten)]
        target: FieldArgs,
        /// What stands between the parts [default: the values are lineages]
        #[arg(long, value_name = "SEPARATOR", allow_hyphen_values = true, requires = "into")]
        at: Option<String>,
        /// A name for each part; an empty one leaves its part out
        #[arg(long, value_name = "NAME,...", value_delimiter = ',', requires = "at")]
        into: Vec<String>,
        /// What to put before each rank in the new names
        #[arg(long, value_name = "TEXT", conflicts_with = "at")]
        prefix: Option<String>,
    },
    /// Give a field's values the colours in a table of values and colours
    Colors {
        #[command(flatten)]
        target: FieldArgs,
        /// The table, or - for standard input
        file: PathBuf,
    },
    /// Make damaged fields again from their rules, and run the saved queries again
    Refresh(RefArg),
}
