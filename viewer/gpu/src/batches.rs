//! Shapes as instances for the shader, in runs that each take one draw call.

use std::ops::Range;

use concertina_display::raster::{CoverageScanner, Snapped, snap};
use concertina_display::{DisplayList, Shape};

use crate::instances::MaskedQuad;
use crate::{Cushion, Image, Quad};

/// The pipeline that draws a batch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Quad,
    Cushion,
    Masked,
    /// The image with this index, on one of the quads.
    Image(usize),
}

/// Everything for one frame, in painting order. Making it needs no graphics device.
#[derive(Default)]
pub struct Batches<'a> {
    /// Each batch has a range of the instances of its kind.
    pub(crate) order: Vec<(Kind, Range<u32>)>,
    pub(crate) quads: Vec<Quad>,
    pub(crate) cushions: Vec<Cushion>,
    pub(crate) masked: Vec<MaskedQuad>,
    pub(crate) coverages: Vec<u8>,
    pub(crate) images: Vec<Image<'a>>,
    scanner: CoverageScanner,
}

impl<'a> Batches<'a> {
    /// Adds some or all of a list's shapes, with the list's top left corner at the given pixel of the target.
    pub fn add(
        &mut self,
        list: &DisplayList,
        shapes: impl IntoIterator<Item = &'a Shape>,
        origin_px: [u16; 2],
    ) {
        for shape in snap(list, shapes) {
            match shape {
                Snapped::Rect(rect) => self.push_quad(Quad::placed(&rect, origin_px)),
                Snapped::Cushion(cushion) => {
                    let quad = Quad::placed(&cushion.rect, origin_px);
                    self.push_cushion(Cushion::new(quad, cushion.normal, cushion.bend));
                }
                Snapped::Image(image) => self.push_image(Image::placed(*image, origin_px)),
                Snapped::Smooth(shape) => {
                    for coverage in self.scanner.scan(&shape, &mut self.coverages) {
                        let quad = Quad::placed(&coverage.rect, origin_px);
                        self.extend(Kind::Masked, self.masked.len());
                        self.masked.push(MaskedQuad { quad, offset: coverage.offset as u32 });
                    }
                }
            }
        }
    }

    pub(crate) fn push_quad(&mut self, quad: Quad) {
        self.extend(Kind::Quad, self.quads.len());
        self.quads.push(quad);
    }

    pub(crate) fn push_cushion(&mut self, cushion: Cushion) {
        self.extend(Kind::Cushion, self.cushions.len());
        self.cushions.push(cushion);
    }

    pub(crate) fn push_image(&mut self, image: Image<'a>) {
        self.extend(Kind::Image(self.images.len()), self.quads.len());
        self.quads.push(image.quad());
        self.images.push(image);
    }

    /// Adds an instance to the last batch, or starts a batch if that is of another kind.
    fn extend(&mut self, kind: Kind, index: usize) {
        match self.order.last_mut() {
            Some((last, instances)) if *last == kind => instances.end += 1,
            _ => self.order.push((kind, index as u32..index as u32 + 1)),
        }
    }
}
