//! The copy of the catalogue, from which a damaged one is made again.
//!
//! The file has a header, a record for every row at some moment, and then a record for each change since. Each record has
//! a checksum of its own, so damage costs only the records that it touches. A transaction's records are synced before
//! the catalogue commits it, and the header confirms them afterwards. So the copy lacks nothing that was committed, and a
//! catalogue that is behind the header has lost something.

mod reader;
mod writer;

use std::fs::File;
use std::hash::Hasher;
use std::io::Read;
use std::path::Path;

use twox_hash::XxHash3_64;
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes};

use super::rows::State;
use crate::Result;
use crate::error::AtPath;
pub(super) use reader::{Change, CopyReader};
pub(super) use writer::CopyWriter;

pub(super) const COPY_FILE: &str = "catalogue.copy";
/// A new copy or a repaired catalogue is written under this name first, by whoever holds the lock.
pub(super) const DRAFT_FILE: &str = "catalogue.draft";
const LOCK_FILE: &str = "catalogue.lock";
const MAGIC: [u8; 8] = *b"CONCOPY\0";
const HEADER_BYTES: u64 = size_of::<Header>() as u64;

/// The start of the file. It is the only part that is written in place.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(super) struct Header {
    magic: [u8; 8],
    /// The format of the catalogue.
    pub format: u64,
    /// The state after the last transaction that is known to be committed.
    pub state: State,
    /// Where the records of that transaction end.
    end: u64,
    /// Where the first records end, which hold all rows.
    first_end: u64,
    checksum: u64,
}

impl Header {
    /// Returns `None` if the store has no copy, or its header is damaged.
    pub fn read(store: &Path) -> Option<Self> {
        let mut header = Self::new_zeroed();
        File::open(store.join(COPY_FILE)).ok()?.read_exact(header.as_mut_bytes()).ok()?;
        (header.sealed().as_bytes() == header.as_bytes()).then_some(header)
    }

    fn sealed(self) -> Self {
        let blank = Self { magic: MAGIC, checksum: 0, ..self };
        Self { checksum: XxHash3_64::oneshot(blank.as_bytes()), ..blank }
    }

    /// Returns whether this has confirmed transactions that a catalogue in that state lacks.
    pub fn is_ahead_of(&self, state: State) -> bool {
        self.state.id == state.id && self.state.commits > state.commits
    }
}

/// The start of a record. The key and the value follow.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct RecordHead {
    /// The low half of the record's place in the file, by which the next record is found after damage.
    place: u32,
    /// One of the three kinds below.
    kind: u16,
    table: u16,
    key_bytes: u32,
    value_bytes: u32,
    checksum: u64,
}

impl RecordHead {
    const INSERT: u16 = 1;
    const REMOVE: u16 = 2;
    /// This kind ends a transaction. Its value is the state afterwards.
    const COMMIT: u16 = 3;

    fn checksum_with(self, key: &[u8], value: &[u8]) -> u64 {
        let mut hasher = XxHash3_64::new();
        for part in [Self { checksum: 0, ..self }.as_bytes(), key, value] {
            hasher.write(part);
        }
        hasher.finish()
    }
}

/// Waits until nobody else changes the catalogue or its copy. That lasts until the result is dropped.
pub(super) fn lock(store: &Path) -> Result<File> {
    let file = crate::staging::open_lock(store, LOCK_FILE)?;
    file.lock().at(store).map(|()| file)
}
