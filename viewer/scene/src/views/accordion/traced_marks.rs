//! The marks of one layer on the tree's plane: their spans, their dots, and their counts for the lane.

use super::spans::{self, Paint, Span};
use crate::{Canvas, Layer, Sketch};

/// The furthest tips of a crowded, wholly marked clade are paler, as unmarked ones are.
pub(super) const PALE: Paint = Paint { tone: 0, class: 0 };
pub(super) const FULL: Paint = Paint { tone: 1, class: 0 };

pub(crate) struct TracedMarks {
    pub(super) spans: Vec<Span>,
    /// The centre of each dot, and how far it reaches beyond its branch.
    pub(super) dots: Vec<([f64; 2], f64)>,
    /// The lane counts the marked nodes in each row.
    pub lane: Vec<f32>,
    /// This lane counts only the salient nodes, if the layer has any.
    pub salient_lane: Option<Vec<f32>>,
    pub visited: u64,
}

impl TracedMarks {
    /// Forgets all that lies on branches, for a picture that has none.
    pub fn keep_only_lanes(&mut self) {
        self.spans.clear();
        self.dots.clear();
    }

    /// Returns the pixels that labels must leave free.
    pub fn occupied(&self, canvas: &Canvas) -> impl Iterator<Item = Span> {
        let last_row = canvas.height_px - 1;
        let rows_of_dot = move |&([x, y], reach): &([f64; 2], f64)| {
            let [top, bottom] = [y - reach, y + reach].map(|px| (px as u16).min(last_row));
            (top..=bottom).map(move |line| {
                let reach = if reach > 1.0 && (line == top || line == bottom) { reach - 1.0 } else { reach };
                let [first, last] = [x - reach, x + reach].map(|px| px as u16);
                Span { paint: FULL, is_upright: false, line, first, last, fractions: None }
            })
        };
        self.spans.iter().copied().chain(self.dots.iter().flat_map(rows_of_dot))
    }

    pub fn draw(&self, layer: &Layer, sketch: &mut Sketch) {
        let pale = if sketch.frame.canvas.bare { layer.color } else { layer.pale(sketch.background) };
        spans::draw(&self.spans, sketch, |paint| if paint == FULL { layer.color } else { pale });
        self.dots.iter().for_each(|&(center, reach)| sketch.dot(center, reach, layer.color));
    }
}
