//! Runs of pixels in one row or column. Those of one paint that touch are joined, so their number is bounded by the
//! picture and not by the tree.

use concertina_store::Class;

use super::shade::Tone;
use crate::{Canvas, Color, Rect, Scene};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Paint {
    /// Stronger tones are painted later.
    pub tone: Tone,
    /// Of the field that colours the tree.
    pub class: Class,
}

/// Both ends are included.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub paint: Paint,
    pub is_upright: bool,
    /// The row, or for an upright span the column.
    pub line: u16,
    pub first: u16,
    pub last: u16,
}

/// A span as one number, which sorts into painting order.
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
        Span { paint, is_upright: stroke & 1 == 1, line, first, last }
    }

    /// Takes in a later span, if that has its paint and line and touches it.
    #[inline]
    fn join(&mut self, next: Self) -> bool {
        let (own, other) = (self.span(), next.span());
        let touches = self.0 >> 32 == next.0 >> 32 && other.first <= own.last + 1;
        self.0 += if touches { other.last.saturating_sub(own.last).into() } else { 0 };
        touches
    }
}

/// First pixel, last pixel and class.
type Open = [u16; 3];
const NONE: Open = [u16::MAX, 0, 0];

pub(super) struct Spans<const TONES: usize> {
    last_column: u16,
    last_row: u16,
    /// 0 in a bare picture, which has one tone.
    tone_mask: Tone,
    /// The latest span of each line and tone, which the next one usually extends. Rows come before columns.
    open: Vec<[Open; TONES]>,
    closed: Vec<Packed>,
    tidy_at: usize,
}

impl<const TONES: usize> Spans<TONES> {
    pub fn new(canvas: &Canvas) -> Self {
        Self {
            last_column: canvas.width_px - 1,
            last_row: canvas.height_px - 1,
            tone_mask: if canvas.bare { 0 } else { TONES as Tone - 1 },
            open: vec![[NONE; TONES]; usize::from(canvas.width_px) + usize::from(canvas.height_px)],
            closed: Vec::new(),
            tidy_at: 1 << 18,
        }
    }

    #[inline(always)]
    pub fn across(&mut self, y_px: f64, x0_px: f64, x1_px: f64, paint: Paint) {
        let column = |px: f64| (px as u16).min(self.last_column);
        let line = (y_px as u16).min(self.last_row);
        self.add(
            line.into(),
            Span { paint, is_upright: false, line, first: column(x0_px), last: column(x1_px) },
        );
    }

    #[inline(always)]
    pub fn down(&mut self, x_px: f64, y0_px: f64, y1_px: f64, paint: Paint) {
        let row = |px: f64| (px as u16).min(self.last_row);
        let line = (x_px as u16).min(self.last_column);
        let slot = usize::from(self.last_row) + 1 + usize::from(line);
        self.add(slot, Span { paint, is_upright: true, line, first: row(y0_px), last: row(y1_px) });
    }

    #[inline(always)]
    fn add(&mut self, slot: usize, span: Span) {
        let (tone, class) = (span.paint.tone & self.tone_mask, span.paint.class.into());
        let open = &mut self.open[slot][usize::from(tone) % TONES];
        let [first, last, open_class] = *open;
        if first == NONE[0] || (span.first <= last + 1 && first <= span.last + 1 && class == open_class) {
            *open = [first.min(span.first), last.max(span.last), class];
        } else {
            *open = [span.first, span.last, class];
            self.closed.push(Packed::new(tone, span.is_upright, span.line, [first, last, open_class]));
            if self.closed.len() >= self.tidy_at {
                self.tidy();
            }
        }
    }

    /// Sorts into painting order, and joins.
    #[inline(never)]
    fn tidy(&mut self) {
        self.closed.sort_unstable();
        self.closed.dedup_by(|next, span| span.join(*next));
        self.tidy_at = self.tidy_at.max(2 * self.closed.len());
    }

    pub fn finish(mut self) -> Vec<Span> {
        let rows = usize::from(self.last_row) + 1;
        for (slot, tones) in self.open.iter().enumerate() {
            let (is_upright, line) = (slot >= rows, if slot >= rows { slot - rows } else { slot } as u16);
            for (tone, &open) in (0..).zip(tones).filter(|(_, open)| open[0] != NONE[0]) {
                self.closed.push(Packed::new(tone, is_upright, line, open));
            }
        }
        self.tidy();
        self.closed.into_iter().map(Packed::span).collect()
    }
}

/// `skyline` has, for each row, the column in which its ink ends.
pub(super) fn extend_skyline(skyline: &mut [u16], spans: &[Span]) {
    for span in spans.iter().filter(|span| !span.is_upright) {
        let end = &mut skyline[usize::from(span.line)];
        *end = span.last.max(*end);
    }
}

pub(super) fn paint(spans: &[Span], scene: &mut Scene, color_of: impl Fn(Paint) -> Color) {
    let (canvas, stroke) = (scene.frame.canvas, scene.frame.canvas.stroke_px());
    for run in spans.chunk_by(|a, b| a.paint == b.paint) {
        let color = color_of(run[0].paint);
        scene.rects.extend(run.iter().filter(|span| span.first <= span.last).map(|span| {
            let (along, across) = ((span.first, span.last - span.first + stroke), (span.line, stroke));
            let ((x, width), (y, height)) = if span.is_upright { (across, along) } else { (along, across) };
            Rect {
                x,
                y,
                width: width.min(canvas.width_px - x),
                height: height.min(canvas.height_px - y),
                color,
            }
        }));
    }
}
