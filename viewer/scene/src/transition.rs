//! An old name that other crates of the workspace still use.

use concertina_store::{Class, Scale};

use crate::{Color, ColorKey, Theme};

impl Theme {
    /// Returns a class's default colour, as [`ColorKey::standard`] does.
    pub fn class_color(self, scale: &Scale, class: Class) -> Option<Color> {
        ColorKey::of_standard_scale("", scale, self).color(class)
    }
}
