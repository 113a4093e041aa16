//! Writes the rows of an alignment again, in the order of a tree's leaves.

use concertina_store::{
    Alignment, ChunksBuilder, Fold, GridShape, Join, NewAttachment, Packed, RowSet, Tiles, Tree, Version,
};

use super::matching::Matched;
use crate::build::alignment::{Origin, each_row, in_batches, write_alignment};
use crate::{Result, Stage, TreeContext};

impl TreeContext<'_> {
    /// Returns `None` if no row has a leaf.
    pub(super) fn write_attachment(
        &self,
        source: &Version,
        rows: &Tree,
        join: &Join,
        Matched { source_rows, placed, .. }: &Matched,
    ) -> Result<Option<NewAttachment>> {
        let budget = self.budget();
        let alignment = rows.alignment()?;
        alignment.verify()?;
        if placed.is_empty() {
            return Ok(None);
        }
        let tiles = self.reorder(alignment, source_rows, placed)?;
        let mut extents = budget.array();
        for &row in source_rows.iter() {
            let whole = [0, alignment.summary.columns];
            extents.push(if row == Alignment::NO_ROW { whole } else { alignment.extent(row)? })?;
        }
        let unplaced = rows.summary().leaves - placed.len();
        let origin = Origin { alphabet: alignment.summary.alphabet, source_rows, unplaced };
        let staging = self.store.stage()?;
        let summary = write_alignment(
            &staging,
            tiles,
            (&extents.finish()?, alignment.summary.has_digits),
            Some(origin),
            &budget,
            self.progress,
        )?;
        self.progress.begin(Stage::Saving, 0);
        Ok(Some(NewAttachment::new(staging, summary, source, join.clone())?))
    }

    /// Writes the rows in the order of the leaves. It takes one strip at a time, so that the rows are shuffled among
    /// a few hundred bytes of each.
    fn reorder(&self, source: &Alignment, source_rows: &[u32], placed: &RowSet) -> Result<Tiles> {
        let shape = GridShape::new(source_rows.len() as u32, source.summary.columns);
        let budget = &self.budget();
        let [bands, strips] = shape.tiles();
        let mut slots = budget.array();
        let mut all = ChunksBuilder::new(&budget.scratch);
        source_rows.iter().try_for_each(|&row| slots.push(placed.count(0..row)))?;
        let slots = slots.finish()?;
        self.progress.begin(Stage::Ordering, strips.into());
        let strip = |&strip: &u32| {
            let [_, columns] = shape.tile_span([0, strip]);
            let width = columns.len();
            let mut cells = Vec::new();
            let mut gathered = budget.large_array().expecting(placed.len() as usize * width);
            each_row(source.residues.tiles(), (placed, &[columns]), (budget, self.progress), |_, parts| {
                for part in parts {
                    gathered.extend(part)?;
                }
                Ok(())
            })?;
            let gathered = gathered.finish()?;
            let mut chunks = ChunksBuilder::new(&budget.scratch);
            for [rows, _] in (0..bands).map(|band| shape.tile_span([band, strip])) {
                cells.clear();
                for &slot in &slots[rows.start as usize..rows.end as usize] {
                    match gathered.get(slot as usize * width..(slot as usize + 1) * width) {
                        Some(row) => cells.extend_from_slice(row),
                        None => cells.resize(cells.len() + width, 0),
                    }
                }
                chunks.push(&Packed::of(&cells))?;
            }
            Ok(chunks.finish()?)
        };
        in_batches(0..strips, 4, strip, |_, chunks| self.progress.advance(1).and(Ok(all.append(&chunks)?)))?;
        Ok(Tiles::new(shape, Fold::Residues, true, all.finish()?))
    }
}
