//! The cushions of a treemap, in the order of its tiles.

use std::ops::Range;

use concertina_display::{Cushion, Shape};

use crate::{Color, Region};

/// They are kept as the shapes that they will be, since there are too many to copy in each frame.
#[derive(Default)]
pub(super) struct Cushions(Vec<Shape>);

impl Cushions {
    #[inline]
    pub fn push(&mut self, cushion: Cushion) {
        self.0.push(Shape::Cushion(cushion));
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn recolor(&mut self, indices: Range<usize>, color: Color) {
        for shape in &mut self.0[indices] {
            if let Shape::Cushion(cushion) = shape {
                cushion.rect.color = color;
            }
        }
    }

    /// Returns the lit colour in the middle of a tile. The search starts at `cursor`, which moves on to the tile.
    pub fn color_in(&self, tile: &Region, cursor: &mut usize) -> Option<Color> {
        let [left, top, right, bottom] = tile.box_px;
        let corner = [left, top].map(f32::from);
        let (skipped, cushion) =
            self.0[*cursor..].iter().enumerate().find_map(|(index, shape)| match shape {
                Shape::Cushion(cushion) if cushion.rect.min == corner => Some((index, cushion)),
                _ => None,
            })?;
        *cursor += skipped;
        Some(cushion.color_at([right - left, bottom - top].map(|side| usize::from(side / 2))))
    }

    pub fn into_shapes(self) -> Vec<Shape> {
        self.0
    }
}
