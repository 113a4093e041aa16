//! Guaranteed visibility: a walk of the outline that opens only the pieces in which a set has nodes.
//!
//! It asks the set for a count per piece and never looks at single marks unless they are few, so its cost is bounded
//! by the picture. Few marks are drawn as the very branches that they are. Many in one row colour that row.

use std::ops::Range;

use concertina_store::{Extent, Layout, NodeId, NodeSet, Piece, Result, SizeClass, Tree};

use super::row_counts::RowCounts;
use super::screen_box::{Scales, ScreenBox};
use super::span_collector::SpanCollector;
use super::spans::Paint;
use super::traced_marks::{FULL, PALE, TracedMarks};
use crate::{Frame, Layer};

const FEW: u32 = 3;
/// A row of marks may be as long as its piece is wide, if that is no more than this.
const NARROW_PX: f64 = 5.0;
/// Of the marks in one piece that may lie outside its row, this many are drawn one by one.
const FEW_TALL: usize = 8;
/// A mark is tall if it may lie outside its piece's row. If a set has at most this many ranges of tall marks
/// for each row of the picture, pieces are opened until each can be drawn. In a larger set, once half as many
/// have been drawn, a piece that has any colours its whole upright box.
const TALL_RANGES_PER_ROW: u32 = 4;
/// Dots are large in a set of fewer ranges than `SPARSE_RANGES`. In a set of more than `CROWDED_RANGES` they
/// are drawn only where there is room.
const SPARSE_RANGES: usize = 300;
const CROWDED_RANGES: usize = 20_000;

struct Marker<'a> {
    tree: &'a Tree,
    layout: Layout,
    scales: Scales,
    set: &'a NodeSet,
    size_classes: &'a [SizeClass],
    spans: SpanCollector<2>,
    dots: Vec<([f64; 2], f64)>,
    lane: RowCounts,
    /// A dot reaches this far beyond its branch. It is 0 in a bare picture, which has no dots.
    dot_px: f64,
    /// Marks that have no room get this paint.
    crowded: Paint,
    all_tall_ranges: u32,
    tall_drawn: u32,
    visited: u64,
}

pub(crate) fn trace(tree: &Tree, frame: &Frame, layer: &Layer) -> Result<TracedMarks> {
    let Some(salient) = layer.salient.as_ref().filter(|_| !frame.canvas.bare) else {
        return trace_set(tree, frame, &layer.nodes, FULL);
    };
    let mut all = trace_set(tree, frame, &layer.nodes, PALE)?;
    let salient = trace_set(tree, frame, salient, FULL)?;
    all.spans.extend(salient.spans);
    all.dots.extend(salient.dots);
    Ok(TracedMarks { salient_lane: Some(salient.lane), visited: all.visited + salient.visited, ..all })
}

fn trace_set(tree: &Tree, frame: &Frame, nodes: &NodeSet, crowded: Paint) -> Result<TracedMarks> {
    let canvas = &frame.canvas;
    let dot_points = if nodes.ranges().len() < SPARSE_RANGES { 2.0 } else { 1.0 };
    let mut marker = Marker {
        tree,
        layout: frame.view.layout,
        scales: Scales::new(frame),
        set: nodes,
        size_classes: nodes.size_classes(tree)?,
        spans: SpanCollector::new(canvas),
        dots: Vec::new(),
        lane: RowCounts::new(canvas.height_px),
        dot_px: if canvas.bare { 0.0 } else { (dot_points * canvas.scale).round() },
        crowded,
        all_tall_ranges: TALL_RANGES_PER_ROW * u32::from(canvas.height_px),
        tall_drawn: 0,
        visited: 0,
    };
    let outline = tree.outline(marker.layout);
    let mut pending = vec![std::slice::from_ref(outline.root()?).iter()];
    while let Some(siblings) = pending.last_mut() {
        match siblings.next() {
            None => drop(pending.pop()),
            Some(piece) if marker.draw_whole(piece)? => {}
            Some(piece) => match outline.children(piece)? {
                [] => marker.draw_nodes(nodes, piece.nodes())?,
                children => pending.push(children.iter()),
            },
        }
    }
    Ok(TracedMarks {
        spans: marker.spans.finish(),
        dots: marker.dots,
        lane: marker.lane.finish(),
        salient_lane: None,
        visited: marker.visited,
    })
}

