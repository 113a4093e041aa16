//! The view options for alignments.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use concertina_scene::{Layer, Request, Scheme, View};
use concertina_store::Baseline;

use super::dataset::Dataset;
use crate::args::SequenceOptions;
use crate::terminal::say;

/// A name comes before a number.
fn row_named(Dataset { version, tree, .. }: &Dataset, text: &str) -> Result<u32> {
    for &id in tree.nodes_named(text)? {
        if let (rank, true) = tree.leaves_before(id)? {
            return Ok(rank.0);
        }
    }
    let number = text.parse().ok().filter(|number| (1..=version.summary.leaves).contains(number));
    Ok(number
        .with_context(|| format!("{} has no row with the name or number {text:?}", version.reference()))?
        - 1)
}

impl SequenceOptions {
    /// All but the stretch.
    pub fn apply_to(&self, view: &mut View, dataset: &Dataset) -> Result<()> {
        let summary =
            self.need_sequences().then(|| dataset.tree.alignment()).transpose()?.map(|own| own.summary);
        let Some(sequences) = &mut view.sequences else { return Ok(()) };
        let Some(summary) = summary else {
            sequences.is_shown &= !self.no_sequences || dataset.version.is_alignment();
            return Ok(());
        };
        summary.check_columns(&self.columns)?;
        (sequences.is_shown, sequences.scheme) = (true, self.scheme.unwrap_or(sequences.scheme));
        let suited = Scheme::all_for(summary.alphabet);
        let names: Vec<_> = suited.iter().map(|scheme| scheme.name()).collect();
        ensure!(
            suited.contains(&sequences.scheme),
            "the schemes for {} are {}",
            summary.alphabet.name(),
            names.join(", ")
        );
        if self.differences || self.ambiguous || self.reference.is_some() {
            let row = self.reference.as_ref().map(|text| row_named(dataset, text)).transpose()?;
            sequences.differences = Some(row.map_or(Baseline::Consensus, Baseline::Row));
            sequences.counts_ambiguous = self.ambiguous;
        }
        Ok(())
    }

    /// Adds the motif's hits on top, and beneath the marks those of the alignment by itself, then the differences.
    pub fn add_layers(&self, request: &mut Request, dataset: &Dataset) -> Result<()> {
        let (tree, theme) = (&dataset.tree, request.canvas.theme);
        let Some(sequences) = request.view.shown_sequences() else { return Ok(()) };
        dataset.work(|bench, _| {
            for set in bench.source_sets(None)?.sets {
                Layer::of_set(&bench.adopt(&set)?).add_to(&mut request.layers, tree)?;
            }
            if let Some(motif) = &self.motif {
                let hits = bench.find_motif(motif)?;
                if hits.count == 0 {
                    say("warning", format_args!("no sequence has the motif {motif}"));
                }
                request.layers.insert(0, Layer::new(motif, theme.hit(), hits.leaves).with_hits(hits.grid));
            }
            if let Some(baseline) = sequences.differences {
                let grid = Arc::new(bench.differences(baseline, sequences.counts_ambiguous)?);
                request.layers.push(Layer::of_differences(tree, baseline, grid, theme)?);
            }
            Ok(())
        })
    }
}
