//! Places names wherever there is room for them. Room is checked first, so few names are read that are not
//! shown.

mod inner_nodes;
mod occupancy;

use std::cmp::Reverse;
use std::ops::Range;

use concertina_store::{LeafRank, NodeId, Result, Tree};

use super::{Content, Track, Width};
use crate::text::Texts;
use crate::theme::mix;
use crate::views::accordion::TracedTree;
use crate::views::accordion::spans::extend_skyline;
use crate::{Canvas, Color, Label, Layer, Sketch, text};

struct Labeller<'a> {
    tree: &'a Tree,
    texts: Texts<'a>,
    canvas: Canvas,
    /// Where the room for names ends.
    right_px: f64,
    layers: &'a [Layer],
    sketch: &'a mut Sketch,
    /// The skyline has, for each row, the column in which its ink ends.
    skyline: Vec<u16>,
    row_is_taken: Vec<bool>,
}

pub(super) struct Labels;

impl Track for Labels {
    fn name(&self) -> &'static str {
        "leaders"
    }

    fn width(&self, _: &Content) -> Width {
        Width::AmongTips
    }

    /// The nodes in focus are named first, then the other leaves, and then the other inner nodes.
    fn draw(&self, traced: &TracedTree, x_px: Range<f64>, sketch: &mut Sketch) -> Result<()> {
        let TracedTree { tree, layers, focus, hurry, .. } = traced;
        let canvas = sketch.frame.canvas;
        let mut skyline = traced.branches.skyline.clone();
        traced.marks.iter().for_each(|marks| extend_skyline(&mut skyline, marks.occupied(&canvas)));
        // A thick line reaches into the rows below its own.
        for row in (1..canvas.stroke_px()).flat_map(|_| (1..usize::from(canvas.height_px)).rev()) {
            skyline[row] = skyline[row].max(skyline[row - 1]);
        }
        let has_tree = sketch.frame.has_tree;
        let row_is_taken = vec![false; skyline.len()];
        let texts = Texts::new(tree, &sketch.frame.view.labels);
        let mut labeller =
            Labeller { tree, texts, canvas, right_px: x_px.end, layers, sketch, skyline, row_is_taken };
        for node in focus.iter().filter(|node| node.is_leaf()) {
            labeller.leaf(node.first_leaf, true)?;
        }
        for node in focus.iter().filter(|node| !node.is_leaf() && has_tree) {
            labeller.focused_inner_node(node)?;
        }
        let in_focus = labeller.sketch.labels.len();
        if tree.summary().named_leaves > 0 {
            labeller.leaves(in_focus, hurry)?;
        }
        if labeller.sketch.frame.view.labels_inner_nodes(tree.summary()) && labeller.sketch.is_complete {
            labeller.inner_nodes(traced)?;
        }
        Ok(())
    }
}

