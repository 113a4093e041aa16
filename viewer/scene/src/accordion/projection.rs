//! An axis in pixels, for many look-ups that lie close together.

use super::Axis;

/// Remembers the last segment. The result for a value does not depend on what was asked before.
#[derive(Clone)]
pub(crate) struct Projection<'a> {
    axis: &'a Axis,
    cells_per_unit: f64,
    origin_px: f64,
    length_px: f64,
    cells: (f64, f64),
    start_px: f64,
    cell_px: f64,
}

impl<'a> Projection<'a> {
    pub fn new(axis: &'a Axis, cells_per_unit: f64, origin_px: f64, length_px: f64) -> Self {
        Self { axis, cells_per_unit, origin_px, length_px, cells: (0.0, 0.0), start_px: 0.0, cell_px: 0.0 }
    }

    #[inline]
    pub fn px(&mut self, value: f64) -> f64 {
        let cell = value * self.cells_per_unit;
        if !(self.cells.0 <= cell && cell < self.cells.1) {
            self.seek(cell);
        }
        self.start_px + (cell - self.cells.0) * self.cell_px
    }

    /// The size of a cell at the value that was asked for last.
    #[inline]
    pub fn cell_px(&self) -> f64 {
        self.cell_px
    }

    fn seek(&mut self, cell: f64) {
        let (low, high) = self.axis.segment(cell);
        let end = if high.cell == self.axis.cells() { f64::INFINITY } else { high.cell as i64 as f64 };
        self.cells = (low.cell as i64 as f64, end);
        self.start_px = self.origin_px + low.at * self.length_px;
        self.cell_px = (high.at - low.at) * self.length_px / (high.cell - low.cell) as i64 as f64;
    }
}
