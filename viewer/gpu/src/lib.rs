//! Draws display lists with wgpu, into a window's render pass or into memory. It knows nothing of trees.
//!
//! ```
//! use concertina_display::{DisplayList, Rect, Shape};
//! use concertina_gpu::Gpu;
//!
//! let mut list = DisplayList::new([2, 1], 1.0, [255, 255, 255]);
//! list.push_group("marks", vec![Shape::Rect(Rect { min: [1.0, 0.0], max: [2.0, 1.0], color: [255, 0, 0] })]);
//! assert_eq!(Gpu::headless()?.draw(&list)?, [[255, 255, 255, 255], [255, 0, 0, 255]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod batches;
mod device;
mod image;
mod instances;
mod offscreen;
mod painter;
mod texture;

pub use batches::Batches;
pub use device::{Error, Gpu};
pub use image::Image;
pub use instances::{Cushion, Quad};
pub use painter::Painter;
