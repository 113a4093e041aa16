//! A scene while it is being drawn.
//!
//! Views and tracks draw in fractional device pixels, because what has room and what must be merged depends on pixels.
//! [`Sketch::finish`] turns the result into a display list in points.

use std::ops::Range;
use std::sync::Arc;

use concertina_display::{DisplayList, Dot, Line, Rect, Shape, text};

use crate::scene::TEXT_GROUP;
use crate::views::alignment::BinGrid;
use crate::{Canvas, Color, Frame, Label, Layer, NameCounts, Region, Scene};

pub(crate) struct Sketch {
    pub frame: Frame,
    pub background: Color,
    /// Labels are painted after all shapes.
    pub labels: Vec<Label>,
    pub regions: Vec<Region>,
    pub nodes_visited: u64,
    pub is_complete: bool,
    pub grid: Option<Arc<BinGrid>>,
    /// The shapes of the group that is being drawn.
    pub shapes: Vec<Shape>,
    /// The groups that have been drawn before it.
    pub groups: Vec<(&'static str, Vec<Shape>)>,
}

impl Sketch {
    pub fn new(frame: Frame) -> Self {
        Self {
            background: if frame.canvas.bare { [u8::MAX; 3] } else { frame.canvas.theme.background() },
            frame,
            labels: Vec::new(),
            regions: Vec::new(),
            nodes_visited: 0,
            is_complete: true,
            grid: None,
            shapes: Vec::new(),
            groups: Vec::new(),
        }
    }

    /// Gives a name to all that has been drawn since the last group ended.
    pub fn end_group(&mut self, name: &'static str) {
        self.groups.push((name, std::mem::take(&mut self.shapes)));
    }

    pub fn finish(self) -> Scene {
        debug_assert!(self.shapes.is_empty(), "the last group has not been ended");
        let canvas = self.frame.canvas;
        let mut list = DisplayList::new([canvas.width_px, canvas.height_px], canvas.scale, self.background);
        let text = (TEXT_GROUP, self.labels.iter().map(Label::shape).collect());
        for (name, mut shapes) in self.groups.into_iter().chain([text]) {
            if canvas.scale != 1.0 {
                shapes.iter_mut().for_each(|shape| shape.transform(canvas.scale.recip(), [0.0; 2]));
            }
            list.push_group(name, shapes);
        }
        Scene {
            frame: self.frame,
            nodes_visited: self.nodes_visited,
            is_complete: self.is_complete,
            names: NameCounts::default(),
            list,
            labels: self.labels,
            regions: self.regions,
            grid: self.grid,
        }
    }

    /// Adds a box, with each edge moved back to a pixel boundary and held within the picture.
    pub fn fill(&mut self, x_px: Range<f64>, y_px: Range<f64>, color: Color) {
        let canvas = &self.frame.canvas;
        let min = [x_px.start as u16, y_px.start as u16];
        let max = [(x_px.end as u16).min(canvas.width_px), (y_px.end as u16).min(canvas.height_px)];
        if min[0] < max[0] && min[1] < max[1] {
            self.shapes.push(Shape::Rect(Rect { min: min.map(f32::from), max: max.map(f32::from), color }));
        }
    }

    /// Adds a line as thick as a branch between two true positions.
    #[inline]
    pub fn line(&mut self, from_px: [f64; 2], to_px: [f64; 2], color: Color) {
        let canvas = &self.frame.canvas;
        let [from, to] = [from_px, to_px].map(|point| point_on_stroke(canvas, point));
        self.shapes.push(Shape::Line(Line { from, to, width: canvas.stroke_px().into(), color }));
    }

    /// Adds a dot at a true position on a branch. It reaches `reach_px` beyond the branch on every side.
    pub fn dot(&mut self, point_px: [f64; 2], reach_px: f64, color: Color) {
        let canvas = &self.frame.canvas;
        let radius = (reach_px + f64::from(canvas.stroke_px()) / 2.0) as f32;
        self.shapes.push(Shape::Dot(Dot { center: point_on_stroke(canvas, point_px), radius, color }));
    }

    /// Adds a border along the inside of a box.
    pub fn outline(&mut self, [x_px, y_px]: [Range<f64>; 2], width_px: f64, color: Color) {
        for y in [y_px.start, y_px.end - width_px] {
            self.fill(x_px.clone(), y.max(y_px.start)..(y + width_px).min(y_px.end), color);
        }
        for x in [x_px.start, x_px.end - width_px] {
            self.fill(x.max(x_px.start)..(x + width_px).min(x_px.end), y_px.clone(), color);
        }
    }

    /// Shares the longer side of a box among the colours of some layers. If it is too short, the first layers win.
    pub fn stripes(&mut self, spans: [Range<f64>; 2], layers: &[&Layer]) {
        let axis = usize::from(spans[1].end - spans[1].start > spans[0].end - spans[0].start);
        let Range { start, end } = spans[axis].clone();
        let step = ((end - start) / layers.len() as f64).max(1.0);
        for (index, layer) in layers.iter().enumerate() {
            let mut stripe = spans.clone();
            stripe[axis] = start + index as f64 * step..end.min(start + (index + 1) as f64 * step + 0.01);
            let [x_px, y_px] = stripe;
            self.fill(x_px, y_px, layer.color);
        }
    }

    /// Returns the width of a text in the small font.
    pub fn text_px(&self, text: &str) -> f64 {
        text::fit(text, self.frame.canvas.small_font_px(), f64::INFINITY).1
    }

    /// Adds as much of a text as fits, in the small font. The caller makes sure that no other label is in the way.
    pub fn write(&mut self, text: &str, x_px: Range<f64>, top_px: f64, color: Color) {
        self.labels.extend(self.small_label(text, x_px, top_px, color));
    }

    /// Adds as much of a text as fits, in the small font, unless another label is in the way.
    pub fn write_if_free(&mut self, text: &str, x_px: Range<f64>, top_px: f64, color: Color) {
        let label = self.small_label(text, x_px, top_px, color);
        self.labels.extend(label.filter(|new| self.labels.iter().all(|old| !old.overlaps(new))));
    }

    fn small_label(&self, text: &str, x_px: Range<f64>, top_px: f64, color: Color) -> Option<Label> {
        let font_px = self.frame.canvas.small_font_px();
        let (text, width_px) = text::fit(text, font_px, x_px.end - x_px.start);
        (!text.is_empty()).then(|| Label {
            text: text.into(),
            x_px: x_px.start..x_px.start + width_px,
            y_px: top_px..top_px + self.frame.canvas.line_px(),
            font_px,
            color,
            node: None,
        })
    }
}

/// Returns the middle of a stroke whose first pixel is `pixel`, for a position that lies a fraction into that pixel.
///
/// The position is kept a hair inside the pixel, so that rounding on the way to points and back cannot move it out.
#[inline]
pub(crate) fn stroke_center(pixel: u16, fraction: f32, stroke_px: u16) -> f32 {
    const HAIR_PX: f32 = 1.0 / 64.0;
    f32::from(pixel) + fraction.clamp(HAIR_PX, 1.0 - HAIR_PX) + f32::from(stroke_px - 1) / 2.0
}

#[inline]
fn point_on_stroke(canvas: &Canvas, [x, y]: [f64; 2]) -> [f32; 2] {
    let center = |px: f64| stroke_center(px as u16, (px - f64::from(px as u16)) as f32, canvas.stroke_px());
    [center(x), center(y)]
}
