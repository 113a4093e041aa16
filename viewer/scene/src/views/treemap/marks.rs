//! Marks on a treemap. A marked clade is tinted and outlined, and what is too small for that gets a dot, even if it
//! has no area at all.

use std::ops::Range;

use concertina_store::{NodeId, NodeSet};

use super::cushions::Cushions;
use super::layout::Visit;
use crate::theme::mix;
use crate::{Color, Layer, Sketch, Target};

const DOT_POINTS: f64 = 3.0;

/// This is the box of a region that has marks.
struct MarkedBox {
    spans: [Range<f64>; 2],
    is_dot: bool,
}

/// This says where a layer shows. If only some of its nodes are salient, all of them are also there in a pale
/// colour.
pub(super) struct Marks {
    full: Vec<MarkedBox>,
    pale: Vec<MarkedBox>,
}

impl Marks {
    /// Finds where a layer shows, and tints its cushions. `shown` are the nodes that have a leaf in view.
    pub fn find(
        layer: &Layer,
        visits: &[Visit],
        shown: &Range<NodeId>,
        cushions: &mut Cushions,
        sketch: &Sketch,
    ) -> Self {
        let pale = layer.pale(sketch.background);
        let mut find = |nodes, color| find(nodes, color, visits, shown, cushions, sketch);
        match &layer.salient {
            Some(salient) => Self { pale: find(&layer.nodes, pale), full: find(salient, layer.color) },
            None => Self { pale: Vec::new(), full: find(&layer.nodes, layer.color) },
        }
    }

    /// Draws the marks. `rank` is the layer's place from the top. Lower layers are a little larger, so that
    /// they show around the upper ones.
    pub fn draw(&self, layer: &Layer, rank: usize, area: &[Range<f64>; 2], sketch: &mut Sketch) {
        let more = rank.min(3) as f64;
        draw(&self.pale, layer.pale(sketch.background), [1.0 + more, 1.0], area, sketch);
        draw(&self.full, layer.color, [DOT_POINTS + 2.0 * more, 2.0 + more], area, sketch);
    }

    /// Draws the rows that have marks beside the picture, where no other layer can cover them.
    pub fn lane(&self, layer: &Layer, spans: [Range<f64>; 2], sketch: &mut Sketch) {
        sketch.fill(spans[0].clone(), spans[1].clone(), layer.lane_background(sketch.background));
        bars(&self.pale, layer.pale(sketch.background), &spans, sketch);
        bars(&self.full, layer.color, &spans, sketch);
    }
}

fn find(
    set: &NodeSet,
    color: Color,
    visits: &[Visit],
    shown: &Range<NodeId>,
    cushions: &mut Cushions,
    sketch: &Sketch,
) -> Vec<MarkedBox> {
    let mut found = Vec::new();
    let mut index = 0;
    let dot_px = DOT_POINTS * sketch.frame.canvas.scale;
    while let Some(Visit { nodes, level, cushions_before }) = visits.get(index) {
        let region = &sketch.regions[index];
        let in_view = nodes.start.max(shown.start)..nodes.end.min(shown.end);
        let count = if in_view.is_empty() { 0 } else { set.count(in_view.clone()) };
        let is_whole = count > 0 && count == in_view.end.0 - in_view.start.0;
        let is_tile = visits.get(index + 1).is_none_or(|next| next.level <= *level);
        let is_node_marked = matches!(region.target, Target::Node(id) if set.contains(id));
        if is_whole || is_node_marked || is_tile && count > 0 {
            let spans = region.spans();
            let is_dot =
                spans.iter().any(|span| span.end - span.start <= 1.5 * dot_px) && (is_tile || is_whole);
            found.push(MarkedBox { spans, is_dot });
        }
        index += 1;
        if count == 0 || is_whole {
            index += visits[index..].iter().take_while(|next| next.level > *level).count();
        }
        if is_whole {
            let end = visits.get(index).map_or(cushions.len(), |next| next.cushions_before as usize);
            let tint = mix(color, [u8::MAX; 3], 0.25);
            cushions.recolor(*cushions_before as usize..end, tint);
        }
    }
    found
}

/// Widens a span to at least `least_px`, and keeps it within the bounds as far as they allow.
pub(super) fn widened(span: &Range<f64>, least_px: f64, bounds: &Range<f64>) -> Range<f64> {
    let length = (span.end - span.start).max(least_px.round()).min(bounds.end - bounds.start);
    let start = ((span.start + span.end - length) / 2.0).round().clamp(bounds.start, bounds.end - length);
    start..start + length
}

fn draw(
    marked: &[MarkedBox],
    color: Color,
    [dot, line]: [f64; 2],
    area: &[Range<f64>; 2],
    sketch: &mut Sketch,
) {
    let unit = sketch.frame.canvas.scale;
    // Many dots would only cover the picture.
    let least_px = (if marked.len() > 2000 { dot.min(2.0) } else { dot } * unit).max(1.0);
    for MarkedBox { spans, is_dot } in marked {
        let [x_px, y_px] = [0, 1].map(|axis| widened(&spans[axis], least_px, &area[axis]));
        match is_dot {
            true => sketch.fill(x_px, y_px, color),
            false => sketch.outline([x_px, y_px], (line * unit).round().max(1.0), color),
        }
    }
}

fn bars(marked: &[MarkedBox], color: Color, [x_px, y_px]: &[Range<f64>; 2], sketch: &mut Sketch) {
    let least_px = (2.0 * sketch.frame.canvas.scale).max(1.0);
    let mut steps = vec![0i32; usize::from(sketch.frame.canvas.height_px) + 1];
    for rows in marked.iter().map(|mark| widened(&mark.spans[1], least_px, y_px)) {
        steps[rows.start as usize] += 1;
        steps[rows.end as usize] -= 1;
    }
    let mut open = 0;
    let mut start = 0;
    for (row, step) in steps.into_iter().enumerate().filter(|(_, step)| *step != 0) {
        start = if open == 0 { row } else { start };
        open += step;
        if open == 0 {
            sketch.fill(x_px.clone(), start as f64..row as f64, color);
        }
    }
}
