//! Where a view lies in a picture: the margins, and the way between world units and pixels.

use std::ops::Range;

use concertina_store::TreeSummary;

use crate::areas::join_down_to;
use crate::axis::Placement;
use crate::margins::{axes_px, sequences_px, tree_boost};
use crate::projection::{self, Projection, Rectangular};
use crate::view::X_CELLS;
use crate::views::alignment::GUTTER_POINTS;
use crate::views::{Feature, ViewKind};
use crate::{Canvas, HorizontalAxis, View};

/// A frame says where a view lies on a canvas. A position `px` lies in the pixel `px.floor()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// This is the view, fitted to the dataset.
    pub view: View,
    /// This is the canvas, with the room for tracks set aside.
    pub canvas: Canvas,
    /// The horizontal axis spans these pixels of the tree's plane.
    pub x_px: Range<f64>,
    /// The vertical axis spans these pixels of the tree's plane.
    pub y_px: Range<f64>,
    /// This is false for an alignment by itself.
    pub has_tree: bool,
    x_cells_per_unit: f64,
    kind: &'static dyn ViewKind,
    /// This is true for the frame of the tree's plane, which is not projected.
    is_plane: bool,
}

impl Frame {
    /// Works out where a view of a dataset lies on a canvas.
    pub fn new(summary: &TreeSummary, view: View, canvas: &Canvas) -> Self {
        let view = view.fitted(summary);
        let kind = view.kind(summary);
        let has_tree = kind.offers(Feature::Branches);
        let names_px = f64::from(summary.longest_leaf_name) * 0.66 * canvas.font_px();
        let mut canvas = Canvas { sequences_px: 0.0, ..*canvas };
        canvas.header_points = view.shown_sequences().map_or(0.0, crate::SequenceView::header_points);
        canvas.sequences_px = sequences_px(&view, &canvas, has_tree, names_px);
        let [x_px, y_px] = axes_px(&projection::of(&view, &canvas).plane(&canvas), has_tree, names_px);
        let world_width = summary.width(view.layout);
        let x_cells_per_unit = X_CELLS as f64 / if world_width > 0.0 { world_width } else { 1.0 };
        Self { view, canvas, x_px, y_px, has_tree, x_cells_per_unit, kind, is_plane: false }
    }

