//! Draws the header above the columns: their stretch, their numbers, the genes, occupancy and conservation, the consensus, and a lane
//! for each layer.

use std::cmp::Reverse;
use std::ops::Range;

use concertina_store::{Alignment, Block, Grid, Residue, Result};

use super::letters::{LEAST_WIDTH_POINTS, letter};
use super::paint::PLAIN;
use super::{GUTTER_POINTS, Sequences};
use crate::runs::runs;
use crate::theme::mix;
use crate::{Color, Sketch, group_digits};

pub(super) const HEADER_POINTS: f64 = 80.0;
/// These bands are measured in points from the top of the picture. Genes push those after the numbers down.
const NUMBERS: Range<f64> = 11.0..29.0;
const CONSERVATION: Range<f64> = 31.0..51.0;
const CONSENSUS: Range<f64> = 53.0..68.0;
const LANES: Range<f64> = 70.0..78.0;

impl Sequences<'_> {
    pub(super) fn draw_header(&self, sketch: &mut Sketch) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let room = sketch.frame.y_px.start;
        let place = |points: Range<f64>| {
            Some((points.start * canvas.scale).round()..(points.end * canvas.scale).round())
                .filter(|px| px.end <= room)
        };
        let span = self.grid.columns.px(0..self.grid.columns.len());
        let whole = [Block::of(&(0..1))];
        let along =
            |grid: &Grid| grid.sample([&whole, &self.grid.columns.blocks], &self.alignment.cache, &|| false);
        if let Some(y_px) = place(NUMBERS) {
            for (x_px, y_px, color) in
                crate::views::accordion::ruler(&self.view.columns, &span, canvas.theme, canvas.scale)
            {
                sketch.fill(x_px, y_px, color);
            }
            self.draw_numbers(sketch, &span, y_px);
        }
        let shift = self.view.header_points() - HEADER_POINTS;
        if let Some(y_px) =
            place(CONSERVATION.start..CONSERVATION.start + shift).filter(|_| self.view.has_genes)
        {
            title(sketch, "genes", &(y_px.start..y_px.start + canvas.line_px()));
            self.draw_genes(sketch, y_px);
        }
        let place = |points: Range<f64>| place(points.start + shift..points.end + shift);
        if let Some(y_px) = place(CONSERVATION) {
            let emptiness =
                self.alignment.emptiness.as_ref().map(along).transpose()?.unwrap_or_default().values;
            self.draw_bars(sketch, &emptiness, &y_px, canvas.theme.faded(0.16));
            self.draw_bars(sketch, &along(&self.alignment.variation)?.values, &y_px, canvas.theme.ink(0.35));
            title(sketch, "conservation", &y_px);
        }
        if let Some(y_px) = place(CONSENSUS) {
            self.draw_consensus(sketch, &along(&self.alignment.consensus)?.values, &y_px);
            title(sketch, "consensus", &y_px);
        }
        place(LANES).into_iter().for_each(|y_px| self.draw_lanes(sketch, y_px));

        let absent =
            self.alignment
                .absent
                .sample([&self.grid.rows.blocks, &whole], &self.alignment.cache, &|| false)?;
        let gutter =
            span.start - (0.6 * GUTTER_POINTS * canvas.scale).round()..span.start - canvas.scale.round();
        for (rows, _) in runs(&absent.values).filter(|(_, is_absent)| **is_absent > 0) {
            let y_px = self.grid.rows.px(rows);
            sketch.fill(gutter.clone(), y_px.start..y_px.end.max(y_px.start + 1.0), canvas.theme.faded(0.7));
        }
        Ok(())
    }

    /// Numbers the columns, the roundest numbers first. A number is left out where others as round would
    /// crowd it.
    fn draw_numbers(&self, sketch: &mut Sketch, span: &Range<f64>, y_px: Range<f64>) {
        let canvas = sketch.frame.canvas;
        let axis = &self.view.columns;
        let length = span.end - span.start;
        let steps = || (0..10).rev().flat_map(|power| [5, 1].map(|digit| digit * 10u64.pow(power)));
        let roundest = |cells: Range<u64>| {
            steps()
                .map(|step| (Reverse(step), cells.end / step * step))
                .find(|&(_, number)| number > cells.start)
        };
        let mut numbers: Vec<_> =
            axis.partition(20.0 * canvas.scale / length).into_iter().filter_map(roundest).collect();
        numbers.push((Reverse(u64::MAX), 1));
        numbers.sort_unstable();
        let mut taken: Vec<Range<f64>> = Vec::new();
        for (Reverse(step), number) in numbers {
            let text = group_digits(number);
            let gap = 14.0 * canvas.scale;
            let width = sketch.text_px(&text);
            let x = sketch.frame.column_px(number as f64 - 0.5).floor();
            let left = (x - width / 2.0).min(span.end - width).max(span.start);
            let is_free = taken
                .iter()
                .all(|other| left + width + gap / 2.0 < other.start || other.end + gap / 2.0 < left);
            if is_free && step as f64 * axis.share(&(number - 1..number)) * length >= width + gap {
                sketch.write(&text, left..span.end + 0.5, y_px.start, canvas.theme.faded(0.7));
                let stroke = f64::from(canvas.stroke_px());
                sketch.fill(x..x + stroke, y_px.end - 3.0 * stroke..y_px.end, canvas.theme.faded(0.5));
                taken.push(left..left + width);
            }
        }
    }

    /// Draws the occupancy or the conservation, which is never the greater. Each bin shows its lowest column.
    fn draw_bars(&self, sketch: &mut Sketch, steps: &[u8], y_px: &Range<f64>, color: Color) {
        for (bins, &value) in runs(steps).filter(|(_, value)| **value > 0) {
            let lacking = f64::from(value - 1) / f64::from(Alignment::VARIATION_STEPS);
            let top = y_px.start + (lacking * (y_px.end - y_px.start)).round();
            sketch.fill(self.grid.columns.px(bins), top..y_px.end, color);
        }
    }

    fn draw_consensus(&self, sketch: &mut Sketch, classes: &[u8], y_px: &Range<f64>) {
        let canvas = sketch.frame.canvas;
        let background = sketch.background;
        let columns = &self.grid.columns;
        let color = |class: u8| self.view.scheme.plain(Residue::of_class(class), &canvas, background, PLAIN);
        runs(classes).for_each(|(bins, &class)| sketch.fill(columns.px(bins), y_px.clone(), color(class)));
        for (bin, width_px) in columns.roomy(&self.view.columns, LEAST_WIDTH_POINTS * canvas.scale) {
            let px = [columns.px(bin..bin + 1), y_px.clone()];
            let room_px = [width_px, y_px.end - y_px.start];
            let consensus = self.alignment.summary.alphabet.letter(Residue::of_class(classes[bin]));
            letter(sketch, consensus, px, room_px, crate::theme::ink_on(color(classes[bin])));
        }
    }

    /// Draws a lane for each layer that has cells. It is stronger where the layer has more.
    fn draw_lanes(&self, sketch: &mut Sketch, y_px: Range<f64>) {
        let lanes: Vec<_> = self
            .grid
            .layers
            .iter()
            .zip(&self.layer_bins)
            .filter(|(_, covered)| !covered.by_column.is_empty())
            .collect();
        let height = ((y_px.end - y_px.start) / lanes.len().max(2) as f64).floor().max(1.0);
        for (index, (layer, covered)) in lanes.into_iter().enumerate() {
            let bottom = y_px.end - index as f64 * height;
            let most = covered.by_column.iter().fold(1, |most, &count| most.max(count));
            let step = |count: u32| {
                if layer.found.is_some() {
                    (8 * u64::from(count)).div_ceil(most.into())
                } else {
                    8 * u64::from(count.min(1))
                }
            };
            let steps: Vec<_> = covered.by_column.iter().map(|&count| step(count)).collect();
            for (bins, &step) in runs(&steps).filter(|(_, step)| **step > 0) {
                let color = mix(sketch.background, layer.color, 0.2 + 0.1 * step as f64);
                sketch.fill(self.grid.columns.px(bins), bottom - height..bottom, color);
            }
        }
    }
}

/// Writes a band's title above the names, if nothing else is there.
fn title(sketch: &mut Sketch, text: &str, y_px: &Range<f64>) {
    let canvas = sketch.frame.canvas;
    let width = sketch.text_px(text) + 0.1;
    let right = canvas.right_px() - 4.0 * canvas.scale;
    let top = y_px.end - canvas.line_px();
    let left = if canvas.is_mirrored { f64::from(canvas.width_px) - right } else { right - width };
    if width < right {
        sketch.write_if_free(text, left..left + width, top, canvas.theme.faded(0.55));
    }
}
