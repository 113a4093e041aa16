//! Guaranteed visibility among cells: finds the bins that hold anything of a layer.

use std::ops::Range;

use concertina_store::{LeafRank, NodeSet, Result, RowSet, Tree, merge_ranges};

use super::BinGrid;
use super::bins::Bins;
use crate::Layer;
use crate::runs::runs;

/// This is a range of row bins and a range of column bins.
pub(super) type BinArea = [Range<usize>; 2];

/// This says which bins hold anything of one layer. Only bins that have a pixel are named here.
#[derive(Default)]
pub(super) struct LayerBins {
    /// These are the runs of rows whose leaves are marked.
    pub rows: Vec<Range<usize>>,
    /// The layer's marked cells lie in these areas.
    pub areas: Vec<BinArea>,
    /// This is the sample of the layer's found cells, row by row. It is empty if there are none.
    pub found: Vec<u8>,
    /// This many bins of `found` are not 0.
    pub found_bins: usize,
    /// These say how much of the layer's cells each row and each column has. They are empty if it has no
    /// cells.
    pub by_row: Vec<u32>,
    pub by_column: Vec<u32>,
}

impl LayerBins {
    pub fn new(tree: &Tree, grid: &BinGrid, layer: &Layer, found: Vec<u8>) -> Result<Self> {
        let mut covered = Self { found, ..Self::default() };
        if layer.fills_rows && !layer.nodes.is_empty() {
            covered.rows = shown_where(&grid.rows, |rows| has_leaf(tree, &layer.nodes, rows))?;
        }
        if !covered.found.is_empty() || !layer.cells.is_empty() {
            covered.by_row = vec![0; grid.rows.len()];
            covered.by_column = vec![0; grid.columns.len()];
            covered.add_found(grid);
            covered.add_marked(grid, layer)?;
        }
        Ok(covered)
    }

    fn add_found(&mut self, BinGrid { rows, columns, .. }: &BinGrid) {
        let width = columns.len();
        let is_empty = self.found.is_empty();
        let found = &mut self.found;
        let slivers = |bins: &Bins| {
            bins.hosts.iter().copied().enumerate().filter(|(bin, host)| bin != host).collect::<Vec<_>>()
        };
        let mut hand_over =
            |from: usize, to: usize| found[to] = std::mem::take(&mut found[from]).max(found[to]);
        if is_empty {
            return;
        }
        for (row, host) in slivers(rows) {
            (0..width).for_each(|column| hand_over(row * width + column, host * width + column));
        }
        for (column, host) in slivers(columns) {
            (0..rows.len()).for_each(|row| hand_over(row * width + column, row * width + host));
        }
        for (values, in_row) in found.chunks(width).zip(&mut self.by_row) {
            let mut bins = 0u32;
            for (&value, in_column) in values.iter().zip(&mut self.by_column) {
                let weight = u32::from(u8::from(value > 0) + (value >> 5));
                *in_row += weight;
                *in_column += weight;
                bins += u32::from(value > 0);
            }
            self.found_bins += bins as usize;
        }
    }

    fn add_marked(&mut self, grid: &BinGrid, layer: &Layer) -> Result<()> {
        let bands = layer.cells.bands().iter().map(|(columns, rows)| (grid.columns.showing(columns), rows));
        for bands in bands.collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0) {
            let columns = &bands[0].0;
            let mut all = Vec::new();
            for (_, rows) in bands {
                all.extend(rows_showing(&grid.rows, rows)?);
                merge_ranges(&mut all);
            }
            for rows in all {
                self.by_row[rows.clone()].iter_mut().for_each(|count| *count += 1);
                self.by_column[columns.clone()].iter_mut().for_each(|count| *count += 1);
                self.areas.push([rows, columns.clone()]);
            }
        }
        Ok(())
    }
}

/// Returns the runs of bins that show a set of rows. It asks each bin, or each range of the set if that is
/// less work.
fn rows_showing(bins: &Bins, rows: &RowSet) -> Result<Vec<Range<usize>>> {
    if rows.ranges().nth(bins.len() / 4).is_none() {
        return Ok(rows.ranges().map(|rows| bins.showing(&rows)).collect());
    }
    shown_where(bins, |cells| Ok(rows.end_within(cells, true).is_some()))
}

fn shown_where(
    bins: &Bins,
    mut has_any: impl FnMut(Range<u32>) -> Result<bool>,
) -> Result<Vec<Range<usize>>> {
    let mut is_shown = vec![false; bins.len()];
    for (cells, &host) in bins.cells.iter().zip(&bins.hosts) {
        is_shown[host] = is_shown[host] || has_any(cells.start as u32..cells.end as u32)?;
    }
    Ok(runs(&is_shown).filter(|(_, is_shown)| **is_shown).map(|(bins, _)| bins).collect())
}

/// Tells whether a set has a leaf among these rows. It gives up after a few marked nodes whose first leaves
/// are not marked, since the tree and the lane show those anyway.
fn has_leaf(tree: &Tree, nodes: &NodeSet, rows: Range<u32>) -> Result<bool> {
    let mut from = tree.leaf(LeafRank(rows.start))?;
    for _ in 0..8 {
        let Some(id) = nodes.first_from(from) else { break };
        let (rank, _) = tree.leaves_before(id)?;
        if rank.0 >= rows.end {
            break;
        }
        let leaf = tree.leaf(rank)?;
        if nodes.contains(leaf) {
            return Ok(true);
        }
        from = leaf.next();
    }
    Ok(false)
}
