//! The picture to fill: its size, scale and theme, and the sizes of text and lines that follow from them.

use crate::Theme;

/// A canvas is the picture to fill: its size, scale and theme.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Canvas {
    /// The picture is this many pixels wide.
    pub width_px: u16,
    /// The picture is this many pixels high.
    pub height_px: u16,
    /// The number of pixels to a point is 2 on most high-DPI screens.
    pub scale: f64,
    /// The theme gives the colours of the background, the branches and the text.
    pub theme: Theme,
    /// If this is true, the data is drawn alone, in black on white, without labels or margins.
    pub bare: bool,
    /// If this is true, the root is on the right.
    pub is_mirrored: bool,
    /// This is the width of all tracks that have a fixed one. It is known once a scene has been built.
    pub(crate) tracks_px: Option<f64>,
    /// This is the width of the tracks that lie beyond the sequences.
    pub(crate) outer_tracks_px: f64,
    /// This is the width of the sequences. It is known in a frame.
    pub(crate) sequences_px: f64,
    /// The sequences have a header of this height.
    pub(crate) header_points: f64,
}

const FONT_POINTS: f64 = 13.0;
const LINE_POINTS: f64 = 15.0;

impl Canvas {
    /// Creates a light canvas with one pixel to a point. Each side is at least one pixel long.
    pub fn new(width_px: u16, height_px: u16) -> Self {
        Self {
            width_px: width_px.max(1),
            height_px: height_px.max(1),
            scale: 1.0,
            theme: Theme::Light,
            bare: false,
            is_mirrored: false,
            tracks_px: None,
            outer_tracks_px: 0.0,
            sequences_px: 0.0,
            header_points: 0.0,
        }
    }

    /// Returns where the room for the tree and its names ends.
    pub(crate) fn right_px(&self) -> f64 {
        let width = f64::from(self.width_px);
        width
            - self.sequences_px
            - self
                .tracks_px
                .unwrap_or((crate::tracks::LEAST_TRACKS_POINTS * self.scale).min(0.4 * width).floor())
    }

    /// Returns the font size of all text other than the names of leaves.
    pub(crate) fn small_font_px(&self) -> f64 {
        (0.87 * self.font_px()).round()
    }

    pub(crate) fn font_px(&self) -> f64 {
        FONT_POINTS * self.scale
    }

    /// Returns the height of a label.
    pub(crate) fn line_px(&self) -> f64 {
        (LINE_POINTS * self.scale).round()
    }

    /// Returns the thickness of a branch. It is a whole number of pixels, so that branches are sharp.
    pub(crate) fn stroke_px(&self) -> u16 {
        if self.bare { 1 } else { (self.scale + 0.25).max(1.0) as u16 }
    }
}
