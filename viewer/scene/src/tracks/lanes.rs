//! A lane for each layer of marks, where no other layer can hide it. It shows how many marks each row holds.

use std::ops::Range;

use concertina_store::Result;

use super::{Content, Track, Width, column_px};
use crate::layer::RESERVED_LANES;
use crate::runs::runs;
use crate::views::accordion::TracedTree;
use crate::{Color, Sketch};

const LANE_POINTS: f64 = 12.0;
/// The lanes take this much even when there are no layers.
pub(crate) const LEAST_POINTS: f64 = LANE_POINTS * RESERVED_LANES as f64;

pub(super) struct Lanes;

impl Track for Lanes {
    fn name(&self) -> &'static str {
        "lanes"
    }

    fn width(&self, content: &Content) -> Width {
        let lanes = content.layers.len().max(RESERVED_LANES);
        Width::Fixed(column_px(content.canvas, LANE_POINTS, lanes) * lanes as f64)
    }

    fn draw(&self, traced: &TracedTree, x_px: Range<f64>, sketch: &mut Sketch) -> Result<()> {
        let lane_px = (x_px.end - x_px.start) / traced.layers.len().max(RESERVED_LANES) as f64;
        for (index, (layer, marks)) in traced.layers.iter().zip(&traced.marks).enumerate() {
            let left = x_px.start + index as f64 * lane_px;
            let bar_px = left..left + (0.84 * lane_px).ceil();
            sketch.fill(bar_px.clone(), sketch.frame.y_px.clone(), layer.lane_background(sketch.background));
            if marks.salient_lane.is_some() {
                draw_bars(&marks.lane, &bar_px, layer.pale(sketch.background), sketch);
            }
            draw_bars(marks.salient_lane.as_ref().unwrap_or(&marks.lane), &bar_px, layer.color, sketch);
        }
        Ok(())
    }
}

/// Draws a bar for each row that has marks. It grows with their number, from a size that cannot be missed.
fn draw_bars(counts: &[f32], x_px: &Range<f64>, color: Color, sketch: &mut Sketch) {
    let full = x_px.end - x_px.start;
    let least = (0.3 * full).ceil();
    let most = counts.iter().fold(1.0f32, |most, &count| most.max(count));
    let length = |count: f32| match count {
        ..=0.0 => 0.0,
        _ if most < 2.0 => full,
        _ => (least + (full - least) * f64::from(((count - 1.0).max(0.0) / (most - 1.0)).sqrt())).round(),
    };
    let lengths: Vec<_> = counts.iter().map(|&count| length(count)).collect();
    for (rows, length) in runs(&lengths) {
        let y_px = rows.start as f64..rows.end as f64 + f64::from(sketch.frame.canvas.stroke_px());
        sketch.fill(x_px.start..x_px.start + length, y_px, color);
    }
}
