//! Draws the genes of the reference above their columns, in two lanes so that overlapping ones can be told apart.

use std::ops::Range;

use concertina_display::SmolStr;

use super::Sequences;
use crate::theme::mix;
use crate::{Label, Sketch};

pub(super) const GENES_POINTS: f64 = 28.0;
const FONT_POINTS: f64 = 10.0;

impl Sequences<'_> {
    /// A gene takes the upper lane if that is free. One on the reverse strand is darker, and its name points left.
    pub(super) fn draw_genes(&self, sketch: &mut Sketch, y_px: Range<f64>) {
        let canvas = sketch.frame.canvas;
        let lane_px = ((y_px.end - y_px.start) / 2.0).floor();
        let mut ends = [0; 2];
        let mut drawn_to = [f64::MIN; 2];
        for gene in self.genes {
            let span = gene.span();
            let lane = usize::from(span.start < ends[0] && ends[1] < ends[0]);
            ends[lane] = ends[lane].max(span.end);
            let [left, right] =
                [span.start, span.end].map(|column| sketch.frame.column_px(column.into()).round());
            // Of many genes in one pixel, the first stands for all.
            if right <= drawn_to[lane] {
                continue;
            }
            let x_px = left..(right - canvas.scale.round()).max(left + 1.0);
            drawn_to[lane] = x_px.end;
            let top = y_px.start + lane as f64 * lane_px;
            let y_px = top..top + lane_px - canvas.scale.round();
            let strength = if gene.is_reverse { 0.3 } else { 0.17 };
            sketch.fill(x_px.clone(), y_px.clone(), mix(sketch.background, canvas.theme.text(), strength));
            let font_px = FONT_POINTS * canvas.scale;
            let pointed =
                if gene.is_reverse { format!("‹ {}", gene.name) } else { format!("{} ›", gene.name) };
            for text in
                [pointed.as_str(), &gene.name].into_iter().filter(|_| x_px.end - x_px.start > font_px / 2.0)
            {
                let half = sketch.text_px(text) * font_px / canvas.font_px() / 2.0 + 0.1;
                if 2.0 * half <= x_px.end - x_px.start {
                    let middle = x_px.start.midpoint(x_px.end);
                    let color = canvas.theme.text();
                    sketch.labels.push(Label {
                        text: SmolStr::new(text),
                        x_px: middle - half..middle + half,
                        y_px,
                        font_px,
                        color,
                        node: None,
                    });
                    break;
                }
            }
        }
    }
}
