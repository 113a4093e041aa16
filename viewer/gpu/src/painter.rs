//! The pipelines, and the draw calls for a frame's batches.

use std::ops::Range;

use wgpu::util::DeviceExt;
use zerocopy::IntoBytes;

use crate::batches::Kind;
use crate::instances::MaskedQuad;
use crate::texture::{LINE_TEXELS, bind, upload};
use crate::{Batches, Cushion, Gpu, Quad};

/// The target's width and height, padded to the 16 bytes that OpenGL asks of a uniform.
type TargetSize = [f32; 4];

/// Draws batches into a render pass. It keeps them on the device, so an unchanged frame is not uploaded again.
pub struct Painter {
    for_images: Pipeline,
    for_cushions: Pipeline,
    for_quads: Pipeline,
    for_masked: Pipeline,
    target_size: wgpu::Buffer,
    loaded: Loaded,
}

/// The batches as they lie on the device. What would be empty is `None`.
#[derive(Default)]
struct Loaded {
    order: Vec<(Kind, Range<u32>)>,
    quads: Option<wgpu::Buffer>,
    cushions: Option<wgpu::Buffer>,
    masked: Option<wgpu::Buffer>,
    coverages: Option<wgpu::BindGroup>,
    images: Vec<wgpu::BindGroup>,
}

impl Painter {
    /// Creates the pipelines for a target. Colours are written as they are, so `format` should not be an sRGB one.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let module = gpu.device.create_shader_module(wgpu::include_wgsl!("painter.wgsl"));
        let target_size = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("target size"),
            size: size_of::<TargetSize>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let pipeline = |entry_points, stride: usize, attributes: &[wgpu::VertexAttribute], blend| {
            let step_mode = wgpu::VertexStepMode::Instance;
            let instance = wgpu::VertexBufferLayout { array_stride: stride as u64, step_mode, attributes };
            let target = wgpu::ColorTargetState { blend, ..format.into() };
            Pipeline::new(gpu, &module, entry_points, instance, target, &target_size)
        };
        let quad = wgpu::vertex_attr_array![0 => Uint16x4, 1 => Unorm8x4];
        let cushion = wgpu::vertex_attr_array![0 => Uint16x4, 1 => Unorm8x4, 2 => Float32x4];
        let masked = wgpu::vertex_attr_array![0 => Uint16x4, 1 => Unorm8x4, 2 => Uint32];
        let blend = Some(wgpu::BlendState::ALPHA_BLENDING);
        Self {
            for_images: pipeline(["corner", "look_up"], size_of::<Quad>(), &quad, None),
            for_cushions: pipeline(["cushion_corner", "shade"], size_of::<Cushion>(), &cushion, None),
            for_quads: pipeline(["corner", "fill"], size_of::<Quad>(), &quad, None),
            for_masked: pipeline(["masked_corner", "cover"], size_of::<MaskedQuad>(), &masked, blend),
            target_size,
            loaded: Loaded::default(),
        }
    }

    /// Uploads what [`Painter::draw`] is to draw, in place of what it had.
    pub fn load(&mut self, gpu: &Gpu, mut batches: Batches) {
        let instances = |contents: &[u8]| {
            let usage = wgpu::BufferUsages::VERTEX;
            let descriptor = wgpu::util::BufferInitDescriptor { label: Some("instances"), contents, usage };
            (!contents.is_empty()).then(|| gpu.device.create_buffer_init(&descriptor))
        };
        // Each texel holds four coverages.
        batches.coverages.resize(batches.coverages.len().next_multiple_of(4), 0);
        let coverages = (!batches.coverages.is_empty()).then(|| {
            let texture = upload(gpu, wgpu::TextureFormat::Rgba8Unorm, &batches.coverages, LINE_TEXELS);
            bind(gpu, &self.for_masked.pipeline.get_bind_group_layout(1), &[texture])
        });
        let image_layout = self.for_images.pipeline.get_bind_group_layout(1);
        self.loaded = Loaded {
            quads: instances(batches.quads.as_bytes()),
            cushions: instances(batches.cushions.as_bytes()),
            masked: instances(batches.masked.as_bytes()),
            coverages,
            images: batches.images.iter().map(|image| image.upload(gpu, &image_layout)).collect(),
            order: batches.order,
        };
    }

    /// Draws the loaded batches. `target_px` is the target's size, and holds for the whole of the next submission.
    pub fn draw(&self, gpu: &Gpu, pass: &mut wgpu::RenderPass, target_px: [u32; 2]) {
        let size: TargetSize = [target_px[0] as f32, target_px[1] as f32, 0.0, 0.0];
        gpu.queue.write_buffer(&self.target_size, 0, size.as_bytes());
        let loaded = &self.loaded;
        for (kind, instances) in &loaded.order {
            let (pipeline, buffer, textures) = match kind {
                Kind::Quad => (&self.for_quads, &loaded.quads, None),
                Kind::Cushion => (&self.for_cushions, &loaded.cushions, None),
                Kind::Masked => (&self.for_masked, &loaded.masked, loaded.coverages.as_ref()),
                Kind::Image(index) => (&self.for_images, &loaded.quads, loaded.images.get(*index)),
            };
            let Some(buffer) = buffer else { continue };
            pass.set_pipeline(&pipeline.pipeline);
            pass.set_bind_group(0, &pipeline.target_size, &[]);
            if let Some(textures) = textures {
                pass.set_bind_group(1, textures, &[]);
            }
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..4, instances.clone());
        }
    }
}

struct Pipeline {
    pipeline: wgpu::RenderPipeline,
    target_size: wgpu::BindGroup,
}

impl Pipeline {
    fn new(
        gpu: &Gpu,
        module: &wgpu::ShaderModule,
        [vertex, fragment]: [&str; 2],
        instance: wgpu::VertexBufferLayout,
        target: wgpu::ColorTargetState,
        target_size: &wgpu::Buffer,
    ) -> Self {
        let pipeline = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers: &[Some(instance)],
            },
            primitive: wgpu::PrimitiveState {
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: Default::default(),
                targets: &[Some(target)],
            }),
            multiview_mask: None,
            cache: None,
        });
        let target_size = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("target size"),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: target_size.as_entire_binding() }],
        });
        Self { pipeline, target_size }
    }
}

impl Gpu {
    /// Begins a pass that starts by filling `target` with one colour.
    pub fn begin_pass(
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        background: [u8; 3],
    ) -> wgpu::RenderPass<'static> {
        let [r, g, b] = background.map(|channel| f64::from(channel) / 255.0);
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
