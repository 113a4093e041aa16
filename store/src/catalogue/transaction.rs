//! A transaction that changes the catalogue. Its tables pass every change on to the copy, so none can be left out.

use std::cell::RefCell;
use std::ops::Deref;

use redb::{AccessGuard, Key, KeyRange, ReadableDatabase, TableDefinition, Value, WriteTransaction};

use super::TransactionError;
use super::copy::CopyWriter;
use super::database::Database;
use super::rows::{Row, State, number_of};

impl Database {
    /// Makes a change in the copy and then in the catalogue. The caller holds the lock on both.
    pub(super) fn commit<T>(
        &self,
        database: &redb::Database,
        change: impl FnOnce(&Transaction) -> Result<T, TransactionError>,
    ) -> Result<T, TransactionError> {
        let transaction = database.begin_write()?;
        self.formats.admit_write(&transaction)?;
        let format = self.formats.newest();
        let before = database.begin_read()?;
        let copy =
            RefCell::new(CopyWriter::begin(self.dir(), &before, format, State::read(&before, format)?)?);
        drop(before);
        let committed = change(&Transaction { inner: &transaction, copy: &copy }).and_then(|value| {
            copy.borrow_mut().sync()?.write(&transaction, format)?;
            transaction.commit()?;
            Ok(value)
        });
        let mut copy = copy.into_inner();
        if committed.is_err() {
            copy.abandon();
        } else if let Err(error) = copy.confirm() {
            tracing::warn!(%error, "the copy of the catalogue will be written again");
        }
        committed
    }
}

pub(crate) struct Transaction<'a> {
    inner: &'a WriteTransaction,
    copy: &'a RefCell<CopyWriter>,
}

impl Transaction<'_> {
    pub fn open_table<K: Key + 'static, V: Value + 'static>(
        &self,
        definition: TableDefinition<K, V>,
    ) -> Result<CopiedTable<'_, K, V>, TransactionError> {
        let number = number_of(&definition).ok_or("the copy has no place for this table")?;
        Ok(CopiedTable { inner: self.inner.open_table(definition)?, number, copy: self.copy })
    }
}

/// A table that is open for writing. It is read as redb's own is.
pub(crate) struct CopiedTable<'a, K: Key + 'static, V: Value + 'static> {
    inner: redb::Table<'a, K, V>,
    number: u8,
    copy: &'a RefCell<CopyWriter>,
}

impl<'a, K: Key + 'static, V: Value + 'static> Deref for CopiedTable<'a, K, V> {
    type Target = redb::Table<'a, K, V>;

    fn deref(&self) -> &Self::Target {
        &self.inner
    }
}

impl<K: Key + 'static, V: Value + 'static> CopiedTable<'_, K, V> {
    /// Returns the value that the key had before.
    pub fn insert(
        &mut self,
        key: K::SelfType<'_>,
        value: V::SelfType<'_>,
    ) -> Result<Option<AccessGuard<'_, V>>, TransactionError> {
        let old = self.inner.insert(&key, &value)?;
        let copy = &mut self.copy.borrow_mut();
        if let Some(old) = &old {
            as_row::<K, V, _>(self.number, &key, &old.value(), |row| copy.forget(row));
        }
        as_row::<K, V, _>(self.number, &key, &value, |row| copy.insert(row))?;
        Ok(old)
    }

    pub fn remove(&mut self, key: K::SelfType<'_>) -> Result<Option<AccessGuard<'_, V>>, TransactionError> {
        let old = self.inner.remove(&key)?;
        if let Some(old) = &old {
            as_row::<K, V, _>(self.number, &key, &old.value(), |row| self.copy.borrow_mut().remove(row))?;
        }
        Ok(old)
    }

    /// Removes the rows in a range of keys for which `is_kept` is false.
    pub fn retain_in(
        &mut self,
        keys: impl KeyRange<K>,
        mut is_kept: impl for<'f> FnMut(&K::SelfType<'f>, &V::SelfType<'f>) -> bool,
    ) -> Result<(), TransactionError> {
        let mut copied = Ok(());
        self.inner.retain_in(keys, |key, value| {
            let stays = copied.is_err() || is_kept(&key, &value);
            if !stays {
                copied =
                    as_row::<K, V, _>(self.number, &key, &value, |row| self.copy.borrow_mut().remove(row));
            }
            stays
        })?;
        Ok(copied?)
    }
}

fn as_row<K: Key + 'static, V: Value + 'static, T>(
    table: u8,
    key: &K::SelfType<'_>,
    value: &V::SelfType<'_>,
    take: impl FnOnce(Row) -> T,
) -> T {
    take(Row { table, key: K::as_bytes(key).as_ref(), value: V::as_bytes(value).as_ref() })
}
