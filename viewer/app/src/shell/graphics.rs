//! Puts a frame on screen: the scenes through our own pipeline, then egui's panels over it.

use std::sync::{Arc, Weak};

use concertina_gpu::{Batches, Gpu, Painter};
use concertina_scene::Scene;
use wgpu::CurrentSurfaceTexture;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::Error;
use crate::app::Underlay;
use crate::paint::shapes_for_gpu;
use crate::style;

pub struct Graphics {
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    gpu: Gpu,
    painter: Painter,
    /// The scenes that the painter has, and where they lie.
    loaded: Vec<(Weak<Scene>, [u32; 2])>,
    panels: egui_wgpu::Renderer,
}

impl Graphics {
    pub fn new(events: &ActiveEventLoop, window: Arc<Window>) -> Result<Self, Error> {
        let display = Box::new(events.owned_display_handle());
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(display));
        let no_driver = |error: &dyn std::fmt::Display| {
            tracing::info!(%error, "no surface");
            concertina_gpu::Error::NoDriver
        };
        let surface = instance.create_surface(window).map_err(|error| no_driver(&error))?;
        let gpu = Gpu::new(&instance, Some(&surface))?;
        let mut config =
            surface.get_default_config(&gpu.adapter, 1, 1).ok_or_else(|| no_driver(&"no format"))?;
        let formats = surface.get_capabilities(&gpu.adapter).formats;
        config.format = egui_wgpu::preferred_framebuffer_format(&formats).map_err(Error::window)?;
        config.present_mode = wgpu::PresentMode::AutoVsync;
        config.desired_maximum_frame_latency = 1;
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        Ok(Self {
            painter: Painter::new(&gpu, config.format),
            panels: egui_wgpu::Renderer::new(&gpu.device, config.format, options),
            loaded: Vec::new(),
            is_configured: false,
            surface,
            config,
            gpu,
        })
    }

    pub fn max_side_px(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    pub fn paint(
        &mut self,
        window: &Window,
        context: &egui::Context,
        mut output: egui::FullOutput,
        underlays: &[Underlay],
    ) -> Result<(), Error> {
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas
                .iter()
                .for_each(|delta| self.panels.update_texture(&self.gpu.device, &self.gpu.queue, id, delta));
        }
        let freed: Vec<_> = output.textures_delta.free.drain().collect();
        if let Some(frame) = self.next_frame(window)? {
            let meshes = context.tessellate(output.shapes, output.pixels_per_point);
            let span = tracing::trace_span!("draw").entered();
            self.load(underlays);
            let size_in_pixels = [self.config.width, self.config.height];
            let screen =
                egui_wgpu::ScreenDescriptor { size_in_pixels, pixels_per_point: output.pixels_per_point };
            let Gpu { device, queue, .. } = &self.gpu;
            let mut encoder = device.create_command_encoder(&Default::default());
            let uploads = self.panels.update_buffers(device, queue, &mut encoder, &meshes, &screen);
            let ground = underlays
                .first()
                .map_or(style::theme(context).background(), |under| under.scene.background());
            let mut pass =
                Gpu::begin_pass(&mut encoder, &frame.texture.create_view(&Default::default()), ground);
            self.painter.draw(&self.gpu, &mut pass, size_in_pixels);
            self.panels.render(&mut pass, &meshes, &screen);
            drop(pass);
            queue.submit(uploads.into_iter().chain([encoder.finish()]));
            // Whoever asks for the span wants the device's time in it.
            if !span.is_disabled() {
                device.poll(wgpu::PollType::wait_indefinitely()).map_err(Error::window)?;
            }
            drop(span);
            window.pre_present_notify();
            queue.present(frame);
        }
        freed.iter().for_each(|id| self.panels.free_texture(id));
        Ok(())
    }

    fn load(&mut self, underlays: &[Underlay]) {
        let wanted = underlays.iter().map(|under| (Arc::as_ptr(&under.scene), under.viewport.origin_px));
        if !self.loaded.iter().map(|(scene, origin_px)| (scene.as_ptr(), *origin_px)).eq(wanted) {
            let mut batches = Batches::default();
            for Underlay { scene, viewport } in underlays {
                batches.add(
                    scene.display_list(),
                    shapes_for_gpu(scene),
                    viewport.origin_px.map(|px| px as u16),
                );
            }
            self.painter.load(&self.gpu, batches);
            self.loaded = underlays
                .iter()
                .map(|under| (Arc::downgrade(&under.scene), under.viewport.origin_px))
                .collect();
        }
    }

    /// `None` if this frame has to be left out.
    fn next_frame(&mut self, window: &Window) -> Result<Option<wgpu::SurfaceTexture>, Error> {
        let size = <[u32; 2]>::from(window.inner_size()).map(|side| side.min(self.max_side_px()));
        if size.contains(&0) {
            return Ok(None);
        }
        if !self.is_configured || size != [self.config.width, self.config.height] {
            [self.config.width, self.config.height] = size;
            self.surface.configure(&self.gpu.device, &self.config);
            self.is_configured = true;
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) => return Ok(Some(frame)),
            CurrentSurfaceTexture::Suboptimal(frame) => {
                self.is_configured = false;
                return Ok(Some(frame));
            }
            CurrentSurfaceTexture::Occluded => return Ok(None),
            CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Timeout => self.is_configured = false,
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err(Error::window("its surface was lost"));
            }
        }
        window.request_redraw();
        Ok(None)
    }
}
