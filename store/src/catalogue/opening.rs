//! Opens the redb file, and refuses it unless it matches its checksums and is as recent as its copy.

use std::fs;
use std::time::SystemTime;

use concertina_migrations::format_in;
use redb::{ReadTransaction, ReadableDatabase, StorageBackend};

use super::TransactionError;
use super::copy::{self, Header};
use super::database::Database;
use super::losses::Loss;
use super::rows::{State, corrupted, each_row};
use crate::Error;

const CACHE_BYTES: usize = 4 << 20;

pub(super) enum Handle {
    Closed,
    Reader(redb::ReadOnlyDatabase),
    Writer(redb::Database),
    /// What stands in for a file that cannot be written and needs a recovery, an upgrade or a rescue.
    StandIn {
        database: redb::Database,
        /// When the file last changed.
        modified: Option<SystemTime>,
        losses: Vec<Loss>,
    },
}

impl Handle {
    pub fn begin_read(&self) -> Result<Option<ReadTransaction>, TransactionError> {
        Ok(match self {
            Self::Closed => None,
            Self::Reader(database) => Some(database.begin_read()?),
            Self::Writer(database) | Self::StandIn { database, .. } => Some(database.begin_read()?),
        })
    }
}

impl Database {
    pub(super) fn open(&self, handle: &mut Handle) -> Result<(), TransactionError> {
        match handle {
            Handle::StandIn { modified, .. } if *modified != self.modified() => *handle = Handle::Closed,
            Handle::Closed => {}
            _ => return Ok(()),
        }
        self.formats.admit_folder(self.dir())?;
        let modified = self.modified();
        *handle = match self.attempt(|| self.open_checked()) {
            Err(Error::DamagedCatalogue { .. } | Error::MissingCatalogue(_)) if self.is_rescue => {
                let (database, losses) = self.salvaged()?;
                Handle::StandIn { database, modified, losses }
            }
            opened => opened?,
        };
        Ok(())
    }

    fn open_checked(&self) -> Result<Handle, TransactionError> {
        let copy = Header::read(self.dir());
        let handle = if self.exists()? { self.open_existing()? } else { Handle::Closed };
        if let Some(rows) = handle.begin_read()? {
            self.refuse_outdated(copy, &rows)?;
            if self.is_rescue {
                self.refuse_changed_rows(&rows)?;
            }
        }
        Ok(handle)
    }

    /// Adds up all rows, which finds damage that redb has written back under new checksums of its own.
    pub(super) fn refuse_changed_rows(&self, rows: &ReadTransaction) -> Result<(), TransactionError> {
        match State::read(rows, self.formats.newest())? {
            Some(state) => state.verify(each_row(rows, |_| Ok(()))?),
            None => Ok(()),
        }
    }

    fn open_existing(&self) -> Result<Handle, TransactionError> {
        match builder(true).open_read_only(&self.path) {
            Ok(database) => {
                if self.formats.next_step(format_in(&database.begin_read()?)?)?.is_none() {
                    return Ok(Handle::Reader(database));
                }
            }
            Err(fault @ redb::DatabaseError::Storage(_)) => return Err(fault.into()),
            // After a kill, only a writer can recover the file.
            Err(_) => {}
        }
        match self.refuse_rescue().and_then(|()| self.attempt(|| self.writer(true))) {
            Ok(database) => Ok(Handle::Writer(database)),
            Err(Error::Io { .. } | Error::Rescuing) => {
                let modified = self.modified();
                let database = self.in_memory(true)?;
                self.formats.upgrade(&database, None)?;
                Ok(Handle::StandIn { database, modified, losses: Vec::new() })
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Opens the file for writing, and upgrades it. An upgraded catalogue gets its copy at once.
    pub(super) fn writer(&self, is_checked: bool) -> Result<redb::Database, TransactionError> {
        let database = builder(is_checked).open(&self.path)?;
        self.formats.upgrade(&database, Some(self.dir()))?;
        if State::read(&database.begin_read()?, self.formats.newest())?.is_none() {
            let _lock = copy::lock(self.dir())?;
            self.commit(&database, |_| Ok(()))?;
        }
        Ok(database)
    }

    /// Opens the file's bytes in memory, where redb can recover them without changing the file.
    pub(super) fn in_memory(&self, is_checked: bool) -> Result<redb::Database, TransactionError> {
        let bytes = fs::read(&self.path)?;
        let memory = redb::backends::InMemoryBackend::new();
        // redb would take an empty file for a new database.
        memory.set_len(bytes.len().max(1) as u64).and_then(|()| memory.write(0, &bytes))?;
        let mut builder = builder(is_checked);
        Ok(builder
            .set_concurrency_mode(redb::ConcurrencyMode::ExclusiveWriter)
            .create_with_backend(memory)?)
    }

    /// Refuses a catalogue that has fallen back to an earlier transaction, as one changed bit in redb's header can make
    /// it. The copy's header must have been read before the snapshot was taken.
    pub(super) fn refuse_outdated(
        &self,
        copy: Option<Header>,
        rows: &ReadTransaction,
    ) -> Result<(), TransactionError> {
        match copy.zip(State::read(rows, self.formats.newest())?) {
            Some((copy, state)) if copy.is_ahead_of(state) => Err(corrupted("it lacks its latest changes")),
            _ => Ok(()),
        }
    }
}

pub(super) fn builder(is_checked: bool) -> redb::Builder {
    let mut builder = redb::Builder::new();
    builder.set_cache_size(CACHE_BYTES).set_concurrency_mode(redb::ConcurrencyMode::MultiWriter);
    builder.set_check_integrity_on_open(is_checked);
    builder
}
