//! The pipelines: a draw call for each image, then one for all cushions and one for all rectangles.

use wgpu::util::DeviceExt;
use zerocopy::{Immutable, IntoBytes};

use crate::{Gpu, Image};

/// Whole pixels in one colour.
#[derive(Clone, Copy, Debug, IntoBytes, Immutable)]
#[repr(C)]
pub struct Quad {
    rect_px: [u16; 4],
    color: [u8; 4],
}

impl Quad {
    pub fn new([x, y]: [u16; 2], [width, height]: [u16; 2], [red, green, blue]: [u8; 3]) -> Self {
        Self { rect_px: [x, y, width, height], color: [red, green, blue, u8::MAX] }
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

#[doc(hidden)]
impl Cushion {
    /// `normal` is that of the top left pixel, and `bend` what it gains with each further one.
    pub fn new(quad: Quad, normal: [f32; 2], bend: [f32; 2]) -> Self {
        Self { quad, normal, bend }
    }
}

/// The target's width and height, padded to the 16 bytes that OpenGL asks of a uniform.
type TargetSize = [f32; 4];

struct Pipeline {
    pipeline: wgpu::RenderPipeline,
    target_size: wgpu::BindGroup,
}

pub struct Painter {
    for_images: Pipeline,
    for_cushions: Pipeline,
    for_quads: Pipeline,
    target_size: wgpu::Buffer,
    images: Vec<wgpu::BindGroup>,
    cushions: Option<(wgpu::Buffer, u32)>,
    /// Those of the images come first.
    quads: Option<(wgpu::Buffer, u32)>,
}

impl Painter {
    /// Colours are written as they are, so `format` should not be an sRGB one.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let device = &gpu.device;
        let module = device.create_shader_module(wgpu::include_wgsl!("painter.wgsl"));
        let target_size = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("target size"),
            size: size_of::<TargetSize>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let [for_images, for_cushions, for_quads] = ["look_up", "shade", "fill"].map(|fragment| {
            let all = wgpu::vertex_attr_array![0 => Uint16x4, 1 => Unorm8x4, 2 => Float32x4];
            let (vertex, stride, attributes) = match fragment {
                "shade" => ("cushion_corner", size_of::<Cushion>(), &all[..]),
                _ => ("corner", size_of::<Quad>(), &all[..2]),
            };
            let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(fragment),
                layout: None,
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: Some(vertex),
                    compilation_options: Default::default(),
                    buffers: &[Some(wgpu::VertexBufferLayout {
                        array_stride: stride as u64,
                        step_mode: wgpu::VertexStepMode::Instance,
                        attributes,
                    })],
                },
                primitive: wgpu::PrimitiveState {
                    topology: wgpu::PrimitiveTopology::TriangleStrip,
                    ..Default::default()
                },
                depth_stencil: None,
                multisample: Default::default(),
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: Some(fragment),
                    compilation_options: Default::default(),
                    targets: &[Some(format.into())],
                }),
                multiview_mask: None,
                cache: None,
            });
            let target_size = device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some("target size"),
                layout: &pipeline.get_bind_group_layout(0),
                entries: &[wgpu::BindGroupEntry { binding: 0, resource: target_size.as_entire_binding() }],
            });
            Pipeline { pipeline, target_size }
        });
        Self {
            for_images,
            for_cushions,
            for_quads,
            target_size,
            images: Vec::new(),
            cushions: None,
            quads: None,
        }
    }

    /// Sets what `draw` draws. Quads cover cushions, those cover images, and later ones earlier ones.
    pub fn load(
        &mut self,
        gpu: &Gpu,
        images: &[Image],
        cushions: &[Cushion],
        quads: impl IntoIterator<Item = Quad>,
    ) {
        let layout = self.for_images.pipeline.get_bind_group_layout(1);
        self.images = images.iter().map(|image| image.upload(gpu, &layout)).collect();
        let quads: Vec<_> = images.iter().map(Image::quad).chain(quads).collect();
        let upload = |contents: &[u8], count: usize| {
            let descriptor = wgpu::util::BufferInitDescriptor {
                label: Some("instances"),
                contents,
                usage: wgpu::BufferUsages::VERTEX,
            };
            (count > 0).then(|| (gpu.device.create_buffer_init(&descriptor), count as u32))
        };
        (self.cushions, self.quads) =
            (upload(cushions.as_bytes(), cushions.len()), upload(quads.as_bytes(), quads.len()));
    }

    /// `target_px` holds for the whole of the next submission.
    pub fn draw(&self, gpu: &Gpu, pass: &mut wgpu::RenderPass, target_px: [u32; 2]) {
        let size: TargetSize = [target_px[0] as f32, target_px[1] as f32, 0.0, 0.0];
        gpu.queue.write_buffer(&self.target_size, 0, size.as_bytes());
        self.quads.iter().for_each(|(buffer, _)| pass.set_vertex_buffer(0, buffer.slice(..)));
        for (index, image) in (0..).zip(&self.images) {
            self.for_images.start(pass);
            pass.set_bind_group(1, image, &[]);
            pass.draw(0..4, index..index + 1);
        }
        let rest = [
            (&self.for_cushions, &self.cushions, 0),
            (&self.for_quads, &self.quads, self.images.len() as u32),
        ];
        for (pipeline, instances, first) in rest {
            if let Some((buffer, count)) = instances {
                pipeline.start(pass);
                pass.set_vertex_buffer(0, buffer.slice(..));
                pass.draw(0..4, first..*count);
            }
        }
    }
}

impl Pipeline {
    fn start(&self, pass: &mut wgpu::RenderPass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.target_size, &[]);
    }
}

#[doc(hidden)]
impl Gpu {
    /// A pass that starts by filling `target` with one colour.
    pub fn begin_pass(
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        ground: [u8; 3],
    ) -> wgpu::RenderPass<'static> {
        let [r, g, b] = ground.map(|channel| f64::from(channel) / 255.0);
        let attachment = wgpu::RenderPassColorAttachment {
            view: target,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }),
                store: wgpu::StoreOp::Store,
            },
        };
        let descriptor =
            wgpu::RenderPassDescriptor { color_attachments: &[Some(attachment)], ..Default::default() };
        encoder.begin_render_pass(&descriptor).forget_lifetime()
    }
}
