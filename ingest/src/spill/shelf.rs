//! Byte strings that are written in order, and then read by number.

use concertina_store::{Array, ArrayBuilder, Result};

use super::Room;

pub(crate) struct ShelfBuilder {
    bytes: ArrayBuilder<u8>,
    ends: ArrayBuilder<u64>,
}

impl ShelfBuilder {
    pub fn new(room: &Room) -> Self {
        Self { bytes: room.array(), ends: room.array() }
    }

    /// Adds the string that these make, end to end.
    pub fn push(&mut self, parts: &[&[u8]]) -> Result<()> {
        parts.iter().try_for_each(|part| self.bytes.extend(part))?;
        self.ends.push(self.bytes.pushed() as u64)
    }

    pub fn len(&self) -> usize {
        self.ends.pushed()
    }

    pub fn finish(self) -> Result<Shelf> {
        Ok(Shelf { bytes: self.bytes.finish()?, ends: self.ends.finish()? })
    }
}

pub(crate) struct Shelf {
    bytes: Array<u8>,
    ends: Array<u64>,
}

impl Shelf {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Empty beyond the last.
    pub fn get(&self, index: usize) -> &[u8] {
        let Some(&end) = self.ends.get(index) else { return &[] };
        &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before]) as usize..end as usize]
    }
}
