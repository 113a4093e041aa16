//! A narrow box and a low box that together hold a figure.

use concertina_store::Extent;

/// How wide an upright box and how high a flat box may be.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub width: f64,
    pub height: f64,
}

/// A box of lines, with the most leaves under any of them. That number is 0 for lines that are only retraced.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub extent: Extent,
    pub leaves: u32,
}

impl Stroke {
    pub const NONE: Self = Self { extent: Extent::EMPTY, leaves: 0 };

    pub fn across(x0: f64, x1: f64, y: f64, leaves: u32) -> Self {
        Self { extent: Extent { x0, x1, y0: y, y1: y }, leaves }
    }

    pub fn down(x: f64, y0: f64, y1: f64, leaves: u32) -> Self {
        Self { extent: Extent { x0: x, x1: x, y0, y1 }, leaves }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cross {
    pub upright: Stroke,
    pub flat: Stroke,
}

impl Cross {
    pub const EMPTY: Self = Self { upright: Stroke::NONE, flat: Stroke::NONE };

    pub fn strokes(&self) -> [Stroke; 2] {
        [self.flat, self.upright]
    }

    /// Adds the stroke to a box that can take it, and tells whether there was one.
    #[inline(always)]
    pub fn absorb(&mut self, stroke: &Stroke, limits: Limits) -> bool {
        if stroke.extent.is_empty() {
            return true;
        }
        let upright = self.upright.extent.union(&stroke.extent);
        let flat = self.flat.extent.union(&stroke.extent);
        let fits_upright = upright.x1 - upright.x0 <= limits.width;
        let fits_flat = flat.y1 - flat.y0 <= limits.height;
        // An unused upright box is kept free for a tall stroke, and a used one keeps the flat box free to move on.
        if fits_upright && !(fits_flat && self.upright.extent.is_empty()) {
            self.upright = Stroke { extent: upright, leaves: self.upright.leaves.max(stroke.leaves) };
        } else if fits_flat {
            self.flat = Stroke { extent: flat, leaves: self.flat.leaves.max(stroke.leaves) };
        }
        fits_upright || fits_flat
    }

    /// Absorbs two strokes. After a failure the cross may hold the first of them.
    #[inline(always)]
    pub fn absorb_both(&mut self, [a, b]: &[Stroke; 2], limits: Limits) -> bool {
        self.absorb(a, limits) && self.absorb(b, limits)
    }
}
