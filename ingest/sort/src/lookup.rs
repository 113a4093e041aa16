//! Pairs of a key and a value that are written first, and then found by key or by their number in the order of coming.

use concertina_store::{Array, Result};
use twox_hash::XxHash3_64;

use crate::{ByteStrings, ByteStringsBuilder, MemoryBudget, Sorter};

/// Collects the pairs of a [`Lookup`].
pub struct LookupBuilder {
    budget: MemoryBudget,
    /// Each string is a key's length, the key and the value.
    pairs: ByteStringsBuilder,
    hashes: Sorter,
}

impl LookupBuilder {
    /// Starts without any pairs.
    pub fn new(budget: &MemoryBudget) -> Self {
        Self { budget: budget.clone(), pairs: ByteStringsBuilder::new(budget), hashes: Sorter::new(budget) }
    }

    /// Adds a pair. A key may come more than once.
    pub fn push(&mut self, key: &[u8], value: &[u8]) -> Result<()> {
        self.hashes
            .push_parts(&[&XxHash3_64::oneshot(key).to_be_bytes(), &(self.len() as u64).to_be_bytes()])?;
        self.pairs.push(&[&(key.len() as u32).to_le_bytes(), key, value])
    }

    /// Returns the number of pairs.
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Returns whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Ends the writing, and indexes the pairs by key.
    pub fn finish(self) -> Result<Lookup> {
        let mut sorted = self.hashes.finish()?;
        let mut index = self.budget.array();
        while let Some(&[hash, number]) = sorted.peek().map(|record| record.as_chunks().0) {
            index.push([hash, number].map(u64::from_be_bytes))?;
            sorted.advance()?;
        }
        Ok(Lookup { pairs: self.pairs.finish()?, index: index.finish()? })
    }
}

/// A map from byte strings to byte strings, which lies in working files if it is large.
pub struct Lookup {
    pairs: ByteStrings,
    /// Each key's hash with the number of its pair, sorted.
    index: Array<[u64; 2]>,
}

impl Lookup {
    /// Returns the number of pairs.
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Returns whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the key and the value that were added as this number.
    pub fn pair(&self, number: usize) -> (&[u8], &[u8]) {
        let parts = self.pairs.get(number).split_first_chunk();
        parts.map(|(&bytes, rest)| rest.split_at(u32::from_le_bytes(bytes) as usize)).unwrap_or_default()
    }

    /// Returns the cursor from which [`Self::next`] finds this key.
    pub fn seek(&self, key: &[u8]) -> usize {
        let hash = XxHash3_64::oneshot(key);
        // Hashes are spread evenly, so the place is near a guess, and few pages are touched.
        let guess = ((u128::from(hash) * self.len() as u128) >> 64) as usize;
        let mut reach = 16;
        loop {
            let low = guess.saturating_sub(reach);
            let high = self.len().min(guess + reach);
            if (low == 0 || self.index[low - 1][0] < hash)
                && self.index.get(high).is_none_or(|next| next[0] >= hash)
            {
                return low + self.index[low..high].partition_point(|entry| entry[0] < hash);
            }
            reach *= 4;
        }
    }

    /// Returns the number of the next pair with this key.
    pub fn next(&self, key: &[u8], cursor: &mut usize) -> Option<usize> {
        let hash = XxHash3_64::oneshot(key);
        while let Some(&[_, number]) = self.index.get(*cursor).filter(|entry| entry[0] == hash) {
            *cursor += 1;
            if self.pair(number as usize).0 == key {
                return Some(number as usize);
            }
        }
        None
    }

    /// Returns the numbers of the pairs with this key, in the order in which they were added.
    pub fn numbers<'a>(&'a self, key: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
        let mut cursor = self.seek(key);
        std::iter::from_fn(move || self.next(key, &mut cursor))
    }

    /// Returns the first value that was added for this key.
    pub fn get(&self, key: &[u8]) -> Option<&[u8]> {
        self.numbers(key).next().map(|number| self.pair(number).1)
    }
}
