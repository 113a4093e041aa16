//! A grid of coloured cells as two textures: the colours, and the way from a pixel to its cell.

use std::borrow::Cow;

use concertina_display::raster::PixelImage;
use wgpu::TextureFormat;
use zerocopy::IntoBytes;

use crate::texture::{LINE_TEXELS, bind, upload};
use crate::{Gpu, Quad};

/// A grid of coloured cells, whose rows and columns are whole pixels high and wide.
#[derive(Clone)]
pub struct Image<'a> {
    origin_px: [u16; 2],
    edges_px: [Vec<u16>; 2],
    colors: Cow<'a, [[u8; 4]]>,
}

impl<'a> Image<'a> {
    /// Creates an image from RGBA `colors`, row by row. `edges_px` has where each column starts and the last one ends,
    /// and then the same for the rows, counted from `origin_px`.
    pub fn new(origin_px: [u16; 2], edges_px: &[Vec<u16>; 2], colors: &'a [[u8; 4]]) -> Self {
        Self { origin_px, edges_px: edges_px.clone(), colors: Cow::Borrowed(colors) }
    }

    pub(crate) fn placed(image: PixelImage<'a>, origin_px: [u16; 2]) -> Self {
        Self { origin_px, edges_px: image.edges_px, colors: image.colors }
    }

    pub(crate) fn quad(&self) -> Quad {
        let start = [0, 1].map(|axis| self.origin_px[axis].saturating_add(self.edges_px[axis][0]));
        Quad::new(start, self.edges_px.each_ref().map(|edges| edges[edges.len() - 1] - edges[0]), [0; 3])
    }

    pub(crate) fn upload(&self, gpu: &Gpu, layout: &wgpu::BindGroupLayout) -> wgpu::BindGroup {
        let [columns, rows] = &self.edges_px;
        let mut offsets = offset_of_each_pixel(columns, 1);
        let mut row_offsets = offset_of_each_pixel(rows, columns.len() - 1);
        let most = gpu.device.limits().max_texture_dimension_2d as usize;
        let longer = offsets.len().max(row_offsets.len()).clamp(1, most);
        offsets.resize(longer, 0);
        row_offsets.resize(longer, 0);
        offsets.append(&mut row_offsets);
        let colors = upload(gpu, TextureFormat::Rgba8Unorm, self.colors.as_bytes(), LINE_TEXELS);
        let offsets = upload(gpu, TextureFormat::R32Uint, offsets.as_bytes(), longer);
        bind(gpu, layout, &[colors, offsets])
    }
}

/// Returns, for each pixel along one axis, the index of its cell times `step`.
fn offset_of_each_pixel(edges_px: &[u16], step: usize) -> Vec<u32> {
    let cells = edges_px.windows(2).zip((0u32..).step_by(step));
    cells.flat_map(|(px, offset)| (px[0]..px[1]).map(move |_| offset)).collect()
}
