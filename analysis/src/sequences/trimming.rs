//! Chooses the columns of an alignment by their gaps and their conservation among some rows.

use std::ops::Range;

use concertina_import::{Result, Stage, TreeContext};
use concertina_store::{NodeSet, Residue, RowSet};

/// What a column must be like to be kept. Both are shares of the rows that have a sequence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColumnLimits {
    /// At most this share has a gap.
    pub most_gaps: f64,
    /// At least this share has the commonest definite residue.
    pub least_conservation: f64,
}

/// Returns those of the `columns` that keep the limits among the leaves of `nodes`. `None` and an empty list stand for all.
pub fn columns_within(
    context: TreeContext,
    nodes: Option<&NodeSet>,
    columns: &[Range<u32>],
    limits: ColumnLimits,
) -> Result<Vec<Range<u32>>> {
    let tree = context.tree;
    let alignment = tree.alignment()?;
    alignment.summary.check_columns(columns)?;
    let rows = nodes.map(|nodes| RowSet::of_nodes(tree, nodes)).transpose()?;
    let rows = rows.unwrap_or_else(|| RowSet::of_range(0..tree.summary().leaves));
    let sequences = alignment.sequences_among(&rows)? as f64;
    let alphabet = alignment.summary.alphabet;
    let is_letter =
        |class: &u8| *class != Residue::GAP.class() && alphabet.is_definite(Residue::of_class(*class));
    let letters = Vec::from_iter((1..32).filter(is_letter));
    let tiles = alignment.residues.tiles();
    let [bands, strips] = tiles.shape().tiles();
    let mut kept: Vec<Range<u32>> = Vec::new();
    let mut cells = Vec::new();
    context.progress.begin(Stage::Counting, strips.into());
    for strip in 0..strips {
        let [_, span] = tiles.shape().tile_span([0, strip]);
        let mut counts = vec![[0u32; 32]; span.len()];
        for band in 0..bands {
            let [band_rows, _] = tiles.shape().tile_span([band, strip]);
            if rows.count(band_rows.clone()) > 0 {
                context.progress.check()?;
                tiles.read_classes([band, strip], &mut cells)?;
                for (_, classes) in
                    band_rows.zip(cells.chunks(span.len())).filter(|&(row, _)| rows.count(row..row + 1) > 0)
                {
                    counts
                        .iter_mut()
                        .zip(classes)
                        .for_each(|(counts, &class)| counts[usize::from(class)] += 1);
                }
            }
        }
        for (column, counts) in span.zip(counts) {
            let share = |class: u8| f64::from(counts[usize::from(class)]) / sequences;
            let fits = share(Residue::GAP.class()) <= limits.most_gaps
                && letters.iter().map(|&class| share(class)).fold(0.0, f64::max) >= limits.least_conservation
                && (columns.is_empty() || columns.iter().any(|range| range.contains(&column)));
            match kept.last_mut() {
                _ if !fits => {}
                Some(last) if last.end == column => last.end += 1,
                _ => kept.push(column..column + 1),
            }
        }
        context.progress.advance(1)?;
    }
    Ok(kept)
}
