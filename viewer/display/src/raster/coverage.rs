//! How much of each pixel a smooth shape covers, for a GPU to blend.
//!
//! The shape is painted by the same code as on the CPU. Only the strips of rows along its path are read back, so a long
//! thin curve costs its length and not the area of the box around it.

use std::ops::Range;

use kurbo::{BezPath, PathEl};
use tiny_skia::PixmapMut;

use super::{PixelRect, SmoothShape};

const STRIP_ROWS: usize = 16;

/// A rectangle of pixels that a shape covers in part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coverage {
    /// The pixels, and the colour of the shape.
    pub rect: PixelRect,
    /// Where the rectangle's values start in the buffer. They follow row by row, from 0 to 255 for full cover.
    pub offset: usize,
}

/// Works out the coverage of smooth shapes. It keeps its scratch space from one shape to the next.
#[derive(Default)]
pub struct CoverageScanner {
    /// These pixels are all transparent between shapes.
    scratch: Vec<[u8; 4]>,
}

impl CoverageScanner {
    /// Appends a shape's coverage to `values`, and returns the rectangles that those values belong to.
    pub fn scan(&mut self, shape: &SmoothShape, values: &mut Vec<u8>) -> Vec<Coverage> {
        let mut found = Vec::new();
        let Some(outline) = shape.outline() else { return found };
        let [width, height] = shape.grid.size_px.map(usize::from);
        // With the same bands as on the CPU, the path is rounded and clipped in the same way.
        let band_rows = shape.grid.band_rows();
        self.scratch.resize(self.scratch.len().max(width * band_rows.min(height)), [0; 4]);
        for top in (shape.rows().start / band_rows * band_rows..shape.rows().end).step_by(band_rows) {
            let rows = top..(top + band_rows).min(height);
            let band = &mut self.scratch[..width * rows.len()];
            if let Some(mut pixmap) =
                PixmapMut::from_bytes(band.as_flattened_mut(), width as u32, rows.len() as u32)
            {
                outline.paint(top, &mut pixmap);
            }
            let extents = strip_extents(&outline.path, outline.margin_px(), &rows, width);
            for (index, (strip, columns)) in band.chunks_mut(width * STRIP_ROWS).zip(extents).enumerate() {
                if columns.is_empty() {
                    continue;
                }
                let rect = PixelRect {
                    x: columns.start as u16,
                    y: (top + index * STRIP_ROWS) as u16,
                    width: columns.len() as u16,
                    height: (strip.len() / width) as u16,
                    color: shape.color(),
                };
                found.push(Coverage { rect, offset: values.len() });
                for row in strip.chunks_mut(width) {
                    values.extend(row[columns.clone()].iter_mut().map(|pixel| std::mem::take(pixel)[3]));
                }
            }
        }
        found
    }
}

/// Returns, for each strip of these rows, the columns from the first to the last that lie within a margin of the path.
fn strip_extents(path: &BezPath, margin: f64, rows: &Range<usize>, width: usize) -> Vec<Range<usize>> {
    let mut extents = vec![[width, 0]; rows.len().div_ceil(STRIP_ROWS)];
    let mut start = kurbo::Point::ZERO;
    let mut last = start;
    kurbo::flatten(path, 0.5, |element| {
        if let PathEl::MoveTo(point) = element {
            start = point;
            last = point;
        }
        let next = element.end_point().unwrap_or(start);
        let near = kurbo::Rect::from_points(last, next).inflate(margin, margin)
            - kurbo::Vec2::new(0.0, rows.start as f64);
        last = next;
        let strips = extents.iter_mut().take((near.y1 / STRIP_ROWS as f64).ceil() as usize);
        for [left, right] in strips.skip(near.y0 as usize / STRIP_ROWS) {
            *left = (near.x0 as usize).min(*left);
            *right = (near.x1.ceil() as usize).min(width).max(*right);
        }
    });
    extents.into_iter().map(|[left, right]| left..right).collect()
}
