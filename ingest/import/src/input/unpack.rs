//! Undoes compression, which is told from the content, and opens QIIME 2's artifacts.

use std::io::{self, BufRead, BufReader, Cursor, Read};

/// The endings of compressed files. They serve only for naming.
pub(crate) const PACKED_ENDINGS: [&str; 5] = ["gz", "bgz", "zst", "xz", "bz2"];
/// These are the files within an artifact that may hold a tree, an alignment or a table.
const ARTIFACT_ENDINGS: [&str; 4] = [".nwk", ".fasta", ".tsv", ".csv"];
/// A zip archive has the name of its first file at this offset. In an artifact, each name starts with a UUID.
const ZIP_NAME_AT: usize = 30;
const UUID_BYTES: usize = 36;

pub(super) fn first_bytes(source: &mut impl Read, count: usize) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(count as u64).read_to_end(&mut head)?;
    Ok(head)
}

/// Gives the unpacked bytes to `take`. If unpacking needs more than `window_bytes` of memory, the error is of the
/// kind `OutOfMemory`.
pub(super) fn unpack(
    mut source: impl Read,
    window_bytes: u64,
    take: &mut dyn FnMut(&mut dyn Read) -> io::Result<()>,
) -> io::Result<()> {
    let head = first_bytes(&mut source, ZIP_NAME_AT + UUID_BYTES + 1)?;
    let mut whole = BufReader::with_capacity(64 << 10, Cursor::new(head.clone()).chain(source));
    let outcome = match head[..] {
        [0x1f, 0x8b, ..] => take(&mut Members::new(Codec::Gzip, whole)?),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, ..] => take(&mut Members::new(Codec::Bzip2, whole)?),
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            take(&mut Members::new(Codec::Zstd { window_log: window_bytes.ilog2().clamp(10, 31) }, whole)?)
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            let stream =
                liblzma::stream::Stream::new_stream_decoder(window_bytes, liblzma::stream::CONCATENATED)?;
            take(&mut liblzma::bufread::XzDecoder::new_stream(whole, stream))
        }
        [b'P', b'K', 3, 4, ..] if is_artifact(&head) => open_artifact(whole, take),
        _ => take(&mut whole),
    };
    outcome.map_err(|error| if wants_more_memory(&error) { too_large(window_bytes) } else { error })
}

/// Of zstd's errors, only the text tells which one it is.
fn wants_more_memory(error: &io::Error) -> bool {
    let of_xz = error.get_ref().and_then(|inner| inner.downcast_ref::<liblzma::stream::Error>());
    matches!(of_xz, Some(liblzma::stream::Error::MemLimit)) || error.to_string().contains("too much memory")
}

fn too_large(window_bytes: u64) -> io::Error {
    let cause = format!(
        "it was compressed with a window that does not fit in {} MiB, which is half the memory for this job",
        window_bytes >> 20
    );
    io::Error::new(io::ErrorKind::OutOfMemory, cause)
}

fn is_artifact(head: &[u8]) -> bool {
    let is_uuid = |text: &[u8]| text.iter().all(|&byte| byte.is_ascii_hexdigit() || byte == b'-');
    matches!(head.get(ZIP_NAME_AT..), Some([uuid @ .., b'/']) if uuid.len() == UUID_BYTES && is_uuid(uuid))
}

/// Gives `take` the one file of data in an artifact, which lies in the folder `UUID/data`.
fn open_artifact(
    mut source: impl Read,
    take: &mut dyn FnMut(&mut dyn Read) -> io::Result<()>,
) -> io::Result<()> {
    let refusal = |what: &str| {
        io::Error::other(format!("this QIIME 2 artifact holds {what}; `qiime tools export` unpacks it"))
    };
    let mut is_found = false;
    while let Some(mut entry) = zip::read::read_zipfile_from_stream(&mut source)? {
        let name = entry.name_raw().get(UUID_BYTES..).unwrap_or_default();
        if name.starts_with(b"/data/") && ARTIFACT_ENDINGS.iter().any(|end| name.ends_with(end.as_bytes())) {
            if std::mem::replace(&mut is_found, true) {
                return Err(refusal("several files of data"));
            }
            take(&mut entry)?;
        }
    }
    if is_found { Ok(()) } else { Err(refusal("no tree, alignment or table in text")) }
}

#[derive(Clone, Copy)]
enum Codec {
    Gzip,
    Bzip2,
    Zstd { window_log: u32 },
}

enum Decoder<R: BufRead> {
    Gzip(Box<flate2::bufread::GzDecoder<R>>),
    Bzip2(bzip2::bufread::BzDecoder<R>),
    Zstd(zstd::Decoder<'static, R>),
}

/// Reads compressed streams that follow one another. Tapes and some file transfers put zeros after them.
struct Members<R: BufRead> {
    codec: Codec,
    /// It is `None` once the last stream has ended.
    decoder: Option<Decoder<R>>,
    is_empty: bool,
}

impl<R: BufRead> Members<R> {
    fn new(codec: Codec, source: R) -> io::Result<Self> {
        let decoder = match codec {
            Codec::Gzip => Decoder::Gzip(flate2::bufread::GzDecoder::new(source).into()),
            Codec::Bzip2 => Decoder::Bzip2(bzip2::bufread::BzDecoder::new(source)),
            Codec::Zstd { window_log } => {
                let mut decoder = zstd::Decoder::with_buffer(source)?.single_frame();
                decoder.window_log_max(window_log)?;
                Decoder::Zstd(decoder)
            }
        };
        Ok(Self { codec, decoder: Some(decoder), is_empty: true })
    }

    fn start_next(&mut self) -> io::Result<()> {
        // Each block of bgzip is a whole gzip stream, so only the empty one at the end shows that none is missing.
        let (mut source, is_bgzip) = match self.decoder.take() {
            None => return Ok(()),
            Some(Decoder::Gzip(decoder)) => {
                let extra = decoder.header().and_then(flate2::GzHeader::extra);
                let is_bgzip = extra.is_some_and(|extra| extra.starts_with(b"BC"));
                (decoder.into_inner(), is_bgzip)
            }
            Some(Decoder::Bzip2(decoder)) => (decoder.into_inner(), false),
            Some(Decoder::Zstd(decoder)) => (decoder.finish(), false),
        };
        while let zeros @ 1.. = source.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
            source.consume(zeros);
        }
        if !source.fill_buf()?.is_empty() {
            *self = Self::new(self.codec, source)?;
        } else if is_bgzip && !self.is_empty {
            return Err(io::Error::other(
                "this bgzip file lacks its end block, so it was cut short; if it is whole, unpack it with gzip first",
            ));
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match &mut self.decoder {
                None => return Ok(0),
                Some(Decoder::Gzip(decoder)) => decoder.read(buffer)?,
                Some(Decoder::Bzip2(decoder)) => decoder.read(buffer)?,
                Some(Decoder::Zstd(decoder)) => decoder.read(buffer)?,
            };
            if count > 0 || buffer.is_empty() {
                self.is_empty &= count == 0;
                return Ok(count);
            }
            self.start_next()?;
        }
    }
}
