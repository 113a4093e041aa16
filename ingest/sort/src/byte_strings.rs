//! Byte strings that are written in order, and then read by number.

use concertina_store::{Array, ArrayBuilder, Result};

use crate::MemoryBudget;

/// Collects the strings of a [`ByteStrings`].
pub struct ByteStringsBuilder {
    bytes: ArrayBuilder<u8>,
    ends: ArrayBuilder<u64>,
}

impl ByteStringsBuilder {
    /// Starts an empty list.
    pub fn new(budget: &MemoryBudget) -> Self {
        Self { bytes: budget.array(), ends: budget.array() }
    }

    /// Adds the concatenation of these parts as one string.
    pub fn push(&mut self, parts: &[&[u8]]) -> Result<()> {
        parts.iter().try_for_each(|part| self.bytes.extend(part))?;
        self.ends.push(self.bytes.pushed() as u64)
    }

    /// Returns the number of strings.
    pub fn len(&self) -> usize {
        self.ends.pushed()
    }

    /// Returns whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Ends the writing, and makes the strings readable.
    pub fn finish(self) -> Result<ByteStrings> {
        Ok(ByteStrings { bytes: self.bytes.finish()?, ends: self.ends.finish()? })
    }
}

/// A list of byte strings, which lies in working files if it is large.
pub struct ByteStrings {
    bytes: Array<u8>,
    ends: Array<u64>,
}

impl ByteStrings {
    /// Returns the number of strings.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Returns whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the string with this number, which is empty beyond the last.
    pub fn get(&self, index: usize) -> &[u8] {
        let Some(&end) = self.ends.get(index) else { return &[] };
        &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before]) as usize..end as usize]
    }
}
