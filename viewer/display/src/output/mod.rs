//! Display lists as files.

mod pdf;
mod pdf_fonts;
mod png;
mod svg;
mod vector;

pub use pdf::write_pdf;
pub use png::{write_png, write_png_pixels};
pub use svg::write_svg;
