//! An axis, stored as the positions of those split lines that have been moved.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// An axis maps cells to positions from 0 to 1, and keeps their order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    /// The lines start at (0, 0) and end at (cells, 1). Their cells rise, and their positions never fall.
    pub(super) lines: Vec<Line>,
    /// These areas keep their size while others change. They are in order and do not overlap.
    pub(super) held: Vec<Range<u64>>,
}

/// This is the split line before a cell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Line {
    pub cell: u64,
    pub at: f64,
}

/// Beyond this many moved lines, those that make no visible difference are dropped.
const MANY_LINES: usize = 256;

impl Axis {
    /// Creates an axis of evenly spaced cells. It has at least one.
    pub fn uniform(cells: u64) -> Self {
        Self {
            lines: vec![Line { cell: 0, at: 0.0 }, Line { cell: cells.max(1), at: 1.0 }],
            held: Vec::new(),
        }
    }

    /// Returns the number of cells.
    pub fn cells(&self) -> u64 {
        self.lines.last().map_or(0, |line| line.cell)
    }

    /// Tells whether all cells have the same size.
    pub fn is_uniform(&self) -> bool {
        self.lines.len() == 2
    }

    /// Returns the areas that keep their size while others change, in order.
    pub fn held(&self) -> &[Range<u64>] {
        &self.held
    }

    /// Tells whether an axis that was read from disk keeps the invariants, and has this many cells.
    pub(crate) fn is_sound(&self, cells: u64) -> bool {
        self.lines.first() == Some(&Line { cell: 0, at: 0.0 })
            && self.lines.last() == Some(&Line { cell: cells, at: 1.0 })
            && self.lines.is_sorted_by(|a, b| a.cell < b.cell && a.at <= b.at)
            && self.held.iter().all(|range| range.start < range.end && range.end <= cells)
            && self.held.is_sorted_by(|a, b| a.end <= b.start)
    }

    /// Returns the moved lines on either side of a cell.
    #[inline]
    pub(super) fn segment(&self, cell: f64) -> (Line, Line) {
        let index =
            self.lines[1..self.lines.len() - 1].partition_point(|line| line.cell as i64 as f64 <= cell);
        (self.lines[index], self.lines[index + 1])
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = (Line, Line)> {
        self.lines.windows(2).map(|pair| (pair[0], pair[1]))
    }

    /// Returns the position at which a cell starts. Cell `i` reaches from `position(i)` to `position(i + 1)`.
    pub fn position(&self, cell: f64) -> f64 {
        let (low, high) = self.segment(cell);
        let along = (cell - low.cell as f64) / (high.cell - low.cell) as f64;
        (low.at + along * (high.at - low.at)).clamp(low.at, high.at)
    }

    /// Returns the cell, with its fraction, that lies at a position.
    pub fn cell_at(&self, at: f64) -> f64 {
        let index = self.lines[1..self.lines.len() - 1].partition_point(|line| line.at <= at);
        let low = self.lines[index];
        let high = self.lines[index + 1];
        let along = if high.at > low.at { ((at - low.at) / (high.at - low.at)).clamp(0.0, 1.0) } else { 0.0 };
        low.cell as f64 + along * (high.cell - low.cell) as f64
    }

    /// Returns the part of the screen that these cells take.
    pub fn share(&self, cells: &Range<u64>) -> f64 {
        self.position(cells.end as f64) - self.position(cells.start as f64)
    }

    /// Returns how many times larger a cell is than on a uniform axis.
    pub fn magnification(&self, cell: f64) -> f64 {
        let (low, high) = self.segment(cell);
        (high.at - low.at) / (high.cell - low.cell) as f64 * self.cells() as f64
    }

    /// Returns each run of evenly spaced cells, with its magnification.
    pub(crate) fn zones(&self) -> impl Iterator<Item = (Range<u64>, f64)> {
        self.segments().map(|(low, high)| (low.cell..high.cell, self.magnification(low.cell as f64)))
    }

    /// Returns the most magnified run of cells, and its magnification.
    pub fn peak(&self) -> (Range<u64>, f64) {
        // The margin keeps rounding from preferring a sliver of the same magnification to the zone beside it.
        let most = self.zones().map(|(_, magnification)| magnification).fold(0.0, f64::max);
        let near = self.zones().filter(|(_, magnification)| *magnification >= most * 0.999);
        near.max_by_key(|(cells, _)| cells.end - cells.start).unwrap_or((0..self.cells(), 1.0))
    }

    /// Returns the axis that lies a fraction `t` of the way to `other`, which must have the same cells.
    pub(crate) fn blend(&self, other: &Self, t: f64) -> Self {
        let mut cells: Vec<u64> = self.lines.iter().chain(&other.lines).map(|line| line.cell).collect();
        cells.sort_unstable();
        cells.dedup();
        let at = |cell: u64| self.position(cell as f64) * (1.0 - t) + other.position(cell as f64) * t;
        Self::from_lines(cells.into_iter().map(|cell| Line { cell, at: at(cell) }), other.held.clone())
    }

    /// Takes lines from cell 0 on, scales them to end at 1, and drops the needless ones.
    pub(super) fn from_lines(lines: impl IntoIterator<Item = Line>, held: Vec<Range<u64>>) -> Self {
        let mut lines: Vec<Line> = lines.into_iter().collect();
        lines.dedup_by_key(|line| line.cell);
        let end = lines.iter().fold(f64::MIN_POSITIVE, |end, line| end.max(line.at));
        let mut before = 0.0;
        for line in &mut lines {
            line.at = if line.cell == 0 { 0.0 } else { (line.at / end).max(before) };
            before = line.at;
        }
        lines.last_mut().into_iter().for_each(|last| last.at = 1.0);
        let mut axis = Self { lines, held };
        let mut tolerance = 1e-12;
        axis.simplify(tolerance);
        while axis.lines.len() > MANY_LINES + 4 * axis.held.len() {
            tolerance = (tolerance * 2.0).max(1e-5);
            axis.simplify(tolerance);
        }
        axis
    }

    /// Drops each line that lies within `tolerance` of where its neighbours would put it.
    fn simplify(&mut self, tolerance: f64) {
        let mut kept: Vec<Line> = Vec::with_capacity(self.lines.len());
        for &next in &self.lines {
            if let [.., before, line] = kept[..] {
                let along = (line.cell - before.cell) as f64 / (next.cell - before.cell) as f64;
                if (before.at + along * (next.at - before.at) - line.at).abs() <= tolerance {
                    kept.pop();
                }
            }
            kept.push(next);
        }
        self.lines = kept;
    }
}
