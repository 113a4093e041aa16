//! Nodes, aggregates, edges and the glyphs of what is hidden.

use concertina_store::{Field, Node, Result};

use super::Metrics;
use super::interest::Interest;
use super::motion::Shown;
use crate::theme::mix;
use crate::{Color, Curve, Label, Layer, Request, Scene, text};

pub(super) struct Pen<'a> {
    pub request: &'a Request,
    pub interest: &'a Interest<'a>,
    pub metrics: &'a Metrics,
    pub field: Option<&'a Field>,
}

impl Pen<'_> {
    fn lit(&self, nodes: std::ops::Range<concertina_store::NodeId>) -> Vec<&Layer> {
        self.request
            .layers
            .iter()
            .filter(|layer| !nodes.is_empty() && layer.nodes.count(nodes.clone()) > 0)
            .collect()
    }

    /// A leaf's own, an inner node's own, or else the typical one of a large block of its leaves.
    fn field_color(&self, node: &Node) -> Result<Option<Color>> {
        let Some(field) = self.field else { return Ok(None) };
        let class = match field.inner_class(node.id) {
            0 => field.typical_within(node.leaf_cells())?,
            own => own,
        };
        Ok(self.request.canvas.theme.class_color(&field.info.scale, class))
    }

    pub fn draw(&self, Shown { item, from, opacity, highlight }: &Shown, scene: &mut Scene) -> Result<()> {
        let (canvas, ground, metrics) = (scene.frame.canvas, scene.background, self.metrics);
        let (theme, faded) = (canvas.theme, |color: Color| mix(ground, color, *opacity));
        let [left, top, right, bottom] = item.bounds.map(f64::round);
        let (spans, stroke) = ([left..right, top..bottom], f64::from(canvas.stroke_px()));
        if let Some([start, parent_end]) = *from {
            let color = faded(if item.interest == 0 { theme.accent() } else { theme.ink(0.22) });
            self.edge([parent_end, start, item.ports[0]], color, item.interest == 0, scene);
        }

        let own = item.node.map_or(item.hidden.clone(), |node| node.id..node.id.next());
        let (lit, is_chosen) =
            (self.lit(own.clone()), item.node.is_some_and(|node| self.interest.is_chosen(node.id)));
        let fill = match (lit.first(), item.node) {
            (Some(layer), _) => mix(ground, layer.color, 0.2),
            (None, None) => ground,
            (None, Some(_)) if is_chosen => mix(ground, theme.accent(), 0.3),
            (None, Some(_)) if item.interest == 0 => mix(ground, theme.accent(), 0.13),
            (None, Some(_)) => theme.faded(0.05),
        };
        scene.fill(left..right, top..bottom, faded(mix(fill, [255, 215, 80], 0.55 * highlight)));
        if item.node.is_some() && self.request.focus.contains(&own.start) {
            scene.outline(spans, 2.0 * stroke, faded(theme.emphasis()));
        } else if is_chosen || item.node.is_none() {
            scene.outline(spans, stroke, faded(if is_chosen { theme.accent() } else { theme.faded(0.25) }));
        }
        if let Some(color) = item.node.map(|node| self.field_color(&node)).transpose()?.flatten() {
            scene.fill(left..right.min(left + (0.7 * metrics.pad_px).floor()), top..bottom, faded(color));
        }
        scene.stripes([left..right, top.max(bottom - 2.0 * stroke)..bottom], &lit);
        if item.node.is_some() && !item.hidden.is_empty() {
            self.glyph(
                [item.ports[0], item.ports[1]],
                item.leaves.len(),
                &self.lit(item.hidden.clone()),
                *opacity,
                scene,
            );
        }

        let font_px = if item.node.is_some() { canvas.font_px() } else { canvas.small_font_px() };
        let (text, width_px) = text::fit(&item.text, font_px, right - left - 2.0 * metrics.pad_px + 1.0);
        if !text.is_empty() && !canvas.bare && bottom - top >= font_px {
            let color = faded(if item.node.is_some() { theme.text() } else { theme.faded(0.68) });
            let (start, node) = (left + metrics.pad_px, item.node.map(|node| node.id));
            scene.labels.push(Label {
                text,
                x_px: start..start + width_px,
                y_px: top..bottom,
                font_px,
                color,
                node,
            });
        }
        Ok(())
    }

    /// Straight from the parent to the end of its level, so that it crosses none of its neighbours, and then curved.
    fn edge(&self, [parent, start, end]: [[f64; 2]; 3], color: Color, is_way: bool, scene: &mut Scene) {
        let (axis, width_px) = (
            usize::from(!self.metrics.is_sideways()),
            (if is_way { 1.6 } else { 1.0 } * scene.frame.canvas.scale) as f32,
        );
        let halfway = |mut point: [f64; 2]| {
            point[axis] = start[axis].midpoint(end[axis]);
            point
        };
        for points in [[parent, parent, start, start], [start, halfway(start), halfway(end), end]] {
            let curve = Curve { points_px: points.map(|point| point.map(|px| px as f32)), width_px, color };
            // Siblings share the straight part. That of the way to a focus stays on top.
            let is_drawn = |old: &Curve| old.points_px == curve.points_px && old.width_px >= width_px;
            if !scene.curves.iter().rev().take(400).any(is_drawn) {
                scene.curves.push(curve);
            }
        }
    }

    /// A wedge that opens away from the node, as far as the logarithm of its leaves. It takes the colours of their marks.
    fn glyph(
        &self,
        [start, end]: [[f64; 2]; 2],
        leaves: usize,
        lit: &[&Layer],
        opacity: f64,
        scene: &mut Scene,
    ) {
        let (canvas, axis) = (scene.frame.canvas, usize::from(!self.metrics.is_sideways()));
        let size =
            0.3 + 0.7 * ((leaves as f64).ln_1p() / f64::from(self.interest.tree.summary().leaves).ln_1p());
        let (sign, first) = (
            (end[axis] - start[axis]).signum(),
            (2.0 * canvas.scale).min(self.metrics.glyph_px / 4.0).floor(),
        );
        let length = ((self.metrics.glyph_px - first) * size)
            .ceil()
            .max(lit.len() as f64)
            .min(self.metrics.glyph_px - first);
        let breadth = self.metrics.row_px * size * if axis == 0 { 0.8 } else { 1.6 };
        for step in 0..length as usize {
            let color = lit
                .get(step * lit.len() / length as usize)
                .map_or(canvas.theme.ink(0.3), |layer| layer.color);
            let (at, half) = (
                end[axis].round() + sign * (first + step as f64 + 0.5),
                (breadth / 2.0 * (step + 1) as f64 / length).max(1.0),
            );
            let (along, across) =
                (at - 0.5..at + 0.5, (end[1 - axis] - half).round()..(end[1 - axis] + half).round());
            let [x_px, y_px] = if axis == 0 { [along, across] } else { [across, along] };
            scene.fill(
                x_px,
                y_px,
                if lit.is_empty() { mix(scene.background, color, opacity) } else { color },
            );
        }
    }
}
