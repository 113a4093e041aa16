//! Draws images, cushions and flat rectangles with wgpu, into a window's render pass or into memory. It knows nothing of trees.

mod device;
mod image;
mod offscreen;
mod painter;

pub use device::{Error, Gpu};
pub use image::Image;
pub use painter::{Cushion, Painter, Quad};
