//! Rasterising: the step from points to device pixels, which the CPU and the GPU share.
//!
//! [`snap`] moves the edges of rectangles, images, cushions, small dots and level or upright lines to the nearest pixel
//! boundary. All other shapes keep their positions and are antialiased.

mod coverage;
mod cpu;
mod cushion;
mod image;
mod smooth;

use std::ops::Range;

pub use coverage::{Coverage, CoverageScanner};
pub(crate) use cpu::paint_bands;
pub use cpu::{paint_over, pixels};
pub use cushion::PixelCushion;
pub(crate) use cushion::image_of_cushions;
pub use image::PixelImage;
pub use smooth::SmoothShape;

use crate::{Color, DisplayList, Dot, Line, Rect, Shape};

/// A dot with a larger diameter than this is antialiased.
const LARGEST_SHARP_DOT_PX: f64 = 12.0;

/// The CPU paints about this many pixels at a time.
const BAND_PIXELS: usize = 1 << 20;

/// A shape in device pixels.
#[derive(Clone, Debug)]
pub enum Snapped<'a> {
    /// Whole pixels in one colour.
    Rect(PixelRect),
    /// A cushion that covers whole pixels.
    Cushion(PixelCushion),
    /// An image whose cells are whole pixels.
    Image(Box<PixelImage<'a>>),
    /// A shape that covers some pixels only in part.
    Smooth(SmoothShape<'a>),
}

/// A rectangle of whole pixels inside the picture. It has at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PixelRect {
    /// The first column.
    pub x: u16,
    /// The first row.
    pub y: u16,
    /// The number of columns.
    pub width: u16,
    /// The number of rows.
    pub height: u16,
    /// The colour of every pixel.
    pub color: Color,
}

impl PixelRect {
    pub(crate) fn columns(&self) -> Range<usize> {
        self.x.into()..usize::from(self.x) + usize::from(self.width)
    }

    pub(crate) fn rows(&self) -> Range<usize> {
        self.y.into()..usize::from(self.y) + usize::from(self.height)
    }
}

/// Snaps some of a list's shapes to its pixels, and keeps their order.
pub fn snap<'a>(list: &DisplayList, shapes: impl IntoIterator<Item = &'a Shape>) -> Vec<Snapped<'a>> {
    let grid = Grid::of(list);
    let mut snapped = Vec::with_capacity(list.shape_count());
    for shape in shapes {
        match shape {
            Shape::Rect(rect) => snapped.extend(grid.rect(rect).map(Snapped::Rect)),
            Shape::Line(line) if grid.is_sharp(shape) => snapped.extend(grid.line(line).map(Snapped::Rect)),
            Shape::Dot(dot) if grid.is_sharp(shape) => {
                snapped.extend(grid.dot(dot).map(Snapped::Rect));
            }
            Shape::Cushion(cushion) => snapped.extend(PixelCushion::new(cushion, grid).map(Snapped::Cushion)),
            Shape::Image(image) => {
                snapped.extend(PixelImage::new(image, grid).map(Box::new).map(Snapped::Image))
            }
            _ => snapped.push(Snapped::Smooth(SmoothShape::new(shape, grid))),
        }
    }
    snapped
}

/// Counts the antialiased shapes at the end of a list, after the last shape that is snapped to whole pixels.
pub fn trailing_smooth_shapes(list: &DisplayList) -> usize {
    list.shapes().rev().take_while(|shape| !Grid::of(list).is_sharp(shape)).count()
}

/// The pixels of a picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub size_px: [u16; 2],
    pub scale: f64,
}

/// Returns the nearest pixel boundary. One that lies halfway goes right or down, also left of the picture.
#[inline]
fn nearest(px: f64) -> f64 {
    (px + 0.5).floor()
}

impl Grid {
    pub fn of(list: &DisplayList) -> Self {
        Self { size_px: list.size_px, scale: list.scale }
    }

    #[inline]
    fn is_sharp(self, shape: &Shape) -> bool {
        match shape {
            Shape::Rect(_) | Shape::Cushion(_) | Shape::Image(_) => true,
            Shape::Line(line) => line.is_axis_aligned(),
            Shape::Dot(dot) => self.px(2.0 * dot.radius) <= LARGEST_SHARP_DOT_PX,
            Shape::Arc(_) | Shape::Curve(_) | Shape::Polygon(_) | Shape::Text(_) => false,
        }
    }

    /// Returns the number of rows that are painted at a time.
    fn band_rows(self) -> usize {
        BAND_PIXELS / usize::from(self.size_px[0])
    }

    #[inline]
    fn px(self, points: f32) -> f64 {
        f64::from(points) * self.scale
    }

    /// Returns the pixel boundary of the picture that is nearest to a position along an axis.
    #[inline]
    fn edge(self, points: f32, axis: usize) -> u16 {
        ((self.px(points) + 0.5) as u16).min(self.size_px[axis])
    }

    #[inline]
    fn clipped(self, [columns, rows]: [[f64; 2]; 2], color: Color) -> Option<PixelRect> {
        let [x, right] = columns.map(|px| (px as u16).min(self.size_px[0]));
        let [y, bottom] = rows.map(|px| (px as u16).min(self.size_px[1]));
        (x < right && y < bottom).then(|| PixelRect { x, y, width: right - x, height: bottom - y, color })
    }

    #[inline]
    fn rect(self, rect: &Rect) -> Option<PixelRect> {
        let edges = |axis: usize| [rect.min[axis], rect.max[axis]].map(|edge| self.px(edge) + 0.5);
        self.clipped([edges(0), edges(1)], rect.color)
    }

    /// The width is rounded by itself, so that lines of one width are equally thick wherever they lie, and none vanishes.
    #[inline]
    fn line(self, line: &Line) -> Option<PixelRect> {
        let width = nearest(self.px(line.width)).max(1.0);
        let edges = |axis: usize| {
            let from = nearest(self.px(line.from[axis]) - width / 2.0);
            let to = nearest(self.px(line.to[axis]) - width / 2.0);
            [from.min(to), from.max(to) + width]
        };
        self.clipped([edges(0), edges(1)], line.color)
    }

    /// Returns a rectangle for each row, of the pixels whose centres lie in the snapped circle.
    fn dot(self, dot: &Dot) -> impl Iterator<Item = PixelRect> {
        let diameter = nearest(self.px(2.0 * dot.radius)).max(1.0);
        let radius = diameter / 2.0;
        let [left, top] = dot.center.map(|center| nearest(self.px(center) - radius));
        let color = dot.color;
        (0..diameter as u16).map(f64::from).filter_map(move |row| {
            let reach = (radius.powi(2) - (row + 0.5 - radius).powi(2)).sqrt();
            let inset = nearest(radius - reach);
            self.clipped([[left + inset, left + diameter - inset], [top + row, top + row + 1.0]], color)
        })
    }
}

/// Gives a colour the alpha of an opaque pixel.
#[inline]
pub fn opaque([red, green, blue]: Color) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}
