//! Cuts the rows of an alignment into tiles, and counts the residues in them.
//!
//! Each job holds a few tiles or one band at a time, and a band that is too large for the heap lies in a file.

mod profile;
mod rows;
mod tile_writer;

use concertina_store::parallel::map_in_parallel;
use concertina_store::{AlignmentSummary, ArrayBuilder, ChunksBuilder, Grid, Region, Staging, Tiles};

use crate::{Progress, Result, Stage};
use concertina_sort::MemoryBudget;
pub(crate) use profile::{Origin, write_alignment};
pub use rows::each_row;
pub(crate) use tile_writer::TileWriter;

/// Where a reader puts the residues of an alignment, row by row.
pub(crate) struct Sequences {
    tile_writer: TileWriter,
    extents: ArrayBuilder<[u32; 2]>,
    /// The first and the end column of the residues in the row that is being read.
    extent: Option<[u32; 2]>,
    done: u32,
    /// The reader sets this once it has seen a digit among the residues.
    pub has_digits: bool,
}

impl Sequences {
    pub fn new(budget: &MemoryBudget) -> Self {
        Self {
            tile_writer: TileWriter::new(budget),
            extents: budget.array(),
            extent: None,
            done: 0,
            has_digits: false,
        }
    }

    /// Adds residues to the current row, which may come in any number of parts. The caller makes sure that all rows
    /// are equally long.
    pub fn extend(&mut self, residues: &[u8]) -> Result<()> {
        let is_residue = |&byte: &u8| !matches!(byte, b'-' | b'.' | b'~' | b'!');
        if let Some(last) = residues.iter().rposition(is_residue) {
            let first = || self.done + residues.iter().position(is_residue).unwrap_or(last) as u32;
            self.extent =
                Some([self.extent.map_or_else(first, |[first, _]| first), self.done + last as u32 + 1]);
        }
        self.done += residues.len() as u32;
        self.tile_writer.extend(residues)
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.extents.push(self.extent.take().unwrap_or_default())?;
        self.done = 0;
        self.tile_writer.end_row()
    }

    pub fn write(
        self,
        staging: &Staging,
        budget: &MemoryBudget,
        progress: &Progress,
    ) -> Result<AlignmentSummary> {
        let tiles = self.tile_writer.finish(concertina_store::Fold::Residues)?;
        write_alignment(staging, tiles, (&self.extents.finish()?, self.has_digits), None, budget, progress)
    }
}

/// Works on a few items at a time, and hands on the results in order.
pub fn in_batches<I: Sync, T: Send>(
    mut items: impl Iterator<Item = I>,
    batch: usize,
    work: impl Fn(&I) -> Result<T> + Sync,
    mut take: impl FnMut(&I, T) -> Result<()>,
) -> Result<()> {
    loop {
        let items: Vec<_> = items.by_ref().take(batch).collect();
        if items.is_empty() {
            return Ok(());
        }
        items
            .iter()
            .zip(map_in_parallel(&items, &work))
            .try_for_each(|(item, result)| take(item, result?))?;
    }
}

/// Counts the stored blocks. `see` is shown each region, strip by strip and from the top.
fn aggregate(
    tiles: Tiles,
    budget: &MemoryBudget,
    progress: &Progress,
    mut see: impl FnMut([u32; 2], &Region) -> Result<()>,
) -> Result<Grid> {
    let _span = tracing::info_span!("aggregate").entered();
    let [bands, strips] = tiles.shape().regions();
    let mut coarse = ChunksBuilder::new(&budget.scratch);
    progress.begin(Stage::Counting, u64::from(bands) * u64::from(strips));
    let regions = (0..strips).flat_map(|strip| (0..bands).map(move |band| [band, strip]));
    let take = |&at: &[u32; 2], region: Region| {
        region.add_to(&mut coarse)?;
        see(at, &region)?;
        progress.advance(1)
    };
    in_batches(regions, (budget.batch_bytes >> 19).max(1), |&at| Ok(tiles.summarize(at)?), take)?;
    Ok(Grid::new(tiles, coarse.finish()?))
}

/// Counts the aggregates of some tiles, which makes them a grid.
pub fn grid_of(tiles: Tiles, budget: &MemoryBudget, progress: &Progress) -> Result<Grid> {
    aggregate(tiles, budget, progress, |_, _| Ok(()))
}
