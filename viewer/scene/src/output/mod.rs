//! Scenes as files.

mod png;
mod svg;

pub use png::{write_png, write_png_over};
pub use svg::write_svg;
