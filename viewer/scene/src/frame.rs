//! Where a view lies in a picture: the margins, and the way between world units and pixels.

use std::ops::Range;

use concertina_store::TreeSummary;

use crate::accordion::Projection;
use crate::view::X_CELLS;
use crate::{Theme, View};

/// The picture to fill.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Canvas {
    pub width_px: u16,
    pub height_px: u16,
    /// Pixels to a point: 2 on most high-DPI screens.
    pub scale: f64,
    pub theme: Theme,
    /// The data alone, in black on white, without labels or margins.
    pub bare: bool,
    /// With the root on the right.
    pub is_mirrored: bool,
    /// What strips, lanes and the legend take on the right. Known once a scene has been built.
    pub(crate) aside_px: Option<f64>,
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
            aside_px: None,
        }
    }

    /// Where the room for the tree and its names ends.
    pub(crate) fn right_px(&self) -> f64 {
        let width = f64::from(self.width_px);
        width
            - self.aside_px.unwrap_or((crate::tree::LEAST_ASIDE_POINTS * self.scale).min(0.4 * width).floor())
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

/// A point at `px` lies in the pixel `px.floor()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    pub view: View,
    pub canvas: Canvas,
    /// What the axes span, before any mirroring.
    pub x_px: Range<f64>,
    pub y_px: Range<f64>,
    x_cells_per_unit: f64,
}

impl Frame {
    pub fn new(summary: &TreeSummary, view: View, canvas: &Canvas) -> Self {
        let (width, height) = (f64::from(canvas.width_px), f64::from(canvas.height_px));
        let (x_px, y_px) = if canvas.bare {
            (0.5..width - 0.5, 0.0..height)
        } else {
            let points = |points: f64, within: f64| (points * canvas.scale).min(within / 5.0).round();
            let right = canvas.right_px();
            let names =
                (f64::from(summary.longest_leaf_name) * 0.66 * canvas.font_px()).min(0.3 * right).round();
            let right = right - points(12.0, right) - names;
            (points(24.0, right) + 0.5..right - 0.5, points(20.0, height)..height - points(38.0, height))
        };
        let world_width = summary.width(view.layout);
        let x_cells_per_unit = X_CELLS as f64 / if world_width > 0.0 { world_width } else { 1.0 };
        Self { view, canvas: *canvas, x_px, y_px, x_cells_per_unit }
    }

    pub(crate) fn projections(&self) -> (Projection<'_>, Projection<'_>) {
        (
            Projection::new(
                &self.view.x,
                self.x_cells_per_unit,
                self.x_px.start,
                self.x_px.end - self.x_px.start,
            ),
            Projection::new(&self.view.y, 1.0, self.y_px.start, self.y_px.end - self.y_px.start),
        )
    }

    /// From a world position: `x` as the layout measures it, `y` in leaves.
    pub fn px(&self, x: f64, y: f64) -> [f64; 2] {
        let (mut across, mut down) = self.projections();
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
    pub fn at(&self, [x_px, y_px]: [f64; 2]) -> [f64; 2] {
        let along = |px: f64, span: &Range<f64>| {
            ((px - span.start) / (span.end - span.start).max(1.0)).clamp(0.0, 1.0)
        };
        [along(self.mirrored(x_px), &self.x_px), along(y_px, &self.y_px)]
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

    /// The share of the vertical axis that a leaf needs for its label.
    pub fn line_share(&self) -> f64 {
        (self.canvas.line_px() + 1.0) / (self.y_px.end - self.y_px.start).max(1.0)
    }
}
