//! What is drawn, whatever draws it.

use std::ops::Range;

use concertina_store::NodeId;

use crate::sequences::Sheet;
use crate::{Color, Cushion, Frame, Layer, Raster, Region, text};

/// Whole opaque pixels, so every output gives the same picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rect {
    pub x: u16,
    pub y: u16,
    pub width: u16,
    pub height: u16,
    pub color: Color,
}

/// A cubic Bézier line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    pub points_px: [[f32; 2]; 4],
    pub width_px: f32,
    pub color: Color,
}

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    pub text: String,
    /// The box that the text fills from the left. No two overlap.
    pub x_px: Range<f64>,
    pub y_px: Range<f64>,
    pub font_px: f64,
    pub color: Color,
    pub node: Option<NodeId>,
}

impl Label {
    pub(crate) fn baseline_px(&self) -> f64 {
        ((self.y_px.start + self.y_px.end) / 2.0 + 0.34 * self.font_px).round()
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let meet = |a: &Range<f64>, b: &Range<f64>| a.start < b.end && b.start < a.end;
        meet(&self.x_px, &other.x_px) && meet(&self.y_px, &other.y_px)
    }
}

/// The ground, then the rasters, the cushions, the rectangles in order, the curves and the labels.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    #[doc(hidden)]
    pub frame: Frame,
    pub(crate) background: Color,
    #[doc(hidden)]
    pub rasters: Vec<Raster>,
    #[doc(hidden)]
    pub cushions: Vec<Cushion>,
    #[doc(hidden)]
    pub rects: Vec<Rect>,
    #[doc(hidden)]
    pub curves: Vec<Curve>,
    pub(crate) labels: Vec<Label>,
    /// Each before those within it. An accordion has none.
    pub(crate) regions: Vec<Region>,
    /// Nodes, pieces of the outline, and patches of cells.
    #[doc(hidden)]
    pub nodes_visited: u64,
    /// False if the scene was hurried and some parts are only blocked in.
    #[doc(hidden)]
    pub is_complete: bool,
    pub(crate) sheet: Option<Sheet>,
}

/// How many primitives of the costlier kinds a scene has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The number of images. Each alignment is one.
    pub images: usize,
    /// The number of a treemap's shaded tiles.
    pub cushions: usize,
}

#[doc(hidden)]
impl Scene {
    /// Returns the colour behind everything else.
    pub fn background(&self) -> Color {
        self.background
    }

    /// Returns every text in the picture, with its box and the node that it names.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Returns the boxes of a treemap or a degree-of-interest tree, each before those inside it. An accordion has none.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// Counts the images and the cushions.
    pub fn counts(&self) -> Counts {
        Counts { images: self.rasters.len(), cushions: self.cushions.len() }
    }

    /// Paints the scene on the CPU and returns its pixels, row by row from the top.
    pub fn pixels(&self) -> Vec<Vec<Color>> {
        let mut png = Vec::new();
        crate::write_png(self, &mut png).expect("a vector takes every byte");
        let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().expect("it is a PNG");
        let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
        reader.next_frame(&mut bytes).expect("it is a whole PNG");
        bytes.as_chunks().0.chunks(self.frame.canvas.width_px.into()).map(<[_]>::to_vec).collect()
    }

    /// Tells whether any shape other than a text, an image or a cushion has this colour.
    pub fn has_shape_in(&self, color: Color) -> bool {
        self.rects.iter().any(|rect| rect.color == color)
    }

    pub(crate) fn empty(frame: Frame) -> Self {
        let background = if frame.canvas.bare { [u8::MAX; 3] } else { frame.canvas.theme.background() };
        let (rasters, cushions, rects, curves, labels, regions) = Default::default();
        Self {
            frame,
            background,
            rasters,
            cushions,
            rects,
            curves,
            labels,
            regions,
            nodes_visited: 0,
            is_complete: true,
            sheet: None,
        }
    }

    /// Turns the picture over from left to right. Text still reads from the left.
    pub(crate) fn mirror(&mut self) {
        let width = self.frame.canvas.width_px;
        self.frame.canvas.is_mirrored = true;
        self.rects.iter_mut().for_each(|rect| rect.x = width - rect.x - rect.width);
        for Label { x_px, .. } in &mut self.labels {
            *x_px = f64::from(width) - x_px.end..f64::from(width) - x_px.start;
        }
    }

