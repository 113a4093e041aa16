//! The thread that reads a file, hashes it as it is, and hands on its text in chunks.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::Duration;

use twox_hash::XxHash3_128;

use super::unpack::{first_bytes, unpack};
use crate::Progress;

pub(crate) const CHUNK_BYTES: usize = 256 << 10;
const CHUNKS_AHEAD: usize = 4;

/// The size and hash of a file as it is on disk.
#[derive(Default)]
pub(crate) struct Digest {
    pub bytes: u64,
    pub hash: String,
}

enum Message {
    Text(Vec<u8>),
    End(io::Result<Digest>),
}

/// Receives the chunks of text from the reading thread. Dropping it ends the thread at its next chunk.
pub(crate) struct ChunkReader<'a> {
    messages: Receiver<Message>,
    raw_bytes: Arc<AtomicU64>,
    reported: u64,
    progress: &'a Progress,
    /// The file's digest, which is known once the text has ended.
    pub digest: Option<Digest>,
}

impl<'a> ChunkReader<'a> {
    /// Starts the reading thread. `window_bytes` limits the memory that a compressed file may ask for.
    pub fn new(source: Box<dyn Read + Send>, window_bytes: u64, progress: &'a Progress) -> Self {
        let (sender, messages) = sync_channel(CHUNKS_AHEAD);
        let mut raw = Hashed::new(source);
        let raw_bytes = raw.bytes.clone();
        let spare_sender = sender.clone();
        let started = thread::Builder::new().spawn(move || {
            let end = send_text(&mut raw, window_bytes, &sender).map(|()| raw.digest());
            // Nobody listens after an error or a cancellation.
            let _ = sender.send(Message::End(end));
        });
        if let Err(error) = started {
            let _ = spare_sender.send(Message::End(Err(error)));
        }
        Self { messages, raw_bytes, reported: 0, progress, digest: None }
    }

    /// Returns the next chunk, which is never empty. Waiting on a silent pipe can be cancelled.
    pub fn next(&mut self) -> crate::Result<io::Result<Option<Vec<u8>>>> {
        while self.digest.is_none() {
            let read = self.raw_bytes.load(Relaxed);
            self.progress.advance(read - std::mem::replace(&mut self.reported, read))?;
            match self.messages.recv_timeout(Duration::from_millis(100)) {
                Ok(Message::Text(text)) => return Ok(Ok(Some(text))),
                Ok(Message::End(Ok(digest))) => self.digest = Some(digest),
                Ok(Message::End(Err(error))) => return Ok(Err(error)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Ok(Err(io::Error::other("the decoder failed")));
                }
            }
        }
        Ok(Ok(None))
    }
}

/// Hashes a file without unpacking it.
pub(crate) fn digest(source: impl Read, progress: &Progress) -> crate::Result<io::Result<Digest>> {
    let mut raw = Hashed::new(source);
    let mut buffer = vec![0; CHUNK_BYTES];
    loop {
        match raw.read(&mut buffer) {
            Ok(0) => return Ok(Ok(raw.digest())),
            Ok(count) => progress.advance(count as u64)?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Ok(Err(error)),
        }
    }
}

fn send_text(raw: &mut impl Read, window_bytes: u64, sender: &SyncSender<Message>) -> io::Result<()> {
    unpack(&mut *raw, window_bytes, &mut |unpacked| {
        let mut text = decode(unpacked)?;
        loop {
            let mut chunk = Vec::with_capacity(CHUNK_BYTES);
            // What was read before an error is sent first, so that the error's position is right.
            let read = text.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk);
            if !chunk.is_empty() && sender.send(Message::Text(chunk)).is_err() {
                return Err(io::ErrorKind::BrokenPipe.into());
            }
            if read? == 0 {
                return Ok(());
            }
        }
    })?;
    io::copy(raw, &mut io::sink()).map(drop)
}

/// Drops a byte-order mark and turns UTF-16 into UTF-8. Other bytes pass unchanged.
fn decode<'a>(mut source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut head = first_bytes(&mut source, 10)?;
    let wide = match head[..] {
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(encoding_rs::UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(encoding_rs::UTF_16BE),
        _ => None,
    };
    if head.starts_with("\u{feff}".as_bytes()) {
        head.drain(..3);
    }
    let whole = Cursor::new(head).chain(source);
    Ok(match wide {
        Some(_) => Box::new(encoding_rs_io::DecodeReaderBytesBuilder::new().encoding(wide).build(whole)),
        None => Box::new(whole),
    })
}

struct Hashed<R> {
    source: R,
    hasher: XxHash3_128,
    bytes: Arc<AtomicU64>,
}

impl<R> Hashed<R> {
    fn new(source: R) -> Self {
        Self { source, hasher: XxHash3_128::new(), bytes: Arc::default() }
    }

    fn digest(&self) -> Digest {
        Digest { bytes: self.bytes.load(Relaxed), hash: format!("{:032x}", self.hasher.finish_128()) }
    }
}

impl<R: Read> Read for Hashed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.hasher.write(&buffer[..count]);
        self.bytes.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}
