//! From a file's bytes to text: hashing, unpacking and decoding on one thread, scanning on another.

mod decode;
mod format;
mod scanner;

#[cfg(test)]
pub(crate) use decode::CHUNK_BYTES;
pub(crate) use decode::{Digest, Feed, digest};
pub use format::{FileKind, Format};
pub(crate) use scanner::Scanner;