    /// Returns the kind of view that draws this frame.
    pub fn kind(&self) -> &'static dyn ViewKind {
        self.kind
    }

    pub(crate) fn projection(&self) -> &'static dyn Projection {
        if self.is_plane { &Rectangular } else { projection::of(&self.view, &self.canvas) }
    }

    /// Returns the frame in which the tree is drawn before it is projected.
    pub(crate) fn plane(&self) -> Self {
        Self { canvas: self.projection().plane(&self.canvas), is_plane: true, ..self.clone() }
    }

    /// Leads from a pixel of the picture to the tree's plane.
    pub(crate) fn to_plane(&self, point_px: [f64; 2]) -> [f64; 2] {
        self.projection().to_plane(&self.canvas, point_px)
    }

    /// Returns the pixels that the alignment's columns span, if they are shown. They read from the left even
    /// in a mirrored picture.
    pub fn columns_px(&self) -> Option<Range<f64>> {
        let Canvas { sequences_px, outer_tracks_px, scale, bare, is_mirrored, .. } = self.canvas;
        let margin = if bare { 0.0 } else { (GUTTER_POINTS * scale).min(sequences_px / 8.0).floor() };
        let width = f64::from(self.canvas.width_px);
        let after = if bare { 0.0 } else { outer_tracks_px };
        let left = if is_mirrored { after } else { width - after - sequences_px };
        (sequences_px > 0.0).then_some(left + margin..left + sequences_px - margin)
    }

    /// Returns the pixel at which a column of the alignment starts.
    pub fn column_px(&self, column: f64) -> f64 {
        let span = self.columns_px().unwrap_or_default();
        span.start + self.view.axes(HorizontalAxis::Columns)[0].position(column) * (span.end - span.start)
    }

    /// Returns the horizontal axis that a pixel lies on.
    pub fn axis_at(&self, x_px: f64) -> HorizontalAxis {
        if self.is_on_columns(x_px) || !self.has_tree {
            HorizontalAxis::Columns
        } else {
            HorizontalAxis::Tree
        }
    }

    /// Tells whether a pixel lies on the columns of the alignment.
    pub fn is_on_columns(&self, x_px: f64) -> bool {
        self.columns_px().is_some_and(|span| span.contains(&x_px))
    }

    /// Tells whether a pixel lies in the gutter between the tree and its sequences.
    pub fn is_on_divider(&self, x_px: f64) -> bool {
        let left = f64::from(self.canvas.width_px) - self.canvas.outer_tracks_px - self.canvas.sequences_px;
        let gutter = left..left + (GUTTER_POINTS - 1.0) * self.canvas.scale;
        self.has_tree && self.canvas.sequences_px > 0.0 && gutter.contains(&self.to_plane([x_px, 0.0])[0])
    }

    /// Returns the view in which the tree has `by_px` more pixels, and its sequences that many fewer.
    pub fn with_divider_moved(&self, by_px: f64) -> View {
        let mut view = self.view.clone();
        let room = self.canvas.right_px() + self.canvas.sequences_px;
        view.sequences
            .iter_mut()
            .for_each(|sequences| sequences.widen(-by_px / (room * tree_boost(&self.canvas, room)).max(1.0)));
        view
    }

    /// Returns the view in which these columns, counted from 0, are stretched until their letters can be
    /// read, as far as there is room.
    pub fn with_columns_open(&self, columns: &[Range<u32>]) -> View {
        let mut view = self.view.clone();
        let mut areas = columns.iter().map(|range| range.start.into()..range.end.into()).collect();
        join_down_to(&mut areas, (0.7 / self.letter_share()) as usize);
        if let Some(sequences) = &mut view.sequences {
            sequences.columns = sequences.columns.focused(&areas, self.letter_share());
        }
        view
    }

    /// Returns the length of a horizontal axis and of the vertical one.
    pub fn lengths_px(&self, horizontal: HorizontalAxis) -> [f64; 2] {
        let x_px =
            self.columns_px().filter(|_| horizontal == HorizontalAxis::Columns).unwrap_or(self.x_px.clone());
        [&x_px, &self.y_px].map(|span| (span.end - span.start).max(1.0))
    }

    /// Returns where the tree's horizontal axis and the vertical one lie.
    pub(crate) fn placements(&self) -> [Placement<'_>; 2] {
        [(&self.view.x, self.x_cells_per_unit, &self.x_px), (&self.view.y, 1.0, &self.y_px)].map(
            |(axis, cells_per_unit, px)| Placement {
                axis,
                cells_per_unit,
                origin_px: px.start,
                length_px: px.end - px.start,
            },
        )
    }

    /// Converts a world position to a pixel of the picture. `x` is as the layout measures it, and `y` is in
    /// leaves.
    pub fn px(&self, x: f64, y: f64) -> [f64; 2] {
        let [x_axis, y_axis] = self.placements();
        self.projection().to_picture(&self.canvas, [x_axis.px(x), y_axis.px(y)])
    }

    /// Converts a pixel to positions on a horizontal axis and on the vertical one, each held within 0 to 1.
    pub fn at(&self, horizontal: HorizontalAxis, point_px: [f64; 2]) -> [f64; 2] {
        let [x_px, y_px] = self.to_plane(point_px);
        let along = |px: f64, span: &Range<f64>| {
            ((px - span.start) / (span.end - span.start).max(1.0)).clamp(0.0, 1.0)
        };
        let x = match self.columns_px().filter(|_| horizontal == HorizontalAxis::Columns) {
            Some(span) => along(point_px[0], &span),
            None => along(x_px, &self.x_px),
        };
        [x, along(y_px, &self.y_px)]
    }

    /// Returns the cells of the horizontal axis that cover these world positions. There is at least one.
    pub fn x_cells(&self, x: Range<f64>) -> Range<u64> {
        let start = ((x.start * self.x_cells_per_unit) as u64).min(X_CELLS - 1);
        start..((x.end * self.x_cells_per_unit).ceil() as u64).clamp(start + 1, X_CELLS)
    }

    /// Returns the world position at which a cell of the tree's horizontal axis starts.
    pub fn x_of_cell(&self, cell: u64) -> f64 {
        cell as f64 / self.x_cells_per_unit
    }

    /// Returns how many areas can be opened at once and still show a name each.
    pub fn most_areas(&self) -> usize {
        ((0.7 / self.line_share()) as usize).max(1)
    }

    /// Returns the share of the alignment's width that one column needs for its letters.
    pub fn letter_share(&self) -> f64 {
        0.8 * self.canvas.font_px() / self.lengths_px(HorizontalAxis::Columns)[0]
    }

    /// Returns the share of the vertical axis that a leaf needs for its label.
    pub fn line_share(&self) -> f64 {
        (self.canvas.line_px() + 1.0) / (self.y_px.end - self.y_px.start).max(1.0)
    }
}
