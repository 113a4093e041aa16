//! A line of text in a scene, with the box that it takes and the node that it names.

use std::ops::Range;

use concertina_display::{Shape, SmolStr, Text};
use concertina_store::NodeId;

use crate::Color;

/// One line of text. No two labels of a scene overlap.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// The text as it is shown, with an ellipsis if it was cut.
    pub text: SmolStr,
    /// The columns of pixels that the text fills, from the left.
    pub x_px: Range<f64>,
    /// The rows of pixels in whose middle the text stands.
    pub y_px: Range<f64>,
    /// The size of the font's em in pixels.
    pub font_px: f64,
    /// The colour of the letters.
    pub color: Color,
    /// The node that the text names, if any.
    pub node: Option<NodeId>,
}

impl Label {
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let meet = |a: &Range<f64>, b: &Range<f64>| a.start < b.end && b.start < a.end;
        meet(&self.x_px, &other.x_px) && meet(&self.y_px, &other.y_px)
    }

    /// Returns the label as a shape in pixels.
    pub(crate) fn shape(&self) -> Shape {
        let baseline = (self.y_px.start.midpoint(self.y_px.end) + 0.34 * self.font_px).round();
        Shape::Text(Box::new(Text {
            text: self.text.clone(),
            origin: [self.x_px.start as f32, baseline as f32],
            size: self.font_px as f32,
            angle: 0.0,
            length: (self.x_px.end - self.x_px.start) as f32,
            color: self.color,
        }))
    }
}
