//! A cursor over streamed text. Lines and columns are counted a chunk at a time, so scanning pays nothing for them.

use super::{Digest, Feed};
use crate::{Error, Position, Result};

pub(crate) struct Scanner<'a> {
    feed: Feed<'a>,
    file: &'a str,
    chunk: Vec<u8>,
    at: usize,
    chunk_start: Counter,
    mark: Mark,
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
    /// LF, CRLF and a lone CR each end a line.
    fn after(mut self, bytes: &[u8]) -> Self {
        let mut line_start = 0;
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            let after_return = if at == 0 { self.after_return } else { bytes[at - 1] == b'\r' };
            self.position.line += u64::from(!(after_return && bytes[at] == b'\n'));
            (self.position.column, line_start) = (1, at + 1);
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
    pub fn new(feed: Feed<'a>, file: &'a str) -> Self {
        let chunk_start = Counter { position: Position { line: 1, column: 1 }, after_return: false };
        Self { feed, file, chunk: Vec::new(), at: 0, chunk_start, mark: Mark::InChunk(0) }
    }

    /// The unread bytes at hand; empty only at the end of the text.
    #[inline]
    pub fn rest(&mut self) -> Result<&[u8]> {
        if self.at == self.chunk.len() {
            self.refill()?;
        }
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
        self.mark = Mark::Passed(self.marked());
        self.chunk_start = self.chunk_start.after(&self.chunk);
        (self.chunk, self.at) = (Vec::new(), 0);
        let next = self.feed.next()?;
        let failed = |cause| Error::Read { file: self.file.to_owned(), position: self.position(), cause };
        self.chunk = next.map_err(failed)?.unwrap_or_default();
        Ok(())
    }

    pub fn position(&self) -> Position {
        self.chunk_start.after(&self.chunk[..self.at]).position
    }

    /// Remembers this place, for an error that is noticed further on.
    #[inline]
    pub fn mark(&mut self) {
        self.mark = Mark::InChunk(self.at);
    }

    pub fn marked(&self) -> Position {
        match self.mark {
            Mark::InChunk(at) => self.chunk_start.after(&self.chunk[..at]).position,
            Mark::Passed(position) => position,
        }
    }

    #[cold]
    pub fn error_here(&self, cause: impl Into<String>) -> Error {
        Error::Syntax { file: self.file.to_owned(), position: self.position(), cause: cause.into() }
    }

    #[cold]
    pub fn error_at_mark(&self, cause: impl Into<String>) -> Error {
        Error::Syntax { file: self.file.to_owned(), position: self.marked(), cause: cause.into() }
    }

    /// Reads to the end, so that the hash is whole and damaged compression is noticed.
    pub fn finish(mut self) -> Result<Digest> {
        while let count @ 1.. = self.rest()?.len() {
            self.advance(count);
        }
        Ok(self.feed.digest.unwrap_or_default())
    }
}
