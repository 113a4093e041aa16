//! Appends items to a new column with plain writes, so that a full disk is an error and not a signal.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Seek, Write};
use std::marker::PhantomData;

use twox_hash::XxHash3_64;
use zerocopy::{Immutable, IntoBytes};

use super::blocks::{BlockSum, block_of, block_range, block_sum, split_blocks};
use super::{COLUMN_FORMAT, ColumnEntry, HEADER_BYTES, Header};
use crate::error::AtPath;
use crate::{ArrayBuilder, Result, Staging};

const BUFFER_BYTES: usize = 256 << 10;
/// Linux gives a larger aligned write one large folio. In a virtual machine, clearing those took five times as long.
const WRITE_BYTES: usize = 64 << 10;
/// After each so many bytes the disk is asked to catch up, so that little is left to wait for at the end.
const SYNC_BYTES: u64 = 16 << 20;

/// Writes one column into a [`Staging`] folder.
pub struct ColumnWriter<'a, T> {
    staging: &'a Staging,
    name: String,
    /// The file, which is created when the first items are written.
    file: Option<File>,
    buffer: Vec<u8>,
    flushed_bytes: u64,
    hasher: XxHash3_64,
    block_sums: ArrayBuilder<BlockSum>,
    items: PhantomData<T>,
}

impl<'a, T: IntoBytes + Immutable> ColumnWriter<'a, T> {
    pub(crate) fn new(staging: &'a Staging, name: &str) -> Self {
        Self {
            staging,
            name: name.to_owned(),
            file: None,
            buffer: Vec::new(),
            flushed_bytes: 0,
            hasher: XxHash3_64::new(),
            block_sums: ArrayBuilder::new(&staging.scratch(), BUFFER_BYTES),
            items: PhantomData,
        }
    }

    /// Appends one item.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<()> {
        self.extend(std::slice::from_ref(&item))
    }

    #[inline]
    pub(crate) fn extend(&mut self, items: &[T]) -> Result<()> {
        self.buffer.extend_from_slice(items.as_bytes());
        if self.buffer.len() >= BUFFER_BYTES { self.flush_whole_blocks() } else { Ok(()) }
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.flushed_bytes + self.buffer.len() as u64
    }

    /// Writes the buffer, except the start of a block that is not full yet.
    #[inline(never)]
    fn flush_whole_blocks(&mut self) -> Result<()> {
        let end = self.bytes() as usize;
        self.flush(block_range(block_of(end), end).start - self.flushed_bytes as usize)
    }

    fn flush(&mut self, count: usize) -> Result<()> {
        let path = self.staging.path().join(&self.name);
        let file = match &mut self.file {
            Some(file) => file,
            none => {
                let file = none.insert(File::create_new(&path).at(&path)?);
                file.write_all(&[0; HEADER_BYTES]).at(&path)?;
                file
            }
        };
        let bytes = &self.buffer[..count];
        bytes.chunks(WRITE_BYTES).try_for_each(|part| file.write_all(part)).at(&path)?;
        self.hasher.write(bytes);
        split_blocks(bytes, self.flushed_bytes)
            .try_for_each(|block| self.block_sums.push(block_sum(block)))?;
        if self.flushed_bytes % SYNC_BYTES + count as u64 >= SYNC_BYTES {
            self.staging.sync_early(file);
        }
        self.flushed_bytes += count as u64;
        self.buffer.drain(..count);
        Ok(())
    }

    /// Stamps the column and hands it to the staging folder, which syncs it before it is published.
    pub fn finish(mut self) -> Result<()> {
        if !self.buffer.is_empty() {
            self.flush(self.buffer.len())?;
        }
        let Some(mut file) = self.file else { return Ok(()) };
        let checksum = self.hasher.finish();
        let entry = ColumnEntry { bytes: self.flushed_bytes, checksum, format: COLUMN_FORMAT, folder: None };
        stamp::<T>(&mut file, &entry, &self.block_sums.finish()?)
            .at(&self.staging.path().join(&self.name))?;
        self.staging.record(self.name, entry, file);
        Ok(())
    }
}

fn stamp<T>(file: &mut File, entry: &ColumnEntry, block_sums: &[BlockSum]) -> io::Result<()> {
    file.write_all(block_sums.as_bytes())?;
    file.rewind()?;
    file.write_all(Header::new(size_of::<T>(), entry).as_bytes())?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}
