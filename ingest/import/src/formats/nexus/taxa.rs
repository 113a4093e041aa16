//! The taxa of a Nexus file, which trees may call by their number.

use super::words::{Word, Words};
use crate::Result;
use concertina_sort::{Lookup, LookupBuilder, MemoryBudget};

/// The name of each taxon, with the comments that followed it.
pub(super) struct Taxa(Lookup);

pub(super) struct TaxaBuilder(LookupBuilder);

impl TaxaBuilder {
    pub fn new(budget: &MemoryBudget) -> Self {
        Self(LookupBuilder::new(budget))
    }

    pub fn push(&mut self, name: &str, comments: &str) -> Result<()> {
        Ok(self.0.push(name.as_bytes(), comments.as_bytes())?)
    }

    pub fn finish(self) -> Result<Taxa> {
        Ok(Taxa(self.0.finish()?))
    }
}

impl Taxa {
    /// Reads the names after the word `TAXLABELS`.
    pub fn read(words: &mut Words, budget: &MemoryBudget) -> Result<Self> {
        let mut taxa = TaxaBuilder::new(budget);
        while let Some(word) = words.in_command()? {
            words.comments.clear();
            if let Word::Text(name) = word {
                words.skip()?;
                taxa.push(&name, &words.comments)?;
            }
        }
        taxa.finish()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the name and the comments of the taxon that has this name, or else this number.
    pub fn find(&self, word: &[u8]) -> Option<(&[u8], &[u8])> {
        let by_number = || {
            let number = str::from_utf8(word)
                .ok()
                .filter(|text| !text.starts_with(['0', '+']))?
                .parse::<usize>()
                .ok()?;
            (number <= self.0.len()).then(|| number - 1)
        };
        self.0.numbers(word).next().or_else(by_number).map(|index| self.0.pair(index))
    }

    /// Returns the comments of the taxon with this name. `row` tells apart taxa that share a name, if it is one of
    /// them.
    pub fn comments_of(&self, name: &str, row: usize) -> &[u8] {
        let (row_name, comments) = self.0.pair(row);
        if row_name == name.as_bytes() { comments } else { self.0.get(name.as_bytes()).unwrap_or_default() }
    }
}
