//! One axis of an alignment in the pieces that are drawn: single cells, or aligned blocks of one to two pixels.
//!
//! They are nodes of the accordion's own hierarchy, so a block has the same cells, and the same colour, in every frame.

use std::ops::Range;

use concertina_store::Block;

use crate::Axis;

#[derive(Clone, Debug)]
pub(super) struct Bins {
    pub cells: Vec<Range<u64>>,
    pub blocks: Vec<Block>,
    /// There is one more edge than there are bins.
    pub edges_px: Vec<u16>,
    /// A bin's host shows its marks. That is the bin itself, unless it is too thin to have a pixel.
    pub hosts: Vec<usize>,
}

impl Bins {
    /// Divides an axis into bins that are smaller than two `grain_px`. The span must be at least a pixel
    /// long.
    pub fn new(axis: &Axis, span_px: &Range<f64>, grain_px: f64) -> Self {
        let length = span_px.end - span_px.start;
        let cells = axis.partition(1.999 * grain_px / length);
        let edges = cells.iter().map(|cells| cells.start).chain([axis.cells()]);
        let mut edges_px: Vec<_> =
            edges.map(|cell| (span_px.start + axis.position(cell as f64) * length).round() as u16).collect();
        widen_slivers(&mut edges_px);
        let mut bins =
            Self { blocks: cells.iter().map(Block::of).collect(), cells, edges_px, hosts: Vec::new() };
        bins.hosts = bins.edges_px[..bins.len()].iter().map(|&edge| bins.at(edge.into())).collect();
        bins
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Returns the bin that has a pixel, or the nearest one.
    pub fn at(&self, px: f64) -> usize {
        let px = px.min(f64::from(self.edges_px[self.len()]) - 1.0).max(self.edges_px[0].into());
        self.edges_px[1..self.len()].partition_point(|&edge| f64::from(edge) <= px)
    }

    pub fn px(&self, bins: Range<usize>) -> Range<f64> {
        self.edges_px[bins.start].into()..self.edges_px[bins.end].into()
    }

    pub fn size_px(&self, bin: usize) -> f64 {
        (self.edges_px[bin + 1] - self.edges_px[bin]).into()
    }

    /// Returns the bins that show these cells.
    pub fn showing(&self, cells: &Range<u32>) -> Range<usize> {
        let host = |cell: u32| self.hosts[self.cells[1..].partition_point(|next| next.start <= cell.into())];
        host(cells.start)..host(cells.end - 1) + 1
    }

    /// Returns the bins of single cells that are at least `least_px` large, each with its size before
    /// rounding.
    pub fn roomy(&self, axis: &Axis, least_px: f64) -> Vec<(usize, f64)> {
        let span = self.px(0..self.len());
        let sizes = self.cells.iter().enumerate().filter(|(_, cells)| cells.end - cells.start == 1);
        let sizes = sizes.map(|(bin, cells)| (bin, axis.share(cells) * (span.end - span.start)));
        sizes.filter(|&(_, size_px)| size_px >= least_px).collect()
    }
}

/// A bin without a pixel shows its marks in a neighbour. If that is large enough to be taken for itself, it gives up a
/// pixel instead.
fn widen_slivers(edges_px: &mut [u16]) {
    for at in 1..edges_px.len() - 1 {
        let [before, edge, after] = [edges_px[at - 1], edges_px[at], edges_px[at + 1]];
        if before == edge && after > edge + 2 {
            edges_px[at] += 1;
        } else if edge == edges_px[edges_px.len() - 1] && edge > before + 2 {
            edges_px[at] -= 1;
        }
    }
}
