//! The catalogue's tables as rows of plain bytes, which is how its copy keeps them and how they are added up.

use std::hash::Hasher;
use std::panic::{AssertUnwindSafe, catch_unwind};

use redb::{Key, ReadTransaction, ReadableTable, TableDefinition, TableHandle, Value, WriteTransaction};
use twox_hash::XxHash3_64;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::database::{LAST_NUMBERS, LAST_VIEWS, VERSIONS};
use super::settings::SETTINGS;
use super::{TransactionError, optional_table};
use crate::alignment::kept::KEPT;
use crate::annotations::{NOTES, RANGES, SETS, VIEWS};
use crate::comparison::COMPARISONS;

/// Every table that a transaction may change. The copy names a table by its place here, so new ones go last.
pub(super) const TABLES: [&dyn AnyTable; 10] =
    [&VERSIONS, &LAST_NUMBERS, &SETS, &RANGES, &NOTES, &VIEWS, &LAST_VIEWS, &SETTINGS, &COMPARISONS, &KEPT];

/// This table has the catalogue's [`State`] under the number of its format. An upgrade changes rows without adding them
/// up, and so leaves the catalogue without a state.
const STATES: TableDefinition<u32, [u64; 3]> = TableDefinition::new("states");

/// One row of one of the [`TABLES`], in redb's own encoding.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub table: u8,
    pub key: &'a [u8],
    pub value: &'a [u8],
}

impl Row<'_> {
    pub fn hash(self) -> u64 {
        let mut hasher = XxHash3_64::with_seed(u64::from(self.table) << 32 | self.key.len() as u64);
        hasher.write(self.key);
        hasher.write(self.value);
        hasher.finish()
    }
}

/// What the catalogue and its copy must agree on.
#[derive(Clone, Copy, Debug, Default, PartialEq, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(super) struct State {
    /// A random number that tells this catalogue from that of any other store.
    pub id: u64,
    /// The number of transactions so far.
    pub commits: u64,
    /// The exclusive or of the hashes of all rows.
    pub digest: u64,
}

impl State {
    /// Returns the first state of a catalogue whose rows have this digest.
    pub fn first(digest: u64) -> Self {
        Self { id: fastrand::u64(..), commits: 0, digest }
    }

    /// Refuses rows that have another digest than this state's.
    pub fn verify(self, digest: u64) -> Result<(), TransactionError> {
        if digest == self.digest { Ok(()) } else { Err(corrupted("its rows do not match their checksum")) }
    }

    pub fn read(transaction: &ReadTransaction, format: u32) -> Result<Option<Self>, TransactionError> {
        let Some(table) = optional_table(transaction, STATES)? else { return Ok(None) };
        Ok(table.get(format)?.map(|state| zerocopy::transmute!(state.value())))
    }

    pub fn write(self, transaction: &WriteTransaction, format: u32) -> Result<(), TransactionError> {
        transaction.open_table(STATES)?.insert(format, [self.id, self.commits, self.digest])?;
        Ok(())
    }
}

type Visit<'a> = &'a mut dyn FnMut(&[u8], &[u8]) -> Result<(), TransactionError>;

/// A table, whatever the types of its keys and values.
pub(super) trait AnyTable {
    fn title(&self) -> &str;

    /// Visits each key and value, in order or backwards.
    fn each(&self, from: &ReadTransaction, is_backwards: bool, visit: Visit) -> Result<(), TransactionError>;

    fn insert(&self, into: &WriteTransaction, key: &[u8], value: &[u8]) -> Result<(), TransactionError>;
}

impl<K: Key + 'static, V: Value + 'static> AnyTable for TableDefinition<'static, K, V> {
    fn title(&self) -> &str {
        self.name()
    }

    fn each(&self, from: &ReadTransaction, is_backwards: bool, visit: Visit) -> Result<(), TransactionError> {
        let Some(table) = optional_table(from, *self)? else { return Ok(()) };
        let mut rows = table.iter()?;
        while let Some(row) = if is_backwards { rows.next_back() } else { rows.next() } {
            let (key, value) = row?;
            visit(K::as_bytes(&key.value()).as_ref(), V::as_bytes(&value.value()).as_ref())?;
        }
        Ok(())
    }

    fn insert(&self, into: &WriteTransaction, key: &[u8], value: &[u8]) -> Result<(), TransactionError> {
        into.open_table(*self)?.insert(K::from_bytes(key), V::from_bytes(value))?;
        Ok(())
    }
}

/// Returns a table's place among the [`TABLES`].
pub(super) fn number_of(table: &impl TableHandle) -> Option<u8> {
    TABLES.iter().position(|known| known.title() == table.name()).map(|place| place as u8)
}

/// Visits all rows, and returns their digest.
pub(super) fn each_row(
    transaction: &ReadTransaction,
    mut visit: impl FnMut(Row) -> Result<(), TransactionError>,
) -> Result<u64, TransactionError> {
    let mut digest = 0;
    for (table, definition) in (0..).zip(TABLES) {
        definition.each(transaction, false, &mut |key, value| {
            let row = Row { table, key, value };
            digest ^= row.hash();
            visit(row)
        })?;
    }
    Ok(digest)
}

/// Runs work on pages that have not been checked, on which redb may panic.
pub(super) fn unless_it_panics<T>(
    work: impl FnOnce() -> Result<T, TransactionError>,
) -> Result<T, TransactionError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(corrupted("a page cannot be read")))
}

/// Makes the error for a catalogue that does not hold what was written.
pub(super) fn corrupted(cause: &str) -> TransactionError {
    redb::Error::Corrupted(cause.to_owned()).into()
}
