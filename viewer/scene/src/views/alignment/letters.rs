//! Writes a letter in each cell that has room for one.

use std::ops::Range;

use concertina_display::SmolStr;
use concertina_store::{Residue, Result};

use super::Sequences;
use crate::theme::{ink_on, mix};
use crate::{Color, Label, Sketch, text};

pub(super) const LEAST_WIDTH_POINTS: f64 = 7.5;
const LEAST_HEIGHT_POINTS: f64 = 9.0;

/// Writes a letter in the middle of a cell. `room_px` is the cell's size before rounding.
pub(super) fn letter(
    sketch: &mut Sketch,
    letter: char,
    [x_px, y_px]: [Range<f64>; 2],
    room_px: [f64; 2],
    color: Color,
) {
    let font_px = (1.15 * room_px[0]).min(0.95 * room_px[1]).min(sketch.frame.canvas.font_px()).floor();
    let half = (text::advance(letter) * font_px).min(x_px.end - x_px.start) / 2.0;
    let middle = x_px.start.midpoint(x_px.end);
    let text = SmolStr::new(letter.encode_utf8(&mut [0; 4]));
    sketch.labels.push(Label { text, x_px: middle - half..middle + half, y_px, font_px, color, node: None });
}

impl Sequences<'_> {
    pub(super) fn write_letters(&self, colors: &[[u8; 4]], sketch: &mut Sketch) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let super::BinGrid { rows, columns, .. } = &*self.grid;
        let wide = columns.roomy(&self.view.columns, LEAST_WIDTH_POINTS * canvas.scale);
        let found: Vec<_> =
            self.layer_bins.iter().map(|covered| &covered.found).filter(|found| !found.is_empty()).collect();
        for (row, height_px) in rows.roomy(&sketch.frame.view.y, LEAST_HEIGHT_POINTS * canvas.scale) {
            let y_px = rows.px(row..row + 1);
            if !self.alignment.has_sequence(rows.cells[row].start as u32)? {
                if y_px.end - y_px.start >= canvas.line_px() {
                    let x_px = columns.px(0..columns.len());
                    let top = (y_px.start + y_px.end - canvas.line_px()) / 2.0;
                    sketch.write(
                        "no sequence",
                        x_px.start + 4.0 * canvas.scale..x_px.end,
                        top,
                        canvas.theme.faded(0.5),
                    );
                }
                continue;
            }
            let mut written = Written { row: rows.cells[row].start as u32, ..Written::default() };
            for &(column, width_px) in &wide {
                let bin = row * columns.len() + column;
                let residue = Residue::of_class(self.residues[bin]);
                let [red, green, blue, _] = colors[bin];
                let is_faint = found.iter().all(|found| found[bin] == 0)
                    && (!found.is_empty() || residue == Residue::GAP);
                let color =
                    mix([red, green, blue], ink_on([red, green, blue]), if is_faint { 0.45 } else { 1.0 });
                letter(
                    sketch,
                    self.letter_of(residue, columns.cells[column].start as u32, &mut written)?,
                    [columns.px(column..column + 1), y_px.clone()],
                    [width_px, height_px],
                    color,
                );
            }
        }
        Ok(())
    }

    /// Returns a cell's letter. In an alignment with digits, a class does not tell the letter, so the cell
    /// itself is read.
    fn letter_of(&self, residue: Residue, column: u32, written: &mut Written) -> Result<char> {
        if !self.alignment.summary.has_digits || !residue.letter().is_ascii_alphabetic() {
            return Ok(residue.letter());
        }
        if column.wrapping_sub(written.start) as usize >= written.cells.len() {
            let cells = self.alignment.residues.row(written.row, column..column.saturating_add(256))?;
            written.start = column;
            written.cells = cells;
        }
        let cell = written.cells.get((column - written.start) as usize);
        Ok(cell.map_or(' ', |cell| cell.to_ascii_uppercase().into()))
    }
}

/// This is part of a row, as its file has it.
#[derive(Default)]
struct Written {
    row: u32,
    start: u32,
    cells: Vec<u8>,
}
