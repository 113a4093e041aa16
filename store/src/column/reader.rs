//! Maps a column after checking its header and length, and checks each block when it is first read.

use std::fs::File;
use std::hash::Hasher;
use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use twox_hash::XxHash3_64;
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes};

use super::blocks::{
    BLOCK_BYTES, BlockSum, CheckedBlocks, block_count, block_of, block_range, block_sum, split_blocks,
};
use super::late_sums::LateSums;
use super::{ColumnEntries, ColumnEntry, HEADER_BYTES, Header};
use crate::error::AtPath;
use crate::mapping::Mapping;
use crate::{Access, Error, Result};

const WRONG_CHECKSUM: &str = "its checksum does not match";
const OUT_OF_RANGE: &str = "a reference points past its end";

/// A folder of finished columns.
pub(crate) struct Folder<'a> {
    pub path: PathBuf,
    pub entries: &'a ColumnEntries,
    pub access: Access,
    /// This is true while the process that wrote the columns is reading them back, and then no block is checked.
    pub is_fresh: bool,
    /// This is true if nothing may be written beside the columns.
    pub is_rescue: bool,
}

/// A mapped column of items.
pub(crate) struct Column<T> {
    path: PathBuf,
    /// This is `None` for a column without items.
    mapping: Option<Mapping<T>>,
    checksum: u64,
    checked: CheckedBlocks,
    /// Only a column of format 1 has this.
    late_sums: Option<Box<LateSums>>,
}

/// Checks the length and the header, and leaves the file at its first item.
fn open(path: &Path, entry: &ColumnEntry, item_bytes: Option<usize>) -> Result<File> {
    let mut file = match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err(Error::damaged(path, "it is missing"));
        }
        opened => opened.at(path)?,
    };
    if file.metadata().at(path)?.len() != entry.file_bytes() {
        return Err(Error::damaged(path, "its length has changed"));
    }
    let mut header = Header::new_zeroed();
    file.read_exact(header.as_mut_bytes()).at(path)?;
    if header != Header::new(item_bytes.unwrap_or(header.item_bytes as usize), entry) {
        return Err(Error::damaged(path, "its header has changed"));
    }
    Ok(file)
}

/// Compares a column of any items with all its checksums. It is read and not mapped, so that a failing disk gives an error.
pub(crate) fn verify_file(path: &Path, entry: &ColumnEntry, on_read: &mut dyn FnMut(u64)) -> Result<()> {
    const BLOCKS_AT_ONCE: usize = 64;
    let mut file = open(path, entry, None)?;
    let mut buffer = vec![0; BLOCKS_AT_ONCE * BLOCK_BYTES];
    let mut items = XxHash3_64::new();
    let mut computed_sums = XxHash3_64::new();
    let mut stored_sums = XxHash3_64::new();
    let mut offset = 0;
    while offset < entry.bytes {
        let most = buffer.len() - if offset == 0 { HEADER_BYTES } else { 0 };
        let part = &mut buffer[..(entry.bytes - offset).min(most as u64) as usize];
        file.read_exact(part).at(path)?;
        items.write(part);
        if entry.blocks() > 0 {
            split_blocks(part, offset).for_each(|block| computed_sums.write(&block_sum(block)));
        }
        offset += part.len() as u64;
        on_read(part.len() as u64);
    }
    while let count @ 1.. = file.read(&mut buffer).at(path)? {
        stored_sums.write(&buffer[..count]);
    }
    let is_sound = items.finish() == entry.checksum && computed_sums.finish() == stored_sums.finish();
    if is_sound { Ok(()) } else { Err(Error::damaged(path, WRONG_CHECKSUM)) }
}

