//! Cutting an axis up and joining it again. This is how held areas keep their size: a gesture works on an axis
//! from which they have been cut out.

use std::ops::Range;

use super::split_lines::{Axis, Line};

/// Joins stretches of axes end to end.
pub(super) struct Joiner(Vec<Line>);

impl Joiner {
    pub fn new() -> Self {
        Self(vec![Line { cell: 0, at: 0.0 }])
    }

    /// Appends `cells` of `axis`, scaled to take `share`.
    pub fn push(&mut self, axis: &Axis, cells: Range<u64>, share: f64) {
        if cells.is_empty() {
            return;
        }
        let end = self.0[self.0.len() - 1];
        let from = axis.position(cells.start as f64);
        let old_share = axis.share(&cells);
        // What has been squeezed below the precision of a position has no shape left to keep.
        if old_share > 1e-13 {
            let inside = axis.lines.iter().filter(|line| cells.start < line.cell && line.cell < cells.end);
            self.0.extend(inside.map(|line| Line {
                cell: end.cell + (line.cell - cells.start),
                at: end.at + (line.at - from) / old_share * share,
            }));
        }
        self.0.push(Line { cell: end.cell + (cells.end - cells.start), at: end.at + share });
    }

    pub fn finish(self, held: Vec<Range<u64>>) -> Axis {
        Axis::from_lines(self.0, held)
    }
}

/// A section holds the parts of an axis that a gesture may change, joined into an axis of their own.
pub(super) struct Section<'a> {
    whole: &'a Axis,
    parts: Vec<Range<u64>>,
    pub axis: Axis,
    /// This is the part of the screen that the section takes.
    pub share: f64,
}

impl<'a> Section<'a> {
    /// Returns the section of the held area that contains `cells`, or else that of everything that is not
    /// held.
    pub fn around(whole: &'a Axis, cells: &Range<u64>) -> Self {
        let parts = match whole.held.iter().find(|held| held.start <= cells.start && cells.end <= held.end) {
            Some(held) => vec![held.clone()],
            None => {
                let starts = [0].into_iter().chain(whole.held.iter().map(|held| held.end));
                let ends = whole.held.iter().map(|held| held.start).chain([whole.cells()]);
                starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty()).collect()
            }
        };
        let mut joiner = Joiner::new();
        parts.iter().for_each(|part| joiner.push(whole, part.clone(), whole.share(part)));
        let share = parts.iter().map(|part| whole.share(part)).sum::<f64>().max(f64::MIN_POSITIVE);
        Self { whole, parts, axis: joiner.finish(Vec::new()), share }
    }

    /// Converts a cell of the whole axis to the section's numbering.
    pub fn cell(&self, cell: f64) -> f64 {
        self.parts.iter().map(|part| cell.clamp(part.start as f64, part.end as f64) - part.start as f64).sum()
    }

    pub fn cells(&self, cells: &Range<u64>) -> Range<u64> {
        self.cell(cells.start as f64) as u64..self.cell(cells.end as f64) as u64
    }

    /// Returns the section's position for a cell that is to lie at `at` on the whole axis.
    pub fn position(&self, cell: u64, at: f64) -> f64 {
        self.axis.position(self.cell(cell as f64)) + (at - self.whole.position(cell as f64)) / self.share
    }

    /// Returns the magnification within the section at which one cell takes `cell_share` of the whole screen.
    pub fn magnification_for(&self, cell_share: f64) -> f64 {
        cell_share / self.share * self.axis.cells() as f64
    }

    /// Returns the whole axis, with `changed` in place of the section.
    pub fn replaced_by(&self, changed: &Axis) -> Axis {
        let mut joiner = Joiner::new();
        let mut done = 0;
        let keep = |joiner: &mut Joiner, cells: Range<u64>| {
            joiner.push(self.whole, cells.clone(), self.whole.share(&cells))
        };
        for part in &self.parts {
            keep(&mut joiner, done..part.start);
            let cells = self.cells(part);
            joiner.push(changed, cells.clone(), changed.share(&cells) * self.share);
            done = part.end;
        }
        keep(&mut joiner, done..self.whole.cells());
        joiner.finish(self.whole.held.clone())
    }
}
