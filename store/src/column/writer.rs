//! Appends items to a new column with plain writes, so that a full disk is an error and not a signal.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Seek, Write};
use std::marker::PhantomData;

use twox_hash::XxHash3_64;
use zerocopy::{Immutable, IntoBytes};

use super::{HEADER_BYTES, Header, Seal};
use crate::error::AtPath;
use crate::{Result, Staging};

const BUFFER_BYTES: usize = 256 << 10;
/// After each so many bytes the disk is asked to catch up, so that little is left to wait for at the end.
const SYNC_BYTES: u64 = 16 << 20;

pub struct ColumnWriter<'a, T> {
    staging: &'a Staging,
    name: String,
    /// Created with the first items.
    file: Option<File>,
    buffer: Vec<u8>,
    flushed_bytes: u64,
    hasher: XxHash3_64,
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
            items: PhantomData,
        }
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<()> {
        self.extend(std::slice::from_ref(&item))
    }

    #[inline]
    pub(crate) fn extend(&mut self, items: &[T]) -> Result<()> {
        self.buffer.extend_from_slice(items.as_bytes());
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.flushed_bytes + self.buffer.len() as u64
    }

    #[inline(never)]
    fn flush(&mut self) -> Result<()> {
        let path = self.staging.path().join(&self.name);
        let file = match &mut self.file {
            Some(file) => file,
            none => {
                let file = none.insert(File::create_new(&path).at(&path)?);
                file.write_all(&[0; HEADER_BYTES]).at(&path)?;
                file
            }
        };
        file.write_all(&self.buffer).at(&path)?;
        self.hasher.write(&self.buffer);
        if self.flushed_bytes % SYNC_BYTES + self.buffer.len() as u64 >= SYNC_BYTES {
            self.staging.sync_early(file);
        }
        self.flushed_bytes += self.buffer.len() as u64;
        self.buffer.clear();
        Ok(())
    }

    /// Stamps the column and hands it to the staging folder, which syncs it before it is published.
    pub fn finish(mut self) -> Result<()> {
        if !self.buffer.is_empty() {
            self.flush()?;
        }
        let Some(mut file) = self.file else { return Ok(()) };
        let seal = Seal { bytes: self.flushed_bytes, checksum: self.hasher.finish() };
        stamp::<T>(&mut file, seal).at(&self.staging.path().join(&self.name))?;
        self.staging.seal(self.name, seal, file);
        Ok(())
    }
}

fn stamp<T>(file: &mut File, seal: Seal) -> io::Result<()> {
    file.rewind()?;
    file.write_all(Header::new(size_of::<T>(), seal).as_bytes())?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}
