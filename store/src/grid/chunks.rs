//! Numbered pieces of bytes, each compressed by itself. A piece of zeros takes no room.

use crate::array::{Items, working_file_changed};
use crate::column::Folder;
use crate::{ArrayBuilder, ColumnWriter, Error, Result, Scratch, Staging};

/// No sound chunk unpacks to more bytes than this.
const MOST_BYTES: usize = 4 << 20;

/// A compressed chunk.
#[derive(Clone, Default)]
pub struct Packed(Vec<u8>);

impl Packed {
    /// Compresses a chunk. One that is all zeros becomes empty.
    pub fn of(bytes: &[u8]) -> Self {
        let is_zero = bytes.chunks(256).all(|part| part.iter().fold(0, |all, byte| all | byte) == 0);
        Self(if is_zero { Vec::new() } else { lz4_flex::compress_prepend_size(bytes) })
    }
}

/// A numbered list of compressed chunks, in the store or in working files.
pub struct Chunks {
    bytes: Items<u8>,
    ends: Items<u64>,
}

impl Chunks {
    pub(super) fn empty() -> Self {
        Self { bytes: Items::Working(Vec::new().into()), ends: Items::Working(Vec::new().into()) }
    }

    pub(super) fn open(folder: &Folder, name: &str) -> Result<Self> {
        let ends = Items::Stored(folder.column(&format!("{name}.ends"))?);
        Ok(Self { bytes: Items::Stored(folder.column(name)?), ends })
    }

    pub(super) fn save(&self, staging: &Staging, name: &str) -> Result<()> {
        self.save_in(0..self.ends.len(), staging, name)
    }

    /// Saves the chunks in the given order.
    pub(super) fn save_in(
        &self,
        order: impl Iterator<Item = usize>,
        staging: &Staging,
        name: &str,
    ) -> Result<()> {
        let mut bytes = ColumnWriter::new(staging, name);
        let mut ends = ColumnWriter::new(staging, &format!("{name}.ends"));
        for index in order {
            bytes.extend(self.packed(index)?)?;
            ends.push(bytes.bytes())?;
        }
        bytes.finish().and(ends.finish())
    }

    pub(super) fn verify(&self) -> Result<()> {
        self.bytes.verify().and(self.ends.verify())
    }

    #[cold]
    pub(super) fn damaged(&self) -> Error {
        match (&self.bytes, &self.ends) {
            (Items::Stored(column), _) => column.damaged("a block of cells cannot be unpacked"),
            _ => working_file_changed(),
        }
    }

    fn packed(&self, index: usize) -> Result<&[u8]> {
        let ends = self.ends.slice(index.saturating_sub(1)..index + 1)?;
        let start = if index == 0 { 0 } else { ends[0] };
        self.bytes.slice(start as usize..ends[ends.len() - 1] as usize)
    }

    /// Unpacks a chunk into `out`. For a chunk of zeros it returns false, and leaves `out` alone.
    pub fn unpack(&self, index: usize, out: &mut Vec<u8>) -> Result<bool> {
        let packed = self.packed(index)?;
        if packed.is_empty() {
            return Ok(false);
        }
        let (size, rest) = packed.split_first_chunk().ok_or_else(|| self.damaged())?;
        out.resize((u32::from_le_bytes(*size) as usize).min(MOST_BYTES), 0);
        let is_whole = lz4_flex::decompress_into(rest, out).is_ok_and(|written| written == out.len());
        if is_whole { Ok(true) } else { Err(self.damaged()) }
    }

    /// Unpacks a chunk whose size is known, and takes any other size for damage.
    pub(super) fn unpack_exactly(&self, index: usize, size: usize, out: &mut Vec<u8>) -> Result<bool> {
        let has_any = self.unpack(index, out)?;
        if has_any && out.len() != size { Err(self.damaged()) } else { Ok(has_any) }
    }
}

/// Collects the chunks of a [`Chunks`].
pub struct ChunksBuilder {
    bytes: ArrayBuilder<u8>,
    ends: ArrayBuilder<u64>,
}

impl ChunksBuilder {
    /// Starts an empty list.
    pub fn new(scratch: &Scratch) -> Self {
        Self { bytes: ArrayBuilder::new(scratch, 1 << 20), ends: ArrayBuilder::new(scratch, 1 << 18) }
    }

    /// Appends one chunk.
    pub fn push(&mut self, Packed(bytes): &Packed) -> Result<()> {
        self.push_bytes(bytes)
    }

    fn push_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.bytes.extend(bytes)?;
        self.ends.push(self.bytes.pushed() as u64)
    }

    /// Appends all the chunks of another list.
    pub fn append(&mut self, more: &Chunks) -> Result<()> {
        (0..more.ends.len()).try_for_each(|index| self.push_bytes(more.packed(index)?))
    }

    /// Ends the writing, and makes the chunks readable.
    pub fn finish(self) -> Result<Chunks> {
        Ok(Chunks { bytes: Items::Working(self.bytes.finish()?), ends: Items::Working(self.ends.finish()?) })
    }
}
