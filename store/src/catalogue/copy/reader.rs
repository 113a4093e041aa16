//! Reads the copy's records, and steps over those that are damaged.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use zerocopy::{FromBytes, FromZeros, IntoBytes};

use super::{COPY_FILE, HEADER_BYTES, Header, RecordHead};
use crate::catalogue::rows::{Row, State, TABLES};

const HEAD_BYTES: u64 = size_of::<RecordHead>() as u64;
/// No row is nearly so long. The limit keeps a damaged record from asking for gigabytes.
const MOST_RECORD_BYTES: u64 = 256 << 20;

/// What one record says.
pub(in crate::catalogue) enum Change<'a> {
    Insert(Row<'a>),
    /// The row has no value.
    Remove(Row<'a>),
    /// A transaction ends in this state.
    Commit(State),
}

pub(in crate::catalogue) struct CopyReader {
    file: BufReader<File>,
    /// The header, unless it is damaged.
    pub header: Option<Header>,
    /// The state after the last transaction that is known of.
    pub state: Option<State>,
    /// The number of bytes so far that were damaged or missing.
    pub lost_bytes: u64,
    at: u64,
    end: u64,
    /// The key and the value of the last record.
    bytes: Vec<u8>,
}

impl CopyReader {
    /// Reads the copy once, to find where its last whole transaction ends. That one counts even if it has not been
    /// confirmed, since the catalogue may have committed it just before a power cut.
    pub fn open(store: &Path) -> io::Result<Self> {
        let header = Header::read(store);
        let file = File::open(store.join(COPY_FILE))?;
        let length = file.metadata()?.len();
        let mut reader = Self {
            file: BufReader::new(file),
            header,
            state: header.map(|header| header.state),
            lost_bytes: 0,
            at: 0,
            end: length,
            bytes: Vec::new(),
        };
        let mut end = header.map_or(0, |header| header.end);
        reader.go_to(end.max(HEADER_BYTES))?;
        while let Some(change) = reader.next()? {
            if let Change::Commit(state) = change {
                reader.state = Some(state);
                end = reader.at;
            }
        }
        if header.is_none() && end < length {
            // What follows may have been confirmed, so the last state is not known.
            reader.state = None;
            end = length;
        }
        reader.end = end.min(length);
        reader.lost_bytes = end - reader.end + if header.is_some() { 0 } else { HEADER_BYTES };
        reader.go_to(HEADER_BYTES)?;
        Ok(reader)
    }

    fn go_to(&mut self, at: u64) -> io::Result<()> {
        self.at = self.file.seek(SeekFrom::Start(at))?;
        Ok(())
    }

    /// Returns the next sound record.
    pub fn next(&mut self) -> io::Result<Option<Change<'_>>> {
        let head = loop {
            if self.at + HEAD_BYTES > self.end {
                self.lost_bytes += self.end.saturating_sub(self.at);
                self.at = self.at.max(self.end);
                return Ok(None);
            }
            if let Some(head) = self.read_record()? {
                break head;
            }
            self.lost_bytes += 1;
        };
        let (key, value) = self.bytes.split_at(head.key_bytes as usize);
        let row = Row { table: head.table as u8, key, value };
        Ok(Some(match (head.kind, State::read_from_bytes(value)) {
            (RecordHead::COMMIT, Ok(state)) => Change::Commit(state),
            (RecordHead::REMOVE, _) => Change::Remove(row),
            _ => Change::Insert(row),
        }))
    }

    /// Reads the record that starts here. If no sound one does, it moves on by one byte.
    fn read_record(&mut self) -> io::Result<Option<RecordHead>> {
        let mut head = RecordHead::new_zeroed();
        let mut read = HEAD_BYTES;
        self.file.read_exact(head.as_mut_bytes())?;
        let rest = u64::from(head.key_bytes) + u64::from(head.value_bytes);
        if head.place == self.at as u32
            && usize::from(head.table) < TABLES.len()
            && rest <= MOST_RECORD_BYTES.min(self.end - self.at - HEAD_BYTES)
        {
            self.bytes.resize(rest as usize, 0);
            self.file.read_exact(&mut self.bytes)?;
            read += rest;
            let (key, value) = self.bytes.split_at(head.key_bytes as usize);
            if head.checksum == head.checksum_with(key, value) {
                self.at += read;
                return Ok(Some(head));
            }
        }
        self.file.seek_relative(1 - read as i64)?;
        self.at += 1;
        Ok(None)
    }
}
