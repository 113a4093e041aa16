//! Traces a tree's branches by refining its outline only where a piece is thicker than a pixel.

use std::ops::Range;

use concertina_store::{Class, Layout, Node, NodeId, Piece, Result, Tree};

use super::row_classes::RowClasses;
use super::screen_box::{Scales, ScreenBox, fraction};
use super::shade::{TONES, tone};
use super::span_collector::SpanCollector;
use super::spans::{Paint, Span, extend_skyline};
use crate::Frame;
use crate::axis::Seeds;

#[derive(Default)]
pub(crate) struct TracedBranches {
    pub spans: Vec<Span>,
    /// The skyline has, for each row, the column in which its ink ends.
    pub skyline: Vec<u16>,
    /// These inner nodes were drawn one by one and are high enough for a label.
    pub inner_nodes: Vec<InnerNode>,
    /// Each piece that was drawn whole gives its largest node here, with its number of leaves, if that may be
    /// high enough for a label.
    pub tops: Vec<(u32, NodeId)>,
    pub unfinished: Vec<[Range<f64>; 2]>,
    pub visited: u64,
}

impl TracedBranches {
    pub fn none(frame: &Frame) -> Self {
        let margin = frame.x_px.start - 4.0 * frame.canvas.scale;
        Self { skyline: vec![margin as u16; frame.canvas.height_px.into()], ..Self::default() }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct InnerNode {
    pub id: NodeId,
    pub leaves: u32,
    pub x_px: f64,
    pub y_px: f64,
}

struct Tracer<'a> {
    tree: &'a Tree,
    layout: Layout,
    scales: Scales,
    classes: Option<&'a RowClasses>,
    spans: SpanCollector<TONES>,
    /// A clade must be this high to get a label. It is infinite if no inner node will be labelled.
    label_px: f64,
    depth_scale: f32,
    branches: TracedBranches,
}

pub(crate) fn trace(
    tree: &Tree,
    frame: &Frame,
    focus: &[Node],
    classes: Option<&RowClasses>,
    hurry: &dyn Fn() -> bool,
) -> Result<TracedBranches> {
    let summary = tree.summary();
    let layout = frame.view.layout;
    let has_labels = frame.view.labels_inner_nodes(summary) && !frame.canvas.bare;
    let mut tracer = Tracer {
        tree,
        layout,
        scales: Scales::new(frame),
        classes,
        spans: SpanCollector::new(&frame.canvas),
        label_px: if has_labels { frame.canvas.line_px() } else { f64::INFINITY },
        depth_scale: 1.0 / summary.max_depth.max(1) as f32,
        branches: TracedBranches {
            skyline: vec![0; frame.canvas.height_px.into()],
            ..TracedBranches::default()
        },
    };
    let outline = tree.outline(layout);
    let mut seeds = Seeds::new(&frame.view.y, focus.iter().map(Node::leaf_cells));
    let mut pieces = std::slice::from_ref(outline.root()?);
    let mut is_hurried = false;
    for step in 1u64.. {
        for piece in pieces {
            if !tracer.draw_whole(piece) {
                let cells = if piece.flat.is_empty() { piece.upright } else { piece.flat };
                seeds.push(piece, cells.y0..cells.y1);
            }
        }
        let Some(piece) = seeds.pop() else { break };
        is_hurried = is_hurried || (step % 16 == 0 && hurry());
        pieces = if is_hurried { &[] } else { outline.children(piece)? };
        if is_hurried {
            tracer.block_in(piece);
        } else if pieces.is_empty() {
            tracer.draw_nodes(piece.nodes())?;
        }
    }
    let mut branches = TracedBranches { spans: tracer.spans.finish(), ..tracer.branches };
    extend_skyline(&mut branches.skyline, branches.spans.iter().copied());
    Ok(branches)
}

impl Tracer<'_> {
    /// Returns the class of a branch whose clade spans these rows. A branch is coloured only if all those
    /// rows agree.
    #[inline]
    fn class(&self, top_px: f64, bottom_px: f64) -> Class {
        self.classes.map_or(0, |classes| classes.between(top_px, bottom_px))
    }

    /// Among crowded leaves, a piece's box has a true position only if it holds a single line.
    #[inline]
    fn is_distinct(&self, leaves: u32, bounds: ScreenBox, is_one_line: bool) -> bool {
        (is_one_line || bounds.leaf_px >= 1.0) && self.spans.is_distinct(leaves, bounds.leaf_px)
    }

    /// Draws a piece if it is thin enough, and tells whether it was.
    #[inline]
    fn draw_whole(&mut self, piece: &Piece) -> bool {
        self.branches.visited += 1;
        let whole = self.scales.screen_box(&piece.bounds());
        let leaves = piece.leaves_of_top();
        if whole.is_flat() {
            self.draw_flat(piece, whole, leaves);
        } else if whole.is_thin() {
            self.draw_upright(piece, whole, leaves);
        } else {
            let Some((flat, upright)) = self.scales.cross(piece) else { return false };
            self.draw_flat(piece, flat, piece.flat_leaves);
            self.draw_upright(piece, upright, piece.upright_leaves);
        }
        if leaves > 1 && f64::from(leaves) * whole.leaf_px >= self.label_px {
            self.branches.tops.push((leaves, piece.top));
        }
        true
    }

