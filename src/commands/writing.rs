//! `export` and `generate`.

use std::path::Path;

use anyhow::{Result, ensure};
use concertina_ingest::{ExportFormat, Genomes, NEXUS_ENDINGS, Recipe, Shape};
use concertina_store::Store;

use super::dataset::Dataset;
use crate::args::values::has_ending;
use crate::args::{ExportArgs, GenerateArgs, Globals, OutputFormat, Selection, ShapeName, wrong_usage};

const DEFAULT_COLUMNS: u64 = 30_000;

fn format_by_ending(path: &Path) -> Option<OutputFormat> {
    let plain = if has_ending(path, "gz") { path.with_extension("") } else { path.to_owned() };
    match plain.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "tsv" => Some(OutputFormat::Tsv),
        "fasta" | "fas" | "fa" | "fna" | "faa" | "afa" => Some(OutputFormat::Fasta),
        "nwk" | "newick" => Some(OutputFormat::Newick),
        other => NEXUS_ENDINGS.contains(&other).then_some(OutputFormat::Nexus),
    }
}

pub fn export(store: &Store, globals: &Globals, args: &ExportArgs) -> Result<()> {
    let (dataset, mut columns) = (Dataset::open(store, globals, &args.reference)?, args.columns.ranges());
    let usual = if dataset.version.is_alignment() || !columns.is_empty() {
        OutputFormat::Fasta
    } else {
        OutputFormat::Newick
    };
    let format = args.format.or(args.output.file().and_then(format_by_ending)).unwrap_or(usual);
    if !matches!(format, OutputFormat::Fasta | OutputFormat::Nexus) && !columns.is_empty() {
        wrong_usage("--columns goes with FASTA or Nexus");
    }
    if format != OutputFormat::Newick && (args.fields || args.plain) {
        wrong_usage("--fields and --plain go with Newick");
    }
    let mut nodes =
        (args.selection != Selection::default()).then(|| dataset.select(&args.selection)).transpose()?;
    // A set of cells alone gives their columns too.
    if let ([name], OutputFormat::Fasta, true) = (&args.selection.set[..], format, columns.is_empty())
        && let set = dataset.annotations()?.set(name)?
        && set.nodes.is_empty()
    {
        columns = set.cells.columns();
        nodes.take_if(|nodes| nodes.is_empty() && !columns.is_empty());
    }
    ensure!(nodes.as_ref().is_none_or(|nodes| !nodes.is_empty()), "the selection holds no node");
    args.output.stream(globals.json, |out, progress| {
        let format = match format {
            OutputFormat::Fasta => {
                return dataset.bench(progress).export_fasta(nodes.as_ref(), &columns, out);
            }
            OutputFormat::Nexus => {
                return dataset.bench(progress).export_nexus(nodes.as_ref(), &columns, out);
            }
            OutputFormat::Newick if args.fields => ExportFormat::NewickWithFields,
            OutputFormat::Newick if args.plain => ExportFormat::PlainNewick,
            OutputFormat::Newick => ExportFormat::Newick,
            OutputFormat::Tsv => ExportFormat::Tsv,
            OutputFormat::Names => ExportFormat::Names,
        };
        concertina_ingest::export(&dataset.tree, nodes.as_ref(), format, out, progress)
    })
}

pub fn generate(globals: &Globals, args: &GenerateArgs) -> Result<()> {
    let shape = match args.shape {
        ShapeName::Balanced | ShapeName::Genomes => Shape::Balanced,
        ShapeName::Star => Shape::Star,
        ShapeName::Ladder => Shape::Ladder,
        ShapeName::Random => Shape::Random,
        ShapeName::Deep => Shape::Deep,
    };
    let mut recipe = Recipe::new(shape, args.leaves);
    (recipe.seed, recipe.has_lengths, recipe.shuffled) = (args.seed, !args.no_lengths, args.shuffle);
    if let ShapeName::Genomes = args.shape {
        let mut genomes = Genomes::new(recipe, args.columns.unwrap_or(DEFAULT_COLUMNS));
        genomes.is_protein = args.protein;
        return args.output.stream(globals.json, |out, progress| {
            concertina_ingest::generate_genomes(genomes, out, progress)
        });
    }
    if args.columns.is_some() || args.protein {
        wrong_usage("--columns and --protein go with `generate genomes`");
    }
    args.output.stream(globals.json, |out, progress| concertina_ingest::generate(recipe, out, progress))
}
