//! Tracks: all that stands beside the tree and shares its rows.
//!
//! Each track first says how wide it is. The tree gets the room that is left, and once it has been traced, each track
//! draws itself into its columns.

mod labels;
mod lanes;
mod legend;
mod sequences;
mod strips;

use std::ops::Range;

use concertina_store::Result;

pub(crate) use lanes::LEAST_POINTS as LEAST_TRACKS_POINTS;

use crate::views::accordion::TracedTree;
use crate::{Canvas, Frame, Layer, Sketch};

/// The tracks, in order from the tips outwards.
static TRACKS: [&dyn Track; 5] =
    [&labels::Labels, &strips::Strips, &lanes::Lanes, &sequences::Alignment, &legend::Legend];

/// The tracks of a fixed width never take more of the picture than this.
const MOST_SHARE: f64 = 0.7;

trait Track: Sync {
    /// Returns the name of the track's group in the display list.
    fn name(&self) -> &'static str;

    fn width(&self, content: &Content) -> Width;

    /// Tells what the track is drawn on.
    fn surface(&self) -> Surface {
        Surface::Plane
    }

    /// Tells whether the track is data, which a bare picture has too.
    fn is_data(&self) -> bool {
        false
    }

    /// Draws the track into the columns `x_px`, which are counted as if the root were on the left.
    fn draw(&self, traced: &TracedTree, x_px: Range<f64>, sketch: &mut Sketch) -> Result<()>;
}

/// What the tracks' widths depend on.
#[derive(Clone, Copy)]
pub(crate) struct Content<'a> {
    pub canvas: &'a Canvas,
    /// How many fields are shown as strips.
    pub fields: usize,
    pub layers: &'a [Layer],
}

#[derive(Clone, Copy, PartialEq)]
enum Width {
    /// The track lies among the tips, in the room that the branches leave.
    AmongTips,
    /// The track takes this many pixels.
    Fixed(f64),
    /// The track and the tree share what the others leave, as the user has divided it.
    Shared,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Surface {
    /// The track is drawn on the tree's plane, and is projected with the tree.
    Plane,
    /// The track is drawn straight into the picture, after the projection.
    Picture,
}

/// The width of each track.
pub(crate) struct TrackLayout([Width; TRACKS.len()]);

impl TrackLayout {
    pub fn new(content: &Content) -> Self {
        Self(TRACKS.map(|track| track.width(content)))
    }

    /// Returns the canvas with the room for the tracks set aside.
    pub fn reserve(&self, canvas: &Canvas) -> Canvas {
        let fixed_px = |width: &Width| if let Width::Fixed(px) = width { *px } else { 0.0 };
        let all_px: f64 = self.0.iter().map(fixed_px).sum();
        Canvas {
            tracks_px: Some(all_px.min(MOST_SHARE * f64::from(canvas.width_px)).floor()),
            outer_tracks_px: self.0.iter().skip_while(|width| **width != Width::Shared).map(fixed_px).sum(),
            ..*canvas
        }
    }

    /// Draws the tracks that belong on one surface, each as a group.
    pub fn draw(&self, surface: Surface, traced: &TracedTree, sketch: &mut Sketch) -> Result<()> {
        for (track, x_px) in TRACKS.iter().zip(self.columns(&sketch.frame)) {
            if track.surface() == surface && (track.is_data() || !sketch.frame.canvas.bare) {
                track.draw(traced, x_px, sketch)?;
                sketch.end_group(track.name());
            }
        }
        Ok(())
    }

    fn columns(&self, frame: &Frame) -> [Range<f64>; TRACKS.len()] {
        let canvas = &frame.canvas;
        let mut left = canvas.right_px();
        self.0.map(|width| match width {
            Width::AmongTips => 0.0..canvas.right_px(),
            Width::Fixed(px) => {
                left += px;
                left - px..left
            }
            Width::Shared => {
                left = f64::from(canvas.width_px) - canvas.outer_tracks_px;
                left - canvas.sequences_px..left
            }
        })
    }
}

/// Returns the width in whole pixels of each of several columns, which get narrower where there are many.
fn column_px(canvas: &Canvas, points: f64, count: usize) -> f64 {
    (points * canvas.scale).min(0.2 * f64::from(canvas.width_px) / count as f64).floor().max(1.0)
}
