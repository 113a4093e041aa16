//! Things that a report counts, and of which it shows a few.

use crate::Warning;
use crate::error::shortened;

/// A count of occurrences, with the first few of them as examples.
#[derive(Debug)]
pub struct Cases {
    /// The number of occurrences.
    pub count: u64,
    /// The first few of them.
    pub examples: Vec<String>,
    most_examples: usize,
}

impl Default for Cases {
    fn default() -> Self {
        Self::with_examples(Self::EXAMPLES)
    }
}

impl Cases {
    pub(crate) const EXAMPLES: usize = 5;

    /// Starts a count that keeps at most so many examples.
    pub fn with_examples(most_examples: usize) -> Self {
        Self { count: 0, examples: Vec::new(), most_examples }
    }

    /// Counts so many more occurrences, and keeps a shortened example if there is room for one.
    pub fn add(&mut self, count: u64, example: impl FnOnce() -> String) {
        self.count += count;
        if count > 0 && self.wants_example() {
            self.examples.push(shortened(&example()));
        }
    }

    /// Counts one, and does not cut its example short.
    pub fn add_whole(&mut self, example: impl FnOnce() -> String) {
        self.count += 1;
        self.examples.extend(self.wants_example().then(example));
    }

    pub(crate) fn warning(self, make: impl FnOnce(u64, Vec<String>) -> Warning) -> Option<Warning> {
        (self.count > 0).then(|| make(self.count, self.examples))
    }

    /// Returns whether another example would be kept.
    pub fn wants_example(&self) -> bool {
        self.examples.len() < self.most_examples
    }
}

pub(crate) fn listed(texts: &[String]) -> String {
    let quoted: Vec<_> = texts.iter().map(|text| format!("{text:?}")).collect();
    if quoted.is_empty() { "nothing".to_owned() } else { quoted.join(", ") }
}

/// Writes a count and its examples as one line of a report, such as `what: 7 ("a", "b", …)`.
pub fn cases(what: &str, count: u64, examples: &[String]) -> String {
    format!(
        "{what}: {count} ({}{})",
        listed(examples),
        if count > examples.len() as u64 { ", …" } else { "" }
    )
}
