//! The colour of each bin: its residue's, then from below the marked rows, the found cells and the marked cells.

use std::ops::Range;

use concertina_display::raster::opaque;
use concertina_store::Residue;

use super::Sequences;
use super::layer_bins::{Area, LayerBins};
use crate::theme::mix;
use crate::{Color, Layer, Sketch};

/// How strong the residues' colours are: by themselves, under hits, and among differences.
pub(super) const PLAIN: f64 = 0.58;
const UNDER_HITS: f64 = 0.2;
const AGREEING: f64 = 0.09;
/// For found cells, from where they lie thinnest to where they lie thickest.
const STRENGTHS: [f64; 4] = [0.4, 0.55, 0.78, 1.0];
/// Up to so many specks of a layer are enlarged to dots.
const FEW: usize = 400;
const DOT_POINTS: f64 = 4.0;

struct Painter<'a> {
    of: &'a Sequences<'a>,
    sketch: &'a mut Sketch,
    colors: Vec<[u8; 4]>,
}

impl Sequences<'_> {
    /// Also adds the dots and frames that lie over the raster.
    pub(super) fn paint(&self, sketch: &mut Sketch) -> Vec<[u8; 4]> {
        let (canvas, has_hits) =
            (sketch.frame.canvas, self.layer_bins.iter().any(|cover| cover.found_bins > 0));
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
        let (mut painter, layers) =
            (Painter { of: self, sketch, colors }, || self.grid.layers.iter().zip(&self.layer_bins).rev());
        for (layer, rows) in
            layers().flat_map(|(layer, cover)| cover.rows.iter().map(move |rows| (layer, rows)))
        {
            painter.tint(&[rows.clone(), 0..self.grid.columns.len()], layer.color, 0.22);
        }
        layers().for_each(|(layer, cover)| painter.found(layer, cover));
        layers().for_each(|(layer, cover)| painter.marked(layer.color, &cover.areas));
        painter.colors
    }
}

fn palette(color: impl Fn(u8) -> Color) -> [[u8; 4]; 256] {
    std::array::from_fn(|value| opaque(color(value as u8)))
}

impl Painter<'_> {
    /// In a bare picture a mark has its exact colour.
    fn tint(&mut self, [rows, columns]: &Area, color: Color, strength: f64) {
        let (width, part) = (
            self.of.grid.columns.len(),
            if self.sketch.frame.canvas.bare { 256 } else { (256.0 * strength) as u16 },
        );
        // Four bins at a time, which the compiler turns into vector instructions.
        let added: [u16; 16] = std::array::from_fn(|byte| u16::from(opaque(color)[byte % 4]) * part);
        let blend = |bytes: &mut [u8]| {
            bytes
                .iter_mut()
                .zip(added)
                .for_each(|(own, added)| *own = ((u16::from(*own) * (256 - part) + added) >> 8) as u8);
        };
        for row in rows.clone() {
            let (fours, rest) =
                self.colors[row * width..][columns.clone()].as_flattened_mut().as_chunks_mut::<16>();
            fours.iter_mut().for_each(|bytes| blend(bytes));
            blend(rest);
        }
    }

    fn found(&mut self, layer: &Layer, cover: &LayerBins) {
        let Some(found) = layer.found.as_ref().filter(|_| cover.found_bins > 0) else { return };
        let (canvas, are_few) = (self.sketch.frame.canvas, cover.found_bins <= FEW);
        let palette = palette(|value| {
            let own = || self.of.view.scheme.color(Residue::of_class(value), &canvas);
            let strength = if are_few || canvas.bare { 1.0 } else { STRENGTHS[usize::from(value >> 5 & 3)] };
            mix(self.sketch.background, if found.caption.is_some() { own() } else { layer.color }, strength)
        });
        for (color, &value) in self.colors.iter_mut().zip(&cover.found) {
            *color = std::hint::select_unpredictable(value > 0, palette[usize::from(value)], *color);
        }
        let width = self.of.grid.columns.len();
        for row in (0..cover.by_row.len()).filter(|&row| are_few && cover.by_row[row] > 0) {
            for (column, &value) in
                cover.found[row * width..][..width].iter().enumerate().filter(|(_, value)| **value > 0)
            {
                let [red, green, blue, _] = palette[usize::from(value)];
                self.dot(&[row..row + 1, column..column + 1], [red, green, blue]);
            }
        }
    }

    /// An area that has room is framed and lets its residues show through. Others are solid.
    fn marked(&mut self, color: Color, areas: &[Area]) {
        let canvas = self.sketch.frame.canvas;
        for area in areas {
            let ([y_px, x_px], stroke) = (self.px(area), (1.5 * canvas.scale).round());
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

    fn px(&self, [rows, columns]: &Area) -> [Range<f64>; 2] {
        [self.of.grid.rows.px(rows.clone()), self.of.grid.columns.px(columns.clone())]
    }

    /// Makes a speck large enough to catch the eye. A line does that at half the size.
    fn dot(&mut self, area: &Area, color: Color) {
        let (canvas, px) = (self.sketch.frame.canvas, self.px(area));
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
