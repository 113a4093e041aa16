//! The redb file: created whole or not at all, and opened for writing only when something is written.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use redb::{ReadTransaction, ReadableDatabase, ReadableTable, TableDefinition, WriteTransaction};

use crate::error::AtPath;
use crate::staging::sync_dir;
use crate::{Error, Result};

const FILE: &str = "catalogue.redb";
const CACHE_BYTES: usize = 4 << 20;

const META: TableDefinition<&str, u32> = TableDefinition::new("meta");
const FORMAT_KEY: &str = "format_version";
/// Both are keyed by dataset name and version number, and hold JSON.
pub(super) const VERSIONS: TableDefinition<(&str, u32), &str> = TableDefinition::new("versions");
pub(super) const LAST_VIEWS: TableDefinition<(&str, u32), &str> = TableDefinition::new("last_views");
/// For a dataset that has lost a version: the highest number that it has given out.
pub(super) const LAST_NUMBERS: TableDefinition<&str, u32> = TableDefinition::new("last_numbers");

/// Any error of redb or of the JSON kept in it, or one of our own on its way out of a transaction.
pub(crate) type Fault = Box<dyn std::error::Error>;

/// For the tables that are made by their first write.
pub(crate) fn optional_table<K: redb::Key, V: redb::Value>(
    transaction: &ReadTransaction,
    definition: TableDefinition<K, V>,
) -> Result<Option<redb::ReadOnlyTable<K, V>>, Fault> {
    match transaction.open_table(definition) {
        Err(redb::TableError::TableDoesNotExist(_)) => Ok(None),
        opened => Ok(Some(opened?)),
    }
}

enum Handle {
    Closed,
    Reader(redb::ReadOnlyDatabase),
    Writer(redb::Database),
}

pub(crate) struct Database {
    path: PathBuf,
    handle: Mutex<Handle>,
}

impl Database {
    pub fn new(store_dir: &Path) -> Self {
        Self { path: store_dir.join(FILE), handle: Mutex::new(Handle::Closed) }
    }

    /// Runs `query` on a snapshot. A store that does not exist yet answers with the default.
    pub fn read<T: Default>(&self, query: impl FnOnce(&ReadTransaction) -> Result<T, Fault>) -> Result<T> {
        let mut handle = self.handle.lock().unwrap_or_else(PoisonError::into_inner);
        self.open(&mut handle)?;
        let transaction = match &*handle {
            Handle::Closed => return Ok(T::default()),
            Handle::Reader(database) => database.begin_read(),
            Handle::Writer(database) => database.begin_read(),
        };
        query(&transaction.map_err(|fault| self.error(fault))?).map_err(|fault| self.error(fault))
    }

    /// Runs `change` in one durable transaction, creating the catalogue if need be.
    pub fn write<T>(&self, change: impl FnOnce(&WriteTransaction) -> Result<T, Fault>) -> Result<T> {
        let mut handle = self.handle.lock().unwrap_or_else(PoisonError::into_inner);
        if !matches!(*handle, Handle::Writer(_)) {
            self.create()?;
            // Opening for reading comes first: it refuses a newer format without touching the file.
            self.open(&mut handle)?;
        }
        let commit = |handle: &mut Handle| {
            let database = match std::mem::replace(handle, Handle::Closed) {
                Handle::Writer(database) => database,
                _ => builder().open(&self.path)?,
            };
            // After a failure the handle stays closed, because redb must be reopened to recover.
            let transaction = database.begin_write()?;
            let value = change(&transaction)?;
            transaction.commit()?;
            *handle = Handle::Writer(database);
            Ok::<T, Fault>(value)
        };
        commit(&mut handle).map_err(|fault| self.error(fault))
    }

