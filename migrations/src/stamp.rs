//! Where a store says which format it has.
//!
//! The catalogue's number says how far the steps have come. The one in a plain file is never lower, and lets an older
//! release stay away without opening a catalogue that it may not understand.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use redb::{ReadableTable, TableDefinition, WriteTransaction};

use crate::TransactionError;

const FILE: &str = "format-version";
pub(crate) const META: TableDefinition<&str, u32> = TableDefinition::new("meta");
const KEY: &str = "format_version";

/// Returns the format that a store's folder is labelled with, or `None` if it has no label, as before its first
/// write.
pub fn format_of(store: &Path) -> Option<u32> {
    fs::read_to_string(store.join(FILE)).ok()?.trim().parse().ok()
}

/// Returns the format that a catalogue states, or 0 if it states none.
pub fn format_in(transaction: &redb::ReadTransaction) -> Result<u32, TransactionError> {
    match transaction.open_table(META) {
        Err(redb::TableError::TableDoesNotExist(_)) => Ok(0),
        table => number_in(&table?),
    }
}

pub(crate) fn number_in(table: &impl ReadableTable<&'static str, u32>) -> Result<u32, TransactionError> {
    Ok(table.get(KEY)?.map_or(0, |format| format.value()))
}

/// Records the format in the catalogue, as the last write before a commit. It also labels the folder `store`, if one
/// is given.
pub fn stamp(
    transaction: &WriteTransaction,
    format: u32,
    store: Option<&Path>,
) -> Result<(), TransactionError> {
    transaction.open_table(META)?.insert(KEY, format)?;
    store.map_or(Ok(()), |store| label(store, format))
}

/// Labels a store's folder with its format.
///
/// A label that a kill has left empty counts as none, so it needs no second name to be written under.
pub fn label(folder: &Path, format: u32) -> Result<(), TransactionError> {
    let mut file = File::create(folder.join(FILE))?;
    file.write_all(format!("{format}\n").as_bytes())?;
    Ok(file.sync_all()?)
}
