//! A column: one immutable file holding a stamped header and an array of fixed-size items.

mod reader;
mod writer;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

pub(crate) use reader::{Column, Folder, verify_file};
pub use writer::ColumnWriter;

const MAGIC: [u8; 8] = *b"CONCERTA";
/// The store format that brought this layout of columns. Upgrades leave columns alone, so it does not rise with them.
const COLUMN_FORMAT: u32 = 1;
const HEADER_BYTES: usize = size_of::<Header>();

#[derive(PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
struct Header {
    magic: [u8; 8],
    format_version: u32,
    item_bytes: u32,
    payload_bytes: u64,
    /// XXH3-64 of the payload.
    checksum: u64,
}

impl Header {
    fn new(item_bytes: usize, seal: Seal) -> Self {
        Self {
            magic: MAGIC,
            format_version: COLUMN_FORMAT,
            item_bytes: item_bytes as u32,
            payload_bytes: seal.bytes,
            checksum: seal.checksum,
        }
    }
}

/// What the catalogue remembers of a column, so that a swapped file is noticed as well as a cut one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Seal {
    pub bytes: u64,
    pub checksum: u64,
}

impl Seal {
    pub fn file_bytes(self) -> u64 {
        self.bytes + HEADER_BYTES as u64
    }
}

/// The columns of one folder, by file name. A column with no items has no file and no seal.
pub(crate) type Seals = BTreeMap<String, Seal>;

/// Where the catalogue says that some columns are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    pub folder: String,
    pub seals: Seals,
}

impl Place {
    pub fn bytes(&self) -> u64 {
        self.seals.values().map(|seal| seal.file_bytes()).sum()
    }
}
