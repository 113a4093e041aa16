//! The arguments that only an alignment has a use for.

use std::ops::Range;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use concertina_api::{Alphabet, Scheme};

fn columns(text: &str) -> Result<Range<u32>, String> {
    concertina_api::text::parse_columns(text)
        .ok_or_else(|| "give a column, counted from 1, or a range such as 10-20".to_owned())
}

fn scheme() -> impl TypedValueParser<Value = Scheme> {
    let all = || {
        [Alphabet::Dna, Alphabet::Protein, Alphabet::Standard].into_iter().flat_map(Scheme::all_for).copied()
    };
    let named = move |name: String| all().find(|scheme| scheme.name() == name).ok_or("no such scheme");
    PossibleValuesParser::new(all().map(Scheme::name)).try_map(named)
}

#[derive(Args)]
#[command(next_help_heading = None)]
pub struct ColumnsArg {
    /// Only these columns of the alignment, such as 10-20 or 7,99; of all rows unless some are selected
    #[arg(long, value_name = "RANGE", value_parser = columns, value_delimiter = ',')]
    pub columns: Vec<Range<u32>>,
}

#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Alignments")]
pub struct SequenceOptions {
    /// Show the cells that are unlike the consensus
    #[arg(long)]
    pub differences: bool,
    /// Show those unlike this row instead: a name, or a number from 1
    #[arg(long, value_name = "ROW", allow_hyphen_values = true)]
    pub reference: Option<String>,
    /// Count ambiguous and missing residues as differences too
    #[arg(long)]
    pub ambiguous: bool,
    /// Show where a motif lies; it may have IUPAC codes
    #[arg(long, value_name = "SEQ")]
    pub motif: Option<String>,
    /// Stretch until these columns can be read, such as 10-20 or 7,99
    #[arg(long, value_name = "RANGE", value_parser = columns, value_delimiter = ',')]
    pub columns: Vec<Range<u32>>,
    /// The colours of the residues [default: nucleotide or clustal]
    #[arg(long, value_parser = scheme())]
    pub scheme: Option<Scheme>,
    /// Show a tree without its alignment
    #[arg(long, conflicts_with_all = ["differences", "reference", "ambiguous", "motif", "columns", "scheme"])]
    pub no_sequences: bool,
}
