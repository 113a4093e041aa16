//! The arguments of `export`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::{ColumnsArg, OwnersArg, RefArg, Selection, values};

#[derive(Args)]
pub struct ExportArgs {
    #[command(flatten)]
    pub reference: RefArg,
    #[command(flatten)]
    pub output: OutputArg,
    /// What to write [default: by the file's ending, or else newick for a tree and fasta for an alignment]
    #[arg(long, ignore_case = true)]
    pub format: Option<OutputFormat>,
    /// Newick with the fields of joined tables as attributes too
    #[arg(long)]
    pub fields: bool,
    /// Newick with only names, lengths and supports, for programs that cannot read attributes
    #[arg(long, conflicts_with = "fields")]
    pub plain: bool,
    /// A table with rows only for the leaves
    #[arg(long)]
    pub leaves: bool,
    /// A table with these columns: fields, parent, the built-in values and sites of queries, set:NAME and note
    #[arg(long, value_name = "FIELD,...", value_delimiter = ',')]
    pub select: Vec<String>,
    /// Only the columns in which at most this share of the rows has a gap, from 0 to 1
    #[arg(long, value_name = "SHARE", value_parser = values::similarity)]
    pub max_gaps: Option<f64>,
    /// Only the columns in which at least this share of the rows has the commonest residue
    #[arg(long, value_name = "SHARE", value_parser = values::similarity)]
    pub min_conservation: Option<f64>,
    /// Only this gene of the reference genome, in the order of reading
    #[arg(long, value_name = "NAME")]
    pub gene: Option<String>,
    /// Write the codons as amino acids
    #[arg(long)]
    pub translate: bool,
    #[command(flatten)]
    pub owners: OwnersArg,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub columns: ColumnsArg,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum OutputFormat {
    Newick,
    /// With all fields, and the sequences if there are any
    Nexus,
    Fasta,
    Tsv,
    Csv,
    /// Relaxed and sequential
    Phylip,
    /// The JSON of Nextstrain's viewer, version 2
    Auspice,
    /// The sites at which the leaves differ from the reference
    Vcf,
    /// The leaves' names, one a line
    Names,
}

#[derive(Args)]
pub struct OutputArg {
    /// The file to write, compressed if it ends in .gz [default: standard output]
    #[arg(short = 'o', long = "output", value_name = "OUT", value_parser = values::text_file)]
    pub path: Option<PathBuf>,
}
