//! The redb file: created whole or not at all, checked whenever it is opened, and opened for writing only when something
//! is written.

use std::fs;
use std::io::ErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use concertina_migrations::{CATALOGUE_FILE, Formats, format_in, stamp};
use redb::{ReadTransaction, ReadableDatabase, StorageBackend, TableDefinition, WriteTransaction};

use super::fault::{TransactionError, explain};
use crate::error::AtPath;
use crate::staging::{COLUMNS_DIR, DRAFT_PREFIX, shared_lock, sync_dir};
use crate::{Error, Result};

const CACHE_BYTES: usize = 4 << 20;

/// These two tables are keyed by dataset name and version number, and hold JSON.
pub(super) const VERSIONS: TableDefinition<(&str, u32), &str> = TableDefinition::new("versions");
pub(super) const LAST_VIEWS: TableDefinition<(&str, u32), &str> = TableDefinition::new("last_views");
/// This table holds the highest version number that a dataset has given out, once it has lost a version.
pub(super) const LAST_NUMBERS: TableDefinition<&str, u32> = TableDefinition::new("last_numbers");

/// Opens a table that is created by its first write, and so may not exist yet.
pub(crate) fn optional_table<K: redb::Key, V: redb::Value>(
    transaction: &ReadTransaction,
    definition: TableDefinition<K, V>,
) -> Result<Option<redb::ReadOnlyTable<K, V>>, TransactionError> {
    match transaction.open_table(definition) {
        Err(redb::TableError::TableDoesNotExist(_)) => Ok(None),
        opened => Ok(Some(opened?)),
    }
}

enum Handle {
    Closed,
    Reader(redb::ReadOnlyDatabase),
    Writer(redb::Database),
    /// A copy in memory of a read-only file that needs a recovery or an upgrade, with the time when the file last
    /// changed.
    Copy(redb::Database, Option<SystemTime>),
}

pub(crate) struct Database {
    path: PathBuf,
    handle: Mutex<Handle>,
    pub formats: Formats,
    /// True during a rescue, when reading skips the checksums and writing is refused.
    pub is_rescue: bool,
}

impl Database {
    pub fn new(store_dir: &Path) -> Self {
        let path = store_dir.join(CATALOGUE_FILE);
        let handle = Mutex::new(Handle::Closed);
        Self { path, handle, formats: Formats::RELEASED, is_rescue: false }
    }

    /// Returns a handle on the same file that skips the checksums and never writes.
    pub fn for_rescue(&self) -> Self {
        Self { formats: self.formats, is_rescue: true, ..Self::new(self.dir()) }
    }

    fn handle(&self) -> MutexGuard<'_, Handle> {
        self.handle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs `query` on a snapshot. A store that does not exist yet answers with the default.
    pub fn read<T: Default>(
        &self,
        query: impl FnOnce(&ReadTransaction) -> Result<T, TransactionError>,
    ) -> Result<T> {
        self.attempt(|| {
            let mut handle = self.handle();
            self.open(&mut handle)?;
            let transaction = match &*handle {
                Handle::Closed => return Ok(T::default()),
                Handle::Reader(database) => database.begin_read()?,
                Handle::Writer(database) | Handle::Copy(database, _) => database.begin_read()?,
            };
            self.formats.next_step(format_in(&transaction)?)?;
            query(&transaction)
        })
    }

    /// Runs `change` in one durable transaction, creating the catalogue if need be.
    pub fn write<T>(
        &self,
        change: impl FnOnce(&WriteTransaction) -> Result<T, TransactionError>,
    ) -> Result<T> {
        if !matches!(*self.handle(), Handle::Writer(_)) {
            self.create()?;
        }
        self.attempt(|| {
            let mut handle = self.handle();
            // After a failure the handle stays closed, because redb must be reopened to recover.
            let database = match std::mem::replace(&mut *handle, Handle::Closed) {
                Handle::Writer(database) => database,
                opened => self.writer(!matches!(opened, Handle::Reader(_)))?,
            };
            let transaction = database.begin_write()?;
            self.formats.admit_write(&transaction)?;
            let value = change(&transaction)?;
            transaction.commit()?;
            *handle = Handle::Writer(database);
            Ok(value)
        })
    }

