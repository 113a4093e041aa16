//! Guaranteed visibility: a walk of the outline that opens only the pieces in which a set has nodes.
//!
//! It asks the set for a count per piece and never looks at single marks unless they are few, so its cost is bounded
//! by the picture. Few marks are drawn as the very edges that they are. Many in one row colour that row.

use std::ops::Range;

use concertina_store::{Annotations, Extent, Layout, NodeId, NodeSet, Piece, Result, SetCursor, Tree};

use super::patch::{Patch, Projector};
use super::spans::{Paint, Span, Spans};
use crate::{Color, Frame};

/// A mark set, or anything else that must be seen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// For the legend, in which a layer without a name is left out.
    pub name: String,
    pub color: Color,
    pub nodes: NodeSet,
}

impl Layer {
    pub fn new(name: impl Into<String>, color: Color, nodes: NodeSet) -> Self {
        Self { name: name.into(), color, nodes }
    }

    pub fn of_shown_sets(annotations: &Annotations) -> impl Iterator<Item = Self> {
        annotations
            .sets
            .iter()
            .filter(|set| !set.is_hidden)
            .map(|set| Self::new(&set.name, set.color, set.nodes.clone()))
    }
}

const FEW: u32 = 3;
/// A piece with more ancestors of later nodes than this is opened instead.
const SHORT_CHAIN: usize = 12;
/// In a set of fewer ranges, dots are larger.
const SPARSE_RANGES: usize = 300;

/// The furthest tips of a crowded, wholly marked clade are paler, as unmarked ones are.
const PALE: Paint = Paint { tone: 0, class: 0 };
pub(super) const FULL: Paint = Paint { tone: 1, class: 0 };

pub(super) struct Marked {
    pub spans: Vec<Span>,
    /// How many marked nodes each row holds. A leaf that is higher than a row counts in all its rows.
    pub lane: Vec<f32>,
    pub visited: u64,
}

struct Marker<'a> {
    tree: &'a Tree,
    layout: Layout,
    to: Projector<'a>,
    set: SetCursor<'a>,
    spans: Spans<2>,
    lane: Vec<f32>,
    /// 0 in a bare picture.
    dot_px: f64,
    visited: u64,
}

pub(super) fn trace(tree: &Tree, frame: &Frame, nodes: &NodeSet) -> Result<Marked> {
    let canvas = &frame.canvas;
    let dot_points = if nodes.ranges().len() < SPARSE_RANGES { 2.0 } else { 1.0 };
    let mut marker = Marker {
        tree,
        layout: frame.view.layout,
        to: Projector::new(frame),
        set: nodes.cursor(),
        spans: Spans::new(canvas),
        lane: vec![0.0; canvas.height_px.into()],
        dot_px: if canvas.bare { 0.0 } else { (dot_points * canvas.scale).round() },
        visited: 0,
    };
    let outline = tree.outline(marker.layout);
    let mut pending = vec![std::slice::from_ref(outline.root()?).iter()];
    while let Some(siblings) = pending.last_mut() {
        match siblings.next() {
            None => drop(pending.pop()),
            Some(piece) if marker.draw_whole(piece)? => {}
            Some(piece) => match outline.children(piece)? {
                [] => marker.draw_nodes(piece.nodes())?,
                children => pending.push(children.iter()),
            },
        }
    }
    Ok(Marked { spans: marker.spans.finish(), lane: marker.lane, visited: marker.visited })
}

