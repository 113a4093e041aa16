//! Everything about a picture of a tree that the user controls and the store remembers.

use std::ops::Range;

use concertina_store::{Layout, Node, Result, Store, TreeSummary, Version};
use serde::{Deserialize, Serialize};

use crate::{Axis, Canvas, Frame};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct View {
    pub layout: Layout,
    /// Its cells divide the tree's width evenly.
    pub x: Axis,
    /// Its cells are the leaves.
    pub y: Axis,
}

/// Fine enough to act as a continuum, and still exact in `f64`.
pub(crate) const X_CELLS: u64 = 1 << 40;

impl View {
    /// Unstretched. A tree without lengths is a cladogram whatever is asked for.
    pub fn new(summary: &TreeSummary, layout: Layout) -> Self {
        Self {
            layout: summary.drawable(layout),
            x: Axis::uniform(X_CELLS),
            y: Axis::uniform(summary.leaves.into()),
        }
    }

    /// The view in which a version was left, or else the unstretched phylogram.
    pub fn as_left(store: &Store, version: &Version) -> Result<Self> {
        let stored = store.last_view::<Self>(version)?.filter(|view| view.suits(&version.summary));
        Ok(stored.unwrap_or_else(|| Self::new(&version.summary, Layout::Phylogram)))
    }

    /// Whether a view that was read from disk can show this tree.
    fn suits(&self, summary: &TreeSummary) -> bool {
        summary.drawable(self.layout) == self.layout
            && self.x.is_sound(X_CELLS)
            && self.y.is_sound(summary.leaves.into())
    }

    /// Keeps the vertical stretch. The horizontal one would mean something else in another layout.
    #[must_use]
    pub fn with_layout(&self, summary: &TreeSummary, layout: Layout) -> Self {
        let other = Self::new(summary, layout);
        if other.layout == self.layout { self.clone() } else { Self { y: self.y.clone(), ..other } }
    }

    /// The view a part `t` of the way to `other`.
    #[must_use]
    pub fn blend(&self, other: &Self, t: f64) -> Self {
        let x = if self.layout == other.layout { self.x.blend(&other.x, t) } else { other.x.clone() };
        Self { layout: other.layout, x, y: self.y.blend(&other.y, t) }
    }

    /// Stretched so that these nodes can be read, with their neighbours where there is room.
    #[must_use]
    pub fn focused(&self, summary: &TreeSummary, canvas: &Canvas, nodes: &[Node]) -> Self {
        const OPEN_SHARE: f64 = 0.8;
        const NEIGHBOURS: u64 = 4;
        let (even, leaves) = (Axis::uniform(summary.leaves.into()), u64::from(summary.leaves));
        let line = Frame::new(summary, self.clone(), canvas).line_share();
        let y = match nodes {
            [] => self.y.clone(),
            [node] => even.open(node.leaf_cells(), 1.3 * line),
            _ if even.share(&(0..1)) >= line => even,
            _ => {
                let room = OPEN_SHARE / nodes.len() as f64;
                let neighbours = NEIGHBOURS.min(((room / line - 1.0) / 2.0) as u64);
                let around = |cells: Range<u64>| {
                    cells.start.saturating_sub(neighbours)..(cells.end + neighbours).min(leaves)
                };
                // Between any two ends of areas, cells get the largest size that an area over them asks for.
                let wishes: Vec<_> = nodes.iter().map(|node| around(node.leaf_cells())).collect();
                let size = |wish: &Range<u64>| {
                    (room / (wish.end - wish.start) as f64).min(line).max(1.0 / leaves as f64)
                };
                let mut ends: Vec<_> = wishes.iter().flat_map(|wish| [wish.start, wish.end]).collect();
                ends.sort_unstable();
                ends.dedup();
                let area = |pair: &[u64]| {
                    let size =
                        wishes.iter().filter(|wish| wish.contains(&pair[0])).map(size).reduce(f64::max)?;
                    Some((pair[0]..pair[1], size * (pair[1] - pair[0]) as f64))
                };
                Axis::with_areas(leaves, &ends.windows(2).filter_map(area).collect::<Vec<_>>())
            }
        };
        Self { y, ..self.clone() }
    }
}
