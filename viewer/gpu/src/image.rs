//! A box of coloured cells as two textures: the colours, and the way from a pixel to its cell.

use wgpu::TextureFormat;
use zerocopy::IntoBytes;

use crate::{Gpu, Quad};

/// The colours are stored in lines of this length, as the shader has it, so an image may have any shape.
const LINE: usize = 4096;

pub struct Image<'a> {
    origin_px: [u16; 2],
    edges_px: &'a [Vec<u16>; 2],
    colors: &'a [[u8; 4]],
}

#[doc(hidden)]
impl<'a> Image<'a> {
    /// `edges_px` has where each column starts and the last ends, and the same for the rows, counted from `origin_px`.
    /// `colors` are RGBA, row by row.
    pub fn new(origin_px: [u16; 2], edges_px: &'a [Vec<u16>; 2], colors: &'a [[u8; 4]]) -> Self {
        Self { origin_px, edges_px, colors }
    }

    pub(crate) fn quad(&self) -> Quad {
        let start = [0, 1].map(|axis| self.origin_px[axis].saturating_add(self.edges_px[axis][0]));
        Quad::new(start, self.edges_px.each_ref().map(|edges| edges[edges.len() - 1] - edges[0]), [0; 3])
    }

    pub(crate) fn upload(&self, gpu: &Gpu, layout: &wgpu::BindGroupLayout) -> wgpu::BindGroup {
        let [across, down] = self.edges_px;
        let [mut places, mut rows] = [(across, 1), (down, across.len() - 1)].map(|(edges, step)| {
            let cells = edges.windows(2).zip((0u32..).step_by(step));
            cells.flat_map(|(px, place)| (px[0]..px[1]).map(move |_| place)).collect::<Vec<_>>()
        });
        let longer =
            places.len().max(rows.len()).clamp(1, gpu.device.limits().max_texture_dimension_2d as usize);
        [&mut places, &mut rows].into_iter().for_each(|own| own.resize(longer, 0));
        places.append(&mut rows);
        let colors = texture(gpu, TextureFormat::Rgba8Unorm, self.colors.as_bytes(), LINE);
        let places = texture(gpu, TextureFormat::R32Uint, places.as_bytes(), longer);
        let entry = |binding, view| wgpu::BindGroupEntry {
            binding,
            resource: wgpu::BindingResource::TextureView(view),
        };
        let entries = &[entry(0, &colors), entry(1, &places)];
        gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some("image"), layout, entries })
    }
}

/// Of texels of four bytes. The last line may be short.
fn texture(gpu: &Gpu, format: TextureFormat, bytes: &[u8], width: usize) -> wgpu::TextureView {
    let extent = |width: usize, height: usize| wgpu::Extent3d {
        width: width as u32,
        height: height as u32,
        depth_or_array_layers: 1,
    };
    let (line, lines) = (4 * width, bytes.len() / (4 * width));
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: Some("image"),
        size: extent(width, bytes.len().div_ceil(line)),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    });
    let (whole, rest) = bytes.split_at(lines * line);
    for (y, part, size) in [(0, whole, extent(width, lines)), (lines as u32, rest, extent(rest.len() / 4, 1))]
    {
        if !part.is_empty() {
            let to = wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: 0, y, z: 0 },
                ..texture.as_image_copy()
            };
            let layout =
                wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * size.width), ..Default::default() };
            gpu.queue.write_texture(to, part, layout, size);
        }
    }
    texture.create_view(&Default::default())
}
