//! Finding a graphics device.

/// Why nothing could be drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system has no graphics driver that wgpu can use.
    #[error(
        "no graphics driver was found. On Debian and Ubuntu, `mesa-vulkan-drivers` has one that needs no graphics \
         card. `concertina render` without --gpu needs none"
    )]
    NoDriver,
    /// The device reported an error.
    #[error("the graphics device failed: {0}")]
    Device(String),
    /// The picture is larger than the device's largest texture, whose side is given.
    #[error("the graphics device draws at most {0} pixels a side")]
    TooLarge(u32),
}

impl Error {
    pub(crate) fn device(cause: impl ToString) -> Self {
        Self::Device(cause.to_string())
    }
}

/// An open graphics device.
#[non_exhaustive]
pub struct Gpu {
    /// The adapter that the device was opened on.
    pub adapter: wgpu::Adapter,
    /// The device itself.
    pub device: wgpu::Device,
    /// The device's command queue.
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// Opens a device for drawing into memory.
    pub fn headless() -> Result<Self, Error> {
        Self::new(&wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env()), None)
    }

    /// Opens a device that can draw to `surface`, if one is given.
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
