//! The names of inner nodes.

use std::cmp::Reverse;
use std::ops::Range;

use concertina_store::{Node, Result};

use super::Labeller;
use super::occupancy::Occupancy;
use crate::Label;
use crate::theme::mix;
use crate::views::accordion::TracedTree;
use crate::views::accordion::edges::Fork;

impl Labeller<'_> {
    fn fork(&self, node: &Node) -> Result<Fork> {
        let frame = &self.sketch.frame;
        let [x_px, y_px] = frame.px(self.tree.edge_x(frame.view.layout, node)?.1, node.y);
        Ok(Fork { id: node.id, leaves: node.leaves, x_px, y_px })
    }

    /// The boxes in which a label of this width may stand: over the node's edge, under it, or after the node.
    fn places(&self, fork: &Fork, width_px: f64) -> [(Range<f64>, Range<f64>); 3] {
        let (gap, stroke, height) =
            (self.gap_px() / 2.0, f64::from(self.canvas.stroke_px()), self.fork_line_px());
        let (x, y) = (fork.x_px.floor(), fork.y_px.floor());
        let (before, after) = (x - gap - width_px.ceil(), x + stroke + gap);
        let middle = y - (height / 2.0).floor();
        [(before, y - height), (before, y + stroke), (after, middle)]
            .map(|(x, y)| (x..x + width_px, y..y + height))
    }

    fn fork_line_px(&self) -> f64 {
        (0.85 * self.canvas.line_px()).round()
    }

    /// A node that was asked for is named even on top of edges.
    pub(super) fn focused_fork(&mut self, node: &Node) -> Result<()> {
        let (fork, width) = (self.fork(node)?, self.right_px);
        let (font_px, color) = (self.canvas.font_px(), self.canvas.theme.emphasis());
        let Some(label) = self.label(node.id, 0.0..0.0, font_px, 0.45 * width, color)? else { return Ok(()) };
        for (x_px, y_px) in self.places(&fork, label.x_px.end) {
            let placed = Label { x_px, y_px, ..label.clone() };
            let is_inside = placed.x_px.start >= 0.0 && placed.x_px.end <= width && placed.y_px.start >= 0.0;
            if is_inside && !self.sketch.labels.iter().any(|other| other.overlaps(&placed)) {
                self.sketch.fill(
                    placed.x_px.start..placed.x_px.end + 1.0,
                    placed.y_px.clone(),
                    self.sketch.background,
                );
                self.sketch.labels.push(placed);
                break;
            }
        }
        Ok(())
    }

    /// Inner nodes, largest first, each where it covers nothing.
    pub(super) fn forks(&mut self, traced: &TracedTree) -> Result<()> {
        let TracedTree { edges, focus, marks, hurry, .. } = traced;
        let mut forks = edges.forks.clone();
        let mut tops = edges.tops.clone();
        let lines = (f64::from(self.canvas.height_px) / self.canvas.line_px()) as usize;
        tops.sort_unstable_by_key(|&(leaves, id)| (Reverse(leaves), id));
        for &(_, id) in tops.iter().take(4 * lines) {
            forks.push(self.fork(&self.tree.node(id)?)?);
        }
        let mut ink = Occupancy::new(
            &self.canvas,
            edges.spans.iter().copied().chain(marks.iter().flat_map(|marks| marks.occupied(&self.canvas))),
        );
        self.sketch.labels.iter().for_each(|label| ink.take(&label.x_px, &label.y_px));
        let font_px = self.canvas.small_font_px();
        let has_room = |ink: &Occupancy, fork: &Fork, this: &Self| {
            this.places(fork, 0.4 * font_px).iter().any(|(x, y)| ink.is_free(x, y))
        };
        forks.retain(|fork| has_room(&ink, fork, self) && focus.iter().all(|node| node.id != fork.id));
        forks.sort_unstable_by_key(|fork| (Reverse(fork.leaves), fork.id));

        let (color, mut reads) = (mix(self.canvas.theme.accent(), self.canvas.theme.text(), 0.25), 0);
        for fork in &forks {
            if !has_room(&ink, fork, self) {
                continue;
            }
            reads += 1;
            if reads > 16 * lines || hurry() {
                self.sketch.is_complete = reads > 16 * lines;
                break;
            }
            let Some(label) = self.label(fork.id, 0.0..0.0, font_px, 24.0 * font_px, color)? else {
                continue;
            };
            if let Some((x_px, y_px)) =
                self.places(fork, label.x_px.end).into_iter().find(|(x, y)| ink.is_free(x, y))
            {
                ink.take(&(x_px.start - self.gap_px()..x_px.end + self.gap_px()), &y_px);
                self.sketch.labels.push(Label { x_px, y_px, ..label });
            }
        }
        Ok(())
    }
}
