//! Records which pixels are taken, so that a label can be put where none are.

use std::ops::Range;

use crate::Canvas;
use crate::views::accordion::spans::Span;

/// This is a bitmap of the taken pixels. Upright spans are kept apart and transposed, so that both kinds are
/// set a word at a time.
pub(super) struct Occupancy {
    rows: Bits,
    columns: Bits,
}

struct Bits {
    lines: usize,
    length: usize,
    words: Vec<u64>,
}

impl Bits {
    fn new(lines: u16, length: u16) -> Self {
        let lines = usize::from(lines);
        let length = usize::from(length);
        Self { lines, length, words: vec![0; lines * length.div_ceil(64)] }
    }

    /// Returns the words that hold `bits` of `line`, each with its part of them.
    #[inline]
    fn masks(&self, line: usize, bits: Range<usize>) -> impl Iterator<Item = (usize, u64)> + use<> {
        let start = bits.start;
        let end = bits.end.min(self.length);
        let base = line * self.length.div_ceil(64);
        let words = if start < end && line < self.lines { start / 64..end.div_ceil(64) } else { 0..0 };
        words.map(move |word| {
            let below = start.saturating_sub(word * 64);
            let above = (word * 64 + 64).saturating_sub(end);
            (base + word, (u64::MAX << below) & (u64::MAX >> above))
        })
    }

    fn set(&mut self, line: usize, bits: Range<usize>) {
        self.masks(line, bits).for_each(|(word, mask)| self.words[word] |= mask);
    }

    fn is_clear(&self, mut lines: Range<usize>, bits: &Range<usize>) -> bool {
        lines.all(|line| self.masks(line, bits.clone()).all(|(word, mask)| self.words[word] & mask == 0))
    }
}

fn pixels(px: &Range<f64>) -> Range<usize> {
    px.start as usize..px.end.ceil() as usize
}

impl Occupancy {
    pub fn new(canvas: &Canvas, spans: impl Iterator<Item = Span>) -> Self {
        let width = canvas.right_px() as u16;
        let height = canvas.height_px;
        let mut ink = Self { rows: Bits::new(height, width), columns: Bits::new(width, height) };
        let stroke = usize::from(canvas.stroke_px());
        for span in spans {
            let bits = if span.is_upright { &mut ink.columns } else { &mut ink.rows };
            for line in (usize::from(span.line)..).take(stroke) {
                bits.set(line, span.first.into()..usize::from(span.last) + stroke);
            }
        }
        ink
    }

    pub fn take(&mut self, x_px: &Range<f64>, y_px: &Range<f64>) {
        pixels(y_px).for_each(|row| self.rows.set(row, pixels(x_px)));
    }

    /// Tells whether a box is inside the picture and empty.
    pub fn is_free(&self, x_px: &Range<f64>, y_px: &Range<f64>) -> bool {
        let columns = pixels(x_px);
        let rows = pixels(y_px);
        let inside = x_px.start >= 0.0
            && y_px.start >= 0.0
            && columns.end <= self.columns.lines
            && rows.end <= self.rows.lines;
        inside && self.rows.is_clear(rows.clone(), &columns) && self.columns.is_clear(columns, &rows)
    }
}
