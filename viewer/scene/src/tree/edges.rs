//! Finds the pixels of a tree's edges by refining its outline only where a piece is thicker than a pixel.

use std::ops::Range;

use concertina_store::{Extent, Layout, Node, NodeId, Piece, Result, Tree};

use super::shade::tone;
use super::spans::{Span, Spans};
use crate::Frame;
use crate::accordion::{Projection, Seeds};

pub(super) struct Edges {
    pub spans: Vec<Span>,
    /// For each row, the column in which its ink ends.
    pub skyline: Vec<u16>,
    /// Inner nodes that were drawn one by one and are high enough for a label.
    pub forks: Vec<Fork>,
    /// The largest node of each piece that was drawn whole, if it may be high enough.
    pub tops: Vec<(u32, NodeId)>,
    pub unfinished: Vec<[Range<f64>; 2]>,
    pub visited: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Fork {
    pub id: NodeId,
    pub leaves: u32,
    pub x_px: f64,
    pub y_px: f64,
}

/// A box on screen.
#[derive(Clone, Copy)]
struct Patch {
    x0: f64,
    x1: f64,
    y0: f64,
    y1: f64,
    leaf_px: f64,
}

impl Patch {
    /// A box that lies in two rows may still be drawn in one, at its middle: no pixel is then off by more than one,
    /// and as its leaves take at most a row together, neighbours leave no row out.
    #[inline]
    fn is_flat(&self) -> bool {
        self.y1 - self.y0 + self.leaf_px <= 1.0 || self.y0 as i32 == self.y1 as i32
    }

    #[inline]
    fn is_thin(&self) -> bool {
        self.x1 - self.x0 <= 0.9 || self.x0 as i32 == self.x1 as i32
    }
}

struct Tracer<'a> {
    tree: &'a Tree,
    layout: Layout,
    x: Projection<'a>,
    y: Projection<'a>,
    spans: Spans,
    /// Infinite if no inner node will be labelled.
    label_px: f64,
    depth_scale: f32,
    edges: Edges,
}

pub(super) fn trace(tree: &Tree, frame: &Frame, focus: &[Node], hurry: &dyn Fn() -> bool) -> Result<Edges> {
    let (summary, layout, (x, y)) = (tree.summary(), frame.view.layout, frame.projections());
    let has_labels = summary.named_inner > 0 && !frame.canvas.bare;
    let mut tracer = Tracer {
        tree,
        layout,
        x,
        y,
        spans: Spans::new(&frame.canvas),
        label_px: if has_labels { frame.canvas.line_px() } else { f64::INFINITY },
        depth_scale: 1.0 / summary.max_depth.max(1) as f32,
        edges: Edges {
            spans: Vec::new(),
            skyline: vec![0; frame.canvas.height_px.into()],
            forks: Vec::new(),
            tops: Vec::new(),
            unfinished: Vec::new(),
            visited: 0,
        },
    };
    let (outline, mut seeds) =
        (tree.outline(layout), Seeds::new(&frame.view.y, focus.iter().map(Node::leaf_cells)));
    let (mut pieces, mut is_hurried) = (std::slice::from_ref(outline.root()?), false);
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
    let mut edges = Edges { spans: tracer.spans.finish(), ..tracer.edges };
    for span in edges.spans.iter().filter(|span| !span.is_upright) {
        let end = &mut edges.skyline[usize::from(span.line)];
        *end = span.last.max(*end);
    }
    Ok(edges)
}

