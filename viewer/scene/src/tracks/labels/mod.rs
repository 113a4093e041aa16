//! Places names wherever there is room for them. Room is checked first, so few names are read that are not
//! shown.

mod furthest;
mod inner_nodes;
mod leaves;
mod occupancy;

use std::ops::Range;

use concertina_store::{NodeId, Result, Tree};

use super::{Content, Track, Width};
use crate::text::Texts;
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
    /// The same for the branches alone, without their marks.
    branch_ends: &'a [u16],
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
        let mut labeller = Labeller {
            tree,
            texts,
            canvas,
            right_px: x_px.end,
            layers,
            sketch,
            skyline,
            branch_ends: &traced.branches.skyline,
            row_is_taken,
        };
        for node in focus.iter().filter(|node| node.is_leaf()) {
            labeller.leaf(node.first_leaf, leaves::Reason::Focus)?;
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
}
