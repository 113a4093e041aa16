//! Things that a report counts, and of which it shows a few.

use crate::Warning;
use crate::error::shortened;

/// A count, and the first few of what was counted.
#[derive(Debug)]
pub struct Cases {
    pub count: u64,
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

    pub fn with_examples(most_examples: usize) -> Self {
        Self { count: 0, examples: Vec::new(), most_examples }
    }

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

    pub fn wants_example(&self) -> bool {
        self.examples.len() < self.most_examples
    }
}

pub(crate) fn listed(texts: &[String]) -> String {
    let quoted: Vec<_> = texts.iter().map(|text| format!("{text:?}")).collect();
    if quoted.is_empty() { "nothing".to_owned() } else { quoted.join(", ") }
}

pub fn cases(what: &str, count: u64, examples: &[String]) -> String {
    format!(
        "{what}: {count} ({}{})",
        listed(examples),
        if count > examples.len() as u64 { ", …" } else { "" }
    )
}
