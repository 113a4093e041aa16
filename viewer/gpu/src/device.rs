//! Finding a graphics device.

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(
        "no graphics driver was found. On Debian and Ubuntu, `mesa-vulkan-drivers` has one that needs no graphics \
         card. `concertina render` without --gpu needs none"
    )]
    NoDriver,
    #[error("the graphics device failed: {0}")]
    #[doc(hidden)]
    Device(String),
    #[error("the graphics device draws at most {0} pixels a side")]
    #[doc(hidden)]
    TooLarge(u32),
}

impl Error {
    pub(crate) fn device(cause: impl ToString) -> Self {
        Self::Device(cause.to_string())
    }
}

#[non_exhaustive]
pub struct Gpu {
    #[doc(hidden)]
    pub adapter: wgpu::Adapter,
    #[doc(hidden)]
    pub device: wgpu::Device,
    #[doc(hidden)]
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// A device for drawing into memory.
    pub fn headless() -> Result<Self, Error> {
        Self::new(&wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env()), None)
    }

    #[doc(hidden)]
    pub fn new(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<Self, Error> {
        let _span = tracing::info_span!("open_gpu").entered();
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::LowPower),
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options)).map_err(|error| {
            tracing::info!(%error, "no adapter");
            Error::NoDriver
        })?;
        tracing::info!(adapter = adapter.get_info().name, "chosen");
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits()),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(Error::device)?;
        Ok(Self { adapter, device, queue })
    }
}
