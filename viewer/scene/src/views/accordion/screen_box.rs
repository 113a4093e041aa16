//! The boxes of the outline's pieces, in pixels of the tree's plane.

use concertina_store::{Extent, Piece};

use crate::Frame;
use crate::axis::AxisScale;

#[derive(Clone, Copy)]
pub(super) struct ScreenBox {
    pub x0: f64,
    pub x1: f64,
    pub y0: f64,
    pub y1: f64,
    pub leaf_px: f64,
}

impl ScreenBox {
    #[inline(always)]
    fn of(extent: &Extent, x: &mut AxisScale, y: &mut AxisScale) -> Self {
        let (x0, x1) = x.span_px(extent.x0, extent.x1);
        let (y0, y1) = y.span_px(extent.y0, extent.y1);
        let leaf_px =
            if extent.y1 > extent.y0 + 1.0 { (y1 - y0) / (extent.y1 - extent.y0) } else { y.cell_px() };
        Self { x0, x1, y0, y1, leaf_px }
    }

    /// Tells whether the box can be drawn in one row. One that lies in two rows may still be drawn at its
    /// middle: no pixel is then off by more than one, and as its leaves take at most a row together,
    /// neighbours leave no row out.
    #[inline]
    pub fn is_flat(&self) -> bool {
        self.y1 - self.y0 + self.leaf_px <= 1.0 || self.y0 as i32 == self.y1 as i32
    }

    #[inline]
    pub fn is_thin(&self) -> bool {
        self.x1 - self.x0 <= 0.9 || self.x0 as i32 == self.x1 as i32
    }

    #[inline]
    pub fn middle_y(&self) -> f64 {
        (self.y0 + self.y1) / 2.0
    }
}

pub(super) struct Scales {
    pub x: AxisScale,
    pub y: AxisScale,
    /// This is a second scale for the vertical axis. The rows of tall pieces lie elsewhere than the ends of
    /// their boxes, and would evict what `y` remembers.
    pub row_y: AxisScale,
}

impl Scales {
    pub fn new(frame: &Frame) -> Self {
        let [x, y] = frame.placements().map(|placement| placement.scale());
        Self { x, row_y: y.clone(), y }
    }

    #[inline(always)]
    pub fn screen_box(&mut self, extent: &Extent) -> ScreenBox {
        ScreenBox::of(extent, &mut self.x, &mut self.y)
    }

    /// Returns a piece's flat and upright box, if it has both and each is at most a pixel thick.
    #[inline(always)]
    pub fn cross(&mut self, piece: &Piece) -> Option<(ScreenBox, ScreenBox)> {
        if piece.flat.is_empty() || piece.upright.is_empty() {
            return None;
        }
        let flat =
            Some(ScreenBox::of(&piece.flat, &mut self.x, &mut self.row_y)).filter(ScreenBox::is_flat)?;
        Some((flat, Some(self.screen_box(&piece.upright)).filter(ScreenBox::is_thin)?))
    }

    /// Returns where a fraction of a piece's flat box ends, held within the box that is drawn.
    #[inline]
    pub fn along(&mut self, piece: &Piece, part: u16, bounds: ScreenBox) -> f64 {
        self.x
            .px(piece.flat.x0 + fraction(part) * (piece.flat.x1 - piece.flat.x0))
            .max(bounds.x0)
            .min(bounds.x1)
    }
}

pub(super) fn fraction(part: u16) -> f64 {
    f64::from(part) / f64::from(u16::MAX)
}
