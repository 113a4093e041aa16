//! Collects the strokes of a walk of the tree as spans.
//!
//! A branch that can be told apart from its neighbours keeps its true position. All others are merged: those of one
//! paint that touch in a row or column of pixels become one span, so their number is bounded by the picture and not by
//! the tree.

use concertina_store::Class;

use super::shade::Tone;
use super::spans::{Paint, SUBPIXELS, Span};
use crate::Canvas;

/// In a crowded tree, the branch of a clade that is at least this high can still be told apart.
const DISTINCT_CLADE_PX: f64 = 3.0;
/// For each row of the picture, at most this many strokes of such clades keep their true positions.
const DISTINCT_STROKES_PER_ROW: usize = 8;

/// A merged span as one number, which sorts into painting order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Packed(u64);

impl Packed {
    #[inline]
    fn new(tone: Tone, is_upright: bool, line: u16, [first, last, class]: Open) -> Self {
        let stroke = u64::from(tone) << 9 | u64::from(class) << 1 | u64::from(is_upright);
        Self([line, first, last].into_iter().fold(stroke, |packed, part| packed << 16 | u64::from(part)))
    }

    #[inline]
    fn span(self) -> Span {
        let [last, first, line, stroke] = [0, 16, 32, 48].map(|shift| (self.0 >> shift) as u16);
        let paint = Paint { tone: (stroke >> 9) as Tone, class: (stroke >> 1) as Class };
        Span { paint, is_upright: stroke & 1 == 1, line, first, last, fractions: None }
    }

    /// Takes in a later span if that has the same paint and line and touches this one, and tells whether it did.
    #[inline]
    fn join(&mut self, next: Self) -> bool {
        let last = self.span().last;
        let touches = self.0 >> 32 == next.0 >> 32 && next.span().first <= last + 1;
        self.0 += if touches { next.span().last.saturating_sub(last).into() } else { 0 };
        touches
    }
}

/// The first pixel, the last pixel and the class of a span that may still grow.
type Open = [u16; 3];
const NONE: Open = [u16::MAX, 0, 0];

/// A span with its true position, in subpixels.
#[derive(Clone, Copy)]
struct Distinct {
    paint: Paint,
    is_upright: bool,
    line: u32,
    first: u32,
    last: u32,
}

/// Collects the strokes of one walk of the tree.
pub(super) struct SpanCollector<const TONES: usize> {
    last_column: u16,
    last_row: u16,
    /// This is 0 in a bare picture, which has one tone.
    tone_mask: Tone,
    /// This holds the latest span of each line and tone, which the next one usually extends. Rows come before
    /// columns.
    open: Vec<[Open; TONES]>,
    closed: Vec<Packed>,
    tidy_at: usize,
    distinct: Vec<Distinct>,
    /// This is 0 in a bare picture, whose lines lie on the pixel grid in every format.
    most_distinct: usize,
}

impl<const TONES: usize> SpanCollector<TONES> {
    pub fn new(canvas: &Canvas) -> Self {
        Self {
            last_column: canvas.width_px - 1,
            last_row: canvas.height_px - 1,
            tone_mask: if canvas.bare { 0 } else { TONES as Tone - 1 },
            open: vec![[NONE; TONES]; usize::from(canvas.width_px) + usize::from(canvas.height_px)],
            closed: Vec::new(),
            tidy_at: 1 << 18,
            distinct: Vec::new(),
            most_distinct: if canvas.bare {
                0
            } else {
                DISTINCT_STROKES_PER_ROW * usize::from(canvas.height_px)
            },
        }
    }

    /// Tells whether the strokes of a clade, whose leaves take `leaf_px` each, should keep their true positions.
    #[inline(always)]
    pub fn is_distinct(&self, leaves: u32, leaf_px: f64) -> bool {
        match leaf_px >= 1.0 {
            true => self.most_distinct > 0,
            false => {
                f64::from(leaves) * leaf_px >= DISTINCT_CLADE_PX && self.distinct.len() < self.most_distinct
            }
        }
    }

    /// Adds a level stroke.
    #[inline(always)]
    pub fn across(&mut self, y_px: f64, [x0_px, x1_px]: [f64; 2], paint: Paint, is_distinct: bool) {
        if is_distinct {
            return self.add_distinct(paint, false, [y_px, x0_px, x1_px]);
        }
        let line = (y_px as u16).min(self.last_row);
        let ends = [(x0_px as u16).min(self.last_column), (x1_px as u16).min(self.last_column)];
        self.merge(line.into(), paint, false, line, ends);
    }

