//! Draws images, cushions and flat rectangles with wgpu, into a window's render pass or into memory. It knows nothing of trees.
//!
//! ```
//! use concertina_gpu::{Gpu, Quad};
//!
//! let (white, red) = ([255, 255, 255], [255, 0, 0]);
//! let pixels = Gpu::headless()?.render([2, 1], white, &[], &[], [Quad::new([1, 0], [1, 1], red)])?;
//! assert_eq!(pixels, [[255, 255, 255, 255], [255, 0, 0, 255]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod device;
mod image;
mod offscreen;
mod painter;

pub use device::{Error, Gpu};
pub use image::Image;
pub use painter::{Cushion, Quad};

// For Concertina's own crates. Like all that is hidden from the docs, any release may change these.
#[doc(hidden)]
pub use painter::Painter;