impl Labeller<'_> {
    fn gap_px(&self) -> f64 {
        (5.0 * self.canvas.scale).round()
    }

    fn rows_around(&self, y_px: f64) -> Range<f64> {
        let top = y_px.floor() - ((self.canvas.line_px() - f64::from(self.canvas.stroke_px())) / 2.0).floor();
        top..top + self.canvas.line_px()
    }

    /// Returns a label that starts at 0, or `None` if the node has no text or none of it fits.
    fn label(
        &mut self,
        id: NodeId,
        y_px: Range<f64>,
        font_px: f64,
        room_px: f64,
        color: Color,
    ) -> Result<Option<Label>> {
        let (text, width_px) = text::fit(&self.texts.of(id)?, font_px, room_px);
        Ok((!text.is_empty()).then_some(Label {
            text: text.into(),
            x_px: 0.0..width_px,
            y_px,
            font_px,
            color,
            node: Some(id),
        }))
    }

    /// Returns the size of the smallest layer that has a leaf among these, and the rank of that leaf.
    fn marked_leaf(&self, cells: &Range<u64>) -> Result<Option<(u32, u64)>> {
        if self.layers.is_empty() {
            return Ok(None);
        }
        let from = self.tree.leaf(LeafRank(cells.start as u32))?;
        let mut found = Vec::new();
        for Layer { nodes, .. } in self.layers {
            let Some(id) = nodes.first_from(from) else { continue };
            let (rank, is_leaf) = self.tree.leaves_before(id)?;
            if cells.contains(&rank.0.into()) && (is_leaf || nodes.contains(self.tree.leaf(rank)?)) {
                found.push((nodes.len(), rank.0.into()));
            }
        }
        Ok(found.into_iter().min())
    }

    /// Names the leaves. Those with a line of their own come first, then those of small sets. Elsewhere the
    /// leaves at the roundest ranks stand for the others, so that a label which has appeared stays while its
    /// area grows.
    fn leaves(&mut self, in_focus: usize, hurry: &dyn Fn() -> bool) -> Result<()> {
        let frame = &self.sketch.frame;
        let axis = &frame.view.y;
        let line = self.canvas.line_px() / (frame.y_px.end - frame.y_px.start).max(1.0);
        let mut ranks = Vec::new();
        for cells in axis.partition(line) {
            let (set_size, rank) = self.marked_leaf(&cells)?.unwrap_or((u32::MAX, cells.start));
            ranks.push((
                axis.share(&(rank..rank + 1)) < line,
                set_size,
                Reverse(cells.start.trailing_zeros()),
                rank,
            ));
        }
        ranks.sort_unstable();
        for (.., rank) in ranks {
            if hurry() {
                self.sketch.is_complete = false;
                break;
            }
            let labels = self.sketch.labels.len();
            let shapes = self.sketch.shapes.len();
            self.leaf(LeafRank(rank as u32), false)?;
            let focused = &self.sketch.labels[..in_focus];
            let new = self.sketch.labels.get(labels);
            if new.is_some_and(|new| focused.iter().any(|label| label.overlaps(new))) {
                self.sketch.labels.truncate(labels);
                self.sketch.shapes.truncate(shapes);
            }
        }
        Ok(())
    }

    /// Names one leaf, to the right of all the ink in its rows. If that is far from its tip, a faint line
    /// leads to the name.
    fn leaf(&mut self, rank: LeafRank, is_focus: bool) -> Result<()> {
        let theme = self.canvas.theme;
        let frame = &self.sketch.frame;
        let y = f64::from(rank.0) + 0.5;
        let row = frame.px(0.0, y)[1];
        let y_px = self.rows_around(row);
        let rows = y_px.start as usize..y_px.end as usize;
        if y_px.start < 0.0 || self.row_is_taken.get(rows.clone()).is_none_or(|rows| rows.contains(&true)) {
            return Ok(());
        }
        let cells = u64::from(rank.0)..u64::from(rank.0) + 1;
        let stands_for_others = frame.view.y.share(&cells) < 0.85 * frame.line_share();
        let id = self.tree.leaf(rank)?;
        let color = match self.layers.iter().find(|layer| layer.nodes.contains(id)) {
            Some(layer) => mix(layer.color, theme.text(), 0.2),
            None if is_focus => theme.emphasis(),
            None => theme.faded(if stands_for_others { 0.58 } else { 1.0 }),
        };
        let ink_end = self.skyline[rows.clone()].iter().max().map_or(0.0, |&end| f64::from(end));
        let left = ink_end + f64::from(self.canvas.stroke_px()) + self.gap_px();
        let room_px = self.right_px - left - self.gap_px();
        let Some(label) = self.label(id, y_px, self.canvas.font_px(), room_px, color)? else { return Ok(()) };

        let tip_end = f64::from(self.skyline[row as usize]) + self.gap_px();
        if left - tip_end > 3.0 * self.gap_px() {
            let stroke = f64::from(self.canvas.stroke_px());
            self.sketch.line(
                [tip_end + 0.5, row],
                [left - self.gap_px() - stroke + 0.5, row],
                theme.faded(0.09),
            );
        }
        self.row_is_taken[rows].fill(true);
        self.sketch.labels.push(moved(label, left));
        Ok(())
    }
}

fn moved(label: Label, left: f64) -> Label {
    Label { x_px: left..left + label.x_px.end, ..label }
}
