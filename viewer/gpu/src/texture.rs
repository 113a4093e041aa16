//! Plain arrays as textures. They are stored in lines of one length, so that an array may have any length.

use wgpu::TextureFormat;

use crate::Gpu;

/// The shader has the same length of a line.
pub(crate) const LINE_TEXELS: usize = 4096;

/// Binds textures in the order of their bindings.
pub(crate) fn bind(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    textures: &[wgpu::TextureView],
) -> wgpu::BindGroup {
    let entry = |(binding, view)| wgpu::BindGroupEntry {
        binding,
        resource: wgpu::BindingResource::TextureView(view),
    };
    let entries = &Vec::from_iter((0..).zip(textures).map(entry));
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some("textures"), layout, entries })
}

/// Uploads texels of four bytes each, in lines of `width`. The last line may be short.
pub(crate) fn upload(gpu: &Gpu, format: TextureFormat, bytes: &[u8], width: usize) -> wgpu::TextureView {
    let extent = |width: usize, height: usize| wgpu::Extent3d {
        width: width as u32,
        height: height as u32,
        depth_or_array_layers: 1,
    };
    let line = 4 * width;
    let lines = bytes.len() / line;
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: Some("array"),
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
