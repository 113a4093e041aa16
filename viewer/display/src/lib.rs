//! A display list: an ordered list of shapes in floating-point points, and the ways to turn it into a picture.
//!
//! The list knows nothing of trees or of the store. SVG and PDF keep its true positions. Outputs that have pixels
//! first go through [`raster`], which snaps rectangles and level or upright lines to whole pixels so that they are sharp.
//!
//! ```
//! use concertina_display::{DisplayList, Line, Shape, raster};
//!
//! let (white, black) = ([255, 255, 255], [0, 0, 0]);
//! let mut list = DisplayList::new([3, 2], 1.0, white);
//! let line = Line { from: [0.5, 1.3], to: [1.5, 1.3], width: 1.0, color: black };
//! list.push_group("branches", vec![Shape::Line(line)]);
//! assert_eq!(raster::pixels(&list), [[white, white, white], [black, black, white]]);
//! ```

#![warn(missing_docs)]

mod list;
mod output;
mod path;
pub mod raster;
mod shape;
pub mod text;

pub use list::{DisplayList, Group};
pub use output::{write_pdf, write_png, write_png_pixels, write_svg};
pub use shape::{Arc, Color, Curve, Cushion, Dot, Image, Line, Point, Polygon, Rect, Shape, Text};
pub use smol_str::SmolStr;
