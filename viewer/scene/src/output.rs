//! Scenes as files.

use std::io::{self, Write};
use std::path::Path;

use concertina_display::{write_pdf, write_png, write_svg};

use crate::Scene;

/// A kind of file that a scene can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// Pixels, painted on the CPU.
    Png,
    /// A vector drawing with real text.
    Svg,
    /// One page of vector drawing, with real text in embedded fonts.
    Pdf,
}

impl PictureFormat {
    /// Returns the format that a file name's extension stands for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "png" => Some(Self::Png),
            "svg" => Some(Self::Svg),
            "pdf" => Some(Self::Pdf),
            _ => None,
        }
    }

    /// Writes a scene in this format.
    pub fn write(self, scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
        let list = scene.display_list();
        match self {
            Self::Png => write_png(list, out),
            Self::Svg => write_svg(list, out),
            Self::Pdf => write_pdf(list, out),
        }
    }
}
