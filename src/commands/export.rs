//! `export` and `generate`.

use anyhow::Result;
use concertina_api::{Attributes, ExportFormat, ExportRequest, GenerateRequest, Library, Shape};

use crate::args::{ExportArgs, GenerateArgs, Globals, OutputFormat, ShapeName, wrong_usage};

const DEFAULT_COLUMNS: u64 = 30_000;

pub fn export(library: &Library, globals: &Globals, args: &ExportArgs) -> Result<()> {
    let dataset = library.dataset(&args.reference.text)?;
    let mut request = ExportRequest::default();
    request.format = args.format.map(|format| match format {
        OutputFormat::Newick => ExportFormat::Newick,
        OutputFormat::Nexus => ExportFormat::Nexus,
        OutputFormat::Fasta => ExportFormat::Fasta,
        OutputFormat::Tsv => ExportFormat::Tsv,
        OutputFormat::Csv => ExportFormat::Csv,
        OutputFormat::Phylip => ExportFormat::Phylip,
        OutputFormat::Auspice => ExportFormat::Auspice,
        OutputFormat::Vcf => ExportFormat::Vcf,
        OutputFormat::Names => ExportFormat::Names,
    });
    request.attributes = match args {
        ExportArgs { fields: true, .. } => Attributes::WithTables,
        ExportArgs { plain: true, .. } => Attributes::None,
        _ => Attributes::AsRead,
    };
    request.selection = args.selection.selectors();
    request.most_gaps = args.max_gaps;
    request.least_conservation = args.min_conservation;
    request.gene.clone_from(&args.gene);
    request.translates = args.translate;
    request.has_only_leaves = args.leaves;
    request.table_columns.clone_from(&args.select);
    request.owners.clone_from(&args.owners.owners);
    request.columns.clone_from(&args.columns.columns);
    args.output.write(globals, |to, job| dataset.export(&request, to, job))
}

pub fn generate(globals: &Globals, args: &GenerateArgs) -> Result<()> {
    let mut request = GenerateRequest::new(args.leaves);
    request.seed = args.seed;
    request.has_lengths = !args.no_lengths;
    request.shuffled = args.shuffle;
    let shape = match args.shape {
        ShapeName::Genomes => {
            let columns = args.columns.unwrap_or(DEFAULT_COLUMNS);
            return args
                .output
                .write(globals, |to, job| request.write_genomes(columns, args.protein, to, job));
        }
        _ if args.columns.is_some() || args.protein => {
            wrong_usage("--columns and --protein go with `generate genomes`")
        }
        ShapeName::Balanced => Shape::Balanced,
        ShapeName::Star => Shape::Star,
        ShapeName::Ladder => Shape::Ladder,
        ShapeName::Random => Shape::Random,
        ShapeName::Deep => Shape::Deep,
    };
    args.output.write(globals, |to, job| request.write_tree(shape, to, job))
}
