//! Dividing an axis into ranges of about equal size on screen.

use std::ops::Range;

use super::Axis;

impl Axis {
    /// Returns ranges that cover all cells in order. Each is one cell, or takes at most `max_share` of the
    /// screen.
    ///
    /// A range is always split at the same line, the roundest binary number in it. So under any stretch the
    /// ranges are nodes of one hierarchy, and what is chosen from them does not flicker.
    pub(crate) fn partition(&self, max_share: f64) -> Vec<Range<u64>> {
        let mut ranges = Vec::new();
        let mut pending = Vec::new();
        pending.push(0..self.cells());
        while let Some(range) = pending.pop() {
            if range.end - range.start == 1 || self.share(&range) <= max_share {
                ranges.push(range);
            } else {
                let middle = range.start + (range.end - range.start).next_power_of_two() / 2;
                pending.extend([middle..range.end, range.start..middle]);
            }
        }
        ranges
    }
}
