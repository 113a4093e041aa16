//! Finds a field's commonest values or its usual extent, in a heap that does not grow with the values.

use super::HashMap;

const CANDIDATES: usize = 4096;
/// A longer value is not a category that a legend could show.
const LONGEST_CATEGORY: usize = 400;
const SAMPLE: usize = 2048;

/// Counts values exactly while there are few, and then as the Misra-Gries sketch does.
#[derive(Default)]
pub(super) struct CommonValues(HashMap<String, u32>);

impl CommonValues {
    pub fn see(&mut self, text: &str) {
        if let Some(count) = self.0.get_mut(text) {
            *count += 1;
        } else if self.0.len() == CANDIDATES {
            self.0.values_mut().for_each(|count| *count -= 1);
            self.0.retain(|_, count| *count > 0);
        } else if text.len() <= LONGEST_CATEGORY {
            self.0.insert(text.to_owned(), 1);
        }
    }

    /// Returns the number of distinct values, for as long as the counts are exact.
    pub fn distinct(&self) -> usize {
        self.0.len()
    }

    /// Returns at most so many values, the commonest first and equally common ones in the order of their bytes.
    pub fn finish(self, most: usize) -> Vec<String> {
        let mut common: Vec<_> = self.0.into_iter().collect();
        common.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        common.into_iter().take(most).map(|(text, _)| text).collect()
    }
}

/// A place on a scale, with the text that a legend shows for it.
#[derive(Clone)]
pub(super) struct Landmark {
    pub position: f64,
    pub text: String,
}

/// Keeps the extremes of some numbers, and an even sample of them.
#[derive(Default)]
pub(super) struct Spread {
    /// It holds every 2^`thinned`th value.
    sample: Vec<Landmark>,
    thinned: u32,
    count: u64,
    extremes: Option<[Landmark; 2]>,
}

impl Spread {
    #[inline]
    pub fn see(&mut self, position: f64, text: impl Fn() -> String) {
        let landmark = || Landmark { position, text: text() };
        match self.extremes.get_or_insert_with(|| [landmark(), landmark()]) {
            [least, _] if position < least.position => *least = landmark(),
            [_, most] if position > most.position => *most = landmark(),
            _ => {}
        }
        if self.count.trailing_zeros() >= self.thinned {
            self.sample.push(landmark());
        }
        if self.sample.len() == 2 * SAMPLE {
            self.sample = self.sample.drain(..).step_by(2).collect();
            self.thinned += 1;
        }
        self.count += 1;
    }

    /// Returns the ends of a scale, or `None` if there were no values.
    ///
    /// An end stops at the last percentile if what lies beyond that would take half the scale or more.
    pub fn finish(mut self) -> Option<[Landmark; 2]> {
        let [least, most] = self.extremes?;
        self.sample.sort_by(|a, b| a.position.total_cmp(&b.position));
        let beyond = self.sample.len() / 100;
        let low = &self.sample[beyond];
        let high = &self.sample[self.sample.len() - 1 - beyond];
        let width = high.position - low.position;
        let is_clipped = |tail: f64| width > 0.0 && tail >= width;
        Some([
            if is_clipped(low.position - least.position) { low.clone() } else { least },
            if is_clipped(most.position - high.position) { high.clone() } else { most },
        ])
    }
}
