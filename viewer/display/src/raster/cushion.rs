//! The light on a cushion.

use std::borrow::Cow;
use std::ops::Range;

use super::{Grid, PixelImage, PixelRect, opaque};
use crate::{Color, Cushion};

// The GPU's shader, `painter.wgsl`, has the same three constants.
const LIGHT: [f32; 3] = [-0.097_59, -0.195_18, 0.975_9];
const AMBIENT: f32 = 0.34;
const DIFFUSE: f32 = 0.7;

/// The image of a poster's cushions has cells of several pixels, so that it has no more cells than this.
const MOST_CELLS: f64 = 9e6;

impl Cushion {
    /// Returns the lit colour of the pixel that lies so many columns and rows from the top left one.
    #[inline]
    pub fn color_at(&self, offset_px: [usize; 2]) -> Color {
        lit(self.rect.color, self.normal, self.bend, offset_px)
    }
}

#[inline]
fn lit(color: Color, normal: [f32; 2], bend: [f32; 2], [column, row]: [usize; 2]) -> Color {
    let x = normal[0] + bend[0] * column as f32;
    let y = normal[1] + bend[1] * row as f32;
    let facing = (x * LIGHT[0] + y * LIGHT[1] + LIGHT[2]) / (x * x + y * y + 1.0).sqrt();
    color.map(|channel| (f32::from(channel) * (AMBIENT + DIFFUSE * facing.max(0.0)) + 0.5) as u8)
}

/// A [`Cushion`] that has been snapped to whole pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PixelCushion {
    /// The pixels, and their colour before they are lit.
    pub rect: PixelRect,
    /// The x and y of the surface's normal in the middle of the top left pixel.
    pub normal: [f32; 2],
    /// What the normal gains with each pixel to the right, and with each pixel down.
    pub bend: [f32; 2],
}

impl PixelCushion {
    pub(crate) fn new(cushion: &Cushion, grid: Grid) -> Option<Self> {
        let cut_off = cushion.rect.min.map(|edge| -super::nearest(grid.px(edge)).min(0.0) as f32);
        let normal = [0, 1].map(|axis| cushion.normal[axis] + cushion.bend[axis] * cut_off[axis]);
        Some(Self { rect: grid.rect(&cushion.rect)?, normal, bend: cushion.bend })
    }

    #[inline]
    pub(super) fn pixel(&self, [x, y]: [usize; 2]) -> [u8; 4] {
        let offset = [x - usize::from(self.rect.x), y - usize::from(self.rect.y)];
        opaque(lit(self.rect.color, self.normal, self.bend, offset))
    }

    fn spans(&self) -> [Range<usize>; 2] {
        [self.rect.columns(), self.rect.rows()]
    }
}

/// Paints cushions into one image, for formats that cannot light them. Cells between the cushions are transparent.
pub(crate) fn image_of_cushions(cushions: &[PixelCushion]) -> Option<PixelImage<'static>> {
    let join = |a: [Range<usize>; 2], b: [Range<usize>; 2]| {
        [0, 1].map(|axis| a[axis].start.min(b[axis].start)..a[axis].end.max(b[axis].end))
    };
    let whole = cushions.iter().map(PixelCushion::spans).reduce(join)?;
    let step = ((whole[0].len() * whole[1].len()) as f64 / MOST_CELLS).sqrt().ceil() as usize;
    let edges_px = whole
        .clone()
        .map(|span| Vec::from_iter(span.clone().step_by(step).chain([span.end]).map(|px| px as u16)));
    let width = edges_px[0].len() - 1;
    let mut colors = vec![[0; 4]; width * (edges_px[1].len() - 1)];
    for cushion in cushions {
        let spans = cushion.spans();
        let [columns, rows] = [0, 1].map(|axis| {
            let cell = |px: usize| (px - whole[axis].start).div_ceil(step);
            cell(spans[axis].start)..cell(spans[axis].end)
        });
        for row in rows {
            for column in columns.clone() {
                colors[row * width + column] =
                    cushion.pixel([whole[0].start + column * step, whole[1].start + row * step]);
            }
        }
    }
    Some(PixelImage { edges_px, colors: Cow::Owned(colors) })
}
