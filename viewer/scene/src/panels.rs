//! Several trees side by side in one picture, each under a heading with the key to its marks.

use concertina_store::{Result, Tree, Version, parallel::map_in_parallel};

use crate::{Canvas, Frame, Request, Scene, Sketch, build, size_in_words};

const HEADING_LINES: f64 = 2.6;

/// A panel is one tree of a picture that has several side by side.
#[non_exhaustive]
pub struct Panel<'a> {
    /// The panel shows this tree.
    pub tree: &'a Tree,
    title: String,
    /// The request has the canvas of the panel's part of the picture. See [`Canvas::panel`].
    pub request: Request,
}

impl<'a> Panel<'a> {
    /// Creates a panel whose heading names the version and its size.
    pub fn new(tree: &'a Tree, version: &Version, request: Request) -> Self {
        let leaves = size_in_words(&version.summary);
        Self { tree, title: format!("{}  ·  {leaves}", version.reference()), request }
    }
}

impl Canvas {
    fn heading_px(&self) -> u16 {
        let wanted = (HEADING_LINES * self.line_px()).ceil() as u16;
        if self.bare || self.height_px < 4 * wanted { 0 } else { wanted }
    }

    fn left_px(&self, index: usize, count: usize) -> u16 {
        (usize::from(self.width_px) * index / count) as u16
    }

    /// Returns the canvas for one of `count` trees. If they face each other, every second one has its root on
    /// the right.
    #[must_use]
    pub fn panel(&self, index: usize, count: usize, is_facing: bool) -> Self {
        if count == 1 {
            return *self;
        }
        Self {
            width_px: (self.left_px(index + 1, count) - self.left_px(index, count)).max(1),
            height_px: self.height_px - self.heading_px(),
            is_mirrored: is_facing && index % 2 == 1,
            ..*self
        }
    }
}

/// Builds one scene of all panels, of which there must be at least one. Its frame has the whole canvas and
/// the first tree's view.
pub fn build_side_by_side(canvas: &Canvas, panels: &[Panel]) -> Result<Scene> {
    let first = &panels[0];
    let top = canvas.heading_px();
    if panels.len() == 1 {
        return build(first.tree, &first.request, &|| false);
    }
    let frame = Frame::new(first.tree.summary(), first.request.view.clone(), canvas);
    let mut whole = Sketch::new(frame.clone()).finish();
    let parts = map_in_parallel(panels, |Panel { tree, request, .. }| {
        let mut unnamed = request.clone();
        unnamed.layers.iter_mut().for_each(|layer| layer.name.clear());
        build(tree, &unnamed, &|| false)
    });
    for (index, (Panel { title, request, .. }, part)) in panels.iter().zip(parts).enumerate() {
        let left = canvas.left_px(index, panels.len());
        whole.append(part?, [left, top]);
        if top > 0 {
            let margin = (12.0 * canvas.scale).round();
            let mut sketch = Sketch::new(frame.clone());
            let right = f64::from(left + request.canvas.width_px) - margin;
            heading(&mut sketch, f64::from(left) + margin, right, title, request);
            sketch.end_group("heading");
            whole.append(sketch.finish(), [0, 0]);
        }
    }
    Ok(whole)
}

fn heading(sketch: &mut Sketch, mut left: f64, right: f64, title: &str, request: &Request) {
    let canvas = sketch.frame.canvas;
    let unit = canvas.scale;
    let top = (0.4 * canvas.line_px()).round();
    sketch.write(title, left..right, top, canvas.theme.text());
    let top = top + canvas.line_px() + unit.round();
    let side = (9.0 * unit).round();
    let layers = request.layers.iter().filter(|layer| !layer.is_empty() && !layer.name.is_empty());
    for (color, words) in layers.flat_map(|layer| layer.key(canvas.theme)) {
        let text_left = left + side + 5.0 * unit;
        if text_left + 30.0 * unit < right {
            sketch.fill(left..left + side, top + 3.0 * unit..top + 3.0 * unit + side, color);
            sketch.write(&words, text_left..right, top, canvas.theme.faded(0.85));
        }
        left = (text_left + sketch.text_px(&words) + 14.0 * unit).round();
    }
}
