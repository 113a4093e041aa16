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
    closed: Vec<Span>,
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

    #[inline]
    pub fn across(&mut self, y_px: f64, x0_px: f64, x1_px: f64, paint: Paint) {
        let column = |px: f64| (px as u16).min(self.last_column);
        let line = (y_px as u16).min(self.last_row);
        self.add(
            line.into(),
            Span { paint, is_upright: false, line, first: column(x0_px), last: column(x1_px) },
        );
    }

    #[inline]
    pub fn down(&mut self, x_px: f64, y0_px: f64, y1_px: f64, paint: Paint) {
        let row = |px: f64| (px as u16).min(self.last_row);
        let line = (x_px as u16).min(self.last_column);
        let slot = usize::from(self.last_row) + 1 + usize::from(line);
        self.add(slot, Span { paint, is_upright: true, line, first: row(y0_px), last: row(y1_px) });
    }

    #[inline]
    fn add(&mut self, slot: usize, span: Span) {
        let (tone, class) = (span.paint.tone & self.tone_mask, span.paint.class.into());
        let open = &mut self.open[slot][usize::from(tone) % TONES];
        let [first, last, open_class] = *open;
        if first == NONE[0] || (span.first <= last + 1 && first <= span.last + 1 && class == open_class) {
            *open = [first.min(span.first), last.max(span.last), class];
        } else {
            *open = [span.first, span.last, class];
            self.closed.push(Span { first, last, paint: Paint { tone, class: open_class as Class }, ..span });
            if self.closed.len() >= self.tidy_at {
                self.tidy();
            }
        }
    }

    /// Sorts into painting order, and joins.
    #[inline(never)]
    fn tidy(&mut self) {
        let place = |Span { paint, is_upright, line, .. }: &Span| {
            u64::from(paint.tone) << 25
                | u64::from(paint.class) << 17
                | u64::from(*is_upright) << 16
                | u64::from(*line)
        };
        self.closed.sort_unstable_by_key(|span| place(span) << 16 | u64::from(span.first));
        self.closed.dedup_by(|next, span| {
            let touches = place(next) == place(span) && next.first <= span.last + 1;
            if touches {
                span.last = span.last.max(next.last);
            }
            touches
        });
        self.tidy_at = self.tidy_at.max(2 * self.closed.len());
    }

    pub fn finish(mut self) -> Vec<Span> {
        let rows = usize::from(self.last_row) + 1;
        for (slot, tones) in self.open.iter().enumerate() {
            let (is_upright, line) = (slot >= rows, if slot >= rows { slot - rows } else { slot } as u16);
            for (tone, &[first, last, class]) in (0..).zip(tones).filter(|(_, open)| open[0] != NONE[0]) {
                self.closed.push(Span {
                    paint: Paint { tone, class: class as Class },
                    is_upright,
                    line,
                    first,
                    last,
                });
            }
        }
        self.tidy();
        self.closed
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
