//! Colours. The accent and the focus colour stay apart under the common kinds of colour blindness.

/// Red, green and blue, in sRGB.
pub type Color = [u8; 3];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theme {
    Light,
    Dark,
}

impl Theme {
    fn either(self, light: Color, dark: Color) -> Color {
        if self == Self::Light { light } else { dark }
    }

    pub fn ground(self) -> Color {
        self.either([255, 255, 255], [20, 23, 28])
    }

    pub fn text(self) -> Color {
        self.either([10, 14, 22], [236, 239, 244])
    }

    /// For stretch and hovering.
    pub fn accent(self) -> Color {
        self.either([0, 114, 178], [86, 180, 233])
    }

    /// For what is selected, asked for or held.
    pub fn emphasis(self) -> Color {
        self.either([200, 80, 0], [240, 170, 40])
    }

    /// From the faintest edge at 0 to the strongest at 1.
    pub(crate) fn ink(self, strength: f64) -> Color {
        let middle = self.either([104, 133, 166], [104, 134, 168]);
        if strength < 0.5 {
            mix(self.either([196, 210, 225], [54, 68, 87]), middle, 2.0 * strength)
        } else {
            mix(middle, self.either([20, 32, 52], [226, 234, 244]), 2.0 * strength - 1.0)
        }
    }

    /// Text colour, faded towards the ground.
    pub(crate) fn faded(self, strength: f64) -> Color {
        mix(self.ground(), self.text(), strength)
    }
}

pub(crate) fn mix(from: Color, to: Color, t: f64) -> Color {
    [0, 1, 2].map(|channel| (f64::from(from[channel]) * (1.0 - t) + f64::from(to[channel]) * t).round() as u8)
}
