//! The level and upright strokes of branches on the tree's plane.

use concertina_display::{Line, Rect, Shape};
use concertina_store::Class;

use super::shade::Tone;
use crate::sketch::stroke_center;
use crate::{Color, Sketch};

/// A true position is kept to this fraction of a pixel.
pub(super) const SUBPIXELS: f64 = 256.0;

/// What decides the colour of a span. Spans are painted in this order, so stronger tones lie on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Paint {
    pub tone: Tone,
    /// The class in the field that colours the tree.
    pub class: Class,
}

/// A run of pixels in one row or column. Both ends are included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub paint: Paint,
    pub is_upright: bool,
    /// This is the row, or for an upright span the column.
    pub line: u16,
    pub first: u16,
    pub last: u16,
    /// Where `line`, `first` and `last` truly lie within their pixels. A merged span has no true position.
    pub fractions: Option<[u8; 3]>,
}

/// Extends a skyline, which has for each row the column in which its ink ends.
pub(crate) fn extend_skyline(skyline: &mut [u16], spans: impl Iterator<Item = Span>) {
    for span in spans.filter(|span| !span.is_upright) {
        let end = &mut skyline[usize::from(span.line)];
        *end = span.last.max(*end);
    }
}

/// Draws each span that has a true position as a line, and each merged one as a rectangle of whole pixels.
pub(super) fn draw(spans: &[Span], sketch: &mut Sketch, color_of: impl Fn(Paint) -> Color) {
    let stroke = sketch.frame.canvas.stroke_px();
    sketch.shapes.reserve(spans.len());
    for run in spans.chunk_by(|a, b| a.paint == b.paint) {
        let color = color_of(run[0].paint);
        let drawn = run.iter().filter(|span| span.first <= span.last);
        sketch.shapes.extend(drawn.map(|span| span.shape(stroke, color)));
    }
}

impl Span {
    #[inline]
    fn shape(&self, stroke_px: u16, color: Color) -> Shape {
        let point = |along: f32, line: f32| if self.is_upright { [line, along] } else { [along, line] };
        let width = f32::from(stroke_px);
        match self.fractions {
            Some([line, first, last]) => {
                let center = |pixel: u16, fraction: u8| {
                    stroke_center(pixel, (f32::from(fraction) + 0.5) / SUBPIXELS as f32, stroke_px)
                };
                let line = center(self.line, line);
                Shape::Line(Line {
                    from: point(center(self.first, first), line),
                    to: point(center(self.last, last), line),
                    width,
                    color,
                })
            }
            None => {
                let min = point(self.first.into(), self.line.into());
                let max = point(f32::from(self.last) + width, f32::from(self.line) + width);
                Shape::Rect(Rect { min, max, color })
            }
        }
    }
}
