//! An axis in pixels, for many look-ups that lie close together.

use super::Axis;

/// Evenly spaced cells.
#[derive(Clone, Copy, Default)]
struct Segment {
    first_cell: f64,
    end_cell: f64,
    start_px: f64,
    cell_px: f64,
}

impl Segment {
    #[inline]
    fn holds(&self, cell: f64) -> bool {
        self.first_cell <= cell && cell < self.end_cell
    }
}

/// Remembers the last two segments, since the two ends of one tall box after another lie in the same two. The result
/// for a value does not depend on what was asked before.
#[derive(Clone)]
pub(crate) struct Projection<'a> {
    axis: &'a Axis,
    cells_per_unit: f64,
    origin_px: f64,
    length_px: f64,
    last: Segment,
    before: Segment,
}

impl<'a> Projection<'a> {
    pub fn new(axis: &'a Axis, cells_per_unit: f64, origin_px: f64, length_px: f64) -> Self {
        Self {
            axis,
            cells_per_unit,
            origin_px,
            length_px,
            last: Segment::default(),
            before: Segment::default(),
        }
    }

    #[inline]
    pub fn px(&mut self, value: f64) -> f64 {
        let cell = value * self.cells_per_unit;
        if !self.last.holds(cell) {
            let found = if self.before.holds(cell) { self.before } else { self.seek(cell) };
            self.before = std::mem::replace(&mut self.last, found);
        }
        self.last.start_px + (cell - self.last.first_cell) * self.last.cell_px
    }

    /// The size of a cell at the value that was asked for last.
    #[inline]
    pub fn cell_px(&self) -> f64 {
        self.last.cell_px
    }

    #[inline(never)]
    fn seek(&self, cell: f64) -> Segment {
        let (low, high) = self.axis.segment(cell);
        Segment {
            first_cell: low.cell as i64 as f64,
            end_cell: if high.cell == self.axis.cells() { f64::INFINITY } else { high.cell as i64 as f64 },
            start_px: self.origin_px + low.at * self.length_px,
            cell_px: (high.at - low.at) * self.length_px / (high.cell - low.cell) as i64 as f64,
        }
    }
}