    /// redb may panic on a page that it has not checked: in a rescue, or if the file changes while it is open.
    fn attempt<T>(&self, work: impl FnOnce() -> Result<T, TransactionError>) -> Result<T> {
        let unreadable = || redb::Error::Corrupted("a page cannot be read".to_owned()).into();
        let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(unreadable()));
        outcome.map_err(|fault| explain(fault, &self.path))
    }

    fn open(&self, handle: &mut Handle) -> Result<(), TransactionError> {
        match handle {
            Handle::Copy(_, modified) if *modified != self.modified() => *handle = Handle::Closed,
            Handle::Closed => {}
            _ => return Ok(()),
        }
        self.formats.admit_folder(self.dir())?;
        if !self.exists()? {
            return Ok(());
        }
        match builder(!self.is_rescue).open_read_only(&self.path) {
            Ok(database) => {
                if self.formats.next_step(format_in(&database.begin_read()?)?)?.is_none() {
                    *handle = Handle::Reader(database);
                    return Ok(());
                }
            }
            Err(fault @ redb::DatabaseError::Storage(_)) => return Err(fault.into()),
            // After a kill, only a writer can recover the file.
            Err(_) => {}
        }
        *handle = match self.refuse_rescue().and_then(|()| self.attempt(|| self.writer(true))) {
            Ok(database) => Handle::Writer(database),
            Err(Error::Io { .. } | Error::Rescuing) => {
                let modified = self.modified();
                Handle::Copy(self.copy()?, modified)
            }
            Err(error) => return Err(error.into()),
        };
        Ok(())
    }

    fn writer(&self, is_checked: bool) -> Result<redb::Database, TransactionError> {
        let database = builder(is_checked).open(&self.path)?;
        self.formats.upgrade(&database, Some(self.dir()))?;
        Ok(database)
    }

    fn copy(&self) -> Result<redb::Database, TransactionError> {
        let bytes = fs::read(&self.path)?;
        let memory = redb::backends::InMemoryBackend::new();
        // redb would take an empty copy for a new database.
        memory.set_len(bytes.len().max(1) as u64).and_then(|()| memory.write(0, &bytes))?;
        let mut builder = builder(!self.is_rescue);
        let database = builder
            .set_concurrency_mode(redb::ConcurrencyMode::ExclusiveWriter)
            .create_with_backend(memory)?;
        self.formats.upgrade(&database, None)?;
        Ok(database)
    }

    fn refuse_rescue(&self) -> Result<()> {
        if self.is_rescue { Err(Error::Rescuing) } else { Ok(()) }
    }

    /// Returns whether the file matched its checksums. If it did not, it has been repaired.
    pub fn check(&self) -> Result<bool> {
        self.refuse_rescue()?;
        *self.handle() = Handle::Closed;
        match self.read(|_| Ok(())) {
            // A repair that fails could leave less to rescue, so it is tried on a copy first.
            Err(damage @ Error::DamagedCatalogue { .. }) => {
                self.attempt(|| self.copy().and_then(|_| self.writer(true))).map(|_| false).or(Err(damage))
            }
            read => read.map(|()| true),
        }
    }

    /// Builds the catalogue under another name first, so that a kill cannot leave half of one. One that is there is
    /// opened for reading, which refuses damage and a newer format without touching it.
    pub fn create(&self) -> Result<()> {
        self.refuse_rescue()?;
        if self.read(|_| Ok(true))? {
            return Ok(());
        }
        let dir = self.dir();
        fs::create_dir_all(dir).at(dir)?;
        let _lock = shared_lock(dir)?;
        let draft =
            tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(dir, |path| fs::File::create_new(path));
        let draft = draft.at(dir)?.into_temp_path();
        self.attempt(|| {
            let database = builder(false).create(&draft)?;
            let transaction = database.begin_write()?;
            transaction.open_table(VERSIONS)?;
            transaction.open_table(LAST_VIEWS)?;
            stamp(&transaction, self.formats.newest(), Some(dir))?;
            transaction.commit()?;
            Ok(database.close()?)
        })?;
        match draft.persist_noclobber(&self.path) {
            Err(lost) if lost.error.kind() != ErrorKind::AlreadyExists => Err(lost.error).at(&self.path),
            _ => sync_dir(dir),
        }
    }

    /// Returns whether the file exists. Its absence beside columns is an error, since to a new, empty catalogue they
    /// would all look like leftovers.
    pub fn exists(&self) -> Result<bool> {
        let has_columns =
            self.dir().join(COLUMNS_DIR).read_dir().is_ok_and(|mut folders| folders.next().is_some());
        match self.path.try_exists().at(&self.path)? {
            false if has_columns => Err(Error::Catalogue {
                path: self.path.clone(),
                cause: "it is missing; restore it from a backup, or use another store".to_owned(),
            }),
            exists => Ok(exists),
        }
    }

    pub fn is_read_only(&self) -> bool {
        let opened = fs::File::options().write(true).open(&self.path);
        self.is_rescue || opened.is_err_and(|error| crate::error::is_forbidden(&error))
    }

    pub fn modified(&self) -> Option<SystemTime> {
        self.path.metadata().and_then(|metadata| metadata.modified()).ok()
    }

    fn dir(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }
}

fn builder(is_checked: bool) -> redb::Builder {
    let mut builder = redb::Builder::new();
    builder.set_cache_size(CACHE_BYTES).set_concurrency_mode(redb::ConcurrencyMode::MultiWriter);
    builder.set_check_integrity_on_open(is_checked);
    builder
}
