//! Completes an alignment from its tiles: the aggregates, and each column's consensus, variation and emptiness.

use std::ops::Range;

use concertina_store::{
    Alignment, AlignmentParts, AlignmentSummary, Alphabet, Fold, Residue, Staging, Tiles,
};

use super::{TileWriter, aggregate, grid_of};
use crate::{Progress, Result};
use concertina_sort::MemoryBudget;

/// The alphabet is told from at most so many tiles, spread evenly.
const SAMPLED_TILES: u64 = 64;

/// What an attached alignment has from its source.
pub(crate) struct Origin<'a> {
    pub alphabet: Alphabet,
    pub source_rows: &'a [u32],
    pub unplaced: u32,
}

pub(crate) fn write_alignment(
    staging: &Staging,
    tiles: Tiles,
    (extents, has_digits): (&[[u32; 2]], bool),
    origin: Option<Origin>,
    budget: &MemoryBudget,
    progress: &Progress,
) -> Result<AlignmentSummary> {
    let alphabet =
        origin.as_ref().map_or_else(|| guess_alphabet(&tiles, has_digits), |origin| Ok(origin.alphabet))?;
    let shape = tiles.shape();
    let source_rows = origin.as_ref().map_or(&[][..], |origin| origin.source_rows);
    let sequences =
        (extents.len() - source_rows.iter().filter(|&&row| row == Alignment::NO_ROW).count()) as u32;
    let mut counts = <[Vec<u32>; 32]>::default();
    let mut consensus = TileWriter::new(budget);
    let mut variation = TileWriter::new(budget);
    let mut emptiness = TileWriter::new(budget);
    let mut absent = TileWriter::new(budget);
    let residues = aggregate(tiles, budget, progress, |at, region| {
        for (class, more) in &region.column_counts {
            let counts = &mut counts[usize::from(*class)];
            counts.resize(more.len(), 0);
            counts.iter_mut().zip(more).for_each(|(count, &more)| *count += u32::from(more));
        }
        if at[0] + 1 == shape.regions()[0] {
            let [_, columns] = shape.region_span(at);
            let letters = counts.iter().enumerate().filter(|(class, _)| {
                ![Residue::NONE, Residue::GAP].contains(&Residue::of_class(*class as u8))
            });
            let occupied = |column: usize| letters.clone().filter_map(|(_, counts)| counts.get(column)).sum();
            let empty = (0..columns.len()).map(|column| Alignment::step_of_lack(occupied(column), sequences));
            emptiness.extend(&Vec::from_iter(empty))?;
            let [letters, steps] =
                profile(std::mem::take(&mut counts), columns, (extents, sequences), alphabet);
            consensus.extend(&letters)?;
            variation.extend(&steps)?;
        }
        Ok(())
    })?;
    for row in 0..extents.len() {
        absent.extend(&[(source_rows.get(row) == Some(&Alignment::NO_ROW)).into()])?;
        absent.end_row()?;
    }
    consensus.end_row()?;
    variation.end_row()?;
    emptiness.end_row()?;
    let grid = |tile_writer: TileWriter, fold: Fold| grid_of(tile_writer.finish(fold)?, budget, progress);
    let consensus = &grid(consensus, Fold::Residues)?;
    let variation = &grid(variation, Fold::Greatest)?;
    let emptiness = &grid(emptiness, Fold::Greatest)?;
    let absent = &grid(absent, Fold::Greatest)?;
    let parts =
        AlignmentParts { residues: &residues, consensus, variation, emptiness, absent, extents, source_rows };
    Ok(parts.write(staging, (alphabet, has_digits), origin.map(|origin| origin.unplaced))?)
}

fn guess_alphabet(tiles: &Tiles, has_digits: bool) -> Result<Alphabet> {
    let [bands, strips] = tiles.shape().tiles().map(u64::from);
    let mut counts = [0; 32];
    let mut cells = Vec::new();
    let sampled = (bands * strips).min(SAMPLED_TILES);
    for index in (0..sampled).map(|step| step * (bands * strips) / sampled) {
        tiles.read([(index % bands) as u32, (index / bands) as u32], &mut cells)?;
        cells.retain(u8::is_ascii_alphabetic);
        cells.iter().for_each(|&cell| counts[usize::from(Residue::of(cell).class())] += 1);
    }
    Ok(Alphabet::guess(&counts, has_digits))
}

/// Returns the consensus and the variation of some columns. Ambiguous residues, and gaps beyond a row's ends, have no
/// vote on the consensus unless a column has nothing else. The variation is the share of all `sequences` that lack the
/// commonest letter, so a column that few rows cover is not conserved.
fn profile(
    mut counts: [Vec<u32>; 32],
    columns: Range<u32>,
    (extents, sequences): (&[[u32; 2]], u32),
    alphabet: Alphabet,
) -> [Vec<u8>; 2] {
    let width = columns.len();
    let gap = usize::from(Residue::GAP.class());
    let mut steps = vec![0i64; width + 1];
    let mut covering = 0;
    for extent in extents {
        let [first, end] =
            extent.map(|column| (column.clamp(columns.start, columns.end) - columns.start) as usize);
        steps[first] += 1;
        steps[end] -= 1;
    }
    for (gaps, step) in counts[gap].iter_mut().zip(steps) {
        covering += step;
        *gaps = gaps.saturating_sub((extents.len() as i64 - covering) as u32);
    }

    let mut letters = vec![b'-'; width];
    let mut most = vec![0u32; width];
    let mut most_of_a_letter = vec![0u32; width];
    let mut votes = vec![0u32; width];
    for is_definite in [false, true] {
        most.fill(0);
        for (residue, counts) in (0..).map(Residue::of_class).zip(&counts) {
            let counts = if alphabet.is_definite(residue) == is_definite { &counts[..] } else { &[] };
            for (column, &count) in counts.iter().enumerate() {
                if count > most[column] {
                    most[column] = count;
                    letters[column] = alphabet.letter(residue) as u8;
                }
                if is_definite {
                    votes[column] += count;
                    let letter_count = if residue == Residue::GAP { 0 } else { count };
                    most_of_a_letter[column] = letter_count.max(most_of_a_letter[column]);
                }
            }
        }
    }
    let step =
        |(&most, &votes): (&u32, &u32)| if votes == 0 { 0 } else { Alignment::step_of_lack(most, sequences) };
    [letters, most_of_a_letter.iter().zip(&votes).map(step).collect()]
}
