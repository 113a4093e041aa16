//! Draws into a texture and reads it back, a band of rows at a time to stay within any device's buffer limit.

use std::sync::mpsc;

use concertina_display::{DisplayList, raster};

use crate::{Batches, Cushion, Error, Gpu, Image, Painter, Quad};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const BAND_BYTES: u32 = 16 << 20;

impl Gpu {
    /// Draws a display list and returns its RGBA pixels, row by row from the top.
    ///
    /// Antialiased shapes that lie on top of all others, such as a scene's text, are blended after the pixels have been
    /// read back. So a file's letters do not depend on how the device rounds.
    pub fn draw(&self, list: &DisplayList) -> Result<Vec<[u8; 4]>, Error> {
        let on_device = list.shape_count() - raster::trailing_smooth_shapes(list);
        let mut batches = Batches::default();
        batches.add(list, list.shapes().take(on_device), [0, 0]);
        let mut pixels = self.draw_batches(list.size_px, list.background, batches)?;
        raster::paint_over(list, list.shapes().skip(on_device), &mut pixels);
        Ok(pixels)
    }

    /// Draws images, then cushions, then quads, and returns RGBA pixels row by row. Both sides must be at least 1.
    #[deprecated(note = "use `Gpu::draw`, which takes a display list")]
    pub fn render(
        &self,
        size_px: [u16; 2],
        ground: [u8; 3],
        images: &[Image],
        cushions: &[Cushion],
        quads: impl IntoIterator<Item = Quad>,
    ) -> Result<Vec<[u8; 4]>, Error> {
        let mut batches = Batches::default();
        images.iter().for_each(|image| batches.push_image(image.clone()));
        cushions.iter().for_each(|&cushion| batches.push_cushion(cushion));
        quads.into_iter().for_each(|quad| batches.push_quad(quad));
        self.draw_batches(size_px, ground, batches)
    }

    /// Draws batches wholly on the device, as a window does, and returns RGBA pixels row by row from the top.
    pub fn draw_batches(
        &self,
        size_px: [u16; 2],
        background: [u8; 3],
        batches: Batches,
    ) -> Result<Vec<[u8; 4]>, Error> {
        let _span = tracing::info_span!("gpu_render").entered();
        let [width, height] = size_px.map(u32::from);
        let limit = self.device.limits().max_texture_dimension_2d;
        if width.max(height) > limit {
            return Err(Error::TooLarge(limit));
        }
        let out_of_memory = self.device.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("picture"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        pollster::block_on(out_of_memory.pop()).map_or(Ok(()), |error| Err(Error::device(error)))?;

        let mut painter = Painter::new(self, FORMAT);
        painter.load(self, batches);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = Self::begin_pass(&mut encoder, &texture.create_view(&Default::default()), background);
        painter.draw(self, &mut pass, [width, height]);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.read_back(&texture)
    }

    fn read_back(&self, texture: &wgpu::Texture) -> Result<Vec<[u8; 4]>, Error> {
        let width = texture.width();
        let height = texture.height();
        let row_bytes = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let band_rows = (BAND_BYTES / row_bytes).min(height);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("band"),
            size: (row_bytes * band_rows).into(),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(width as usize * height as usize).map_err(Error::device)?;
        for y in (0..height).step_by(band_rows as usize) {
            let rows = band_rows.min(height - y);
            let mut encoder = self.device.create_command_encoder(&Default::default());
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
            encoder.copy_texture_to_buffer(
                wgpu::TexelCopyTextureInfo {
                    origin: wgpu::Origin3d { x: 0, y, z: 0 },
                    ..texture.as_image_copy()
                },
                wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
                wgpu::Extent3d { width, height: rows, depth_or_array_layers: 1 },
            );
            self.queue.submit([encoder.finish()]);
            let (sender, mapped) = mpsc::channel();
            buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
            self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(Error::device)?;
            mapped.recv().map_err(Error::device)?.map_err(Error::device)?;
            let band = buffer.get_mapped_range(..).map_err(Error::device)?;
            for row in band.chunks(row_bytes as usize).take(rows as usize) {
                pixels.extend_from_slice(&row.as_chunks().0[..width as usize]);
            }
            drop(band);
            buffer.unmap();
        }
        Ok(pixels)
    }
}