    fn open(&self, handle: &mut Handle) -> Result<()> {
        if !matches!(handle, Handle::Closed) || !self.exists()? {
            return Ok(());
        }
        let open = || {
            let (transaction, opened) = match builder().open_read_only(&self.path) {
                Ok(database) => (database.begin_read()?, Handle::Reader(database)),
                // After a crash only a writer can repair the file.
                Err(_) => {
                    let database = builder().open(&self.path)?;
                    (database.begin_read()?, Handle::Writer(database))
                }
            };
            let format = transaction.open_table(META)?.get(FORMAT_KEY)?.map_or(0, |format| format.value());
            Ok::<_, Fault>((format, opened))
        };
        let (format, opened) = open().map_err(|fault| self.error(fault))?;
        concertina_migrations::admit(format)
            .map_err(|cause| Error::Format { path: self.dir().to_owned(), cause })?;
        *handle = opened;
        Ok(())
    }

    /// Whether the file matched its checksums; if not, it has been repaired. `None` if it cannot be written.
    pub fn check(&self) -> Result<Option<bool>> {
        let mut handle = self.handle.lock().unwrap_or_else(PoisonError::into_inner);
        self.open(&mut handle)?;
        if matches!(std::mem::replace(&mut *handle, Handle::Closed), Handle::Closed) {
            return Ok(Some(true));
        }
        match fs::File::options().write(true).open(&self.path).map_err(|error| error.kind()) {
            Err(ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => return Ok(None),
            opened => drop(opened),
        }
        let checked = builder().open(&self.path).and_then(|mut database| database.check_integrity());
        checked.map(Some).map_err(|fault| self.error(fault))
    }

    /// Builds the catalogue under another name first, so that a kill cannot leave half of one.
    pub fn create(&self) -> Result<()> {
        if self.exists()? {
            return Ok(());
        }
        let dir = self.dir();
        fs::create_dir_all(dir).at(dir)?;
        let draft =
            tempfile::Builder::new().prefix("catalogue-").make_in(dir, |path| fs::File::create_new(path));
        let draft = draft.at(dir)?.into_temp_path();
        let fill = || {
            let database = builder().create(&draft)?;
            let transaction = database.begin_write()?;
            transaction.open_table(META)?.insert(FORMAT_KEY, concertina_migrations::FORMAT_VERSION)?;
            transaction.open_table(VERSIONS)?;
            transaction.open_table(LAST_VIEWS)?;
            transaction.commit()?;
            Ok::<_, Fault>(database.close()?)
        };
        fill().map_err(|fault| self.error(fault))?;
        match draft.persist_noclobber(&self.path) {
            Err(lost) if lost.error.kind() != ErrorKind::AlreadyExists => Err(lost.error).at(&self.path),
            _ => sync_dir(dir),
        }
    }

    pub fn exists(&self) -> Result<bool> {
        self.path.try_exists().at(&self.path)
    }

    pub fn modified(&self) -> Option<std::time::SystemTime> {
        self.path.metadata().and_then(|metadata| metadata.modified()).ok()
    }

    fn dir(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    pub fn error(&self, fault: impl Into<Fault>) -> Error {
        match fault.into().downcast() {
            Ok(own) => *own,
            Err(fault) => Error::Catalogue { path: self.path.clone(), cause: fault.to_string() },
        }
    }
}

fn builder() -> redb::Builder {
    let mut builder = redb::Builder::new();
    builder.set_cache_size(CACHE_BYTES).set_concurrency_mode(redb::ConcurrencyMode::MultiWriter);
    builder
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newer_store_is_refused_untouched() {
        let dir = tempfile::tempdir().unwrap();
        let newer = concertina_migrations::FORMAT_VERSION + 1;
        let stamp = |transaction: &WriteTransaction| {
            transaction.open_table(META)?.insert(FORMAT_KEY, newer)?;
            Ok(())
        };
        Database::new(dir.path()).write(stamp).unwrap();
        let before = fs::read(dir.path().join(FILE)).unwrap();

        let database = Database::new(dir.path());
        assert!(matches!(database.read(|_| Ok(())), Err(Error::Format { .. })));
        assert!(matches!(database.write(|_| Ok(())), Err(Error::Format { .. })));
        drop(database);
        assert!(fs::read(dir.path().join(FILE)).unwrap() == before);
    }
}