impl Marker<'_> {
    /// Tells whether the piece is done with.
    #[inline]
    fn draw_whole(&mut self, piece: &Piece) -> Result<bool> {
        self.visited += 1;
        let mut ahead = self.set.clone();
        let count = ahead.count(piece.nodes());
        if count > FEW {
            let whole = self.to.patch(&piece.bounds());
            if whole.is_flat() {
                self.draw_row(piece, whole, count);
            } else if self.to.cross(piece).is_none() || !self.draw_cross(piece, count)? {
                return Ok(false);
            }
        } else if count > 0 {
            self.draw_nodes(piece.nodes())?;
        }
        self.set = ahead;
        Ok(true)
    }

    fn draw_row(&mut self, piece: &Piece, patch: Patch, count: u32) {
        let mut solid_to = patch.x1;
        if self.dot_px > 0.0 && count == piece.end_node.0 - piece.first_node.0 && !piece.flat.is_empty() {
            self.spans.across(patch.middle_y(), patch.x0, patch.x1, PALE);
            solid_to = self.to.along(piece, piece.bulk.max(piece.core), patch);
        }
        self.spans.across(patch.middle_y(), patch.x0, solid_to, FULL);
        self.count(patch, count);
    }

    /// Of a piece whose leaves share a row, only the ancestors of later nodes can lie outside that row.
    fn draw_cross(&mut self, piece: &Piece, mut count: u32) -> Result<bool> {
        let (tree, leaves) = (self.tree, self.tree.leaf_cells(piece.nodes())?);
        let row = self.to.patch(&Extent {
            y0: leaves.start as f64 + 0.5,
            y1: leaves.end as f64 - 0.5,
            ..piece.bounds()
        });
        if leaves.is_empty() || !row.is_flat() {
            return Ok(false);
        }
        let (mut chain, mut len) = ([NodeId::ROOT; SHORT_CHAIN], 0);
        let mut below = Some(piece.end_node).filter(|end| end.0 < tree.summary().nodes);
        while let Some(id) =
            below.map(|id| tree.parent(id)).transpose()?.flatten().filter(|&id| id >= piece.first_node)
        {
            let Some(slot) = chain.get_mut(len) else { return Ok(false) };
            (*slot, len, below) = (id, len + 1, Some(id));
        }
        for &id in chain[..len].iter().rev() {
            count -= self.set.count(id..id.next());
            self.draw_nodes(id..id.next())?;
        }
        if count > 0 {
            self.draw_row(piece, row, count);
        }
        Ok(true)
    }

    /// Draws the marked ones among these nodes one by one.
    fn draw_nodes(&mut self, nodes: Range<NodeId>) -> Result<()> {
        let tree = self.tree;
        for range in self.set.within(nodes) {
            let mut id = range.start;
            while id < range.end {
                self.visited += 1;
                let node = tree.node(id)?;
                let ((x0, x1), (y0, y1)) =
                    (tree.edge_x(self.layout, &node)?, tree.child_span(id)?.unwrap_or((node.y, node.y)));
                let edge = self.to.patch(&Extent { x0, x1, y0: node.y, y1: node.y });
                self.spans.across(edge.y0, edge.x0, edge.x1, FULL);
                if !node.is_leaf() {
                    self.spans.down(edge.x1, self.to.y.px(y0), self.to.y.px(y1), FULL);
                }
                self.count(if node.is_leaf() { edge } else { Patch { leaf_px: 0.0, ..edge } }, 1);
                // A dot for the top of each marked part, and for a leaf that has room but no edge to speak of.
                let is_top = || {
                    Ok::<_, concertina_store::Error>(
                        tree.parent(id)?.is_none_or(|parent| !self.set.holds(parent)),
                    )
                };
                let is_stub = node.is_leaf() && edge.x1 - edge.x0 < 3.0 && edge.leaf_px > 3.0 * self.dot_px;
                if self.dot_px > 0.0 && (is_stub || is_top()?) {
                    self.dot(edge.x1, edge.y0);
                }
                id = id.next();
            }
        }
        Ok(())
    }

    fn dot(&mut self, x_px: f64, y_px: f64) {
        let radius = self.dot_px as i32;
        for dy in -radius..=radius {
            let reach = f64::from(if dy.abs() == radius && radius > 1 { radius - 1 } else { radius });
            self.spans.across(y_px + f64::from(dy), x_px - reach, x_px + reach, FULL);
        }
    }

    /// Shares a count among the rows that these leaves take.
    #[inline]
    fn count(&mut self, patch: Patch, count: u32) {
        let (top, bottom) = (patch.y0 - patch.leaf_px / 2.0, patch.y1 + patch.leaf_px / 2.0);
        let last = self.lane.len() - 1;
        let (first_row, last_row) = ((top as usize).min(last), (bottom as usize).min(last));
        if first_row >= last_row {
            self.lane[first_row] += count as f32;
            return;
        }
        let per_px = f64::from(count) / (bottom - top) * patch.leaf_px.max(1.0);
        for row in first_row..=last_row {
            self.lane[row] += (per_px * (bottom.min(row as f64 + 1.0) - top.max(row as f64))) as f32;
        }
    }
}
