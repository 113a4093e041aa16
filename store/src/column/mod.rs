//! A column is one immutable file: a header, an array of items of one size, and a checksum for each block.

mod blocks;
mod decimals;
mod entry;
mod integers;
mod late_sums;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

pub use decimals::Decimals;
pub(crate) use decimals::{DecimalColumn, DecimalWriter};
pub(crate) use entry::{ColumnEntries, ColumnEntry, ColumnSet};
pub(crate) use integers::{IntegerColumn, IntegerWriter};
pub(crate) use reader::{Column, Folder, verify_file};
pub use writer::ColumnWriter;

const MAGIC: [u8; 8] = *b"CONCERTA";
/// The store format that brought the layout in which columns are written. An upgrade leaves older columns as they are.
const COLUMN_FORMAT: u32 = 2;
const HEADER_BYTES: usize = size_of::<Header>();

#[derive(PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
struct Header {
    magic: [u8; 8],
    format_version: u32,
    item_bytes: u32,
    payload_bytes: u64,
    /// The XXH3-64 of the items.
    checksum: u64,
}

impl Header {
    fn new(item_bytes: usize, entry: &ColumnEntry) -> Self {
        Self {
            magic: MAGIC,
            format_version: entry.format,
            item_bytes: item_bytes as u32,
            payload_bytes: entry.bytes,
            checksum: entry.checksum,
        }
    }
}
