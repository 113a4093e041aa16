//! Paints a display list on the CPU, a band of rows at a time, so that a poster needs no more heap than a thumbnail.

use std::convert::Infallible;
use std::ops::Range;

use tiny_skia::PixmapMut;

use super::{Grid, Snapped, opaque, snap};
use crate::{Color, DisplayList, Shape};

/// Paints a list on the CPU and returns its pixels, row by row from the top.
pub fn pixels(list: &DisplayList) -> Vec<Vec<Color>> {
    let mut rows = Vec::new();
    let Ok(()) = paint_bands(list, |band| {
        let without_alpha =
            |row: &[[u8; 4]]| row.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        rows.extend(band.chunks(list.size_px[0].into()).map(without_alpha));
        Ok::<_, Infallible>(())
    });
    rows
}

/// Paints some of a list's shapes over RGBA pixels of the list's size, in which the shapes before them have been drawn.
pub fn paint_over<'a>(
    list: &DisplayList,
    shapes: impl IntoIterator<Item = &'a Shape>,
    pixels: &mut [[u8; 4]],
) {
    let width = usize::from(list.size_px[0]);
    let band_rows = Grid::of(list).band_rows();
    let shapes = snap(list, shapes);
    for (pixels, top) in pixels.chunks_mut(band_rows * width).zip((0..).step_by(band_rows)) {
        let mut band = Band { rows: top..top + pixels.len() / width, width, pixels };
        shapes.iter().for_each(|shape| band.paint(shape));
    }
}

/// Hands each band of RGBA rows to `take`, from the top.
pub(crate) fn paint_bands<E>(
    list: &DisplayList,
    mut take: impl FnMut(&[[u8; 4]]) -> Result<(), E>,
) -> Result<(), E> {
    let [width, height] = list.size_px.map(usize::from);
    let shapes = snap(list, list.shapes());
    let band_rows = Grid::of(list).band_rows();
    let mut pixels = Vec::new();
    for top in (0..height).step_by(band_rows) {
        let rows = top..(top + band_rows).min(height);
        pixels.clear();
        pixels.resize(rows.len() * width, opaque(list.background));
        let mut band = Band { rows, width, pixels: &mut pixels };
        shapes.iter().for_each(|shape| band.paint(shape));
        take(&pixels)?;
    }
    Ok(())
}

struct Band<'a> {
    rows: Range<usize>,
    width: usize,
    pixels: &'a mut [[u8; 4]],
}

impl Band<'_> {
    /// Returns those of the rows that lie in this band.
    fn shared(&self, rows: Range<usize>) -> Range<usize> {
        rows.start.max(self.rows.start)..rows.end.min(self.rows.end)
    }

    fn row(&mut self, y: usize, columns: Range<usize>) -> &mut [[u8; 4]] {
        &mut self.pixels[(y - self.rows.start) * self.width..][columns]
    }

    fn paint(&mut self, shape: &Snapped) {
        match shape {
            Snapped::Rect(rect) => {
                self.shared(rect.rows()).for_each(|y| self.row(y, rect.columns()).fill(opaque(rect.color)));
            }
            Snapped::Cushion(cushion) => {
                for y in self.shared(cushion.rect.rows()) {
                    let pixels = self.row(y, cushion.rect.columns()).iter_mut();
                    pixels.zip(cushion.rect.columns()).for_each(|(pixel, x)| *pixel = cushion.pixel([x, y]));
                }
            }
            Snapped::Image(image) => {
                let [columns, rows] = image.spans();
                self.shared(rows).for_each(|y| image.paint_row(y, self.row(y, columns.clone())));
            }
            Snapped::Smooth(shape) if self.shared(shape.rows()).is_empty() => {}
            Snapped::Smooth(shape) => {
                let bytes = self.pixels.as_flattened_mut();
                let pixmap = PixmapMut::from_bytes(bytes, self.width as u32, self.rows.len() as u32);
                if let Some((outline, mut pixmap)) = shape.outline().zip(pixmap) {
                    outline.paint(self.rows.start, &mut pixmap);
                }
            }
        }
    }
}
