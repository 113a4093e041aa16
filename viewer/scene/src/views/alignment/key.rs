//! Draws the key below the columns. It says what the colours mean, what the cells are compared with, and what
//! is missing.

use concertina_store::{Alphabet, Residue};

use super::Sequences;
use super::paint::PLAIN;
use crate::{Sketch, counted};

impl Sequences<'_> {
    pub(super) fn draw_key(&self, sketch: &mut Sketch) {
        let canvas = sketch.frame.canvas;
        let summary = self.alignment.summary;
        let scheme = self.view.scheme;
        let unit = canvas.scale;
        let span = self.grid.columns.px(0..self.grid.columns.len());
        let mut left = span.start;
        let top = sketch.frame.y_px.end + (4.0 * unit).round();
        if top + 2.0 * canvas.line_px() > canvas.height_px.into() {
            return;
        }
        let unused = match summary.alphabet {
            Alphabet::Dna | Alphabet::Standard => "U",
            Alphabet::Rna => "T",
            _ => " ",
        };
        let groups =
            scheme.groups().iter().map(|(letters, _)| (letters.replace(unused, ""), letters.as_bytes()[0]));
        for (words, example) in groups.chain([("other".to_owned(), b'?'), ("gap".to_owned(), b'-')]) {
            let residue = Residue::of(example);
            let side = (9.0 * unit).round();
            let color = match self.caption() {
                Some(_) => scheme.color(residue, &canvas),
                None => scheme.plain(residue, &canvas, sketch.background, PLAIN),
            };
            let x_px = left + side + 3.0 * unit..left + side + 3.0 * unit + sketch.text_px(&words) + 0.1;
            if x_px.end < span.end {
                sketch.fill(left..left + side, top + 3.0 * unit..top + 3.0 * unit + side, color);
                sketch.write(&words, x_px.clone(), top, canvas.theme.faded(0.75));
            }
            left = (x_px.end + 8.0 * unit).round();
        }

        let absent = self.alignment.residues.shape().size()[0].saturating_sub(summary.sequences);
        let remarks = [
            self.caption().map(str::to_owned),
            (absent > 0).then(|| format!("{} without a sequence", counted(absent, "leaf", "leaves"))),
            (summary.unplaced > 0)
                .then(|| format!("{} without a leaf", counted(summary.unplaced, "sequence", "sequences"))),
            summary.is_implied.then(|| "implied by the mutations".to_owned()),
            (!summary.is_implied && self.alignment.emptiness.is_some())
                .then(|| "pale bars above: occupancy".to_owned()),
        ];
        let remarks = remarks.into_iter().flatten().collect::<Vec<_>>().join("  ·  ");
        sketch.write(&remarks, span, top + canvas.line_px(), canvas.theme.faded(0.75));
    }
}
