//! Antialiased shapes: slanted lines, arcs, curves, polygons, large dots and text.

use std::ops::Range;

use kurbo::{Affine, BezPath, PathEl};
use tiny_skia::{FillRule, LineCap, PathBuilder, PixmapMut, Stroke, Transform};

use super::Grid;
use crate::{Color, Shape, Text, path, text};

/// The built-in font is light, and without hinting its stems are thinner than a pixel. This stroke thickens them.
const TEXT_STROKE_PX: f32 = 0.18;

/// A shape that is antialiased. A [`CoverageScanner`](super::CoverageScanner) tells how much of each pixel it covers.
#[derive(Clone, Debug)]
pub struct SmoothShape<'a> {
    shape: &'a Shape,
    pub(super) grid: Grid,
    rows: Range<u16>,
}

/// A smooth shape's path in device pixels, ready to be painted.
pub(super) struct Outline {
    pub path: BezPath,
    skia_path: tiny_skia::Path,
    color: Color,
    is_filled: bool,
    stroke: Option<Stroke>,
}

impl<'a> SmoothShape<'a> {
    pub(super) fn new(shape: &'a Shape, grid: Grid) -> Self {
        let [top, bottom] = match shape {
            Shape::Text(text) => {
                let start = text.origin[1];
                let end = start + text.length * text.angle.sin();
                [start.min(end) - 2.0 * text.size, start.max(end) + 2.0 * text.size]
            }
            _ => {
                let mut path = BezPath::new();
                path::append(shape, &mut path);
                let bounds = path.control_box();
                let width =
                    path::paint_of(shape).and_then(|paint| paint.stroke).map_or(0.0, |stroke| stroke.width);
                [bounds.y0 as f32 - width, bounds.y1 as f32 + width]
            }
        };
        let row = |px: f64| (px as u16).min(grid.size_px[1]);
        Self { shape, grid, rows: row(grid.px(top) - 2.0)..row(grid.px(bottom) + 3.0) }
    }

    /// Returns the colour of the shape where it covers a pixel fully.
    pub fn color(&self) -> Color {
        self.shape.color().unwrap_or_default()
    }

    /// Returns rows of the picture that include all that the shape touches.
    pub(super) fn rows(&self) -> Range<usize> {
        self.rows.start.into()..self.rows.end.into()
    }

    /// Returns `None` if there is nothing to paint, as for a text of spaces.
    pub(super) fn outline(&self) -> Option<Outline> {
        let (path, is_filled, stroke) = match self.shape {
            Shape::Text(text) => {
                (self.text_path(text), true, Some(Stroke { width: TEXT_STROKE_PX, ..Stroke::default() }))
            }
            shape => {
                let mut path = BezPath::new();
                path::append(shape, &mut path);
                path.apply_affine(Affine::scale(self.grid.scale));
                let stroke = path::paint_of(shape)?.stroke.map(|stroke| Stroke {
                    width: tidy(self.grid.px(stroke.width)),
                    line_cap: if stroke.has_square_caps { LineCap::Square } else { LineCap::Butt },
                    ..Stroke::default()
                });
                (path, stroke.is_none(), stroke)
            }
        };
        Some(Outline { skia_path: skia_path(&path)?, path, color: self.color(), is_filled, stroke })
    }

    /// Level text stands on a pixel boundary, which keeps the tops and bottoms of its letters sharp.
    fn text_path(&self, text: &Text) -> BezPath {
        let [x, y] = text.origin.map(|points| self.grid.px(points));
        let y = if text.angle == 0.0 { super::nearest(y) } else { y };
        let mut path = text::outline(&text.text, tidy(self.grid.px(text.size)));
        path.apply_affine(Affine::translate((x, y)) * Affine::rotate(text.angle.into()));
        path
    }
}

impl Outline {
    /// Paints into a pixmap whose first row is the row `top` of the picture.
    pub fn paint(&self, top: usize, pixmap: &mut PixmapMut) {
        let [red, green, blue] = self.color;
        let mut paint = tiny_skia::Paint::default();
        paint.set_color_rgba8(red, green, blue, u8::MAX);
        let shift = Transform::from_translate(0.0, -(top as f32));
        if self.is_filled {
            pixmap.fill_path(&self.skia_path, &paint, FillRule::Winding, shift, None);
        }
        if let Some(stroke) = &self.stroke {
            pixmap.stroke_path(&self.skia_path, &paint, stroke, shift, None);
        }
    }

    /// Returns how many pixels the ink may reach beyond the path.
    pub fn margin_px(&self) -> f64 {
        3.0 + self.stroke.as_ref().map_or(0.0, |stroke| stroke.width.into())
    }
}

/// Removes the rounding error of the way to points and back, where it has moved a value off a round fraction of a pixel.
fn tidy(px: f64) -> f32 {
    let round = (px * 64.0).round() / 64.0;
    (if (px - round).abs() <= px.abs() * f64::from(f32::EPSILON) { round } else { px }) as f32
}

fn skia_path(path: &BezPath) -> Option<tiny_skia::Path> {
    let mut builder = PathBuilder::new();
    for element in path {
        match element {
            PathEl::MoveTo(end) => builder.move_to(tidy(end.x), tidy(end.y)),
            PathEl::LineTo(end) => builder.line_to(tidy(end.x), tidy(end.y)),
            PathEl::QuadTo(control, end) => {
                builder.quad_to(tidy(control.x), tidy(control.y), tidy(end.x), tidy(end.y))
            }
            PathEl::CurveTo(first, second, end) => {
                let [x1, y1, x2, y2, x, y] = [first.x, first.y, second.x, second.y, end.x, end.y].map(tidy);
                builder.cubic_to(x1, y1, x2, y2, x, y);
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}
