//! A cursor over streamed text. Lines and columns are counted a chunk at a time, so scanning pays nothing for them.

use std::cell::Cell;
use std::io;

use super::{ChunkReader, Digest};
use crate::{Advice, Error, Position, Result, Warning};

pub(crate) struct Scanner<'a> {
    chunks: ChunkReader<'a>,
    file: &'a str,
    chunk: Vec<u8>,
    at: usize,
    chunk_start: Counter,
    /// The number of bytes before the current chunk.
    before_chunk: u64,
    /// How far into the chunk lines have been counted, so that asking on every line stays cheap.
    counted: Cell<(usize, Counter)>,
    mark: Mark,
    /// The start of a character that the next chunk completes. It is `None` while bytes pass as they are.
    held_back: Option<Vec<u8>>,
    not_utf8: Option<Position>,
}

#[derive(Clone, Copy)]
enum Mark {
    InChunk(usize),
    Passed(Position),
}

#[derive(Clone, Copy)]
struct Counter {
    position: Position,
    after_return: bool,
}

impl Counter {
    /// Returns the position after these bytes. LF, CRLF and a lone CR each end a line.
    fn after(mut self, bytes: &[u8]) -> Self {
        let mut line_start = 0;
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            let after_return = if at == 0 { self.after_return } else { bytes[at - 1] == b'\r' };
            self.position.line += u64::from(!(after_return && bytes[at] == b'\n'));
            self.position.column = 1;
            line_start = at + 1;
        }
        let line = &bytes[line_start..];
        let characters = if line.is_ascii() {
            line.len()
        } else {
            line.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
        };
        self.position.column += characters as u64;
        self.after_return = bytes.last().map_or(self.after_return, |&last| last == b'\r');
        self
    }
}

impl<'a> Scanner<'a> {
    pub fn new(chunks: ChunkReader<'a>, file: &'a str) -> Self {
        let chunk_start = Counter { position: Position { line: 1, column: 1 }, after_return: false };
        Self {
            chunks,
            file,
            chunk: Vec::new(),
            at: 0,
            chunk_start,
            before_chunk: 0,
            counted: Cell::new((0, chunk_start)),
            mark: Mark::InChunk(0),
            held_back: None,
            not_utf8: None,
        }
    }

    /// Returns the unread bytes at hand, which are empty only at the end of the text.
    #[inline]
    pub fn rest(&mut self) -> Result<&[u8]> {
        if self.at == self.chunk.len() {
            self.refill()?;
        }
        Ok(&self.chunk[self.at..])
    }

    /// Returns the unread bytes at hand, which are fewer than `count` only at the end of the text.
    pub fn at_least(&mut self, count: usize) -> Result<&[u8]> {
        while self.chunk.len() - self.at < count && self.chunks.digest.is_none() && self.lengthen()? {}
        Ok(&self.chunk[self.at..])
    }

    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>> {
        match self.chunk.get(self.at) {
            Some(&byte) => Ok(Some(byte)),
            None => Ok(self.rest()?.first().copied()),
        }
    }

    /// Passes bytes that `rest` or `peek` has shown.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.at += count;
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        self.lengthen().map(drop)
    }

    /// Makes `rest` at least twice as long, unless the text ends. Returns whether it has grown.
    pub fn lengthen(&mut self) -> Result<bool> {
        self.mark = Mark::Passed(self.marked());
        self.chunk_start = self.counter_at(self.at);
        self.counted.set((0, self.chunk_start));
        self.before_chunk += self.at as u64;
        self.chunk = self.chunk.split_off(std::mem::take(&mut self.at));
        let before = self.chunk.len();
        let mut has_ended = false;
        while self.chunk.len() <= 2 * before && !has_ended {
            let next = self.chunks.next()?.map_err(|cause| self.read_error(cause))?;
            has_ended = next.is_none();
            self.append(next.unwrap_or_default(), has_ended);
        }
        Ok(self.chunk.len() > before)
    }

    fn read_error(&self, cause: io::Error) -> Error {
        if cause.kind() == io::ErrorKind::OutOfMemory {
            return Error::unsuitable(self.file, &cause.to_string(), Advice::AllowMoreMemory);
        }
        Error::Read {
            file: self.file.to_owned(),
            position: self.counter_at(self.chunk.len()).position,
            cause,
        }
    }

    fn append(&mut self, mut bytes: Vec<u8>, is_last: bool) {
        if let Some(held_back) = &mut self.held_back {
            bytes.splice(..0, held_back.drain(..));
            if let Err(error) = str::from_utf8(&bytes) {
                let cut = bytes.utf8_chunks().last().map_or(&[][..], |part| part.invalid());
                if !is_last && str::from_utf8(cut).is_err_and(|error| error.error_len().is_none()) {
                    *held_back = bytes.split_off(bytes.len() - cut.len());
                }
                if error.valid_up_to() < bytes.len() {
                    let valid = self.counter_at(self.chunk.len()).after(&bytes[..error.valid_up_to()]);
                    self.not_utf8.get_or_insert(valid.position);
                    bytes = mended(&bytes).into_bytes();
                }
            }
        }
        if self.chunk.is_empty() { self.chunk = bytes } else { self.chunk.append(&mut bytes) }
    }

    /// Makes the text UTF-8 from here on, by reading any other bytes as Windows-1252.
    pub fn mend_text(&mut self) {
        if self.held_back.is_none() {
            let unread = self.chunk.split_off(self.at);
            self.held_back = Some(Vec::new());
            self.append(unread, false);
        }
    }

    /// Returns a warning if `mend_text` has had to change anything.
    pub fn warning(&self) -> Option<Warning> {
        self.not_utf8.map(|position| Warning::Windows1252 { position })
    }

    fn counter_at(&self, at: usize) -> Counter {
        let (from, counter) =
            Some(self.counted.get()).filter(|&(from, _)| from <= at).unwrap_or((0, self.chunk_start));
        let counter = counter.after(&self.chunk[from..at]);
        self.counted.set((at, counter));
        counter
    }

    pub fn position(&self) -> Position {
        self.counter_at(self.at).position
    }

    /// Returns the number of bytes passed.
    pub fn offset(&self) -> u64 {
        self.before_chunk + self.at as u64
    }

    /// Remembers this place, for an error that is noticed further on.
    #[inline]
    pub fn mark(&mut self) {
        self.mark = Mark::InChunk(self.at);
    }

    pub fn marked(&self) -> Position {
        match self.mark {
            Mark::InChunk(at) => self.counter_at(at).position,
            Mark::Passed(position) => position,
        }
    }

    #[cold]
    pub fn error_here(&self, cause: impl Into<String>) -> Error {
        self.error_at(self.position(), cause)
    }

    #[cold]
    pub fn error_at_mark(&self, cause: impl Into<String>) -> Error {
        self.error_at(self.marked(), cause)
    }

    #[cold]
    pub fn error_at(&self, position: Position, cause: impl Into<String>) -> Error {
        Error::syntax(self.file, position, cause)
    }

    /// Reads to the end, so that the hash is whole and damaged compression is noticed.
    pub fn finish(mut self) -> Result<Digest> {
        while let count @ 1.. = self.rest()?.len() {
            self.advance(count);
        }
        Ok(self.chunks.digest.unwrap_or_default())
    }
}

fn mended(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len() + 64);
    for part in bytes.utf8_chunks() {
        text += part.valid();
        text += &encoding_rs::WINDOWS_1252.decode_without_bom_handling(part.invalid()).0;
    }
    text
}
