//! Draws nodes, aggregates, branches, and the wedges that stand for hidden leaves.

use concertina_display::{Curve, Polygon, Shape};
use concertina_store::{Node, Result};

use super::Metrics;
use super::interest::Interest;
use super::motion::AnimatedItem;
use crate::colors::FieldColors;
use crate::runs::runs;
use crate::theme::mix;
use crate::{Color, Label, Layer, Request, Sketch, text};

pub(super) struct ItemPainter<'a> {
    pub request: &'a Request,
    pub interest: &'a Interest<'a>,
    pub metrics: &'a Metrics,
    pub field: Option<&'a FieldColors>,
    /// The branches are drawn last, over the nodes.
    pub edges: Vec<Curve>,
}

impl<'a> ItemPainter<'a> {
    fn marking_layers(&self, nodes: std::ops::Range<concertina_store::NodeId>) -> Vec<&'a Layer> {
        self.request
            .layers
            .iter()
            .filter(|layer| !nodes.is_empty() && layer.nodes.count(nodes.clone()) > 0)
            .collect()
    }

    /// Returns the colour of a node's own value, or else the typical colour of a large block of its leaves.
    fn field_color(&self, node: &Node) -> Result<Option<Color>> {
        let Some(field) = self.field else { return Ok(None) };
        let class = match field.classes.inner_class(node.id)? {
            0 => field.classes.typical_within(node.leaf_cells())?,
            class => class,
        };
        Ok(field.key.color(class))
    }

    pub fn draw(
        &mut self,
        AnimatedItem { item, from, opacity, highlight }: &AnimatedItem,
        sketch: &mut Sketch,
    ) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let background = sketch.background;
        let metrics = self.metrics;
        let theme = canvas.theme;
        let faded = |color: Color| mix(background, color, *opacity);
        let [left, top, right, bottom] = item.bounds.map(f64::round);
        let spans = [left..right, top..bottom];
        let stroke = f64::from(canvas.stroke_px());
        if let Some([start, parent_end]) = *from {
            let color = faded(if item.interest == 0 { theme.accent() } else { theme.ink(0.22) });
            self.edge([parent_end, start, item.ports[0]], color, item.interest == 0);
        }

        let nodes = item.node.map_or(item.hidden.clone(), |node| node.id..node.id.next());
        let marking_layers = self.marking_layers(nodes.clone());
        let is_chosen = item.node.is_some_and(|node| self.interest.is_chosen(node.id));
        let fill = match (marking_layers.first(), item.node) {
            (Some(layer), _) => mix(background, layer.color, 0.2),
            (None, None) => background,
            (None, Some(_)) if is_chosen => mix(background, theme.accent(), 0.3),
            (None, Some(_)) if item.interest == 0 => mix(background, theme.accent(), 0.13),
            (None, Some(_)) => theme.faded(0.05),
        };
        sketch.fill(left..right, top..bottom, faded(mix(fill, [255, 215, 80], 0.55 * highlight)));
        if item.node.is_some() && self.request.focus.contains(&nodes.start) {
            sketch.outline(spans, 2.0 * stroke, faded(theme.emphasis()));
        } else if is_chosen || item.node.is_none() {
            sketch.outline(spans, stroke, faded(if is_chosen { theme.accent() } else { theme.faded(0.25) }));
        }
        if let Some(color) = item.node.map(|node| self.field_color(&node)).transpose()?.flatten() {
            sketch.fill(left..right.min(left + (0.7 * metrics.pad_px).floor()), top..bottom, faded(color));
        }
        sketch.stripes([left..right, top.max(bottom - 2.0 * stroke)..bottom], &marking_layers);
        if item.node.is_some() && !item.hidden.is_empty() {
            self.wedge(
                [item.ports[0], item.ports[1]],
                item.leaves.len(),
                &self.marking_layers(item.hidden.clone()),
                *opacity,
                sketch,
            );
        }

        let font_px = if item.node.is_some() { canvas.font_px() } else { canvas.small_font_px() };
        let (text, width_px) = text::fit(&item.text, font_px, right - left - 2.0 * metrics.pad_px + 1.0);
        if !text.is_empty() && !canvas.bare && bottom - top >= font_px {
            let color = faded(if item.node.is_some() { theme.text() } else { theme.faded(0.68) });
            let start = left + metrics.pad_px;
            let node = item.node.map(|node| node.id);
            sketch.labels.push(Label {
                text: text.into(),
                x_px: start..start + width_px,
                y_px: top..bottom,
                font_px,
                color,
                node,
            });
        }
        Ok(())
    }

    /// Adds a branch. It runs straight to the end of the parent's level, so that it crosses no neighbour, and then curves.
    fn edge(&mut self, [parent, start, end]: [[f64; 2]; 3], color: Color, leads_to_focus: bool) {
        let axis = usize::from(!self.metrics.is_sideways());
        let width = (if leads_to_focus { 1.6 } else { 1.0 } * self.request.canvas.scale) as f32;
        let halfway = |mut point: [f64; 2]| {
            point[axis] = start[axis].midpoint(end[axis]);
            point
        };
        for points in [[parent, parent, start, start], [start, halfway(start), halfway(end), end]] {
            let curve = Curve { points: points.map(|point| point.map(|px| px as f32)), width, color };
            // Siblings share the straight part, so it is drawn once.
            let is_drawn = |old: &Curve| old.points == curve.points && old.width >= width;
            if !self.edges.iter().rev().take(400).any(is_drawn) {
                self.edges.push(curve);
            }
        }
    }

    /// Draws the branches, with those that lead to a focus on top.
    pub fn finish(mut self, sketch: &mut Sketch) {
        self.edges.sort_by(|a, b| a.width.total_cmp(&b.width));
        sketch.shapes.extend(self.edges.into_iter().map(|curve| Shape::Curve(Box::new(curve))));
        sketch.end_group("branches");
    }

    /// Draws a wedge that opens away from a node, and grows with the logarithm of its hidden leaves. It takes
    /// the colours of their marks.
    fn wedge(
        &self,
        [start, end]: [[f64; 2]; 2],
        leaves: usize,
        marking_layers: &[&Layer],
        opacity: f64,
        sketch: &mut Sketch,
    ) {
        let canvas = sketch.frame.canvas;
        let axis = usize::from(!self.metrics.is_sideways());
        let size =
            0.3 + 0.7 * ((leaves as f64).ln_1p() / f64::from(self.interest.tree.summary().leaves).ln_1p());
        let sign = (end[axis] - start[axis]).signum();
        let first = (2.0 * canvas.scale).min(self.metrics.wedge_px / 4.0).floor();
        let length = ((self.metrics.wedge_px - first) * size)
            .ceil()
            .max(marking_layers.len() as f64)
            .min(self.metrics.wedge_px - first);
        let breadth = self.metrics.row_px * size * if axis == 0 { 0.8 } else { 1.6 };
        let steps = length as usize;
        let plain = mix(sketch.background, canvas.theme.ink(0.3), opacity);
        let colors = (0..steps).map(|step| {
            marking_layers.get(step * marking_layers.len() / steps).map_or(plain, |layer| layer.color)
        });
        let along = |step: usize| end[axis].round() + sign * (first + step as f64);
        let half = |step: usize| (breadth / 2.0 * step as f64 / length).max(1.0);
        let middle = end[1 - axis];
        for (run, &color) in runs(&colors.collect::<Vec<_>>()) {
            if canvas.bare {
                // A bare picture has only exact colours, so its wedge is made of whole pixels.
                for step in run {
                    let near = along(step).min(along(step + 1));
                    let mut spans = [
                        near..near + 1.0,
                        (middle - half(step + 1)).round()..(middle + half(step + 1)).round(),
                    ];
                    spans.rotate_left(axis);
                    let [x_px, y_px] = spans;
                    sketch.fill(x_px, y_px, color);
                }
            } else {
                let corner = |(step, side): (usize, f64)| {
                    let mut point = [along(step) as f32, (middle + side * half(step)) as f32];
                    point.rotate_left(axis);
                    point
                };
                let corners = [(run.start, -1.0), (run.end, -1.0), (run.end, 1.0), (run.start, 1.0)];
                sketch
                    .shapes
                    .push(Shape::Polygon(Box::new(Polygon { points: corners.map(corner).to_vec(), color })));
            }
        }
    }
}