    /// Draws a flat piece: faint out to the furthest tip, stronger as far as most leaves reach, and strongest
    /// along the largest clade.
    fn draw_flat(&mut self, piece: &Piece, bounds: ScreenBox, leaves: u32) {
        if leaves == 0 {
            return;
        }
        let y = bounds.middle_y();
        let depth = fraction(piece.depth) as f32;
        let tips = tone(1, bounds.leaf_px, depth);
        let core = tone(leaves, bounds.leaf_px, depth);
        let class = self.class(y, y);
        let is_distinct = self.is_distinct(leaves, bounds, bounds.y0 == bounds.y1);
        self.spans.across(y, [bounds.x0, bounds.x1], Paint { tone: tips, class }, is_distinct);
        if !piece.flat.is_empty() {
            let bulk = (tips + 1 + (4.0 * (1.0 - depth)) as u8).min(core.max(tips + 2)).min(15);
            let reach = (f64::from(leaves) * bounds.leaf_px / 2.0 - 1.0).max(0.0);
            let core = Paint { tone: core, class: self.class(y - reach, y + reach) };
            for (part, paint) in [(piece.bulk, Paint { tone: bulk, class }), (piece.core, core)] {
                self.spans.across(y, [bounds.x0, self.scales.along(piece, part, bounds)], paint, is_distinct);
            }
        }
    }

    fn draw_upright(&mut self, piece: &Piece, bounds: ScreenBox, leaves: u32) {
        if leaves > 0 {
            let tone = tone(leaves, bounds.leaf_px, fraction(piece.depth) as f32);
            let x = (bounds.x0 + bounds.x1) / 2.0;
            let paint = Paint { tone, class: self.class(bounds.y0, bounds.y1) };
            let is_distinct = self.is_distinct(leaves, bounds, bounds.x0 == bounds.x1);
            self.spans.down(x, [bounds.y0, bounds.y1], paint, is_distinct);
            // Unlike a node's vertical line, a piece may hold leaves, so it can be the last ink of its rows.
            let rows = self.branches.skyline.iter_mut().take(bounds.y1 as usize + 1).skip(bounds.y0 as usize);
            rows.for_each(|end| *end = (x as u16).max(*end));
        }
    }

    fn block_in(&mut self, piece: &Piece) {
        for extent in [piece.flat, piece.upright].iter().filter(|extent| !extent.is_empty()) {
            let bounds = self.scales.screen_box(extent);
            self.branches.unfinished.push([bounds.x0..bounds.x1 + 1.0, bounds.y0..bounds.y1 + 1.0]);
        }
    }

    fn draw_nodes(&mut self, nodes: Range<NodeId>) -> Result<()> {
        let tree = self.tree;
        let mut id = nodes.start;
        while id < nodes.end {
            self.branches.visited += 1;
            let node = tree.node(id)?;
            let (from_x, x) = tree.edge_x(self.layout, &node)?;
            let (from_px, x_px) = self.scales.x.span_px(from_x, x);
            let y_px = self.scales.y.px(node.y);
            id = id.next();
            if node.is_leaf() {
                let leaf_px = self.scales.y.cell_px();
                let paint = Paint { tone: tone(1, leaf_px, 0.0), class: self.class(y_px, y_px) };
                self.spans.across(y_px, [from_px, x_px], paint, self.spans.is_distinct(1, leaf_px));
                continue;
            }
            let first = f64::from(node.first_leaf.0) + 0.5;
            let gaps = f64::from(node.leaves - 1);
            let (top_px, bottom_px) = self.scales.y.span_px(first, first + gaps);
            let leaf_px = if gaps > 0.0 { (bottom_px - top_px) / gaps } else { self.scales.y.cell_px() };
            let inner_class = self
                .classes
                .map(|classes| classes.field.classes.inner_class(node.id))
                .transpose()?
                .filter(|&class| class > 0);
            let paint = Paint {
                tone: tone(node.leaves, leaf_px, tree.depth(node.id)? as f32 * self.depth_scale),
                class: inner_class.unwrap_or_else(|| self.class(top_px, bottom_px)),
            };
            let is_distinct = self.spans.is_distinct(node.leaves, leaf_px);
            self.spans.across(y_px, [from_px, x_px], paint, is_distinct);
            if top_px as i32 == bottom_px as i32 && node.end <= nodes.end && leaf_px < 1.0 {
                let far_x = match self.layout {
                    Layout::Phylogram => {
                        tree.distances(node.nodes())?.iter().fold(x, |far, &x| if x > far { x } else { far })
                    }
                    Layout::Cladogram => tree.summary().width(self.layout),
                };
                let paint = Paint { tone: tone(1, leaf_px, 0.0), class: self.class(y_px, y_px) };
                self.spans.across(y_px, [x_px, self.scales.x.px(far_x)], paint, false);
                id = node.end;
            } else if let Some((first_y, last_y)) = tree.child_span(node.id)? {
                let ends_px = [self.scales.y.px(first_y), self.scales.y.px(last_y)];
                self.spans.down(x_px, ends_px, paint, is_distinct);
                if leaf_px * f64::from(node.leaves) >= self.label_px {
                    self.branches.inner_nodes.push(InnerNode {
                        id: node.id,
                        leaves: node.leaves,
                        x_px,
                        y_px,
                    });
                }
            }
        }
        Ok(())
    }
}
