//! What a user can do to an axis. Each gesture gives a new axis; `max_cell` is the largest useful share of one cell.

use std::ops::Range;

use super::Axis;
use super::lens::{MARGIN, lens};
use super::section::{Joiner, Section};

/// When an area is dragged to one edge, the cells on that side keep this share of the axis.
const LEAST_CONTEXT: f64 = 0.01;
const FOCUS: f64 = 1.0 - 2.0 * MARGIN;

impl Axis {
    /// Returns the section that has a cell, and the cell's number within that section.
    fn section_of(&self, cell: f64) -> (Section<'_>, f64) {
        let whole_cell = (cell as u64).min(self.cells() - 1);
        let section = Section::around(self, &(whole_cell..whole_cell + 1));
        let cell = section.cell(cell);
        (section, cell)
    }

    /// Makes what lies at `at` larger by `factor`, or smaller if that is below 1, and keeps it in place.
    #[must_use]
    pub fn stretch(&self, at: f64, factor: f64, max_cell: f64) -> Self {
        let (section, cell) = self.section_of(self.cell_at(at));
        let axis = &section.axis;
        let here = axis.magnification(cell);
        let peak = axis.peak().1;
        let most = section.magnification_for(max_cell).max(here);
        let lens =
            |magnification: f64| lens(axis.cells(), cell, axis.position(cell), magnification.min(most));
        section.replaced_by(&if here >= 0.8 * peak {
            lens(here * factor)
        } else if factor > 1.0 {
            // Away from the focus, a new one takes over step by step.
            let t = 1.0 - factor.powf(-1.6);
            axis.blend(&lens(here.max(1.0) * (1.0 + (factor - 1.0) / t)), t)
        } else {
            axis.blend(&Self::uniform(axis.cells()), 1.0 - factor)
        })
    }

    /// Moves the cells in the focus by `by`, for a drag that started at `at`. Others take their place.
    #[must_use]
    pub fn slide(&self, at: f64, by: f64) -> Self {
        let (section, cell) = self.section_of(self.cell_at(at));
        let axis = &section.axis;
        let (zone, magnification) = section.axis.peak();
        let grabbed = cell.clamp(zone.start as f64, zone.end as f64);
        let to_middle = 0.5 - (axis.position(grabbed) + by / section.share);
        let middle = grabbed + to_middle * axis.cells() as f64 / magnification;
        section.replaced_by(&lens(axis.cells(), middle, 0.5, magnification))
    }

    /// Makes `cells` the focus, as near as can be to where they are.
    #[must_use]
    pub fn open(&self, cells: Range<u64>, max_cell: f64) -> Self {
        let whole = self.released(&cells, true);
        let section = Section::around(&whole, &cells);
        let axis = &section.axis;
        let cells = section.cells(&cells);
        let count = (cells.end - cells.start) as f64;
        let middle = (cells.start + cells.end) as f64 / 2.0;
        let natural = count / axis.cells() as f64;
        section.replaced_by(&if natural > 0.8 * FOCUS {
            // The cells are too many for a lens, so the room of all others is halved instead.
            let even = Self::uniform(axis.cells());
            let before = cells.start as f64 / axis.cells() as f64;
            even.moved(cells, before / 2.0..(1.0 + before + natural) / 2.0)
        } else {
            let magnification = (0.95 * FOCUS / natural).min(section.magnification_for(max_cell));
            let reach = MARGIN + magnification * natural / 2.0;
            lens(axis.cells(), middle, axis.position(middle).max(reach).min(1.0 - reach), magnification)
        })
    }

    /// Brings a cell into the focus without changing the magnification. It stays if it is well inside already.
    #[must_use]
    pub fn reveal(&self, cell: f64) -> Self {
        let (section, cell) = self.section_of(cell);
        let axis = &section.axis;
        let peak = section.axis.peak().1;
        if axis.magnification(cell) >= 0.95 * peak {
            return self.clone();
        }
        section.replaced_by(&lens(axis.cells(), cell, axis.position(cell).clamp(0.3, 0.7), peak))
    }

    /// Puts the ends of `cells` at these positions, and holds the area at that size.
    #[must_use]
    pub fn place(&self, cells: Range<u64>, to: Range<f64>) -> Self {
        if cells.is_empty() || cells == (0..self.cells()) {
            return self.clone();
        }
        let whole = self.released(&cells, false);
        let section = Section::around(&whole, &cells);
        let to = section.position(cells.start, to.start)..section.position(cells.end, to.end);
        section.replaced_by(&section.axis.moved(section.cells(&cells), to)).holding(cells)
    }

    /// Keeps `cells` at their present size, in place of any held area that they touch.
    #[must_use]
    pub fn holding(&self, cells: Range<u64>) -> Self {
        let mut axis = self.released(&cells, false);
        if !cells.is_empty() && cells != (0..self.cells()) {
            axis.held.insert(axis.held.partition_point(|held| held.start < cells.start), cells);
        }
        axis
    }

    /// Lets go of the held areas that overlap `cells`, except, if asked, one that has them well inside.
    #[must_use]
    pub fn released(&self, cells: &Range<u64>, keep_outer: bool) -> Self {
        let apart = |held: &Range<u64>| held.end <= cells.start || cells.end <= held.start;
        let outer = |held: &Range<u64>| held.start <= cells.start && cells.end <= held.end && held != cells;
        let held =
            self.held.iter().filter(|held| apart(held) || keep_outer && outer(held)).cloned().collect();
        Self { lines: self.lines.clone(), held }
    }

    /// Returns an axis on which each area is held open at its share, and the rest is even. The areas must be
    /// in order and apart.
    pub(crate) fn with_areas(cells: u64, areas: &[(Range<u64>, f64)]) -> Self {
        let even = Self::uniform(cells);
        let mut joiner = Joiner::new();
        let mut done = 0;
        let left_cells = cells - areas.iter().map(|(area, _)| area.end - area.start).sum::<u64>();
        let left_share = (1.0 - areas.iter().map(|(_, share)| share).sum::<f64>()).max(LEAST_CONTEXT);
        for (area, share) in areas.iter().cloned().chain([(cells..cells, 0.0)]) {
            joiner.push(&even, done..area.start, (area.start - done) as f64 / left_cells as f64 * left_share);
            done = area.end;
            joiner.push(&even, area, share);
        }
        joiner.finish(areas.iter().map(|(area, _)| area.clone()).filter(|area| *area != (0..cells)).collect())
    }

    fn moved(&self, cells: Range<u64>, to: Range<f64>) -> Self {
        let low =
            if cells.start == 0 { 0.0 } else { to.start.clamp(LEAST_CONTEXT, 1.0 - 2.0 * LEAST_CONTEXT) };
        let high =
            if cells.end == self.cells() { 1.0 } else { to.end.clamp(low + 0.002, 1.0 - LEAST_CONTEXT) };
        let mut joiner = Joiner::new();
        joiner.push(self, 0..cells.start, low);
        joiner.push(self, cells.clone(), high - low);
        joiner.push(self, cells.end..self.cells(), 1.0 - high);
        joiner.finish(Vec::new())
    }
}
