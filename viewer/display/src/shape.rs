//! The primitives of a display list. Lengths are in points, y grows downwards, and angles are in radians, clockwise
//! from three o'clock.

use smol_str::SmolStr;

/// Red, green and blue, in sRGB.
pub type Color = [u8; 3];

/// A position: x, then y.
pub type Point = [f32; 2];

/// Anything that can be drawn. The rare and large kinds are boxed, so that a list of many branches stays small.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// A filled rectangle.
    Rect(Rect),
    /// A straight line.
    Line(Line),
    /// A part of a circle's outline.
    Arc(Arc),
    /// A filled circle.
    Dot(Dot),
    /// A curved line.
    Curve(Box<Curve>),
    /// A filled polygon.
    Polygon(Box<Polygon>),
    /// A grid of coloured cells.
    Image(Box<Image>),
    /// A shaded rectangle.
    Cushion(Cushion),
    /// One line of text.
    Text(Box<Text>),
}

/// A filled rectangle whose sides are level and upright.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The top left corner.
    pub min: Point,
    /// The bottom right corner.
    pub max: Point,
    /// The colour of the fill.
    pub color: Color,
}

/// A straight line with square caps: it reaches half its width beyond each end, so that lines meet in full corners.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    /// One end.
    pub from: Point,
    /// The other end.
    pub to: Point,
    /// The width of the stroke.
    pub width: f32,
    /// The colour of the stroke.
    pub color: Color,
}

/// A part of a circle's outline, cut off squarely at its ends. A wide arc is a sector of a ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    /// The centre of the circle.
    pub center: Point,
    /// The distance from the centre to the middle of the stroke.
    pub radius: f32,
    /// The angle at which the arc starts.
    pub start: f32,
    /// The angle that the arc covers. A negative one turns anticlockwise.
    pub sweep: f32,
    /// The width of the stroke.
    pub width: f32,
    /// The colour of the stroke.
    pub color: Color,
}

/// A filled circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dot {
    /// The centre of the circle.
    pub center: Point,
    /// The radius of the circle.
    pub radius: f32,
    /// The colour of the fill.
    pub color: Color,
}

/// A cubic Bézier curve, cut off squarely at its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curve {
    /// The start, the two control points and the end.
    pub points: [Point; 4],
    /// The width of the stroke.
    pub width: f32,
    /// The colour of the stroke.
    pub color: Color,
}

/// A polygon, filled by the non-zero winding rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    /// The corners in order. The last is joined to the first.
    pub points: Vec<Point>,
    /// The colour of the fill.
    pub color: Color,
}

/// A grid of coloured cells, whose rows and columns may differ in size. Cells are never blended with each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// Where each column starts and the last one ends, and then the same for the rows. Both lists ascend.
    pub edges: [Vec<f32>; 2],
    /// One opaque RGBA colour for each cell, row by row.
    pub colors: Vec<[u8; 4]>,
}

/// A rectangle that is lit as a curved surface, after van Wijk and van de Wetering.
///
/// The light is worked out for each device pixel, in every output, so the surface is given in device pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cushion {
    /// The rectangle, and its colour before it is lit.
    pub rect: Rect,
    /// The x and y of the surface's normal, whose z is 1, in the middle of the top left pixel.
    pub normal: [f32; 2],
    /// What the normal's x gains with each pixel to the right, and its y with each pixel down.
    pub bend: [f32; 2],
}

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// The characters in logical order, without control characters.
    pub text: SmolStr,
    /// The left end of the baseline, around which the text is turned.
    pub origin: Point,
    /// The size of the font's em.
    pub size: f32,
    /// The direction of the baseline. Level text has 0.
    pub angle: f32,
    /// The length of the baseline in our fonts. An SVG viewer that has other fonts fits the text to it.
    pub length: f32,
    /// The colour of the letters.
    pub color: Color,
}

impl Shape {
    /// Returns the shape's colour, or `None` for an image or a cushion, which have many.
    pub fn color(&self) -> Option<Color> {
        match self {
            Self::Rect(rect) => Some(rect.color),
            Self::Line(line) => Some(line.color),
            Self::Arc(arc) => Some(arc.color),
            Self::Dot(dot) => Some(dot.color),
            Self::Curve(curve) => Some(curve.color),
            Self::Polygon(polygon) => Some(polygon.color),
            Self::Text(text) => Some(text.color),
            Self::Image(_) | Self::Cushion(_) => None,
        }
    }

    /// Multiplies every position and length by `factor`, and then moves the shape by `offset`.
    #[inline]
    pub fn transform(&mut self, factor: f64, offset: [f64; 2]) {
        let along =
            |value: &mut f32, axis: usize| *value = (f64::from(*value) * factor + offset[axis]) as f32;
        let point = |point: &mut Point| (0..2).for_each(|axis| along(&mut point[axis], axis));
        let length = |length: &mut f32| *length = (f64::from(*length) * factor) as f32;
        match self {
            Self::Rect(rect) | Self::Cushion(Cushion { rect, .. }) => {
                point(&mut rect.min);
                point(&mut rect.max);
            }
            Self::Line(line) => {
                point(&mut line.from);
                point(&mut line.to);
                length(&mut line.width);
            }
            Self::Arc(arc) => {
                point(&mut arc.center);
                length(&mut arc.radius);
                length(&mut arc.width);
            }
            Self::Dot(dot) => {
                point(&mut dot.center);
                length(&mut dot.radius);
            }
            Self::Curve(curve) => {
                curve.points.iter_mut().for_each(point);
                length(&mut curve.width);
            }
            Self::Polygon(polygon) => polygon.points.iter_mut().for_each(point),
            Self::Image(image) => {
                for (axis, edges) in image.edges.iter_mut().enumerate() {
                    edges.iter_mut().for_each(|edge| along(edge, axis));
                }
            }
            Self::Text(text) => {
                point(&mut text.origin);
                length(&mut text.size);
                length(&mut text.length);
            }
        }
    }
}

impl Line {
    /// Tells whether the line is level or upright. Only such lines are snapped to pixels.
    pub fn is_axis_aligned(&self) -> bool {
        self.from[0] == self.to[0] || self.from[1] == self.to[1]
    }
}
