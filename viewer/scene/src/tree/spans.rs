//! Runs of pixels in one row or column. Those of one tone that touch are joined, so their number is bounded by the
//! picture and not by the tree.

use super::shade::{TONES, Tone};
use crate::{Canvas, Rect, Scene};

/// Both ends are included. Spans sort in painting order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub tone: Tone,
    pub is_upright: bool,
    /// The row, or for an upright span the column.
    pub line: u16,
    pub first: u16,
    pub last: u16,
}

const NONE: [u16; 2] = [u16::MAX, 0];

pub(super) struct Spans {
    last_column: u16,
    last_row: u16,
    /// 0 in a bare picture, which has one tone.
    tone_mask: Tone,
    /// The latest span of each line and tone, which the next one usually extends. Rows come before columns.
    open: Vec<[[u16; 2]; TONES]>,
    closed: Vec<Span>,
    tidy_at: usize,
}

impl Spans {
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
    pub fn across(&mut self, y_px: f64, x0_px: f64, x1_px: f64, tone: Tone) {
        let column = |px: f64| (px as u16).min(self.last_column);
        let line = (y_px as u16).min(self.last_row);
        self.add(
            line.into(),
            Span { tone, is_upright: false, line, first: column(x0_px), last: column(x1_px) },
        );
    }

    #[inline]
    pub fn down(&mut self, x_px: f64, y0_px: f64, y1_px: f64, tone: Tone) {
        let row = |px: f64| (px as u16).min(self.last_row);
        let line = (x_px as u16).min(self.last_column);
        let slot = usize::from(self.last_row) + 1 + usize::from(line);
        self.add(slot, Span { tone, is_upright: true, line, first: row(y0_px), last: row(y1_px) });
    }

    #[inline]
    fn add(&mut self, slot: usize, mut span: Span) {
        span.tone &= self.tone_mask;
        let open = &mut self.open[slot][usize::from(span.tone) % TONES];
        let [first, last] = *open;
        if *open == NONE || (span.first <= last + 1 && first <= span.last + 1) {
            *open = [first.min(span.first), last.max(span.last)];
        } else {
            *open = [span.first, span.last];
            self.closed.push(Span { first, last, ..span });
            if self.closed.len() >= self.tidy_at {
                self.tidy();
            }
        }
    }

    #[inline(never)]
    fn tidy(&mut self) {
        let place = |span: &Span| {
            u64::from(span.tone) << 17 | u64::from(span.is_upright) << 16 | u64::from(span.line)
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
            let open = (0..).zip(tones).filter(|(_, open)| **open != NONE);
            self.closed.extend(open.map(|(tone, &[first, last])| Span {
                tone,
                is_upright,
                line,
                first,
                last,
            }));
        }
        self.tidy();
        self.closed
    }
}

pub(super) fn paint(spans: &[Span], scene: &mut Scene) {
    let canvas = scene.frame.canvas;
    let ink =
        |tone: usize| if canvas.bare { [0; 3] } else { canvas.theme.ink(tone as f64 / (TONES - 1) as f64) };
    let (colors, stroke): ([_; TONES], _) = (std::array::from_fn(ink), canvas.stroke_px());
    scene.rects.extend(spans.iter().filter(|span| span.first <= span.last).map(|span| {
        let (along, across) = ((span.first, span.last - span.first + stroke), (span.line, stroke));
        let ((x, width), (y, height)) = if span.is_upright { (across, along) } else { (along, across) };
        let (width, height) = (width.min(canvas.width_px - x), height.min(canvas.height_px - y));
        Rect { x, y, width, height, color: colors[usize::from(span.tone)] }
    }));
}
