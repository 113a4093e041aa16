//! Finds the cell under the cursor. Where many share a pixel, one that is marked or found is meant, as that is what shows.

use std::ops::Range;

use concertina_store::{LeafRank, Residue, Result, Tree};

use super::BinGrid;
use super::bins::Bins;
use crate::{HorizontalAxis, Picked, Scene};

/// A speck can be picked from this far away.
const FUZZ_POINTS: f64 = 3.0;

/// This is the cell of an alignment that a pixel shows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PickedCell {
    /// These are the cell's row and column, counted from 0.
    pub cell: [u32; 2],
    /// If several cells share the pixel, this has their number and their commonest residue.
    pub among: Option<(u64, Residue)>,
}

/// Returns the cell at a pixel of a scene. A marked or found cell nearby is preferred, since that is what
/// shows.
pub fn pick_cell(tree: &Tree, scene: &Scene, [x, y]: [f64; 2]) -> Result<Option<PickedCell>> {
    let frame = &scene.frame;
    let is_inside = frame.is_on_columns(x) && frame.y_px.contains(&y);
    let Some(BinGrid { rows, columns, layers }) = scene.grid.as_deref().filter(|_| is_inside) else {
        return Ok(None);
    };
    let alignment = tree.alignment()?;
    let fuzz = FUZZ_POINTS * frame.canvas.scale;
    // The scene may be from before another alignment was attached.
    if frame.view.axes(HorizontalAxis::Columns)[0].cells() != u64::from(alignment.summary.columns) {
        return Ok(None);
    }
    let near_rows = near(rows, y, fuzz);
    let near_columns = near(columns, x, fuzz);
    let pairs = near_rows
        .iter()
        .flat_map(|&(row, dy)| near_columns.iter().map(move |&(column, dx)| (dx + dy, [row, column])));
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_unstable();
    let narrowed = |cells: &Range<u64>| cells.start as u32..cells.end as u32;
    for (_, [row, column]) in pairs {
        let bin_rows = narrowed(&rows.cells[row]);
        let bin_columns = narrowed(&columns.cells[column]);
        for layer in layers {
            let bands = layer.cells.bands();
            let bands = bands[bands.partition_point(|(band, _)| band.end <= bin_columns.start)..].iter();
            let marked =
                bands.take_while(|(band, _)| band.start < bin_columns.end).find_map(|(band, marked)| {
                    Some([marked.end_within(bin_rows.clone(), true)?, band.start.max(bin_columns.start)])
                });
            let found = match layer.found_in(alignment) {
                Some(grid) => grid.cell_in([rows.blocks[row], columns.blocks[column]], &alignment.cache)?,
                None => None,
            };
            if let Some(cell) = marked.or(found) {
                return Ok(Some(PickedCell { cell, among: None }));
            }
        }
    }

    let [row, column] = [rows.at(y), columns.at(x)];
    let at = frame.at(HorizontalAxis::Columns, [x, y]);
    let [across, down] = frame.view.axes(HorizontalAxis::Columns);
    let within = |cells: &Range<u64>, cell: f64| (cell as u64).clamp(cells.start, cells.end - 1) as u32;
    let cell = [
        within(&rows.cells[row], down.cell_at(at[1])),
        within(&columns.cells[column], across.cell_at(at[0])),
    ];
    let count =
        [&rows.cells[row], &columns.cells[column]].map(|cells| cells.end - cells.start).iter().product();
    let blocks = [&rows.blocks[row..=row], &columns.blocks[column..=column]];
    let commonest =
        Residue::of_class(alignment.residues.sample(blocks, &alignment.cache, &|| false)?.values[0]);
    Ok(Some(PickedCell {
        cell,
        among: (count > 1 && commonest != Residue::NONE).then_some((count, commonest)),
    }))
}

/// Picks a cell, as a column in the row of a leaf.
pub(crate) fn pick_in_columns(tree: &Tree, scene: &Scene, point_px: [f64; 2]) -> Result<Option<Picked>> {
    let Some(PickedCell { cell: [row, column], among }) = pick_cell(tree, scene, point_px)? else {
        return Ok(None);
    };
    Ok(Some(Picked { id: tree.leaf(LeafRank(row))?, column: Some(column), among }))
}

/// Returns the bins around a pixel, each with the square of its distance. A bin that is easy to hit has no
/// rivals.
fn near(bins: &Bins, px: f64, fuzz: f64) -> Vec<(usize, u32)> {
    let fuzz = if bins.size_px(bins.at(px)) > fuzz { 0.0 } else { fuzz };
    let hosts = bins.at(px - fuzz)..=bins.at(px + fuzz);
    let distance = |host: usize| {
        let span = bins.px(host..host + 1);
        (span.start - px.floor()).max(px.floor() + 1.0 - span.end).max(0.0).powi(2) as u32
    };
    bins.hosts
        .iter()
        .enumerate()
        .filter(|(_, host)| hosts.contains(host))
        .map(|(bin, &host)| (bin, distance(host)))
        .collect()
}
