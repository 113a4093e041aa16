//! From a file's bytes to text: hashing, unpacking and decoding on one thread, scanning on another.

mod decode;
mod format;
mod scanner;

pub(crate) use decode::{Digest, Feed, digest};
pub use format::Format;
pub(crate) use scanner::Scanner;