    /// Adds an upright stroke.
    #[inline(always)]
    pub fn down(&mut self, x_px: f64, [y0_px, y1_px]: [f64; 2], paint: Paint, is_distinct: bool) {
        if is_distinct {
            return self.add_distinct(paint, true, [x_px, y0_px, y1_px]);
        }
        let line = (x_px as u16).min(self.last_column);
        let ends = [(y0_px as u16).min(self.last_row), (y1_px as u16).min(self.last_row)];
        self.merge(usize::from(self.last_row) + 1 + usize::from(line), paint, true, line, ends);
    }

    #[inline(never)]
    fn add_distinct(&mut self, paint: Paint, is_upright: bool, [line, first, last]: [f64; 3]) {
        let [across, along] =
            if is_upright { [self.last_column, self.last_row] } else { [self.last_row, self.last_column] };
        let subpixel = |px: f64, last_px: u16| ((px * SUBPIXELS) as u32).min(u32::from(last_px) << 8 | 0xff);
        let [first, last] = [first, last].map(|px| subpixel(px, along));
        self.distinct.push(Distinct { paint, is_upright, line: subpixel(line, across), first, last });
    }

    #[inline(always)]
    fn merge(&mut self, slot: usize, paint: Paint, is_upright: bool, line: u16, [first, last]: [u16; 2]) {
        let tone = paint.tone & self.tone_mask;
        let class = paint.class.into();
        let open = &mut self.open[slot][usize::from(tone) % TONES];
        let [open_first, open_last, open_class] = *open;
        if open_first == NONE[0] || (first <= open_last + 1 && open_first <= last + 1 && class == open_class)
        {
            *open = [open_first.min(first), open_last.max(last), class];
        } else {
            self.closed.push(Packed::new(tone, is_upright, line, *open));
            *open = [first, last, class];
            if self.closed.len() >= self.tidy_at {
                self.tidy();
            }
        }
    }

    /// Sorts the closed spans into painting order, and joins those that touch.
    #[inline(never)]
    fn tidy(&mut self) {
        self.closed.sort_unstable();
        self.closed.dedup_by(|next, span| span.join(*next));
        self.tidy_at = self.tidy_at.max(2 * self.closed.len());
    }

    /// Returns all spans in painting order.
    pub fn finish(mut self) -> Vec<Span> {
        let rows = usize::from(self.last_row) + 1;
        for (slot, tones) in self.open.iter().enumerate() {
            let is_upright = slot >= rows;
            let line = if is_upright { slot - rows } else { slot } as u16;
            for (tone, &open) in (0..).zip(tones).filter(|(_, open)| open[0] != NONE[0]) {
                self.closed.push(Packed::new(tone, is_upright, line, open));
            }
        }
        self.tidy();
        self.distinct.sort_unstable_by_key(Distinct::order);
        self.distinct.dedup_by(|next, span| {
            let goes_on = (next.paint, next.is_upright, next.line)
                == (span.paint, span.is_upright, span.line)
                && next.first <= span.last;
            span.last = if goes_on { span.last.max(next.last) } else { span.last };
            goes_on
        });

        let mut spans = Vec::with_capacity(self.closed.len() + self.distinct.len());
        let mut merged = &self.closed[..];
        for run in self.distinct.chunk_by(|a, b| a.paint == b.paint) {
            let (before, after) =
                merged.split_at(merged.partition_point(|packed| packed.span().paint <= run[0].paint));
            spans.extend(before.iter().map(|packed| packed.span()));
            spans.extend(run.iter().map(Distinct::span));
            merged = after;
        }
        spans.extend(merged.iter().map(|packed| packed.span()));
        spans
    }
}

impl Distinct {
    /// Returns one number that sorts by paint, and then along each line. A position takes 24 bits.
    #[inline]
    fn order(&self) -> u64 {
        let stroke =
            u64::from(self.paint.tone) << 9 | u64::from(self.paint.class) << 1 | u64::from(self.is_upright);
        stroke << 48 | u64::from(self.line) << 24 | u64::from(self.first)
    }

    #[inline]
    fn span(&self) -> Span {
        let subpixels = [self.line, self.first, self.last];
        let [line, first, last] = subpixels.map(|at| (at >> 8) as u16);
        Span {
            paint: self.paint,
            is_upright: self.is_upright,
            line,
            first,
            last,
            fractions: Some(subpixels.map(|at| at as u8)),
        }
    }
}
