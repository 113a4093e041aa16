//! Everything about a picture of a tree that the user controls and the store remembers.

use std::ops::Range;

use concertina_store::{Layout, LeafRank, Node, NodeId, Result, Store, Tree, TreeSummary, Version};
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
    /// The field that colours the edges. It has a strip too.
    #[serde(default)]
    pub color_by: Option<String>,
    /// Fields that are shown as strips beside the leaves.
    #[serde(default)]
    pub strips: Vec<String>,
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
            color_by: None,
            strips: Vec::new(),
        }
    }

    #[must_use]
    pub fn unstretched(&self) -> Self {
        Self { x: Axis::uniform(self.x.cells()), y: Axis::uniform(self.y.cells()), ..self.clone() }
    }

    /// Takes another view's colouring and strips, if this one has none.
    #[must_use]
    pub fn with_fields_of(self, other: &Self) -> Self {
        let Self { color_by, strips, .. } =
            if self.shown_fields().next().is_some() { &self } else { other }.clone();
        Self { color_by, strips, ..self }
    }

    /// In the order of their strips.
    pub fn shown_fields(&self) -> impl Iterator<Item = &String> {
        self.color_by.iter().chain(self.strips.iter().filter(|name| Some(*name) != self.color_by.as_ref()))
    }

    /// The view in which a version was left, or else the unstretched phylogram.
    pub fn as_left(store: &Store, version: &Version) -> Result<Self> {
        let stored = store.last_view::<Self>(version)?.filter(|view| view.suits(&version.summary));
        Ok(stored.unwrap_or_else(|| Self::new(&version.summary, Layout::Phylogram)))
    }

    /// Whether a view that was read from disk can show this tree.
    pub(crate) fn suits(&self, summary: &TreeSummary) -> bool {
        summary.drawable(self.layout) == self.layout
            && self.x.is_sound(X_CELLS)
            && self.y.is_sound(summary.leaves.into())
    }

    /// Keeps the vertical stretch. The horizontal one would mean something else in another layout.
    #[must_use]
    pub fn with_layout(&self, summary: &TreeSummary, layout: Layout) -> Self {
        let layout = summary.drawable(layout);
        if layout == self.layout {
            self.clone()
        } else {
            Self { layout, x: Axis::uniform(X_CELLS), ..self.clone() }
        }
    }

    /// This view of the first tree as one of the second, in which the same leaves are stretched. `partner` leads from a
    /// leaf of the first to the same leaf in the second.
    pub fn linked(
        &self,
        [from, to]: [&Tree; 2],
        partner: &dyn Fn(NodeId) -> Result<Option<NodeId>>,
    ) -> Result<Self> {
        let pair = |row: u64| -> Result<_> {
            let id = from.leaf(LeafRank(row as u32))?;
            partner(id)?.map(|other| Ok([from.node(id)?, to.node(other)?])).transpose()
        };
        let row = |row: u64| -> Result<_> { Ok(pair(row)?.map(|[_, leaf]| leaf.leaf_cells().start)) };
        let mut view = self.with_layout(to.summary(), self.layout);
        view.y = self.y.transferred(to.summary().leaves.into(), row)?;
        if !view.x.is_uniform() {
            // The leaves in the focus may branch off nearer to the root in one tree than in the other.
            let fork = |tree: &Tree, leaf: &Node| -> Result<_> {
                let width = tree.summary().width(self.layout).max(f64::MIN_POSITIVE);
                Ok((tree.edge_x(self.layout, leaf)?.0 / width * X_CELLS as f64) as i64)
            };
            let (focus, mut shifts) = (self.y.peak().0, Vec::new());
            for row in focus.clone().step_by((focus.end - focus.start).div_ceil(16) as usize) {
                if let Some([own, other]) = pair(row)? {
                    shifts.push(fork(to, &other)? - fork(from, &own)?);
                }
            }
            shifts.sort_unstable();
            view.x = view.x.shifted(shifts.get(shifts.len() / 2).copied().unwrap_or(0));
        }
        Ok(view)
    }

    /// The view a part `t` of the way to `other`.
    #[must_use]
    pub fn blend(&self, other: &Self, t: f64) -> Self {
        let x = if self.layout == other.layout { self.x.blend(&other.x, t) } else { other.x.clone() };
        Self { x, y: self.y.blend(&other.y, t), ..other.clone() }
    }

    /// Stretched so that these ranges of leaves can be read, with their neighbours where there is room.
    #[must_use]
    pub fn focused(&self, summary: &TreeSummary, canvas: &Canvas, areas: &[Range<u64>]) -> Self {
        let (even, line) =
            (Axis::uniform(summary.leaves.into()), Frame::new(summary, self.clone(), canvas).line_share());
        let y = match areas {
            [] => self.y.clone(),
            [area] => even.open(area.clone(), 1.3 * line),
            _ if even.share(&(0..1)) >= line => even,
            _ => open_all(even.cells(), areas, line),
        };
        Self { y, ..self.clone() }
    }
}

/// Holds each area open, up to `line` for a leaf. Small areas take what they need, and the others share the rest.
fn open_all(leaves: u64, areas: &[Range<u64>], line: f64) -> Axis {
    const OPEN_SHARE: f64 = 0.8;
    const NEIGHBOURS: u64 = 4;
    let (mut areas, mut left, mut wishes) = (areas.to_vec(), OPEN_SHARE, Vec::new());
    areas.sort_by_key(|cells| cells.end - cells.start);
    for (done, cells) in areas.iter().enumerate() {
        let room = left / (areas.len() - done) as f64;
        let neighbours = NEIGHBOURS.min(((room / line - (cells.end - cells.start) as f64) / 2.0) as u64);
        let cells = cells.start.saturating_sub(neighbours)..(cells.end + neighbours).min(leaves);
        let count = (cells.end - cells.start) as f64;
        left -= room.min(count * line);
        wishes.push((cells, (room / count).min(line).max(1.0 / leaves as f64)));
    }
    // Between any two ends of areas, cells get the largest size that an area over them asks for.
    let mut ends: Vec<_> = wishes.iter().flat_map(|(cells, _)| [cells.start, cells.end]).collect();
    ends.sort_unstable();
    ends.dedup();
    let area = |pair: &[u64]| {
        let sizes = wishes.iter().filter(|(cells, _)| cells.contains(&pair[0])).map(|&(_, size)| size);
        Some((pair[0]..pair[1], sizes.reduce(f64::max)? * (pair[1] - pair[0]) as f64))
    };
    Axis::with_areas(leaves, &ends.windows(2).filter_map(area).collect::<Vec<_>>())
}
