//! An axis in pixels, for many look-ups that lie close together.

use super::Axis;
use super::split_lines::Line;

/// A segment is a run of evenly spaced cells.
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
        (self.first_cell <= cell) & (cell < self.end_cell)
    }

    #[inline]
    fn px(&self, cell: f64) -> f64 {
        self.start_px + (cell - self.first_cell) * self.cell_px
    }
}

/// A placement says where an axis lies on the tree's plane.
#[derive(Clone, Copy)]
pub(crate) struct Placement<'a> {
    pub axis: &'a Axis,
    pub cells_per_unit: f64,
    pub origin_px: f64,
    pub length_px: f64,
}

impl Placement<'_> {
    fn segment(&self, (low, high): (Line, Line)) -> Segment {
        Segment {
            first_cell: low.cell as f64,
            end_cell: if high.cell == self.axis.cells() { f64::INFINITY } else { high.cell as f64 },
            start_px: self.origin_px + low.at * self.length_px,
            cell_px: (high.at - low.at) * self.length_px / (high.cell - low.cell) as f64,
        }
    }

    /// Returns the pixel position of a single value. An [`AxisScale`] gives the same result.
    pub fn px(&self, value: f64) -> f64 {
        let cell = value * self.cells_per_unit;
        self.segment(self.axis.segment(cell)).px(cell)
    }

    pub fn scale(&self) -> AxisScale {
        let segments: Vec<_> = self.axis.segments().map(|lines| self.segment(lines)).collect();
        AxisScale {
            cells_per_unit: self.cells_per_unit,
            of_start: segments[0],
            of_end: segments[0],
            segments,
        }
    }
}

/// Maps many values to pixels. It remembers one segment for the starts of boxes and one for their ends, since
/// those of one tall box after another lie in the same two. The result for a value does not depend on what
/// was asked before.
#[derive(Clone)]
pub(crate) struct AxisScale {
    cells_per_unit: f64,
    segments: Vec<Segment>,
    of_start: Segment,
    of_end: Segment,
}

impl AxisScale {
    #[inline(always)]
    pub fn px(&mut self, value: f64) -> f64 {
        let cell = value * self.cells_per_unit;
        if !self.of_end.holds(cell) {
            self.of_end = if self.of_start.holds(cell) { self.of_start } else { *self.seek(cell) };
        }
        self.of_end.px(cell)
    }

    /// Returns the pixel positions of both ends of a box.
    #[inline(always)]
    pub fn span_px(&mut self, start: f64, end: f64) -> (f64, f64) {
        let cell = start * self.cells_per_unit;
        if !self.of_start.holds(cell) {
            self.of_start = if self.of_end.holds(cell) { self.of_end } else { *self.seek(cell) };
        }
        (self.of_start.px(cell), self.px(end))
    }

    /// Returns the size of a cell at the value that was asked for last.
    #[inline]
    pub fn cell_px(&self) -> f64 {
        self.of_end.cell_px
    }

    #[inline(never)]
    fn seek(&self, cell: f64) -> &Segment {
        &self.segments[self.segments[1..].partition_point(|segment| segment.first_cell <= cell)]
    }
}
