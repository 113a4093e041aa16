//! The rectangular tree with its root on the right, for one that faces another.

use concertina_display::Shape;

use super::Projection;
use crate::{Canvas, Label, Sketch, View};

/// The plane is turned over from left to right. Text still reads from the left.
pub(crate) struct Mirrored;

impl Projection for Mirrored {
    fn is_wanted(&self, _: &View, canvas: &Canvas) -> bool {
        canvas.is_mirrored
    }

    /// A position keeps its place within its pixel, so that one on a pixel's left edge does not land in the next.
    fn to_picture(&self, canvas: &Canvas, [x, y]: [f64; 2]) -> [f64; 2] {
        [f64::from(canvas.width_px) - x.floor() - 1.0 + x.fract().abs(), y]
    }

    fn to_plane(&self, canvas: &Canvas, picture_px: [f64; 2]) -> [f64; 2] {
        self.to_picture(canvas, picture_px)
    }

    fn project(&self, canvas: &Canvas, sketch: &mut Sketch) {
        let width = f32::from(canvas.width_px);
        for shape in sketch.groups.iter_mut().flat_map(|(_, shapes)| shapes) {
            match shape {
                Shape::Rect(rect) => (rect.min[0], rect.max[0]) = (width - rect.max[0], width - rect.min[0]),
                Shape::Line(line) => (line.from[0], line.to[0]) = (width - line.from[0], width - line.to[0]),
                Shape::Dot(dot) => dot.center[0] = width - dot.center[0],
                other => debug_assert!(false, "{other:?} does not belong on the tree's plane"),
            }
        }
        for Label { x_px, .. } in &mut sketch.labels {
            *x_px = f64::from(width) - x_px.end..f64::from(width) - x_px.start;
        }
    }
}