impl Tracer<'_> {
    #[inline]
    fn project(&mut self, extent: &Extent) -> Patch {
        let (x0, x1, y0, y1) =
            (self.x.px(extent.x0), self.x.px(extent.x1), self.y.px(extent.y0), self.y.px(extent.y1));
        let leaf_px =
            if extent.y1 > extent.y0 + 1.0 { (y1 - y0) / (extent.y1 - extent.y0) } else { self.y.cell_px() };
        Patch { x0, x1, y0, y1, leaf_px }
    }

    /// Draws a piece if it is thin enough, and tells whether it was.
    #[inline]
    fn draw_whole(&mut self, piece: &Piece) -> bool {
        self.edges.visited += 1;
        let (whole, leaves) = (self.project(&piece.bounds()), piece.leaves_of_top());
        if whole.is_flat() {
            self.draw_flat(piece, whole, leaves);
        } else if whole.is_thin() {
            self.draw_upright(piece, whole, leaves);
        } else if piece.flat.is_empty() || piece.upright.is_empty() {
            return false;
        } else {
            let flat = self.project(&piece.flat);
            let Some(upright) = flat.is_flat().then(|| self.project(&piece.upright)).filter(Patch::is_thin)
            else {
                return false;
            };
            self.draw_flat(piece, flat, piece.flat_leaves);
            self.draw_upright(piece, upright, piece.upright_leaves);
        }
        if leaves > 1 && f64::from(leaves) * whole.leaf_px >= self.label_px {
            self.edges.tops.push((leaves, piece.top));
        }
        true
    }

    /// Faint out to the furthest tip, stronger as far as most leaves reach, and strongest along the largest clade.
    fn draw_flat(&mut self, piece: &Piece, patch: Patch, leaves: u32) {
        if leaves == 0 {
            return;
        }
        let (y, depth) = ((patch.y0 + patch.y1) / 2.0, fraction(piece.depth) as f32);
        let (tips, core) = (tone(1, patch.leaf_px, depth), tone(leaves, patch.leaf_px, depth));
        self.spans.across(y, patch.x0, patch.x1, tips);
        if !piece.flat.is_empty() {
            let bulk = (tips + 1 + (4.0 * (1.0 - depth)) as u8).min(core.max(tips + 2)).min(15);
            for (part, tone) in [(piece.bulk, bulk), (piece.core, core)] {
                let x = self.x.px(piece.flat.x0 + fraction(part) * (piece.flat.x1 - piece.flat.x0));
                self.spans.across(y, patch.x0, x.max(patch.x0).min(patch.x1), tone);
            }
        }
    }

    fn draw_upright(&mut self, piece: &Piece, patch: Patch, leaves: u32) {
        if leaves > 0 {
            let tone = tone(leaves, patch.leaf_px, fraction(piece.depth) as f32);
            let x = (patch.x0 + patch.x1) / 2.0;
            self.spans.down(x, patch.y0, patch.y1, tone);
            // Unlike a node's vertical line, a piece may hold leaves, so it can be the last ink of its rows.
            let rows = self.edges.skyline.iter_mut().take(patch.y1 as usize + 1).skip(patch.y0 as usize);
            rows.for_each(|end| *end = (x as u16).max(*end));
        }
    }

    fn block_in(&mut self, piece: &Piece) {
        for extent in [piece.flat, piece.upright].iter().filter(|extent| !extent.is_empty()) {
            let patch = self.project(extent);
            self.edges.unfinished.push([patch.x0..patch.x1 + 1.0, patch.y0..patch.y1 + 1.0]);
        }
    }

    fn draw_nodes(&mut self, nodes: Range<NodeId>) -> Result<()> {
        let (tree, mut id) = (self.tree, nodes.start);
        while id < nodes.end {
            self.edges.visited += 1;
            let node = tree.node(id)?;
            let (from_x, x) = tree.edge_x(self.layout, &node)?;
            let (from_px, x_px, y_px) = (self.x.px(from_x), self.x.px(x), self.y.px(node.y));
            id = id.next();
            if node.is_leaf() {
                self.spans.across(y_px, from_px, x_px, tone(1, self.y.cell_px(), 0.0));
                continue;
            }
            let (first, gaps) = (f64::from(node.first_leaf.0) + 0.5, f64::from(node.leaves - 1));
            let (top_px, bottom_px) = (self.y.px(first), self.y.px(first + gaps));
            let leaf_px = if gaps > 0.0 { (bottom_px - top_px) / gaps } else { self.y.cell_px() };
            let own_tone = tone(node.leaves, leaf_px, tree.depth(node.id)? as f32 * self.depth_scale);
            self.spans.across(y_px, from_px, x_px, own_tone);
            if top_px as i32 == bottom_px as i32 && node.end <= nodes.end && leaf_px < 1.0 {
                let far_x = match self.layout {
                    Layout::Phylogram => {
                        tree.distances(node.nodes())?.iter().fold(x, |far, &x| if x > far { x } else { far })
                    }
                    Layout::Cladogram => tree.summary().width(self.layout),
                };
                self.spans.across(y_px, x_px, self.x.px(far_x), tone(1, leaf_px, 0.0));
                id = node.end;
            } else if let Some((first_y, last_y)) = tree.child_span(node.id)? {
                self.spans.down(x_px, self.y.px(first_y), self.y.px(last_y), own_tone);
                if leaf_px * f64::from(node.leaves) >= self.label_px {
                    self.edges.forks.push(Fork { id: node.id, leaves: node.leaves, x_px, y_px });
                }
            }
        }
        Ok(())
    }
}

fn fraction(part: u16) -> f64 {
    f64::from(part) / f64::from(u16::MAX)
}
