//! Draws flat rectangles with wgpu, into a window's render pass or into memory. It knows nothing of trees.

mod device;
mod offscreen;
mod quads;

pub use device::{Error, Gpu};
pub use quads::{Quad, QuadPipeline};
