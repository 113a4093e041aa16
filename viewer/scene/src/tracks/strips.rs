//! A strip of colours for each field that is shown.

use std::ops::Range;

use concertina_store::Result;

use super::{Content, Track, Width, column_px};
use crate::Sketch;
use crate::runs::runs;
use crate::views::accordion::TracedTree;

const STRIP_POINTS: f64 = 14.0;

pub(super) struct Strips;

impl Track for Strips {
    fn name(&self) -> &'static str {
        "strips"
    }

    fn width(&self, content: &Content) -> Width {
        Width::Fixed(column_px(content.canvas, STRIP_POINTS, content.fields) * content.fields as f64)
    }

    /// If there are several strips, each has the number that the legend gives its field.
    fn draw(&self, traced: &TracedTree, x_px: Range<f64>, sketch: &mut Sketch) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let strip_px = (x_px.end - x_px.start) / traced.fields.len() as f64;
        for (index, classes) in traced.fields.iter().enumerate() {
            let left = x_px.start + index as f64 * strip_px;
            for (rows, &class) in runs(&classes.rows) {
                if let Some(color) = classes.field.key.color(class) {
                    sketch.fill(
                        left..left + (0.86 * strip_px).ceil(),
                        rows.start as f64..rows.end as f64,
                        color,
                    );
                }
            }
            if traced.fields.len() > 1 && sketch.frame.y_px.start > canvas.line_px() {
                let top = sketch.frame.y_px.start - canvas.line_px() - 1.0;
                let room = left + 2.0 * canvas.scale..left + strip_px;
                sketch.write(&(index + 1).to_string(), room, top, canvas.theme.faded(0.75));
            }
        }
        Ok(())
    }
}
