//! Where a view lies in a picture: the margins, and the way between world units and pixels.

use std::ops::Range;

use concertina_store::TreeSummary;

use crate::accordion::Placement;
use crate::areas::join_down_to;
use crate::sequences::{GUTTER_POINTS, HEADER_POINTS};
use crate::view::X_CELLS;
use crate::{Canvas, HorizontalAxis, View};

/// A point at `px` lies in the pixel `px.floor()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    pub view: View,
    pub canvas: Canvas,
    /// What the axes span, before any mirroring.
    pub x_px: Range<f64>,
    pub y_px: Range<f64>,
    /// False for an alignment by itself.
    pub has_tree: bool,
    x_cells_per_unit: f64,
}

/// In a narrow picture a tree takes so many times its share beside its sequences, or its names would leave it no room.
fn tree_boost(canvas: &Canvas, room_px: f64) -> f64 {
    const ROOMY_POINTS: f64 = 800.0;
    if canvas.bare { 1.0 } else { (ROOMY_POINTS * canvas.scale / room_px.max(1.0)).clamp(1.0, 1.6) }
}

impl Frame {
    pub fn new(summary: &TreeSummary, view: View, canvas: &Canvas) -> Self {
        let (width, height) = (f64::from(canvas.width_px), f64::from(canvas.height_px));
        let (view, mut canvas) = (view.fitted(summary), Canvas { sequences_px: 0.0, ..*canvas });
        let points = move |points: f64, within: f64| (points * canvas.scale).min(within / 5.0).round();
        let (names, room) = (
            f64::from(summary.longest_leaf_name) * 0.66 * canvas.font_px(),
            if canvas.bare { width } else { canvas.right_px() },
        );
        canvas.sequences_px = match view.shown_sequences() {
            None => 0.0,
            Some(_) if summary.is_alignment() && canvas.bare => width,
            Some(_) if summary.is_alignment() => {
                (room - (names.max(80.0 * canvas.scale) + points(24.0, room)).min(0.25 * room)).round()
            }
            Some(sequences) => {
                let taken = (1.0 - sequences.share) * (tree_boost(&canvas, room) - 1.0);
                (room * (sequences.share - taken).max(sequences.share.min(0.15))).floor()
            }
        };
        let has_sequences = canvas.sequences_px > 0.0;
        let (x_px, y_px) = if canvas.bare {
            (0.5..(width - canvas.sequences_px).max(1.0) - 0.5, 0.0..height)
        } else {
            let (right, most) = (canvas.right_px(), if has_sequences { 0.4 } else { 0.3 });
            let names = if summary.is_alignment() { 0.0 } else { names.min(most * right).round() };
            let (left, top) = (
                if summary.is_alignment() { 14.0 } else { 24.0 },
                if has_sequences { HEADER_POINTS } else { 20.0 },
            );
            let right = right - points(12.0, right) - names;
            (points(left, right) + 0.5..right - 0.5, points(top, height)..height - points(38.0, height))
        };
        let world_width = summary.width(view.layout);
        let x_cells_per_unit = X_CELLS as f64 / if world_width > 0.0 { world_width } else { 1.0 };
        Self { view, canvas, x_px, y_px, has_tree: !summary.is_alignment(), x_cells_per_unit }
    }

    /// What the columns span on screen, if they are shown. They read from the left even in a mirrored picture.
    pub fn columns_px(&self) -> Option<Range<f64>> {
        let Canvas { sequences_px, legend_px, scale, bare, is_mirrored, .. } = self.canvas;
        let margin = if bare { 0.0 } else { (GUTTER_POINTS * scale).min(sequences_px / 8.0).floor() };
        let (width, after) = (f64::from(self.canvas.width_px), if bare { 0.0 } else { legend_px });
        let left = if is_mirrored { after } else { width - after - sequences_px };
        (sequences_px > 0.0).then_some(left + margin..left + sequences_px - margin)
    }

    /// Where a column starts.
    pub fn column_px(&self, column: f64) -> f64 {
        let span = self.columns_px().unwrap_or_default();
        span.start + self.view.axes(HorizontalAxis::Columns)[0].position(column) * (span.end - span.start)
    }

    /// The horizontal axis that a pixel lies on.
    pub fn across_at(&self, x_px: f64) -> HorizontalAxis {
        if self.is_on_columns(x_px) || !self.has_tree {
            HorizontalAxis::Columns
        } else {
            HorizontalAxis::Tree
        }
    }

