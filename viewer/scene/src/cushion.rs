//! A box that is shaded as a curved surface, after van Wijk and van de Wetering.

use std::ops::Range;

use crate::{Color, Raster, Rect};

/// `painter.wgsl` has the same three.
const LIGHT: [f32; 3] = [-0.097_59, -0.195_18, 0.975_9];
const AMBIENT: f32 = 0.34;
const DIFFUSE: f32 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cushion {
    pub rect: Rect,
    /// The x and y of the surface's normal, whose z is 1, at the middle of the top left pixel.
    pub normal: [f32; 2],
    /// What each gains with a pixel to the right, or down.
    pub bend: [f32; 2],
}

impl Cushion {
    #[inline]
    pub(crate) fn color_at(&self, [x, y]: [usize; 2]) -> [u8; 4] {
        let across = self.normal[0] + self.bend[0] * (x - usize::from(self.rect.x)) as f32;
        let down = self.normal[1] + self.bend[1] * (y - usize::from(self.rect.y)) as f32;
        let facing =
            (across * LIGHT[0] + down * LIGHT[1] + LIGHT[2]) / (across * across + down * down + 1.0).sqrt();
        let [red, green, blue]: Color =
            self.rect.color.map(|part| (f32::from(part) * (AMBIENT + DIFFUSE * facing.max(0.0)) + 0.5) as u8);
        [red, green, blue, u8::MAX]
    }

    fn span_px(&self) -> [Range<usize>; 2] {
        let Rect { x, y, width, height, .. } = self.rect;
        [x.into()..usize::from(x) + usize::from(width), y.into()..usize::from(y) + usize::from(height)]
    }

    /// `band` has these rows of a picture, each of `width` pixels.
    pub(crate) fn paint(&self, rows: &Range<usize>, width: usize, band: &mut [[u8; 4]]) {
        let [x_px, y_px] = self.span_px();
        for y in y_px.start.max(rows.start)..y_px.end.min(rows.end) {
            x_px.clone().for_each(|x| band[(y - rows.start) * width + x] = self.color_at([x, y]));
        }
    }
}

/// All as one raster, for formats that cannot shade. That of a poster has cells of several pixels.
pub(crate) fn raster_of(cushions: &[Cushion], ground: Color) -> Option<Raster> {
    const MOST_CELLS: f64 = 9e6;
    let join = |a: [Range<usize>; 2], b: [Range<usize>; 2]| {
        [0, 1].map(|axis| a[axis].start.min(b[axis].start)..a[axis].end.max(b[axis].end))
    };
    let whole = cushions.iter().map(Cushion::span_px).reduce(join)?;
    let step = ((whole[0].len() * whole[1].len()) as f64 / MOST_CELLS).sqrt().ceil() as usize;
    let edges_px = whole
        .clone()
        .map(|span| Vec::from_iter(span.clone().step_by(step).chain([span.end]).map(|px| px as u16)));
    let width = edges_px[0].len() - 1;
    let mut colors = vec![crate::raster::opaque(ground); width * (edges_px[1].len() - 1)];
    for cushion in cushions {
        let span = cushion.span_px();
        let [columns, rows] = [0, 1].map(|axis| {
            (span[axis].start - whole[axis].start).div_ceil(step)
                ..(span[axis].end - whole[axis].start).div_ceil(step)
        });
        for (row, column) in rows.flat_map(|row| columns.clone().map(move |column| (row, column))) {
            colors[row * width + column] =
                cushion.color_at([whole[0].start + column * step, whole[1].start + row * step]);
        }
    }
    Some(Raster { edges_px, colors })
}
