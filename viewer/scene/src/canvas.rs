//! The picture to fill: its size, scale and theme, and the sizes of text and lines that follow from them.

use crate::Theme;

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Canvas {
    #[doc(hidden)]
    pub width_px: u16,
    #[doc(hidden)]
    pub height_px: u16,
    /// Pixels to a point: 2 on most high-DPI screens.
    pub scale: f64,
    pub theme: Theme,
    /// The data alone, in black on white, without labels or margins.
    pub bare: bool,
    /// With the root on the right.
    #[doc(hidden)]
    pub is_mirrored: bool,
    /// What strips, lanes and the legend take on the right. Known once a scene has been built.
    pub(crate) tracks_px: Option<f64>,
    pub(crate) outer_tracks_px: f64,
    /// What the sequences take between the lanes and the legend. Known in a frame.
    pub(crate) sequences_px: f64,
}

const FONT_POINTS: f64 = 13.0;
const LINE_POINTS: f64 = 15.0;

impl Canvas {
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
        }
    }

    /// Where the room for the tree and its names ends.
    pub(crate) fn right_px(&self) -> f64 {
        let width = f64::from(self.width_px);
        width
            - self.sequences_px
            - self
                .tracks_px
                .unwrap_or((crate::tracks::LEAST_TRACKS_POINTS * self.scale).min(0.4 * width).floor())
    }

    /// For what is not a leaf's name.
    pub(crate) fn small_font_px(&self) -> f64 {
        (0.87 * self.font_px()).round()
    }

    pub(crate) fn font_px(&self) -> f64 {
        FONT_POINTS * self.scale
    }

    /// The height of a label.
    pub(crate) fn line_px(&self) -> f64 {
        (LINE_POINTS * self.scale).round()
    }

    /// The thickness of an edge: whole pixels, so that it is sharp.
    pub(crate) fn stroke_px(&self) -> u16 {
        if self.bare { 1 } else { (self.scale + 0.25).max(1.0) as u16 }
    }
}
