//! Sizes along the two axes of the layout: depth runs from the root to the leaves, and breadth across.

use std::ops::Range;

use super::Direction;
use crate::{Canvas, text};

pub(super) struct Metrics {
    direction: Direction,
    /// The tree may take these columns and rows of pixels.
    area: [Range<f64>; 2],
    pub depth_px: f64,
    pub breadth_px: f64,
    font_px: f64,
    /// This much room is left around a text.
    pub pad_px: f64,
    /// Every node has this height.
    pub row_px: f64,
    widest_px: f64,
    /// This much room follows a node, for the wedge that stands for what it hides.
    pub wedge_px: f64,
    /// These three gaps lie between levels, between siblings and between blocks.
    pub level_gap_px: f64,
    pub spacing_px: f64,
    pub between_px: f64,
    /// An aggregate has this breadth. A picture that is too small has no aggregates.
    pub aggregate_px: f64,
    pub has_aggregates: bool,
}

impl Metrics {
    pub fn new(canvas: &Canvas, direction: Direction, area: [Range<f64>; 2]) -> Self {
        let points = |points: f64| (points * canvas.scale).round();
        let is_sideways = direction.is_sideways();
        let [width, height] = area.clone().map(|span| span.end - span.start);
        let [depth_px, breadth_px] = if is_sideways { [width, height] } else { [height, width] };
        let spacing_px = points(if is_sideways { 2.0 } else { 5.0 }).min((breadth_px / 8.0).floor());
        let wedge_px = points(if is_sideways { 20.0 } else { 12.0 }).min((depth_px / 8.0).floor());
        let row_px = points(19.0).min(if is_sideways { height - spacing_px } else { height - wedge_px });
        let widest_px = match is_sideways {
            true => points(260.0).min((0.36 * width).ceil()),
            false => points(190.0).min((0.4 * width).ceil()),
        };
        let aggregate_px = spacing_px + if is_sideways { row_px } else { points(62.0) };
        Self {
            direction,
            area,
            depth_px,
            breadth_px,
            font_px: canvas.font_px(),
            pad_px: points(5.0),
            row_px,
            widest_px,
            wedge_px,
            level_gap_px: points(if is_sideways { 30.0 } else { 44.0 }),
            spacing_px,
            between_px: points(if is_sideways { 8.0 } else { 14.0 }),
            aggregate_px,
            has_aggregates: breadth_px
                >= 2.0 * aggregate_px + spacing_px + if is_sideways { row_px } else { widest_px },
        }
    }

    pub fn is_sideways(&self) -> bool {
        self.direction.is_sideways()
    }

    fn width_of(&self, text: &str) -> f64 {
        (text::fit(text, self.font_px, 2.0 * self.widest_px).1 + 2.0 * self.pad_px + 0.1)
            .ceil()
            .min(self.widest_px)
    }

    /// Returns a node's breadth, with the space beside it.
    pub fn breadth_of(&self, text: &str) -> f64 {
        self.spacing_px + if self.is_sideways() { self.row_px } else { self.width_of(text) }
    }

    /// Returns a node's depth, without its wedge.
    pub fn depth_of(&self, text: &str) -> f64 {
        if self.is_sideways() { self.width_of(text) } else { self.row_px }
    }

    /// Returns the greatest depth that a node can have.
    pub fn most_depth(&self) -> f64 {
        if self.is_sideways() { self.widest_px } else { self.row_px }
    }

    /// Converts spans of depth and breadth to left, top, right and bottom edges.
    pub fn bounds(&self, depth: Range<f64>, breadth: Range<f64>) -> [f64; 4] {
        let depth = match self.direction {
            Direction::Right | Direction::Down => depth,
            Direction::Left | Direction::Up => self.depth_px - depth.end..self.depth_px - depth.start,
        };
        let [x, y] = if self.is_sideways() { [depth, breadth] } else { [breadth, depth] };
        let [left, top] = self.area.clone().map(|span| span.start);
        [left + x.start, top + y.start, left + x.end, top + y.end]
    }

    pub fn point(&self, depth: f64, breadth: f64) -> [f64; 2] {
        let [x, y, ..] = self.bounds(depth..depth, breadth..breadth);
        [x, y]
    }
}