    pub fn is_on_columns(&self, x_px: f64) -> bool {
        self.columns_px().is_some_and(|span| span.contains(&x_px))
    }

    /// Whether a pixel lies in the gutter between the tree and its sequences.
    pub fn is_on_divider(&self, x_px: f64) -> bool {
        let left = f64::from(self.canvas.width_px) - self.canvas.legend_px - self.canvas.sequences_px;
        let gutter = left..left + (GUTTER_POINTS - 1.0) * self.canvas.scale;
        self.has_tree && self.canvas.sequences_px > 0.0 && gutter.contains(&self.mirrored(x_px))
    }

    /// The view in which the tree has so many more pixels, and its sequences fewer.
    pub fn with_divider_moved(&self, by_px: f64) -> View {
        let (mut view, room) = (self.view.clone(), self.canvas.right_px() + self.canvas.sequences_px);
        view.sequences
            .iter_mut()
            .for_each(|sequences| sequences.widen(-by_px / (room * tree_boost(&self.canvas, room)).max(1.0)));
        view
    }

    /// The view in which these columns, from 0, are stretched until their letters can be read, as far as there is room.
    pub fn with_columns_open(&self, columns: &[Range<u32>]) -> View {
        let (mut view, mut areas) =
            (self.view.clone(), columns.iter().map(|own| own.start.into()..own.end.into()).collect());
        join_down_to(&mut areas, (0.7 / self.letter_share()) as usize);
        if let Some(sequences) = &mut view.sequences {
            sequences.columns = sequences.columns.focused(&areas, self.letter_share());
        }
        view
    }

    /// The length of a horizontal axis and of the vertical one.
    pub fn lengths_px(&self, across: HorizontalAxis) -> [f64; 2] {
        let x_px =
            self.columns_px().filter(|_| across == HorizontalAxis::Columns).unwrap_or(self.x_px.clone());
        [&x_px, &self.y_px].map(|span| (span.end - span.start).max(1.0))
    }

    /// Of the tree's horizontal axis and of the vertical one.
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

    /// From a world position: `x` as the layout measures it, `y` in leaves.
    pub fn px(&self, x: f64, y: f64) -> [f64; 2] {
        let [across, down] = self.placements();
        [self.mirrored(across.px(x)), down.px(y)]
    }

    /// Leads from a column on screen to one before mirroring, and back.
    pub(crate) fn mirrored(&self, x_px: f64) -> f64 {
        if self.canvas.is_mirrored {
            f64::from(self.canvas.width_px) - x_px.floor() - 1.0 + x_px.fract().abs()
        } else {
            x_px
        }
    }

    /// From pixels to positions on the two axes, held within 0 to 1.
    pub fn at(&self, across: HorizontalAxis, [x_px, y_px]: [f64; 2]) -> [f64; 2] {
        let along = |px: f64, span: &Range<f64>| {
            ((px - span.start) / (span.end - span.start).max(1.0)).clamp(0.0, 1.0)
        };
        let x = match self.columns_px().filter(|_| across == HorizontalAxis::Columns) {
            Some(span) => along(x_px, &span),
            None => along(self.mirrored(x_px), &self.x_px),
        };
        [x, along(y_px, &self.y_px)]
    }

    /// The cells of the horizontal axis that cover these world positions; at least one.
    pub fn x_cells(&self, x: Range<f64>) -> Range<u64> {
        let start = ((x.start * self.x_cells_per_unit) as u64).min(X_CELLS - 1);
        start..((x.end * self.x_cells_per_unit).ceil() as u64).clamp(start + 1, X_CELLS)
    }

    pub fn x_of_cell(&self, cell: u64) -> f64 {
        cell as f64 / self.x_cells_per_unit
    }

    /// How many areas can be opened at once and still show a name each.
    pub fn most_areas(&self) -> usize {
        ((0.7 / self.line_share()) as usize).max(1)
    }

    /// The share of the columns' axis that one needs for its letters.
    pub fn letter_share(&self) -> f64 {
        0.8 * self.canvas.font_px() / self.lengths_px(HorizontalAxis::Columns)[0]
    }

    /// The share of the vertical axis that a leaf needs for its label.
    pub fn line_share(&self) -> f64 {
        (self.canvas.line_px() + 1.0) / (self.y_px.end - self.y_px.start).max(1.0)
    }
}
