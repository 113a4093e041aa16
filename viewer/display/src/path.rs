//! Shapes as Bézier paths. The SVG writer, the PDF writer and the antialiasing rasteriser all take their geometry from here.

use kurbo::{BezPath, PathEl, Shape as _};

use crate::{Color, Point, Shape};

/// Arcs and circles stay within this many points of the true curve.
const TOLERANCE: f64 = 0.002;

/// How a path is painted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Paint {
    pub color: Color,
    /// The path is filled if there is no stroke.
    pub stroke: Option<Stroke>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub width: f32,
    pub has_square_caps: bool,
}

/// Tells how a shape's path is painted. Images, cushions and text have no path.
pub(crate) fn paint_of(shape: &Shape) -> Option<Paint> {
    let stroke = match shape {
        Shape::Rect(_) | Shape::Dot(_) | Shape::Polygon(_) => None,
        // Viewers disagree on whether a line of no length has caps, so it is filled as the square that it is.
        Shape::Line(line) if line.from == line.to => None,
        Shape::Line(line) => Some(Stroke { width: line.width, has_square_caps: true }),
        Shape::Arc(arc) => Some(Stroke { width: arc.width, has_square_caps: false }),
        Shape::Curve(curve) => Some(Stroke { width: curve.width, has_square_caps: false }),
        Shape::Image(_) | Shape::Cushion(_) | Shape::Text(_) => return None,
    };
    Some(Paint { color: shape.color()?, stroke })
}

/// Appends a shape's path. Rectangles and circles all run clockwise, so that they leave no hole where they overlap.
pub(crate) fn append(shape: &Shape, path: &mut BezPath) {
    match shape {
        Shape::Rect(rect) => {
            path.extend(kurbo::Rect::from_points(point(rect.min), point(rect.max)).path_elements(0.0))
        }
        Shape::Line(line) if line.from == line.to => {
            let side = f64::from(line.width);
            path.extend(kurbo::Rect::from_center_size(point(line.from), (side, side)).path_elements(0.0));
        }
        Shape::Line(line) => {
            path.move_to(point(line.from));
            path.line_to(point(line.to));
        }
        Shape::Arc(arc) => {
            let radii = kurbo::Vec2::splat(arc.radius.into());
            let arc = kurbo::Arc::new(point(arc.center), radii, arc.start.into(), arc.sweep.into(), 0.0);
            path.extend(arc.path_elements(TOLERANCE));
        }
        Shape::Dot(dot) => {
            path.extend(kurbo::Circle::new(point(dot.center), dot.radius.into()).path_elements(TOLERANCE));
        }
        Shape::Curve(curve) => {
            let [start, first, second, end] = curve.points.map(point);
            path.move_to(start);
            path.curve_to(first, second, end);
        }
        Shape::Polygon(polygon) => {
            if let [first, rest @ ..] = &polygon.points[..] {
                path.move_to(point(*first));
                rest.iter().for_each(|&corner| path.line_to(point(corner)));
                path.close_path();
            }
        }
        Shape::Image(_) | Shape::Cushion(_) | Shape::Text(_) => {}
    }
}

/// The path of a rectangle has this many elements.
pub(crate) const RECT_ELEMENTS: usize = 5;

/// Returns the rectangle that a path starts with, if it starts with one as [`append`] writes them.
pub(crate) fn leading_rect(elements: &[PathEl]) -> Option<kurbo::Rect> {
    let [PathEl::MoveTo(min), _, PathEl::LineTo(max), _, PathEl::ClosePath, ..] = *elements else {
        return None;
    };
    let rect = kurbo::Rect::from_points(min, max);
    rect.path_elements(0.0).eq(elements[..RECT_ELEMENTS].iter().copied()).then_some(rect)
}

pub(crate) fn point([x, y]: Point) -> kurbo::Point {
    kurbo::Point::new(x.into(), y.into())
}
