//! The records that the shader reads, one for each rectangle that it draws.

use concertina_display::raster::{PixelRect, opaque};
use zerocopy::{Immutable, IntoBytes};

/// A rectangle of whole pixels in one colour.
#[derive(Clone, Copy, Debug, IntoBytes, Immutable)]
#[repr(C)]
pub struct Quad {
    rect_px: [u16; 4],
    color: [u8; 4],
}

impl Quad {
    /// Creates a quad from its top left pixel, its size in pixels and its sRGB colour.
    pub fn new([x, y]: [u16; 2], [width, height]: [u16; 2], [red, green, blue]: [u8; 3]) -> Self {
        Self { rect_px: [x, y, width, height], color: opaque([red, green, blue]) }
    }

    pub(crate) fn placed(rect: &PixelRect, [left, top]: [u16; 2]) -> Self {
        Self::new(
            [rect.x.saturating_add(left), rect.y.saturating_add(top)],
            [rect.width, rect.height],
            rect.color,
        )
    }
}

/// A quad that is lit as a surface. The x and y of its normal, whose z is 1, change evenly across and down.
#[derive(Clone, Copy, Debug, IntoBytes, Immutable)]
#[repr(C)]
pub struct Cushion {
    quad: Quad,
    normal: [f32; 2],
    bend: [f32; 2],
}

impl Cushion {
    /// Creates a cushion. `normal` is that of the top left pixel, and `bend` is what it gains with each further one.
    pub fn new(quad: Quad, normal: [f32; 2], bend: [f32; 2]) -> Self {
        Self { quad, normal, bend }
    }
}

/// A quad that is blended with what lies under it, each pixel by its own coverage.
#[derive(Clone, Copy, Debug, IntoBytes, Immutable)]
#[repr(C)]
pub(crate) struct MaskedQuad {
    pub quad: Quad,
    /// Where its rows start in the texture of coverages.
    pub offset: u32,
}
