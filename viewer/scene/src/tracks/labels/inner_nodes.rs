//! Places the names of inner nodes.

use std::cmp::Reverse;
use std::ops::Range;

use concertina_store::{Node, Result};

use super::Labeller;
use super::occupancy::Occupancy;
use crate::Label;
use crate::theme::mix;
use crate::views::accordion::TracedTree;
use crate::views::accordion::branches::InnerNode;

impl Labeller<'_> {
    fn inner_node(&self, node: &Node) -> Result<InnerNode> {
        let frame = &self.sketch.frame;
        let [x_px, y_px] = frame.px(self.tree.edge_x(frame.view.layout, node)?.1, node.y);
        Ok(InnerNode { id: node.id, leaves: node.leaves, x_px, y_px })
    }

    /// Returns the boxes in which a label of this width may stand: over the node's branch, under it, or after
    /// the node.
    fn places(&self, inner_node: &InnerNode, width_px: f64) -> [(Range<f64>, Range<f64>); 3] {
        let gap = self.gap_px() / 2.0;
        let stroke = f64::from(self.canvas.stroke_px());
        let height = self.fork_line_px();
        let x = inner_node.x_px.floor();
        let y = inner_node.y_px.floor();
        let before = x - gap - width_px.ceil();
        let after = x + stroke + gap;
        let middle = y - (height / 2.0).floor();
        [(before, y - height), (before, y + stroke), (after, middle)]
            .map(|(x, y)| (x..x + width_px, y..y + height))
    }

    fn fork_line_px(&self) -> f64 {
        (0.85 * self.canvas.line_px()).round()
    }

    /// Names a node that was asked for, even on top of branches.
    pub(super) fn focused_inner_node(&mut self, node: &Node) -> Result<()> {
        let inner_node = self.inner_node(node)?;
        let width = self.right_px;
        let font_px = self.canvas.font_px();
        let color = self.canvas.theme.emphasis();
        let Some(label) = self.label(node.id, 0.0..0.0, font_px, 0.45 * width, color)? else { return Ok(()) };
        for (x_px, y_px) in self.places(&inner_node, label.x_px.end) {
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

    /// Names inner nodes, the largest first, each where its label covers nothing.
    pub(super) fn inner_nodes(&mut self, traced: &TracedTree) -> Result<()> {
        let TracedTree { branches, focus, marks, hurry, .. } = traced;
        let mut inner_nodes = branches.inner_nodes.clone();
        let mut tops = branches.tops.clone();
        let lines = (f64::from(self.canvas.height_px) / self.canvas.line_px()) as usize;
        tops.sort_unstable_by_key(|&(leaves, id)| (Reverse(leaves), id));
        for &(_, id) in tops.iter().take(4 * lines) {
            inner_nodes.push(self.inner_node(&self.tree.node(id)?)?);
        }
        let mut occupancy = Occupancy::new(
            &self.canvas,
            branches.spans.iter().copied().chain(marks.iter().flat_map(|marks| marks.occupied(&self.canvas))),
        );
        self.sketch.labels.iter().for_each(|label| occupancy.take(&label.x_px, &label.y_px));
        let font_px = self.canvas.small_font_px();
        let has_room = |occupancy: &Occupancy, inner_node: &InnerNode, this: &Self| {
            this.places(inner_node, 0.4 * font_px).iter().any(|(x, y)| occupancy.is_free(x, y))
        };
        inner_nodes.retain(|inner_node| {
            has_room(&occupancy, inner_node, self) && focus.iter().all(|node| node.id != inner_node.id)
        });
        inner_nodes.sort_unstable_by_key(|inner_node| (Reverse(inner_node.leaves), inner_node.id));

        let color = mix(self.canvas.theme.accent(), self.canvas.theme.text(), 0.25);
        let mut reads = 0;
        for inner_node in &inner_nodes {
            if !has_room(&occupancy, inner_node, self) {
                continue;
            }
            reads += 1;
            if reads > 16 * lines || hurry() {
                self.sketch.is_complete = reads > 16 * lines;
                break;
            }
            let Some(label) = self.label(inner_node.id, 0.0..0.0, font_px, 24.0 * font_px, color)? else {
                continue;
            };
            if let Some((x_px, y_px)) =
                self.places(inner_node, label.x_px.end).into_iter().find(|(x, y)| occupancy.is_free(x, y))
            {
                occupancy.take(&(x_px.start - self.gap_px()..x_px.end + self.gap_px()), &y_px);
                self.sketch.labels.push(Label { x_px, y_px, ..label });
            }
        }
        Ok(())
    }
}