impl Folder<'_> {
    pub fn path_of(&self, name: &str) -> PathBuf {
        match self.entries.get(name).and_then(|entry| entry.folder.as_ref()) {
            Some(other) => self.path.with_file_name(other).join(name),
            None => self.path.join(name),
        }
    }

    pub fn column<T: FromBytes + Immutable>(&self, name: &str) -> Result<Column<T>> {
        let path = self.path_of(name);
        let Some(entry) = self.entries.get(name) else {
            return Ok(Column {
                path,
                mapping: None,
                checksum: 0,
                checked: CheckedBlocks::default(),
                late_sums: None,
            });
        };
        let file = open(&path, entry, Some(size_of::<T>()))?;
        let mapping =
            Mapping::new(&file, HEADER_BYTES..HEADER_BYTES + entry.bytes as usize, self.access).at(&path)?;
        let checked = CheckedBlocks::new(if self.is_fresh { 0 } else { block_count(entry.bytes) });
        let late_sums = (entry.blocks() == 0).then(|| LateSums::new(!self.is_rescue).into());
        Ok(Column { path, mapping: Some(mapping), checksum: entry.checksum, checked, late_sums })
    }
}

impl<T: FromBytes + Immutable> Column<T> {
    /// Returns all items without checking any block.
    #[inline]
    fn unchecked(&self) -> &[T] {
        self.mapping.as_ref().map_or(&[], Mapping::items)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.unchecked().len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Result<&T> {
        let item = self.unchecked().get(index).ok_or_else(|| self.damaged(OUT_OF_RANGE))?;
        let start = index * size_of::<T>();
        self.check_block(block_of(start))?;
        // An item whose size divides that of the header never lies in two blocks.
        if !HEADER_BYTES.is_multiple_of(size_of::<T>()) {
            self.check_block(block_of(start + size_of::<T>() - 1))?;
        }
        Ok(item)
    }

    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Result<&[T]> {
        let items = self.unchecked().get(range.clone()).ok_or_else(|| self.damaged(OUT_OF_RANGE))?;
        if !items.is_empty() {
            for block in block_of(range.start * size_of::<T>())..block_of(range.end * size_of::<T>() - 1) + 1
            {
                self.check_block(block)?;
            }
        }
        Ok(items)
    }

    /// Returns all items, after checking every block that has not been checked.
    pub fn all(&self) -> Result<&[T]> {
        self.slice(0..self.len())
    }

    #[inline(always)]
    fn check_block(&self, block: usize) -> Result<()> {
        if self.checked.needs_check(block) && !self.matches_its_sum(block) {
            return Err(self.damaged(WRONG_CHECKSUM));
        }
        Ok(())
    }

    /// Compares a block with its checksum, and remembers a match.
    #[cold]
    #[inline(never)]
    fn matches_its_sum(&self, block: usize) -> bool {
        let Some(mapping) = &self.mapping else { return true };
        let (items, trailer) = mapping.items_and_trailer();
        let stored: Option<&BlockSum> = trailer.as_chunks().0.get(block);
        let is_sound = match &self.late_sums {
            Some(sums) => sums.vouch_for(block, (&self.path, mapping), self.checksum),
            None => stored == Some(&block_sum(&items[block_range(block, items.len())])),
        };
        if is_sound {
            self.checked.insert(block);
        }
        is_sound
    }

    pub fn prefetch(&self, items: Range<usize>) {
        if let Some(mapping) = &self.mapping {
            mapping.prefetch(items);
        }
    }

    #[cold]
    pub fn damaged(&self, cause: &'static str) -> Error {
        Error::damaged(&self.path, cause)
    }

    /// Reads the whole column and compares it with its checksums.
    pub fn verify(&self) -> Result<()>
    where
        T: IntoBytes,
    {
        let Some(mapping) = &self.mapping else { return Ok(()) };
        let step = (1 << 20) / size_of::<T>();
        let mut hasher = XxHash3_64::new();
        mapping.prefetch(0..4 * step);
        for start in (0..self.len()).step_by(step) {
            mapping.prefetch(start + 4 * step..start + 5 * step);
            hasher.write(self.slice(start..self.len().min(start + step))?.as_bytes());
        }
        if hasher.finish() == self.checksum { Ok(()) } else { Err(self.damaged(WRONG_CHECKSUM)) }
    }
}
