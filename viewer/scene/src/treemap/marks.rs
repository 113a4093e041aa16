//! Marks on a treemap. A marked clade is tinted and outlined, and what is too small for that gets a dot, even if it
//! has no area at all.

use std::ops::Range;

use concertina_store::NodeId;

use super::layout::Visit;
use crate::theme::mix;
use crate::{Layer, Scene, Target};

const DOT_POINTS: f64 = 3.0;

/// A box with marks. Those that are not whole only have a mark on their own node.
pub(super) struct Marked {
    spans: [Range<f64>; 2],
    is_dot: bool,
}

/// Also tints the cushions. `shown` are the nodes that have a leaf in view.
pub(super) fn find(layer: &Layer, visits: &[Visit], shown: &Range<NodeId>, scene: &mut Scene) -> Vec<Marked> {
    let (mut found, mut index, dot_px) = (Vec::new(), 0, DOT_POINTS * scene.frame.canvas.scale);
    while let Some(Visit { nodes, level, cushions_before }) = visits.get(index) {
        let (place, own) = (&scene.places[index], nodes.start.max(shown.start)..nodes.end.min(shown.end));
        let count = if own.is_empty() { 0 } else { layer.nodes.count(own.clone()) };
        let is_whole = count > 0 && count == own.end.0 - own.start.0;
        let is_tile = visits.get(index + 1).is_none_or(|next| next.level <= *level);
        let is_own = matches!(place.target, Target::Node(id) if layer.nodes.contains(id));
        if is_whole || is_own || is_tile && count > 0 {
            let spans = place.spans();
            let is_dot =
                spans.iter().any(|span| span.end - span.start <= 1.5 * dot_px) && (is_tile || is_whole);
            found.push(Marked { spans, is_dot });
        }
        index += 1;
        if count == 0 || is_whole {
            index += visits[index..].iter().take_while(|next| next.level > *level).count();
        }
        if is_whole {
            let end = visits.get(index).map_or(scene.cushions.len(), |next| next.cushions_before as usize);
            let tint = mix(layer.color, [u8::MAX; 3], 0.25);
            scene.cushions[*cushions_before as usize..end]
                .iter_mut()
                .for_each(|cushion| cushion.rect.color = tint);
        }
    }
    found
}

/// A span of at least this length, within the bounds as far as they allow.
pub(super) fn widened(span: &Range<f64>, least_px: f64, bounds: &Range<f64>) -> Range<f64> {
    let length = (span.end - span.start).max(least_px.round()).min(bounds.end - bounds.start);
    let start = ((span.start + span.end - length) / 2.0).round().clamp(bounds.start, bounds.end - length);
    start..start + length
}

/// `rank` is the layer's place from the top. The lower ones are drawn a little larger, so that they show around the upper.
pub(super) fn draw(layer: &Layer, rank: usize, marked: &[Marked], area: &[Range<f64>; 2], scene: &mut Scene) {
    let (unit, more) = (scene.frame.canvas.scale, rank.min(3) as f64);
    let least_px = ((DOT_POINTS + 2.0 * more) * unit).max(1.0);
    // Many dots would only cover the picture.
    let least_px = if marked.len() > 2000 { least_px.min(2.0 * unit).max(1.0) } else { least_px };
    for Marked { spans, is_dot } in marked {
        let [x_px, y_px] = [0, 1].map(|axis| widened(&spans[axis], least_px, &area[axis]));
        match is_dot {
            true => scene.fill(x_px, y_px, layer.color),
            false => scene.outline([x_px, y_px], ((2.0 + more) * unit).round().max(1.0), layer.color),
        }
    }
}

/// The rows that have marks, beside the picture, where no other layer can cover them.
pub(super) fn lane(layer: &Layer, marked: &[Marked], spans: [Range<f64>; 2], scene: &mut Scene) {
    let ([x_px, y_px], least_px) = (spans, (2.0 * scene.frame.canvas.scale).max(1.0));
    let mut steps = vec![0i32; usize::from(scene.frame.canvas.height_px) + 1];
    for rows in marked.iter().map(|own| widened(&own.spans[1], least_px, &y_px)) {
        steps[rows.start as usize] += 1;
        steps[rows.end as usize] -= 1;
    }
    scene.fill(x_px.clone(), y_px, mix(scene.ground, layer.color, 0.09));
    let (mut open, mut start) = (0, 0);
    for (row, step) in steps.into_iter().enumerate().filter(|(_, step)| *step != 0) {
        start = if open == 0 { row } else { start };
        open += step;
        if open == 0 {
            scene.fill(x_px.clone(), start as f64..row as f64, layer.color);
        }
    }
}
