//! From a file's bytes to text: hashing, unpacking and decoding on one thread, scanning on another.

mod decode;
mod delimited;
mod lines;
mod scanner;
mod steady;
mod unpack;

pub(crate) use decode::{CHUNK_BYTES, ChunkReader, Digest, digest};
pub(crate) use delimited::{MAX_COLUMNS, Records, SEPARATOR, commonest, find_delimiter};
pub(crate) use lines::{is_blank, is_line_end};
pub(crate) use scanner::Scanner;
pub(crate) use steady::steady;
pub(crate) use unpack::PACKED_ENDINGS;
