//! Colours each bin. Its residue's colour is covered by marked rows, then by found cells, and then by marked
//! cells.

use std::ops::Range;

use concertina_display::raster::opaque;
use concertina_store::Residue;

use super::Sequences;
use super::layer_bins::{BinArea, LayerBins};
use crate::theme::mix;
use crate::{Color, Layer, Sketch};

/// The residues' colours have these strengths by themselves, under hits, and among differences.
pub(super) const PLAIN: f64 = 0.58;
const UNDER_HITS: f64 = 0.2;
const AGREEING: f64 = 0.09;
/// Found cells have these strengths, from where they lie thinnest to where they lie thickest.
const STRENGTHS: [f64; 4] = [0.4, 0.55, 0.78, 1.0];
/// If a layer has at most this many specks, they are enlarged to dots.
const FEW: usize = 400;
const DOT_POINTS: f64 = 4.0;

struct Painter<'a> {
    of: &'a Sequences<'a>,
    sketch: &'a mut Sketch,
    colors: Vec<[u8; 4]>,
}

impl Sequences<'_> {
    /// Returns the colour of each bin, and draws the dots and frames that lie over the image.
    pub(super) fn paint(&self, sketch: &mut Sketch) -> Vec<[u8; 4]> {
        let canvas = sketch.frame.canvas;
        let has_hits = self.layer_bins.iter().any(|covered| covered.found_bins > 0);
        let strength = match (self.caption().is_some(), canvas.bare) {
            (true, true) => 0.0,
            (true, false) => AGREEING,
            (false, _) if has_hits => UNDER_HITS,
            (false, true) => 1.0,
            (false, false) => PLAIN,
        };
        let palette = palette(|value| {
            self.view.scheme.plain(Residue::of_class(value), &canvas, sketch.background, strength)
        });
        let colors = self.residues.iter().map(|&value| palette[usize::from(value)]).collect();
        let mut painter = Painter { of: self, sketch, colors };
        let layers = || self.grid.layers.iter().zip(&self.layer_bins).rev();
        for (layer, rows) in
            layers().flat_map(|(layer, covered)| covered.rows.iter().map(move |rows| (layer, rows)))
        {
            painter.tint(&[rows.clone(), 0..self.grid.columns.len()], layer.color, 0.22);
        }
        layers().for_each(|(layer, covered)| painter.found(layer, covered));
        layers().for_each(|(layer, covered)| painter.marked(layer.color, &covered.areas));
        painter.colors
    }
}

fn palette(color: impl Fn(u8) -> Color) -> [[u8; 4]; 256] {
    std::array::from_fn(|value| opaque(color(value as u8)))
}

impl Painter<'_> {
    /// Blends a colour into an area. In a bare picture a mark has its exact colour.
    fn tint(&mut self, [rows, columns]: &BinArea, color: Color, strength: f64) {
        let width = self.of.grid.columns.len();
        let part = if self.sketch.frame.canvas.bare { 256 } else { (256.0 * strength) as u16 };
        // Four bins are blended at a time, which the compiler turns into vector instructions.
        let added: [u16; 16] = std::array::from_fn(|byte| u16::from(opaque(color)[byte % 4]) * part);
        let blend = |bytes: &mut [u8]| {
            bytes
                .iter_mut()
                .zip(added)
                .for_each(|(byte, added)| *byte = ((u16::from(*byte) * (256 - part) + added) >> 8) as u8);
        };
        for row in rows.clone() {
            let (fours, rest) =
                self.colors[row * width..][columns.clone()].as_flattened_mut().as_chunks_mut::<16>();
            fours.iter_mut().for_each(|bytes| blend(bytes));
            blend(rest);
        }
    }

    fn found(&mut self, layer: &Layer, covered: &LayerBins) {
        let Some(found) = layer.found.as_ref().filter(|_| covered.found_bins > 0) else { return };
        let canvas = self.sketch.frame.canvas;
        let are_few = covered.found_bins <= FEW;
        let palette = palette(|value| {
            let residue_color = || self.of.view.scheme.color(Residue::of_class(value), &canvas);
            let strength = if are_few || canvas.bare { 1.0 } else { STRENGTHS[usize::from(value >> 5 & 3)] };
            mix(
                self.sketch.background,
                if found.caption.is_some() { residue_color() } else { layer.color },
                strength,
            )
        });
        for (color, &value) in self.colors.iter_mut().zip(&covered.found) {
            *color = std::hint::select_unpredictable(value > 0, palette[usize::from(value)], *color);
        }
        let width = self.of.grid.columns.len();
        for row in (0..covered.by_row.len()).filter(|&row| are_few && covered.by_row[row] > 0) {
            for (column, &value) in
                covered.found[row * width..][..width].iter().enumerate().filter(|(_, value)| **value > 0)
            {
                let [red, green, blue, _] = palette[usize::from(value)];
                self.dot(&[row..row + 1, column..column + 1], [red, green, blue]);
            }
        }
    }

    /// Paints marked cells. An area that has room is framed and lets its residues show through, and any other
    /// is solid.
    fn marked(&mut self, color: Color, areas: &[BinArea]) {
        let canvas = self.sketch.frame.canvas;
        for area in areas {
            let [y_px, x_px] = self.px(area);
            let stroke = (1.5 * canvas.scale).round();
            if (x_px.end - x_px.start).min(y_px.end - y_px.start) < 4.0 * stroke || canvas.bare {
                self.tint(area, color, 1.0);
                if areas.len() <= FEW {
                    self.dot(area, color);
                }
                continue;
            }
            self.tint(area, color, 0.35);
            self.sketch.outline([x_px, y_px], stroke, color);
        }
    }

    fn px(&self, [rows, columns]: &BinArea) -> [Range<f64>; 2] {
        [self.of.grid.rows.px(rows.clone()), self.of.grid.columns.px(columns.clone())]
    }

    /// Makes a speck large enough to catch the eye. A line does that at half the size.
    fn dot(&mut self, area: &BinArea, color: Color) {
        let canvas = self.sketch.frame.canvas;
        let px = self.px(area);
        let is_line = px.iter().any(|px| px.end - px.start > 3.0 * DOT_POINTS * canvas.scale);
        let least = (DOT_POINTS * canvas.scale / if is_line { 2.0 } else { 1.0 }).round();
        if !canvas.bare && px.iter().any(|px| px.end - px.start < least) {
            let [y_px, x_px] = px.map(|px| {
                let lacking = (least - (px.end - px.start)).max(0.0);
                px.start - (lacking / 2.0).floor()..px.end + (lacking / 2.0).ceil()
            });
            self.sketch.fill(x_px, y_px, color);
        }
    }
}
