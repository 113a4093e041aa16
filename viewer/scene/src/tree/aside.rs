//! What stands to the right of the names: a strip for each field, a lane for each layer of marks, and, beyond any
//! sequences, the legend.

use super::marks::Marked;
use super::tints::Tints;
use crate::layer::STANDING_LANES;
use crate::runs::runs;
use crate::{Canvas, Color, Layer, Scene, legend};

const STRIP_POINTS: f64 = 14.0;
const LANE_POINTS: f64 = 12.0;
pub(crate) const LEAST_POINTS: f64 = LANE_POINTS * STANDING_LANES as f64;

/// Widths in whole pixels. Strips and lanes get narrower where there are many.
pub(super) struct Aside {
    strip: f64,
    lane: f64,
    pub legend: f64,
    strips: usize,
    pub width_px: f64,
}

impl Aside {
    pub fn new(canvas: &Canvas, strips: usize, layers: &[Layer]) -> Self {
        let (width, lanes) = (f64::from(canvas.width_px), layers.len().max(STANDING_LANES));
        let each = |points: f64, count: usize| {
            (points * canvas.scale).min(0.2 * width / count as f64).floor().max(1.0)
        };
        let (strip, lane) = (each(STRIP_POINTS, strips), each(LANE_POINTS, lanes));
        let legend = legend::width_px(canvas, strips, layers);
        let width_px = (strip * strips as f64 + lane * lanes as f64 + legend).min(0.7 * width).floor();
        Self { strip, lane, legend, strips, width_px }
    }

    pub fn draw(&self, scene: &mut Scene, strips: &[Tints], layers: &[Layer], marked: &[Marked]) {
        let width = f64::from(scene.frame.canvas.width_px);
        let left = scene.frame.canvas.right_px();
        for (index, tints) in strips.iter().enumerate() {
            self.draw_strip(
                scene,
                tints,
                left + index as f64 * self.strip,
                (strips.len() > 1).then_some(index + 1),
            );
        }
        for (index, (layer, marked)) in layers.iter().zip(marked).enumerate() {
            let left = left + self.strips as f64 * self.strip + index as f64 * self.lane;
            scene.fill(
                left..left + self.bar(),
                scene.frame.y_px.clone(),
                layer.lane_ground(scene.background),
            );
            if marked.salient_lane.is_some() {
                self.draw_bars(scene, layer.pale(scene.background), &marked.lane, left);
            }
            self.draw_bars(scene, layer.color, marked.salient_lane.as_ref().unwrap_or(&marked.lane), left);
        }
        if self.legend > 0.0 {
            let strips = strips.iter().map(|tints| (tints.field.info.name.as_str(), &tints.field.info.scale));
            legend::draw(scene, width - self.legend..width, &strips.collect::<Vec<_>>(), layers);
        }
    }

    fn draw_strip(&self, scene: &mut Scene, tints: &Tints, left: f64, number: Option<usize>) {
        let canvas = scene.frame.canvas;
        let x_px = left..left + (self.strip * 0.86).ceil();
        for (rows, &class) in runs(&tints.rows) {
            if let Some(color) = canvas.theme.class_color(&tints.field.info.scale, class) {
                scene.fill(x_px.clone(), rows.start as f64..rows.end as f64, color);
            }
        }
        if let Some(number) = number.filter(|_| scene.frame.y_px.start > canvas.line_px()) {
            let top = scene.frame.y_px.start - canvas.line_px() - 1.0;
            scene.write(
                &number.to_string(),
                left + 2.0 * canvas.scale..left + self.strip,
                top,
                canvas.theme.faded(0.75),
            );
        }
    }

    fn bar(&self) -> f64 {
        (self.lane * 0.84).ceil()
    }

    /// A bar for each row that has marks. It grows with their number, from a size that cannot be missed.
    fn draw_bars(&self, scene: &mut Scene, color: Color, counts: &[f32], left: f64) {
        let (canvas, full) = (scene.frame.canvas, self.bar());
        let (most, least) = (counts.iter().fold(1.0f32, |most, &count| most.max(count)), (0.3 * full).ceil());
        let length = |count: f32| match count {
            ..=0.0 => 0.0,
            _ if most < 2.0 => full,
            _ => (least + (full - least) * f64::from(((count - 1.0).max(0.0) / (most - 1.0)).sqrt())).round(),
        };
        let lengths: Vec<_> = counts.iter().map(|&count| length(count)).collect();
        for (rows, length) in runs(&lengths) {
            let y_px = rows.start as f64..rows.end as f64 + f64::from(canvas.stroke_px());
            scene.fill(left..left + length, y_px, color);
        }
    }
}
