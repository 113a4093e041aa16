//! Stretching one axis like another, whose cells it has in a different order.
//!
//! The axis is probed a few pixels at a time. Each probe's room goes to the cells around its partner, so cells that
//! have stayed together make one focus, and those that have parted make several.

use super::split_lines::{Axis, Line};

const PROBE_SHARE: f64 = 1.0 / 256.0;
/// Cells between two stretched parts are stretched with them if that takes no more of the screen than this.
const GAP_SHARE: f64 = 0.06;

impl Axis {
    /// Returns the same stretch, moved on by a number of cells.
    pub(crate) fn shifted(&self, by: i64) -> Self {
        let cells = self.cells();
        let inner = &self.lines[1..self.lines.len() - 1];
        let moved = inner.iter().map(|line| Line { cell: line.cell.saturating_add_signed(by), ..*line });
        let moved = moved.filter(|line| (1..cells).contains(&line.cell));
        let [first, last] = [Line { cell: 0, at: 0.0 }, Line { cell: cells, at: 1.0 }];
        Self::from_lines([first].into_iter().chain(moved).chain([last]), Vec::new())
    }

    /// Returns a like stretch for another axis, which has `cells` cells. `partner` says where a cell of this
    /// axis is on that one.
    pub(crate) fn transferred<E>(
        &self,
        cells: u64,
        mut partner: impl FnMut(u64) -> Result<Option<u64>, E>,
    ) -> Result<Self, E> {
        if self.is_uniform() {
            return Ok(Self::uniform(cells));
        }
        // The room that every cell has stays even. Only the room beyond that is moved.
        let even_share = self.zones().map(|(_, magnification)| magnification).fold(1.0, f64::min);
        let mut steps: Vec<(u64, f64, i32)> = Vec::new();
        for probe in self.partition(PROBE_SHARE) {
            let count = probe.end - probe.start;
            let middle = probe.start.midpoint(probe.end);
            let size = self.share(&probe) / count as f64 - even_share / self.cells() as f64;
            let mut tried = (middle..probe.end).take(8).filter(|_| size * count as f64 > 1e-9);
            let found = tried
                .find_map(|cell| partner(cell).map(|found| found.map(|found| (cell, found))).transpose());
            if let Some((cell, found)) = found.transpose()? {
                let start = found.saturating_sub(cell - probe.start).min(cells.saturating_sub(count));
                steps.extend([(start, size, 1), ((start + count).min(cells), -size, -1)]);
            }
        }
        steps.sort_by_key(|&(cell, ..)| cell);
        let mut runs = Vec::new();
        let mut start = 0;
        let mut size = 0.0;
        let mut open = 0;
        for (cell, by, opens) in steps.into_iter().chain([(cells, 0.0, 0)]) {
            if cell > start {
                runs.push((cell - start, size));
            }
            start = cell;
            open += opens;
            size = if open > 0 { size + by } else { 0.0 };
        }
        for at in 2..runs.len() {
            let (count, size) = runs[at - 1];
            let around = runs[at - 2].1.min(runs[at].1);
            if size < around && count as f64 * around <= GAP_SHARE {
                runs[at - 1].1 = around;
            }
        }
        let moved: f64 = runs.iter().map(|&(count, size)| count as f64 * size).sum();
        let even = (1.0 - moved).max(even_share).max(1e-3) / cells as f64;
        let lines =
            [(0, 0.0)].into_iter().chain(runs).scan(Line { cell: 0, at: 0.0 }, |line, (count, size)| {
                *line = Line { cell: line.cell + count, at: line.at + count as f64 * (even + size) };
                Some(*line)
            });
        Ok(Self::from_lines(lines, Vec::new()))
    }
}
