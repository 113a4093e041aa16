//! What SVG and PDF have in common: shapes become paths, embedded images and text.
//!
//! Neighbouring shapes that are painted alike share one path, which keeps files small and leaves no seams between them.

use std::io;

use kurbo::BezPath;

use crate::path::{self, Paint};
use crate::raster::{Grid, PixelCushion, PixelImage, image_of_cushions};
use crate::{Rect, Shape, Text};

/// Some editors refuse very long paths.
const MOST_SHAPES_IN_A_PATH: usize = 1000;
/// An image that needs more rectangles than this would choke a drawing program, so its pixels are embedded.
const MOST_RECTS_FOR_AN_IMAGE: usize = 60_000;

/// A writer of a vector format. Paths and text are in points, and images in device pixels.
pub(super) trait VectorWriter {
    /// Paints a path. `is_axis_aligned` is true if all its edges are level or upright.
    fn path(&mut self, path: &BezPath, paint: Paint, is_axis_aligned: bool) -> io::Result<()>;

    fn image(&mut self, image: &PixelImage) -> io::Result<()>;

    fn text(&mut self, text: &Text) -> io::Result<()>;
}

pub(super) fn write_shapes(shapes: &[Shape], grid: Grid, writer: &mut impl VectorWriter) -> io::Result<()> {
    for run in shapes.chunk_by(belong_together) {
        match &run[0] {
            Shape::Text(text) => writer.text(text)?,
            Shape::Image(image) => {
                let edges = image.edges.each_ref().map(Vec::as_slice);
                match rects_of(edges, &image.colors) {
                    Some(rects) => write_shapes(&rects, grid, writer)?,
                    None => PixelImage::new(image, grid).map_or(Ok(()), |image| writer.image(&image))?,
                }
            }
            Shape::Cushion(_) => write_cushions(run, grid, writer)?,
            first => {
                let Some(paint) = path::paint_of(first) else { continue };
                for shapes in run.chunks(MOST_SHAPES_IN_A_PATH) {
                    let mut path = BezPath::new();
                    shapes.iter().for_each(|shape| path::append(shape, &mut path));
                    writer.path(&path, paint, is_axis_aligned(first))?;
                }
            }
        }
    }
    Ok(())
}

fn belong_together(a: &Shape, b: &Shape) -> bool {
    match (a, b) {
        (Shape::Cushion(_), Shape::Cushion(_)) => true,
        // A polygon may run anticlockwise, and would then cut a hole in its neighbours.
        (Shape::Polygon(_), _) | (_, Shape::Polygon(_)) => false,
        _ => {
            let paint = path::paint_of(a);
            paint.is_some() && paint == path::paint_of(b) && is_axis_aligned(a) == is_axis_aligned(b)
        }
    }
}

fn is_axis_aligned(shape: &Shape) -> bool {
    match shape {
        Shape::Line(line) => line.is_axis_aligned(),
        _ => matches!(shape, Shape::Rect(_)),
    }
}

fn write_cushions(shapes: &[Shape], grid: Grid, writer: &mut impl VectorWriter) -> io::Result<()> {
    let snapped = |shape: &Shape| match shape {
        Shape::Cushion(cushion) => PixelCushion::new(cushion, grid),
        _ => None,
    };
    let Some(image) = image_of_cushions(&Vec::from_iter(shapes.iter().filter_map(snapped))) else {
        return Ok(());
    };
    let points = |&px: &u16| (f64::from(px) / grid.scale) as f32;
    let edges = image.edges_px.each_ref().map(|edges| Vec::from_iter(edges.iter().map(points)));
    match rects_of([&edges[0], &edges[1]], &image.colors) {
        Some(rects) => write_shapes(&rects, grid, writer),
        None => writer.image(&image),
    }
}

/// Returns a rectangle for each run of one colour in a row, sorted by colour, or `None` if there are too many.
fn rects_of([columns, rows]: [&[f32]; 2], colors: &[[u8; 4]]) -> Option<Vec<Shape>> {
    let mut rects = Vec::new();
    for (colors, row) in colors.chunks(columns.len().max(2) - 1).zip(rows.windows(2)) {
        let mut column = 0;
        for run in colors.chunk_by(|a, b| a == b) {
            let [red, green, blue, alpha] = run[0];
            let min = [columns[column], row[0]];
            column += run.len();
            let max = [columns[column], row[1]];
            if alpha > 0 && min[0] < max[0] && min[1] < max[1] {
                rects.push(Rect { min, max, color: [red, green, blue] });
            }
        }
        if rects.len() > MOST_RECTS_FOR_AN_IMAGE {
            return None;
        }
    }
    rects.sort_by_key(|rect| rect.color);
    Some(rects.into_iter().map(Shape::Rect).collect())
}
