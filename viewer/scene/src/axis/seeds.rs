//! The order of drawing: what touches the focus first, and the rest from coarse to fine.
//!
//! If a frame runs out of time, what the user is looking at is exact and the rest is roughly right.

use std::collections::VecDeque;
use std::ops::Range;

use super::Axis;

pub(crate) struct Seeds<T> {
    focus: Vec<Range<f64>>,
    queue: VecDeque<T>,
}

impl<T> Seeds<T> {
    /// Creates an empty queue. Its focus is the most magnified zone, the held areas, and `more`.
    pub fn new(axis: &Axis, more: impl IntoIterator<Item = Range<u64>>) -> Self {
        let peak = (!axis.is_uniform()).then(|| axis.peak().0);
        let focus = peak.into_iter().chain(axis.held().iter().cloned()).chain(more).take(16);
        Self {
            focus: focus.map(|cells| cells.start as f64..cells.end as f64).collect(),
            queue: VecDeque::new(),
        }
    }

    #[inline]
    pub fn push(&mut self, item: T, cells: Range<f64>) {
        if self.focus.iter().any(|focus| focus.start <= cells.end && cells.start <= focus.end) {
            self.queue.push_front(item);
        } else {
            self.queue.push_back(item);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.queue.pop_front()
    }
}
