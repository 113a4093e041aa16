//! The cells that are unlike the consensus, the reference genome or a chosen row, as a grid of their residues.

use std::ops::Range;

use concertina_store::{Alignment, Baseline, ChunksBuilder, Fold, Genome, Grid, Packed, Residue, Tiles};

use concertina_import::{Error, Result, Stage, TreeContext};
use concertina_import::{grid_of, in_batches};

/// The differences of a smaller alignment are found again sooner than they are written.
const KEPT_FROM_CELLS: u64 = 1 << 26;
const BANDS_AT_ONCE: u32 = 8;

struct Comparer<'a> {
    alignment: &'a Alignment,
    baseline: Baseline,
    /// The bases of the reference genome, if that is the baseline.
    reference: &'a [u8],
    counts_ambiguous: bool,
    /// For each class of the baseline, it has a bit for each class that differs from it.
    unlike: [u32; 32],
}

/// Returns the grid of the cells that differ from the baseline. Unless `counts_ambiguous`, nothing differs where
/// either side is ambiguous, unknown, or a gap beyond its row's ends.
pub fn differences(context: TreeContext, baseline: Baseline, counts_ambiguous: bool) -> Result<Grid> {
    let _span = tracing::info_span!("differences", ?baseline).entered();
    let alignment = context.tree.alignment()?;
    let key = (baseline, counts_ambiguous);
    let budget = context.budget();
    let shape = alignment.residues.shape();
    if matches!(baseline, Baseline::Row(row) if row >= shape.size()[0] || !alignment.has_sequence(row)?) {
        return Err(Error::Query("that leaf has no sequence to compare with".to_owned()));
    }
    let genome = context.tree.genome().filter(|_| baseline == Baseline::Reference);
    if baseline == Baseline::Reference {
        alignment.summary.check_reference()?;
    }
    let reference = genome.map(Genome::sequence).transpose()?.unwrap_or_default();
    let comparer = Comparer::new(alignment, baseline, reference, counts_ambiguous);
    if alignment.summary.is_implied
        && let Some(grid) =
            alignment.implied_differences(comparer.model(0..shape.size()[1])?, comparer.unlike)?
    {
        return Ok(grid);
    }
    match context.store.kept_differences(context.version, key) {
        Ok(Some(grid)) => return Ok(grid),
        Ok(None) => {}
        Err(error) => tracing::warn!(%error, "the differences are found again"),
    }
    let [bands, strips] = shape.tiles();
    let mut chunks = ChunksBuilder::new(&budget.scratch);
    let mut filled = 0;
    context.progress.begin(Stage::Searching, u64::from(bands) * u64::from(strips));
    let parts = (0..strips).flat_map(|strip| {
        (0..bands)
            .step_by(BANDS_AT_ONCE as usize)
            .map(move |top| (top..bands.min(top + BANDS_AT_ONCE), strip))
    });
    let work = |(bands, strip): &(Range<u32>, u32)| comparer.tiles(bands.clone(), *strip);
    in_batches(parts, (budget.batch_bytes >> 19).max(2), work, |_, (tiles, count)| {
        filled += count;
        tiles.iter().try_for_each(|tile| chunks.push(tile))?;
        context.progress.advance(tiles.len() as u64)
    })?;
    let grid = grid_of(
        Tiles::new(shape, Fold::Scattered { filled }, true, chunks.finish()?),
        &budget,
        context.progress,
    )?;
    // Kept differences go by the alignment alone, and its reference may be replaced.
    if shape.cells() >= KEPT_FROM_CELLS
        && baseline != Baseline::Reference
        && let Err(error) = context.store.keep_differences(context.version, key, &grid)
    {
        tracing::warn!(%error, "the differences will be found again next time");
    }
    Ok(grid)
}

impl<'a> Comparer<'a> {
    fn new(
        alignment: &'a Alignment,
        baseline: Baseline,
        reference: &'a [u8],
        counts_ambiguous: bool,
    ) -> Self {
        let alphabet = alignment.summary.alphabet;
        let all = || (1..32).map(Residue::of_class);
        let differ = |a: Residue, b: Residue| match alphabet.is_definite(a) && alphabet.is_definite(b) {
            true => alphabet.meaning(a) != alphabet.meaning(b),
            false => counts_ambiguous && a != b && a != Residue::NONE,
        };
        let unlike = std::array::from_fn(|class| {
            let others = all().filter(|&other| differ(Residue::of_class(class as u8), other));
            others.fold(0, |bits, other| bits | 1 << other.class())
        });
        Self { alignment, baseline, reference, counts_ambiguous, unlike }
    }

    /// Returns the baseline's class in each of these columns.
    fn model(&self, columns: Range<u32>) -> Result<Vec<u8>> {
        let mut model = match self.baseline {
            Baseline::Row(row) => self.alignment.residues.row(row, columns)?,
            Baseline::Reference => self.reference[columns.start as usize..columns.end as usize].to_vec(),
            _ => self.alignment.consensus.row(0, columns)?,
        };
        Residue::classify(&mut model);
        Ok(model)
    }

    /// Returns the part of some columns in which a row has data, counted from their start.
    fn covered(&self, row: u32, columns: &Range<u32>) -> Result<Range<usize>> {
        let extent = if self.counts_ambiguous { [0, u32::MAX] } else { self.alignment.extent(row)? };
        let [first, end] =
            extent.map(|column| (column.clamp(columns.start, columns.end) - columns.start) as usize);
        Ok(first..end.max(first))
    }

    /// Returns the tiles of differences in some bands of one strip, and how many cells differ.
    fn tiles(&self, bands: Range<u32>, strip: u32) -> Result<(Vec<Packed>, u64)> {
        let residues = &self.alignment.residues;
        let mut cells = Vec::new();
        let mut packed = Vec::new();
        let mut count = 0;
        let [_, columns] = residues.shape().tile_span([0, strip]);
        let model = self.model(columns.clone())?;
        let shared = match self.baseline {
            Baseline::Row(row) => self.covered(row, &columns)?,
            _ => 0..columns.len(),
        };
        for band in bands {
            residues.tiles().read_classes([band, strip], &mut cells)?;
            let mut unlike = vec![0; cells.len()];
            let rows = cells.chunks(columns.len()).zip(unlike.chunks_mut(columns.len()));
            for (row, (classes, unlike)) in residues.shape().tile_span([band, strip])[0].clone().zip(rows) {
                let covered = self.covered(row, &columns)?;
                let end = covered.end.min(shared.end);
                for part in
                    (covered.start.max(shared.start)..end).step_by(32).map(|start| start..end.min(start + 32))
                {
                    if classes[part.clone()] != model[part.clone()] {
                        for at in part {
                            let differs = (self.unlike[usize::from(model[at])] >> classes[at] & 1) as u8;
                            unlike[at] = classes[at] * differs;
                            count += u64::from(differs);
                        }
                    }
                }
            }
            packed.push(Packed::of(&unlike));
        }
        Ok((packed, count))
    }
}
