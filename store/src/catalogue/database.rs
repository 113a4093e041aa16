//! The redb file: created whole or not at all, checked whenever it is opened, and opened for writing only when something
//! is written.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use concertina_migrations::{CATALOGUE_FILE, Formats, format_in, stamp};
use redb::{ReadTransaction, ReadableDatabase, TableDefinition};

use super::copy::{self, Header};
use super::fault::{TransactionError, explain};
use super::losses::Loss;
use super::opening::{Handle, builder};
use super::rows::{State, unless_it_panics};
use super::transaction::Transaction;
use crate::error::AtPath;
use crate::staging::{COLUMNS_DIR, DRAFT_PREFIX, shared_lock, sync_dir};
use crate::{Error, Result};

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

pub(crate) struct Database {
    pub(super) path: PathBuf,
    handle: Mutex<Handle>,
    pub formats: Formats,
    /// True during a rescue, when a damaged file is put together again elsewhere, and writing is refused.
    pub is_rescue: bool,
}

impl Database {
    pub fn new(store_dir: &Path) -> Self {
        let path = store_dir.join(CATALOGUE_FILE);
        let handle = Mutex::new(Handle::Closed);
        Self { path, handle, formats: Formats::RELEASED, is_rescue: false }
    }

    /// Returns a handle on the same file that reads past damage and never writes.
    pub fn for_rescue(&self) -> Self {
        Self { formats: self.formats, is_rescue: true, ..Self::new(self.dir()) }
    }

    fn handle(&self) -> MutexGuard<'_, Handle> {
        self.handle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn close(&self) {
        *self.handle() = Handle::Closed;
    }

    /// Runs `query` on a snapshot. A store that does not exist yet answers with the default.
    pub fn read<T: Default>(
        &self,
        query: impl FnOnce(&ReadTransaction) -> Result<T, TransactionError>,
    ) -> Result<T> {
        self.read_locked(false, query)
    }

    /// Does what [`Self::read`] does. With `is_locked`, nobody changes the catalogue or its copy meanwhile.
    pub(super) fn read_locked<T: Default>(
        &self,
        is_locked: bool,
        query: impl FnOnce(&ReadTransaction) -> Result<T, TransactionError>,
    ) -> Result<T> {
        self.attempt(|| {
            let mut handle = self.handle();
            self.open(&mut handle)?;
            let _lock = is_locked.then(|| copy::lock(self.dir())).transpose()?;
            let Some(transaction) = handle.begin_read()? else { return Ok(T::default()) };
            self.formats.next_step(format_in(&transaction)?)?;
            query(&transaction)
        })
    }

    /// Returns what a rescue could not bring back.
    pub fn losses(&self) -> Result<Vec<Loss>> {
        self.read(|_| Ok(()))?;
        Ok(if let Handle::StandIn { losses, .. } = &*self.handle() { losses.clone() } else { Vec::new() })
    }

    /// Runs `change` in one durable transaction, creating the catalogue if need be.
    pub fn write<T>(&self, change: impl FnOnce(&Transaction) -> Result<T, TransactionError>) -> Result<T> {
        if !matches!(*self.handle(), Handle::Writer(_)) {
            self.create()?;
        }
        self.attempt(|| {
            let mut handle = self.handle();
            // After a failure the handle stays closed, because redb must be reopened to recover.
            let mut database = match std::mem::replace(&mut *handle, Handle::Closed) {
                Handle::Writer(database) => database,
                opened => self.writer(!matches!(opened, Handle::Reader(_)))?,
            };
            let _lock = copy::lock(self.dir())?;
            if self.refuse_outdated(Header::read(self.dir()), &database.begin_read()?).is_err() {
                // A repair has replaced the file since it was opened.
                drop(database);
                database = builder(true).open(&self.path)?;
                self.refuse_outdated(Header::read(self.dir()), &database.begin_read()?)?;
            }
            let value = self.commit(&database, change)?;
            *handle = Handle::Writer(database);
            Ok(value)
        })
    }

    pub(super) fn attempt<T>(&self, work: impl FnOnce() -> Result<T, TransactionError>) -> Result<T> {
        unless_it_panics(work).map_err(|fault| explain(fault, &self.path))
    }

    pub fn refuse_rescue(&self) -> Result<()> {
        if self.is_rescue { Err(Error::Rescuing) } else { Ok(()) }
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
            State::first(0).write(&transaction, self.formats.newest())?;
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
            false if has_columns => Err(Error::MissingCatalogue(self.path.clone())),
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

    pub(super) fn dir(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }
}
