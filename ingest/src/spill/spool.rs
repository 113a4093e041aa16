//! Bytes that are written once and then read once, in order.

use std::fs::File;
use std::io::{self, Read, Seek, Write};

use concertina_store::Result;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::Room;

pub(crate) struct Spool {
    room: Room,
    buffer: Vec<u8>,
    /// Created when the buffer first fills.
    file: Option<File>,
}

impl Spool {
    pub fn new(room: &Room) -> Self {
        Self { room: room.clone(), buffer: Vec::new(), file: None }
    }

    #[inline]
    pub fn put<T: IntoBytes + Immutable + ?Sized>(&mut self, value: &T) -> Result<()> {
        let bytes = value.as_bytes();
        if self.buffer.len() + bytes.len() > self.room.buffer_bytes {
            self.flush().map_err(|cause| self.room.scratch.error(cause))?;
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

    #[inline(never)]
    fn flush(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(self.room.scratch.file()?),
        };
        file.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }

    /// A spool that has spilled holds no buffer until it is read.
    pub fn finish(mut self) -> Result<SpoolReader> {
        if self.file.is_some() {
            let rewound = self.flush().and_then(|()| self.file.iter_mut().try_for_each(Seek::rewind));
            rewound.map_err(|cause| self.room.scratch.error(cause))?;
            self.buffer = Vec::new();
        }
        Ok(SpoolReader { room: self.room, buffer: self.buffer, taken: 0, at: 0, file: self.file })
    }
}

pub(crate) struct SpoolReader {
    room: Room,
    buffer: Vec<u8>,
    /// `buffer[taken..at]` is what was taken last.
    taken: usize,
    at: usize,
    file: Option<File>,
}

impl SpoolReader {
    #[inline]
    pub fn is_empty(&mut self) -> Result<bool> {
        if self.at == self.buffer.len() {
            self.refill(1)?;
        }
        Ok(self.at == self.buffer.len())
    }

    #[inline]
    pub fn take(&mut self, count: usize) -> Result<&[u8]> {
        if self.buffer.len() - self.at < count {
            self.refill(count)?;
            if self.buffer.len() < count {
                return Err(self.cut_short());
            }
        }
        (self.taken, self.at) = (self.at, self.at + count);
        Ok(self.last_taken())
    }

    #[inline]
    pub fn last_taken(&self) -> &[u8] {
        &self.buffer[self.taken..self.at]
    }

    #[inline]
    pub fn get<T: FromBytes>(&mut self) -> Result<T> {
        T::read_from_bytes(self.take(size_of::<T>())?).ok().ok_or_else(|| self.cut_short())
    }

    #[inline]
    pub fn next_record(&mut self) -> Result<Option<&[u8]>> {
        if self.is_empty()? {
            return Ok(None);
        }
        let count = self.get::<u32>()?;
        self.take(count as usize).map(Some)
    }

    #[cold]
    pub fn cut_short(&self) -> concertina_store::Error {
        self.room.cut_short()
    }

    #[inline(never)]
    fn refill(&mut self, count: usize) -> Result<()> {
        self.buffer.drain(..self.at);
        (self.taken, self.at) = (0, 0);
        let Some(file) = &mut self.file else { return Ok(()) };
        let wanted = count.max(self.room.buffer_bytes) - self.buffer.len();
        self.buffer.reserve_exact(wanted);
        let read = file.take(wanted as u64).read_to_end(&mut self.buffer);
        if read.map_err(|cause| self.room.scratch.error(cause))? < wanted {
            // Frees the disk space at once.
            self.file = None;
        }
        Ok(())
    }
}
