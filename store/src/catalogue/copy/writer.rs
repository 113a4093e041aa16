//! Appends one transaction to the copy, and writes the copy anew when it is out of step or has grown long.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use redb::ReadTransaction;
use zerocopy::{FromZeros, IntoBytes};

use super::{COPY_FILE, DRAFT_FILE, HEADER_BYTES, Header, RecordHead};
use crate::Result;
use crate::catalogue::TransactionError;
use crate::catalogue::rows::{Row, State, each_row};
use crate::error::AtPath;
use crate::staging::sync_dir;

/// The copy is written anew once its changes take this much more room than its first rows.
const SLACK_BYTES: u64 = if cfg!(test) { 4 << 10 } else { 1 << 20 };

/// Whoever has one of these must hold the [lock](super::lock).
pub(crate) struct CopyWriter {
    path: PathBuf,
    file: BufWriter<File>,
    /// The header that the file has now.
    header: Header,
    /// The state and the end of the file, with the changes so far.
    state: State,
    end: u64,
}

impl CopyWriter {
    /// Starts a transaction on the catalogue that `rows` reads. `state` is that catalogue's, if it has one.
    pub(in crate::catalogue) fn begin(
        store: &Path,
        rows: &ReadTransaction,
        format: u32,
        state: Option<State>,
    ) -> Result<Self, TransactionError> {
        let path = store.join(COPY_FILE);
        let is_in_step = |header: &Header| {
            Some(header.state) == state && path.metadata().is_ok_and(|file| file.len() >= header.end)
        };
        let header = match Header::read(store).filter(is_in_step) {
            None => Self::renew(store, rows, format, state)?,
            Some(header) if header.end <= 2 * header.first_end + SLACK_BYTES => header,
            // On a full disk the long copy will do.
            Some(header) => match Self::renew(store, rows, format, state) {
                Err(error) if error.is::<crate::Error>() => Header::read(store).unwrap_or(header),
                renewed => renewed?,
            },
        };
        let mut file = File::options().write(true).open(&path).at(&path)?;
        file.set_len(header.end).and_then(|()| file.seek(SeekFrom::End(0))).at(&path)?;
        Ok(Self { path, file: BufWriter::new(file), header, state: header.state, end: header.end })
    }

    /// Replaces the copy by one that has just the present rows. Rows that do not add up to their state's digest are
    /// damaged, and must not replace a copy that may be sound.
    pub(in crate::catalogue) fn renew(
        store: &Path,
        rows: &ReadTransaction,
        format: u32,
        state: Option<State>,
    ) -> Result<Header, TransactionError> {
        let path = store.join(DRAFT_FILE);
        let file = BufWriter::new(File::create(&path).at(&path)?);
        let draft = tempfile::TempPath::try_from_path(&path).at(&path)?;
        let header = Header { format: format.into(), ..Header::new_zeroed() };
        let mut writer = Self { path, file, header, state: State::default(), end: HEADER_BYTES };
        writer.file.write_all(header.as_bytes()).at(&writer.path)?;
        let digest = each_row(rows, |row| Ok(writer.insert(row)?))?;
        writer.state = state.unwrap_or_else(|| State::first(digest));
        writer.state.verify(digest)?;
        writer.push_commit()?;
        writer.header.first_end = writer.end;
        writer.confirm().and_then(|()| writer.file.get_ref().sync_all()).at(&writer.path)?;
        draft.persist(store.join(COPY_FILE)).map_err(io::Error::from).at(&writer.path)?;
        sync_dir(store)?;
        Ok(writer.header)
    }

    pub(in crate::catalogue) fn insert(&mut self, row: Row) -> Result<()> {
        self.state.digest ^= row.hash();
        self.push(RecordHead::INSERT, row)
    }

    /// Takes a row out of the digest, since another is about to replace it.
    pub(in crate::catalogue) fn forget(&mut self, row: Row) {
        self.state.digest ^= row.hash();
    }

    pub(in crate::catalogue) fn remove(&mut self, row: Row) -> Result<()> {
        self.forget(row);
        self.push(RecordHead::REMOVE, Row { value: &[], ..row })
    }

    fn push(&mut self, kind: u16, Row { table, key, value }: Row) -> Result<()> {
        let mut head = RecordHead {
            place: self.end as u32,
            kind,
            table: table.into(),
            key_bytes: key.len() as u32,
            value_bytes: value.len() as u32,
            checksum: 0,
        };
        head.checksum = head.checksum_with(key, value);
        for part in [head.as_bytes(), key, value] {
            self.file.write_all(part).at(&self.path)?;
            self.end += part.len() as u64;
        }
        Ok(())
    }

    fn push_commit(&mut self) -> Result<()> {
        let state = self.state;
        self.push(RecordHead::COMMIT, Row { table: 0, key: &[], value: state.as_bytes() })
    }

    /// Ends the transaction, and returns the new state once it is on disk. The catalogue may then commit.
    pub(in crate::catalogue) fn sync(&mut self) -> Result<State> {
        self.state.commits += 1;
        self.push_commit()?;
        self.file.flush().and_then(|()| self.file.get_ref().sync_data()).at(&self.path)?;
        Ok(self.state)
    }

    /// Records that the catalogue has committed. If that is lost, the next writer renews the copy.
    pub(in crate::catalogue) fn confirm(&mut self) -> io::Result<()> {
        self.header = Header { state: self.state, end: self.end, ..self.header }.sealed();
        self.file.rewind()?;
        self.file.write_all(self.header.as_bytes())?;
        self.file.flush()
    }

    /// Takes back a transaction that has failed. If that fails too, the next writer does it.
    pub(in crate::catalogue) fn abandon(self) {
        let _ = self.file.into_parts().0.set_len(self.header.end);
    }

    /// Removes the draft that a killed command has left, and returns whether there was one.
    pub(in crate::catalogue) fn remove_draft(store: &Path) -> bool {
        fs::remove_file(store.join(DRAFT_FILE)).is_ok()
    }
}
