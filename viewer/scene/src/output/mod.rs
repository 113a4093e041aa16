//! Scenes as files.

mod pdf;
mod pdf_fonts;
mod png;
mod svg;

use std::io::{self, Write};
use std::path::Path;

pub use png::{write_png, write_png_over};

use crate::{Raster, Rect, Scene};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    Png,
    Svg,
    Pdf,
}

impl PictureFormat {
    /// By the name's ending.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "png" => Some(Self::Png),
            "svg" => Some(Self::Svg),
            "pdf" => Some(Self::Pdf),
            _ => None,
        }
    }

    pub fn write(self, scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Png => write_png(scene, out),
            Self::Svg => svg::write_svg(scene, out),
            Self::Pdf => pdf::write_pdf(scene, out),
        }
    }
}

/// By colour. `None` if there are so many that they would choke a drawing program; pixels are embedded then.
fn as_rects(raster: &Raster) -> Option<Vec<Rect>> {
    const MOST_RUNS: usize = 60_000;
    let mut runs: Vec<_> = raster.runs().take(MOST_RUNS + 1).collect();
    runs.sort_by_key(|rect| rect.color);
    (runs.len() <= MOST_RUNS).then_some(runs)
}