impl Marker<'_> {
    /// Draws a piece's marks if that can be done without opening it, and tells whether it was.
    #[inline]
    fn draw_whole(&mut self, piece: &Piece) -> Result<bool> {
        self.visited += 1;
        let estimate = self.set.estimate(piece.nodes());
        let size = piece.end_node.0 - piece.first_node.0;
        let count = match estimate.most {
            0 => 0,
            most if estimate.least > FEW && most < size => estimate.likely,
            _ => self.set.count(piece.nodes()),
        };
        if count <= FEW {
            return if count > 0 {
                self.draw_nodes(self.set, piece.nodes()).map(|()| true)
            } else {
                Ok(true)
            };
        }
        let whole = self.scales.screen_box(&piece.bounds());
        if whole.is_flat() {
            self.draw_row(piece, whole, count);
            return Ok(true);
        }
        if whole.is_thin() {
            return self.draw_tall(piece, whole, Some((None, whole)), count);
        }
        if whole.x1 - whole.x0 <= NARROW_PX && self.draw_tall(piece, whole, None, count)? {
            return Ok(true);
        }
        match self.scales.cross(piece) {
            Some((flat, upright)) => self.draw_tall(piece, whole, Some((Some(flat), upright)), count),
            None => Ok(false),
        }
    }

    fn draw_row(&mut self, piece: &Piece, bounds: ScreenBox, count: u32) {
        let is_distinct = self.spans.is_distinct(1, bounds.leaf_px);
        let mut solid_to = bounds.x1;
        if self.dot_px > 0.0 && count == piece.end_node.0 - piece.first_node.0 && !piece.flat.is_empty() {
            self.spans.across(bounds.middle_y(), [bounds.x0, bounds.x1], PALE, is_distinct);
            solid_to = self.scales.along(piece, piece.bulk.max(piece.core), bounds);
        }
        self.spans.across(bounds.middle_y(), [bounds.x0, solid_to], self.crowded, is_distinct);
        self.lane.count(bounds, count);
    }

    /// Draws the marks of a piece that is not flat, but whose leaves may share a row. Its small clades then
    /// lie in that row too. `boxes` are its flat and upright box, if they are at most a pixel thick.
    fn draw_tall(
        &mut self,
        piece: &Piece,
        whole: ScreenBox,
        boxes: Option<(Option<ScreenBox>, ScreenBox)>,
        mut count: u32,
    ) -> Result<bool> {
        let leaves = piece.first_leaf..piece.end_leaf;
        let top = f64::from(leaves.start) + 0.5;
        let bottom = f64::from(leaves.end) - 0.5;
        let row = (!leaves.is_empty()).then(|| {
            let (y0, y1) = self.scales.row_y.span_px(top, bottom);
            ScreenBox {
                y0,
                y1,
                leaf_px: if bottom > top { (y1 - y0) / (bottom - top) } else { self.scales.row_y.cell_px() },
                ..whole
            }
        });
        if row.is_some_and(|row| !row.is_flat()) {
            return Ok(false);
        }
        let stays_in_row = |class: &&SizeClass| {
            row.is_some_and(|row| self.scales.row_y.px(bottom + f64::from(class.leaves)) <= row.y1 + 0.5)
        };
        let tall = &self.size_classes[1..]
            .iter()
            .take_while(stays_in_row)
            .last()
            .unwrap_or(&self.size_classes[0])
            .nodes;
        let ranges = tall.within(piece.nodes()).take(FEW_TALL + 1);
        let tall_count: u32 = ranges.clone().map(|range| range.end.0 - range.start.0).sum();
        let is_crowded = tall.ranges().len() > self.all_tall_ranges as usize;
        let is_overworked = is_crowded && self.tall_drawn > self.all_tall_ranges / 2;
        if tall_count == 0 {
        } else if tall_count as usize <= FEW_TALL && !is_overworked {
            count = self.set.count(piece.nodes()) - tall_count;
            self.tall_drawn += tall_count;
            self.draw_nodes(tall, piece.nodes())?;
        } else {
            let is_whole = count == piece.end_node.0 - piece.first_node.0;
            let is_too_many = is_overworked || is_crowded && ranges.count() > FEW_TALL;
            let Some((flat, upright)) = boxes.filter(|_| is_whole || is_too_many) else { return Ok(false) };
            let is_distinct = self.spans.is_distinct(1, upright.leaf_px);
            self.spans.down(
                upright.x0.midpoint(upright.x1),
                [upright.y0, upright.y1],
                self.crowded,
                is_distinct,
            );
            self.lane.cover(upright);
            if let Some(flat) = flat {
                self.spans.across(flat.middle_y(), [flat.x0, flat.x1], self.crowded, is_distinct);
                self.lane.cover(flat);
            }
        }
        if let Some(row) = row.filter(|_| count > 0) {
            self.draw_row(piece, row, count);
        }
        Ok(true)
    }

    /// Draws those of these nodes that are in `set`, one by one.
    fn draw_nodes(&mut self, set: &NodeSet, nodes: Range<NodeId>) -> Result<()> {
        let tree = self.tree;
        let is_crowded = self.set.ranges().len() > CROWDED_RANGES || self.crowded == PALE;
        for range in set.within(nodes) {
            let mut id = range.start;
            while id < range.end {
                self.visited += 1;
                let node = tree.node(id)?;
                let (x0, x1) = tree.edge_x(self.layout, &node)?;
                let (y0, y1) = tree.child_span(id)?.unwrap_or((node.y, node.y));
                let edge = self.scales.screen_box(&Extent { x0, x1, y0: node.y, y1: node.y });
                let paint = if edge.leaf_px >= 1.0 { FULL } else { self.crowded };
                let is_distinct = self.spans.is_distinct(node.leaves, edge.leaf_px);
                self.spans.across(edge.y0, [edge.x0, edge.x1], paint, is_distinct);
                if !node.is_leaf() {
                    let (top_px, bottom_px) = self.scales.y.span_px(y0, y1);
                    self.spans.down(edge.x1, [top_px, bottom_px], paint, is_distinct);
                }
                self.lane.count(if node.is_leaf() { edge } else { ScreenBox { leaf_px: 0.0, ..edge } }, 1);
                // The top of each marked part gets a dot, and so does a leaf that has room but hardly any
                // branch.
                let is_top = || {
                    Ok::<_, concertina_store::Error>(
                        tree.parent(id)?.is_none_or(|parent| !self.set.contains(parent)),
                    )
                };
                let is_stub = node.is_leaf() && edge.x1 - edge.x0 < 3.0 && edge.leaf_px > 3.0 * self.dot_px;
                if self.dot_px > 0.0 && (!is_crowded || edge.leaf_px >= 1.0) && (is_stub || is_top()?) {
                    self.dots.push(([edge.x1, edge.y0], self.dot_px));
                }
                id = id.next();
            }
        }
        Ok(())
    }
}