    /// Adds a smaller scene, with its top left corner at this pixel.
    pub(crate) fn place(&mut self, part: Self, [left, top]: [u16; 2]) {
        let moved = |px: &Range<f64>, by: u16| px.start + f64::from(by)..px.end + f64::from(by);
        let shifted = |rect: &Rect| Rect { x: rect.x + left, y: rect.y + top, ..*rect };
        self.rects.extend(part.rects.iter().map(shifted));
        self.cushions.extend(part.cushions.iter().map(|own| Cushion { rect: shifted(&own.rect), ..*own }));
        self.curves.extend(part.curves.iter().map(|own| Curve {
            points_px: own.points_px.map(|[x, y]| [x + f32::from(left), y + f32::from(top)]),
            ..*own
        }));
        self.rasters.extend(part.rasters.into_iter().map(|raster| raster.moved([left, top])));
        self.labels.extend(part.labels.into_iter().map(|label| Label {
            x_px: moved(&label.x_px, left),
            y_px: moved(&label.y_px, top),
            ..label
        }));
        self.nodes_visited += part.nodes_visited;
    }

    /// How many things are drawn.
    pub fn primitives(&self) -> usize {
        self.rasters.len() + self.cushions.len() + self.rects.len() + self.curves.len() + self.labels.len()
    }

    /// Adds a line along the inside of a box.
    pub(crate) fn outline(&mut self, [x_px, y_px]: [Range<f64>; 2], width_px: f64, color: Color) {
        for y in [y_px.start, y_px.end - width_px] {
            self.fill(x_px.clone(), y.max(y_px.start)..(y + width_px).min(y_px.end), color);
        }
        for x in [x_px.start, x_px.end - width_px] {
            self.fill(x.max(x_px.start)..(x + width_px).min(x_px.end), y_px.clone(), color);
        }
    }

    /// Shares the longer side of a box among the colours of some layers. Where it is too short, the first win.
    pub(crate) fn stripes(&mut self, spans: [Range<f64>; 2], layers: &[&Layer]) {
        let axis = usize::from(spans[1].end - spans[1].start > spans[0].end - spans[0].start);
        let Range { start, end } = spans[axis].clone();
        let step = ((end - start) / layers.len() as f64).max(1.0);
        for (index, layer) in layers.iter().enumerate() {
            let mut own = spans.clone();
            own[axis] = start + index as f64 * step..end.min(start + (index + 1) as f64 * step + 0.01);
            let [x_px, y_px] = own;
            self.fill(x_px, y_px, layer.color);
        }
    }

    pub(crate) fn text_px(&self, text: &str) -> f64 {
        text::fit(text, self.frame.canvas.small_font_px(), f64::INFINITY).1
    }

    /// Adds as much of a small text as fits. The caller sees to it that the place is free.
    pub(crate) fn write(&mut self, text: &str, x_px: Range<f64>, top_px: f64, color: Color) {
        let (font_px, y_px) =
            (self.frame.canvas.small_font_px(), top_px..top_px + self.frame.canvas.line_px());
        let (text, width_px) = text::fit(text, font_px, x_px.end - x_px.start);
        if !text.is_empty() {
            self.labels.push(Label {
                text,
                x_px: x_px.start..x_px.start + width_px,
                y_px,
                font_px,
                color,
                node: None,
            });
        }
    }

    /// The same where another label may be in the way.
    pub(crate) fn write_if_free(&mut self, text: &str, x_px: Range<f64>, top_px: f64, color: Color) {
        let before = self.labels.len();
        self.write(text, x_px, top_px, color);
        if self
            .labels
            .get(before)
            .is_some_and(|new| self.labels[..before].iter().any(|old| old.overlaps(new)))
        {
            self.labels.pop();
        }
    }

    /// Adds the whole pixels of a box, as far as they are in the picture.
    pub(crate) fn fill(&mut self, x_px: Range<f64>, y_px: Range<f64>, color: Color) {
        let (width, height) = (self.frame.canvas.width_px, self.frame.canvas.height_px);
        let (x, y) = (x_px.start as u16, y_px.start as u16);
        let (right, bottom) = ((x_px.end as u16).min(width), (y_px.end as u16).min(height));
        if x < right && y < bottom {
            self.rects.push(Rect { x, y, width: right - x, height: bottom - y, color });
        }
    }
}
