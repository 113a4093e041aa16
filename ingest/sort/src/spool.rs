//! Bytes that are written once and then read once, in order. A long spool is a chain of files, so that its disk space
//! comes back while it is being read.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Seek, Write};

use concertina_store::Result;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::MemoryBudget;

/// A file takes so many buffers, or half as much as those before it if that is more. That keeps the files few.
const LEAST_FILE_BUFFERS: u64 = 2048;

/// Takes bytes that will be read once, in the order in which they were written.
pub struct Spool {
    budget: MemoryBudget,
    buffer: Vec<u8>,
    /// The working files, of which the first is created when the buffer first fills.
    files: VecDeque<File>,
    written: u64,
    /// The value of `written` at which the last file is full.
    file_end: u64,
}

impl Spool {
    /// Starts an empty spool, which has no file until its buffer fills.
    pub fn new(budget: &MemoryBudget) -> Self {
        Self { budget: budget.clone(), buffer: Vec::new(), files: VecDeque::new(), written: 0, file_end: 0 }
    }

    /// Writes the bytes of a value, which [`SpoolReader::get`] reads back.
    #[inline]
    pub fn put<T: IntoBytes + Immutable + ?Sized>(&mut self, value: &T) -> Result<()> {
        let bytes = value.as_bytes();
        if self.buffer.len() + bytes.len() > self.budget.buffer_bytes {
            self.flush().map_err(|cause| self.budget.scratch.error(cause))?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Writes bytes that `SpoolReader::next_record` gives back whole.
    #[inline]
    pub fn put_record(&mut self, record: &[u8]) -> Result<()> {
        self.put(&(record.len() as u32))?;
        self.put(record)
    }

    /// Moves the items out, for `SpoolReader::get_items`.
    pub fn put_items<T: IntoBytes + Immutable>(&mut self, items: &mut Vec<T>) -> Result<()> {
        self.put_record(items.as_bytes()).map(|()| items.clear())
    }

    #[inline(never)]
    fn flush(&mut self) -> io::Result<()> {
        let file = match self.files.back_mut().filter(|_| self.written < self.file_end) {
            Some(file) => file,
            None => {
                let least = LEAST_FILE_BUFFERS * self.budget.buffer_bytes as u64;
                self.file_end = self.written + least.max(self.written / 2);
                self.files.push_back_mut(self.budget.scratch.file()?)
            }
        };
        file.write_all(&self.buffer)?;
        self.written += self.buffer.len() as u64;
        self.buffer.clear();
        Ok(())
    }

    /// Ends the writing, and returns the reader. A spool that has spilled holds no buffer until it is read.
    pub fn finish(mut self) -> Result<SpoolReader> {
        if !self.files.is_empty() {
            let rewound = self.flush().and_then(|()| self.files.iter_mut().try_for_each(Seek::rewind));
            rewound.map_err(|cause| self.budget.scratch.error(cause))?;
            self.buffer = Vec::new();
        }
        Ok(SpoolReader { budget: self.budget, buffer: self.buffer, taken: 0, at: 0, files: self.files })
    }
}

/// Reads a finished [`Spool`] from its start.
pub struct SpoolReader {
    budget: MemoryBudget,
    buffer: Vec<u8>,
    /// `buffer[taken..at]` is what was taken last.
    taken: usize,
    at: usize,
    files: VecDeque<File>,
}

impl SpoolReader {
    /// Returns whether everything has been read.
    #[inline]
    pub fn is_empty(&mut self) -> Result<bool> {
        if self.at == self.buffer.len() {
            self.refill(1)?;
        }
        Ok(self.at == self.buffer.len())
    }

    #[inline]
    fn take(&mut self, count: usize) -> Result<&[u8]> {
        if self.buffer.len() - self.at < count {
            self.refill(count)?;
            if self.buffer.len() < count {
                return Err(self.budget.cut_short());
            }
        }
        self.taken = self.at;
        self.at += count;
        Ok(self.last_taken())
    }

    /// Returns the bytes that were read last.
    #[inline]
    pub fn last_taken(&self) -> &[u8] {
        &self.buffer[self.taken..self.at]
    }

    /// Reads a value that [`Spool::put`] has written.
    #[inline]
    pub fn get<T: FromBytes>(&mut self) -> Result<T> {
        T::read_from_bytes(self.take(size_of::<T>())?).ok().ok_or_else(|| self.budget.cut_short())
    }

    /// Reads a record that [`Spool::put_record`] has written, or `None` at the end.
    #[inline]
    pub fn next_record(&mut self) -> Result<Option<&[u8]>> {
        if self.is_empty()? {
            return Ok(None);
        }
        let count = self.get::<u32>()?;
        self.take(count as usize).map(Some)
    }

    /// Replaces `items` with those that [`Spool::put_items`] has written.
    pub fn get_items<T: FromBytes + IntoBytes + Clone>(&mut self, items: &mut Vec<T>) -> Result<()> {
        let bytes = self.get::<u32>()? as usize;
        items.resize(bytes / size_of::<T>(), T::new_zeroed());
        items.as_mut_bytes().copy_from_slice(self.take(bytes - bytes % size_of::<T>())?);
        Ok(())
    }

    #[inline(never)]
    fn refill(&mut self, count: usize) -> Result<()> {
        self.buffer.drain(..self.at);
        self.taken = 0;
        self.at = 0;
        while let Some(file) = self.files.front_mut() {
            let wanted = count.max(self.budget.buffer_bytes) - self.buffer.len();
            self.buffer.reserve_exact(wanted);
            let read = file.take(wanted as u64).read_to_end(&mut self.buffer);
            if read.map_err(|cause| self.budget.scratch.error(cause))? == wanted {
                break;
            }
            self.files.pop_front();
        }
        Ok(())
    }
}
