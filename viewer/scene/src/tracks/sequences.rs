//! The leaves' sequences, as a track.

use std::ops::Range;

use concertina_store::Result;

use super::{Content, Surface, Track, Width};
use crate::Sketch;
use crate::views::accordion::TracedTree;

pub(super) struct Alignment;

impl Track for Alignment {
    fn name(&self) -> &'static str {
        "alignment"
    }

    fn width(&self, _: &Content) -> Width {
        Width::Shared
    }

    /// Columns read from the left even beside a mirrored tree.
    fn surface(&self) -> Surface {
        Surface::Picture
    }

    fn is_data(&self) -> bool {
        true
    }

    /// The cells were sampled for the frame's own columns, since the lanes needed them first.
    fn draw(&self, traced: &TracedTree, _: Range<f64>, sketch: &mut Sketch) -> Result<()> {
        traced.sequences.as_ref().map_or(Ok(()), |sequences| sequences.draw(sketch))
    }
}
