//! Reads tiles back as rows.

use std::ops::Range;

use concertina_store::{RowSet, Tiles};

use crate::{Progress, Result};
use concertina_sort::MemoryBudget;

/// Calls `visit` with each of the rows, from the top, and the parts of it that lie in `columns`. No tile is unpacked
/// for more than one row.
pub fn each_row(
    tiles: &Tiles,
    (rows, columns): (&RowSet, &[Range<u32>]),
    (budget, progress): (&MemoryBudget, &Progress),
    mut visit: impl FnMut(u32, &mut dyn Iterator<Item = &[u8]>) -> Result<()>,
) -> Result<()> {
    let shape = tiles.shape();
    let mut rows = rows.ranges().flatten().peekable();
    let mut cells = Vec::new();
    let parts = || {
        columns.iter().flat_map(|range| {
            (shape.tile_of([0, range.start])[1]..=shape.tile_of([0, range.end - 1])[1]).map(|strip| {
                let [_, tile_columns] = shape.tile_span([0, strip]);
                let part = range.start.max(tile_columns.start) - tile_columns.start
                    ..range.end.min(tile_columns.end) - tile_columns.start;
                (strip, tile_columns.len(), part.start as usize..part.end as usize)
            })
        })
    };
    let width: usize = columns.iter().map(Range::len).sum();
    while let Some(band) = rows.peek().map(|&row| shape.tile_of([row, 0])[0]) {
        let [span, _] = shape.tile_span([band, 0]);
        let wanted: Vec<_> = std::iter::from_fn(|| rows.next_if(|row| span.contains(row))).collect();
        let mut gathered = budget.large_array().expecting(wanted.len() * width);
        let mut unpacked = None;
        for (strip, tile_width, part) in parts() {
            if unpacked.replace(strip) != Some(strip) {
                progress.check()?;
                tiles.read([band, strip], &mut cells)?;
            }
            for row in &wanted {
                gathered.extend(&cells[(row - span.start) as usize * tile_width..][part.clone()])?;
            }
        }
        let gathered = gathered.finish()?;
        for (index, &row) in wanted.iter().enumerate() {
            let mut before = 0;
            let mut row_parts = parts().map(|(_, _, part)| {
                let start = before + index * part.len();
                before += wanted.len() * part.len();
                &gathered[start..start + part.len()]
            });
            visit(row, &mut row_parts)?;
        }
    }
    Ok(())
}
