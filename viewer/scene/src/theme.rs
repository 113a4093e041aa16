//! The colours of the light and the dark theme. The accent and the emphasis stay apart under the common kinds
//! of colour blindness.

use crate::Color;

/// These are the default colours of a field's values, for the commonest first. The first six follow the
/// colour-blind-safe palette of Okabe and Ito.
pub const PALETTE: [Color; 20] = [
    [0, 114, 178],
    [230, 159, 0],
    [0, 158, 115],
    [213, 94, 0],
    [204, 121, 167],
    [86, 180, 233],
    [120, 70, 190],
    [200, 190, 30],
    [150, 85, 45],
    [120, 200, 120],
    [175, 30, 90],
    [0, 190, 190],
    [255, 140, 130],
    [95, 125, 25],
    [170, 150, 245],
    [55, 70, 220],
    [205, 170, 125],
    [225, 50, 215],
    [25, 110, 110],
    [145, 215, 0],
];

/// A theme is a set of colours for a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theme {
    /// The branches and the text are dark, on white.
    Light,
    /// The branches and the text are light, on near black.
    Dark,
}

impl Theme {
    fn either(self, light: Color, dark: Color) -> Color {
        if self == Self::Light { light } else { dark }
    }

    /// Returns the colour behind everything else.
    pub fn background(self) -> Color {
        self.either([255, 255, 255], [20, 23, 28])
    }

    /// Returns the colour of text.
    pub fn text(self) -> Color {
        self.either([10, 14, 22], [236, 239, 244])
    }

    /// Returns the colour of stretched zones and of what the pointer is over.
    pub fn accent(self) -> Color {
        self.either([0, 114, 178], [86, 180, 233])
    }

    /// Returns the colour of what is selected, asked for or held.
    pub fn emphasis(self) -> Color {
        self.either([200, 80, 0], [240, 170, 40])
    }

    /// Returns the colour of search hits.
    pub fn hit(self) -> Color {
        self.either([235, 30, 20], [255, 95, 85])
    }

    /// Returns the colour of clades that another tree lacks.
    pub fn differing(self) -> Color {
        self.either([222, 20, 130], [255, 90, 175])
    }

    /// Returns the colour of leaves that another tree lacks.
    pub fn unshared(self) -> Color {
        self.either([20, 150, 30], [100, 220, 90])
    }

    /// Returns the colour of files that have grown, or of those that have shrunk.
    pub(crate) fn resized(self, has_grown: bool) -> Color {
        if has_grown {
            self.either([235, 120, 0], [255, 160, 50])
        } else {
            self.either([40, 90, 225], [110, 150, 255])
        }
    }

    /// Returns the colour of a branch, from the faintest at 0 to the strongest at 1.
    pub(crate) fn ink(self, strength: f64) -> Color {
        let middle = self.either([104, 133, 166], [104, 134, 168]);
        if strength < 0.5 {
            mix(self.either([196, 210, 225], [54, 68, 87]), middle, 2.0 * strength)
        } else {
            mix(middle, self.either([20, 32, 52], [226, 234, 244]), 2.0 * strength - 1.0)
        }
    }

    /// Returns the colour of text, faded towards the background.
    pub(crate) fn faded(self, strength: f64) -> Color {
        mix(self.background(), self.text(), strength)
    }
}

pub(crate) fn mix(from: Color, to: Color, t: f64) -> Color {
    [0, 1, 2].map(|channel| (f64::from(from[channel]) * (1.0 - t) + f64::from(to[channel]) * t).round() as u8)
}

/// Returns whichever of the two text colours can be read on a given colour.
pub(crate) fn ink_on([red, green, blue]: Color) -> Color {
    let brightness = 0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue);
    if brightness > 125.0 { Theme::Light.text() } else { Theme::Dark.text() }
}
