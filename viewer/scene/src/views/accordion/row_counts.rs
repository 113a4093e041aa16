//! Counts the marks in each row of pixels, for a lane.

use super::screen_box::ScreenBox;

pub(super) struct RowCounts {
    counts: Vec<f32>,
    /// A step rises where a box of marks in unknown rows begins, and falls after it.
    steps: Vec<i32>,
}

impl RowCounts {
    pub fn new(rows: u16) -> Self {
        Self { counts: vec![0.0; rows.into()], steps: vec![0; usize::from(rows) + 1] }
    }

    #[inline]
    fn row(&self, y_px: f64) -> usize {
        (y_px as usize).min(self.counts.len() - 1)
    }

    /// Shares a count among the rows that a box's leaves take. A leaf that is higher than a row counts in
    /// each.
    #[inline]
    pub fn count(&mut self, bounds: ScreenBox, count: u32) {
        let top = bounds.y0 - bounds.leaf_px / 2.0;
        let bottom = bounds.y1 + bounds.leaf_px / 2.0;
        let first = self.row(top);
        let last = self.row(bottom);
        if first >= last {
            self.counts[first] += count as f32;
            return;
        }
        let per_px = f64::from(count) / (bottom - top) * bounds.leaf_px.max(1.0);
        for row in first..=last {
            self.counts[row] += (per_px * (bottom.min(row as f64 + 1.0) - top.max(row as f64))) as f32;
        }
    }

    /// Makes each row of a box count at least one.
    pub fn cover(&mut self, bounds: ScreenBox) {
        let first = self.row(bounds.y0);
        let last = self.row(bounds.y1);
        self.steps[first] += 1;
        self.steps[last + 1] -= 1;
    }

    pub fn finish(mut self) -> Vec<f32> {
        let mut open = 0;
        for (count, step) in self.counts.iter_mut().zip(self.steps) {
            open += step;
            *count = count.max(open.min(1) as f32);
        }
        self.counts
    }
}
