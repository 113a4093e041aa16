//! Cuts rows into tiles, a band at a time.

use concertina_store::{ArrayBuilder, ChunksBuilder, Fold, GridShape, Packed, Tiles};

use super::in_batches;
use crate::Result;
use concertina_sort::MemoryBudget;

pub(crate) struct TileWriter {
    budget: MemoryBudget,
    /// The rows that have not been cut yet.
    band: ArrayBuilder<u8>,
    rows: u32,
    /// The number of columns, which is known once the first row has ended.
    columns: u32,
    chunks: ChunksBuilder,
}

impl TileWriter {
    pub fn new(budget: &MemoryBudget) -> Self {
        let band = budget.large_array();
        let chunks = ChunksBuilder::new(&budget.scratch);
        Self { budget: budget.clone(), band, rows: 0, columns: 0, chunks }
    }

    #[inline]
    pub fn extend(&mut self, cells: &[u8]) -> Result<()> {
        Ok(self.band.extend(cells)?)
    }

    pub fn end_row(&mut self) -> Result<()> {
        if self.rows == 0 {
            self.columns = self.band.pushed() as u32;
        }
        self.rows += 1;
        let band_rows = GridShape::new(u32::MAX, self.columns).tile_span([0, 0])[0].end;
        if self.rows.is_multiple_of(band_rows) { self.cut() } else { Ok(()) }
    }

    /// Cuts the waiting rows into tiles. From the first full band on, tiles have their final shape however many rows
    /// follow.
    fn cut(&mut self) -> Result<()> {
        let shape = GridShape::new(self.rows, self.columns);
        let next = self.budget.large_array();
        let next = next.expecting(self.band.pushed());
        let band = std::mem::replace(&mut self.band, next).finish()?;
        let pack = |&strip: &u32| {
            let [_, columns] = shape.tile_span([0, strip]);
            let rows = band.chunks(self.columns as usize);
            let parts: Vec<_> = rows.map(|row| &row[columns.start as usize..columns.end as usize]).collect();
            Ok(Packed::of(&parts.concat()))
        };
        let strips = if band.is_empty() { 0 } else { shape.tiles()[1] };
        in_batches(0..strips, (self.budget.batch_bytes >> 17).max(4), pack, |_, tile| {
            Ok(self.chunks.push(&tile)?)
        })
    }

    pub fn finish(mut self, fold: Fold) -> Result<Tiles> {
        self.cut()?;
        Ok(Tiles::new(GridShape::new(self.rows, self.columns), fold, false, self.chunks.finish()?))
    }
}
