//! The taxa of a Nexus file, which trees and matrices may call by their number, in any case, and with `_` for a space.

use std::borrow::Cow;

use super::words::{Word, Words};
use crate::Result;
use concertina_sort::{Lookup, LookupBuilder, MemoryBudget};

/// Names in their order, each with a text: for a taxon, the comments that followed it.
///
/// A key is the name as Nexus compares it. Its value is the name as it is written, a NUL and the text.
pub(super) struct Names(Lookup);

pub(super) struct NamesBuilder(LookupBuilder);

/// A name as it is written, and its text.
pub(super) type Entry<'a> = (&'a [u8], &'a [u8]);

pub(super) fn folded(name: &[u8]) -> Cow<'_, [u8]> {
    let fold = |byte: &u8| if *byte == b'_' { b' ' } else { byte.to_ascii_lowercase() };
    if name.iter().all(|byte| fold(byte) == *byte) { name.into() } else { name.iter().map(fold).collect() }
}

impl NamesBuilder {
    pub fn new(budget: &MemoryBudget) -> Self {
        Self(LookupBuilder::new(budget))
    }

    pub fn push(&mut self, name: &str, text: &str) -> Result<()> {
        Ok(self.0.push(&folded(name.as_bytes()), [name, "\0", text].concat().as_bytes())?)
    }

    pub fn finish(self) -> Result<Names> {
        Ok(Names(self.0.finish()?))
    }
}

impl Names {
    /// Reads the names after the word `TAXLABELS`.
    pub fn read(words: &mut Words, budget: &MemoryBudget) -> Result<Self> {
        let mut taxa = NamesBuilder::new(budget);
        while let Some(word) = words.in_command()? {
            words.comments.clear();
            if let Word::Text(name) = word {
                words.skip()?;
                taxa.push(&name, &words.comments)?;
            }
        }
        taxa.finish()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the entry at this place, counted from 0. It is empty beyond the last.
    pub fn entry(&self, index: usize) -> Entry<'_> {
        let value = self.0.pair(index).1;
        memchr::memchr(0, value).map(|end| (&value[..end], &value[end + 1..])).unwrap_or_default()
    }

    /// Returns the entry with this name, or else the only one that Nexus takes for the same.
    pub fn named(&self, name: &[u8]) -> Option<Entry<'_>> {
        const MOST_SPELLINGS: usize = 64;
        let key = folded(name);
        let mut found = None;
        for (count, index) in self.0.numbers(&key).take(MOST_SPELLINGS).enumerate() {
            let entry = self.entry(index);
            if entry.0 == name {
                return Some(entry);
            }
            found = (count == 0).then_some(entry);
        }
        found
    }

    /// Returns the entry that has this name, or else this number.
    pub fn find(&self, word: &[u8]) -> Option<Entry<'_>> {
        self.named(word).or_else(|| {
            let digits = str::from_utf8(word).ok().filter(|text| !text.starts_with(['0', '+']))?;
            digits
                .parse::<usize>()
                .ok()
                .filter(|&number| number <= self.len())
                .map(|number| self.entry(number - 1))
        })
    }

    /// Returns the comments of the taxon with this name. `row` tells apart taxa that share a name, if it is one of
    /// them.
    pub fn comments_of(&self, name: &str, row: usize) -> &[u8] {
        let own = Some(self.entry(row)).filter(|(row_name, _)| *row_name == name.as_bytes());
        own.or_else(|| self.named(name.as_bytes())).unwrap_or_default().1
    }
}
