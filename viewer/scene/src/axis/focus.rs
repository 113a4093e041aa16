//! Opens some areas of an axis so that they can be read.

use std::ops::Range;

use super::Axis;

impl Axis {
    /// Returns an axis on which each cell of the areas gets a share of `line`, as far as there is room, and
    /// so do their neighbours.
    pub(crate) fn focused(&self, areas: &[Range<u64>], line: f64) -> Self {
        let even = Self::uniform(self.cells());
        match areas {
            [] => self.clone(),
            [area] => even.open(area.clone(), 1.3 * line),
            _ if even.share(&(0..1)) >= line => even,
            _ => open_all(even.cells(), areas, line),
        }
    }
}

/// Holds each area open, up to `line` for a cell. Small areas take what they need, and the others share the rest.
fn open_all(total: u64, areas: &[Range<u64>], line: f64) -> Axis {
    const OPEN_SHARE: f64 = 0.8;
    const NEIGHBOURS: u64 = 4;
    let mut areas = areas.to_vec();
    let mut left = OPEN_SHARE;
    let mut wishes = Vec::new();
    areas.sort_by_key(|cells| cells.end - cells.start);
    for (done, cells) in areas.iter().enumerate() {
        let room = left / (areas.len() - done) as f64;
        let neighbours = NEIGHBOURS.min(((room / line - (cells.end - cells.start) as f64) / 2.0) as u64);
        let cells = cells.start.saturating_sub(neighbours)..(cells.end + neighbours).min(total);
        let count = (cells.end - cells.start) as f64;
        left -= room.min(count * line);
        wishes.push((cells, (room / count).min(line).max(1.0 / total as f64)));
    }
    // Between any two ends of areas, cells get the largest size that an area over them asks for.
    let mut ends: Vec<_> = wishes.iter().flat_map(|(cells, _)| [cells.start, cells.end]).collect();
    ends.sort_unstable();
    ends.dedup();
    let area = |pair: &[u64]| {
        let sizes = wishes.iter().filter(|(cells, _)| cells.contains(&pair[0])).map(|&(_, size)| size);
        Some((pair[0]..pair[1], sizes.reduce(f64::max)? * (pair[1] - pair[0]) as f64))
    };
    Axis::with_areas(total, &ends.windows(2).filter_map(area).collect::<Vec<_>>())
}
