//! Chooses a field's classes from its values, in a heap that does not grow with them.

use std::collections::HashMap;

use concertina_store::{Class, Scale};

const CANDIDATES: usize = 4096;
/// A longer value is not a category that a legend could show.
const LONGEST_CATEGORY: usize = 400;
const SAMPLE: usize = 2048;

#[derive(Default)]
pub(super) struct Survey {
    /// Exact counts while there are few values, and then those of the Misra-Gries sketch.
    candidates: HashMap<String, u32>,
    /// Every 2^`thinned`th value on the scale.
    sample: Vec<(f64, String)>,
    thinned: u32,
    count: u64,
    extremes: Option<[(f64, String); 2]>,
}

pub(super) enum Classifier {
    Categories(HashMap<String, Class>),
    Steps { low: f64, high: f64 },
}

impl Survey {
    pub fn see_category(&mut self, text: &str) {
        if let Some(count) = self.candidates.get_mut(text) {
            *count += 1;
        } else if self.candidates.len() == CANDIDATES {
            self.candidates.values_mut().for_each(|count| *count -= 1);
            self.candidates.retain(|_, count| *count > 0);
        } else if text.len() <= LONGEST_CATEGORY {
            self.candidates.insert(text.to_owned(), 1);
        }
    }

    pub fn see_value(&mut self, value: f64, text: &str) {
        let entry = || (value, text.chars().take(40).collect::<String>());
        match self.extremes.get_or_insert_with(|| [entry(), entry()]) {
            [least, _] if value < least.0 => *least = entry(),
            [_, most] if value > most.0 => *most = entry(),
            _ => {}
        }
        if self.count.trailing_zeros() >= self.thinned {
            self.sample.push(entry());
        }
        if self.sample.len() == 2 * SAMPLE {
            self.sample = self.sample.drain(..).step_by(2).collect();
            self.thinned += 1;
        }
        self.count += 1;
    }

    /// The counts of categories are left at 0.
    pub fn finish(mut self) -> (Scale, Classifier) {
        let Some([least, most]) = self.extremes else {
            let mut common: Vec<_> = self.candidates.into_iter().collect();
            common.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
            let common: Vec<_> =
                common.into_iter().take(Scale::MOST_CATEGORIES).map(|(text, _)| (text, 0)).collect();
            let classes = common.iter().map(|(text, _)| text.clone()).zip(1..).collect();
            return (Scale::Categories { common, others: 0 }, Classifier::Categories(classes));
        };
        // An end is clipped at the last percentile if what lies beyond would take half the scale or more.
        self.sample.sort_by(|a, b| a.0.total_cmp(&b.0));
        let beyond = self.sample.len() / 100;
        let (low, high) = (self.sample[beyond].clone(), self.sample[self.sample.len() - 1 - beyond].clone());
        let is_clipped =
            [low.0 - least.0, most.0 - high.0].map(|tail| high.0 > low.0 && tail >= high.0 - low.0);
        let (low, high) = (if is_clipped[0] { low } else { least }, if is_clipped[1] { high } else { most });
        (
            Scale::Steps { low: low.1, high: high.1, is_clipped },
            Classifier::Steps { low: low.0, high: high.0 },
        )
    }
}

impl Classifier {
    pub fn class(&self, text: &str, value: Option<f64>) -> Option<Class> {
        match self {
            Self::Categories(classes) => {
                Some(classes.get(text).copied().unwrap_or(classes.len() as Class + 1))
            }
            // Halves cannot overflow, and 0/0 gives the first step.
            Self::Steps { low, high } => {
                let along = (value? / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0);
                Some(1 + ((along * f64::from(Scale::STEPS)) as Class).min(Scale::STEPS - 1))
            }
        }
    }
}
