//! Old names that other crates of the workspace still use.

use crate::{Color, Theme};

/// The old name of [`HorizontalAxis`](crate::HorizontalAxis).
pub type Across = crate::HorizontalAxis;

impl Theme {
    /// The old name of [`Theme::background`].
    pub fn ground(self) -> Color {
        self.background()
    }
}

/// The old form of [`write_png_pixels`](crate::write_png_pixels). The GPU now draws the text too.
pub fn write_png_over(
    scene: &crate::Scene,
    pixels: &[[u8; 4]],
    out: &mut dyn std::io::Write,
) -> std::io::Result<()> {
    crate::write_png_pixels(scene.display_list().size_px, pixels, out)
}

impl crate::Frame {
    /// The old name of [`Frame::axis_at`](crate::Frame::axis_at).
    pub fn across_at(&self, x_px: f64) -> crate::HorizontalAxis {
        self.axis_at(x_px)
    }
}

impl crate::View {
    /// The old name of [`View::with_appearance_of`](crate::View::with_appearance_of).
    #[must_use]
    pub fn with_fields_of(self, other: &Self) -> Self {
        self.with_appearance_of(other)
    }
}

impl Theme {
    /// The old way to a class's default colour. [`View::color_key`](crate::View::color_key) knows the view's own.
    pub fn class_color(
        self,
        scale: &concertina_store::Scale,
        class: concertina_store::Class,
    ) -> Option<Color> {
        crate::ColorKey::of_standard_scale("", scale, self).color(class)
    }
}
