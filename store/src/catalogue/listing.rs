//! Going through the versions a few at a time, since a store may have more of them than fit the heap.

use std::collections::HashSet;
use std::ops::Bound;

use redb::ReadableTable;

use super::TransactionError;
use super::database::VERSIONS;
use crate::column::ColumnSet;
use crate::{Error, Result, Store, Version};

/// One transaction reads so many versions.
const BATCH: usize = if cfg!(test) { 2 } else { 32 };

pub(super) trait VersionTable: ReadableTable<(&'static str, u32), &'static str> {}
impl<T: ReadableTable<(&'static str, u32), &'static str>> VersionTable for T {}

pub(super) fn version_at(
    table: &impl VersionTable,
    key: (&str, u32),
) -> Result<Option<Version>, TransactionError> {
    Ok(table.get(key)?.map(|json| serde_json::from_str(json.value())).transpose()?)
}

pub(super) fn newest_in(table: &impl VersionTable, name: &str) -> Result<Option<Version>, TransactionError> {
    let last = table.range((name, 0)..=(name, u32::MAX))?.next_back().transpose()?;
    Ok(last.map(|(_, json)| serde_json::from_str(json.value())).transpose()?)
}

/// Returns the folders that any version needs.
pub(super) fn folders_in(table: &impl VersionTable) -> Result<HashSet<String>, TransactionError> {
    let mut folders = HashSet::new();
    for entry in table.iter()? {
        let version: Version = serde_json::from_str(entry?.1.value())?;
        folders.extend(version.column_sets().flat_map(ColumnSet::folders).cloned());
    }
    Ok(folders)
}

impl Store {
    /// Returns every version of every dataset, by name and then number.
    pub fn versions(&self) -> Result<Vec<Version>> {
        self.each_version().collect()
    }

    /// Goes through every version of every dataset, by name and then number. One that is added or removed meanwhile
    /// may or may not be among them.
    pub fn each_version(&self) -> impl Iterator<Item = Result<Version>> {
        self.in_batches(|table, last| {
            let after = last.map_or(Bound::Unbounded, Bound::Excluded);
            let entries = table.range((after, Bound::Unbounded))?.take(BATCH);
            entries.map(|entry| Ok(serde_json::from_str(entry?.1.value())?)).collect()
        })
    }

    /// Goes through the versions of one dataset, starting with the newest.
    pub fn history(&self, name: &str) -> impl Iterator<Item = Result<Version>> {
        self.in_batches(move |table, last| {
            let before = last.map_or(u32::MAX, |(_, number)| number);
            let entries = table.range((name, 0)..(name, before))?.rev().take(BATCH);
            entries.map(|entry| Ok(serde_json::from_str(entry?.1.value())?)).collect()
        })
    }

    /// `read` gives the batch that follows a key, or the first one.
    fn in_batches(
        &self,
        read: impl Fn(
            &redb::ReadOnlyTable<(&'static str, u32), &'static str>,
            Option<(&str, u32)>,
        ) -> Result<Vec<Version>, TransactionError>,
    ) -> impl Iterator<Item = Result<Version>> {
        let mut last = None::<(String, u32)>;
        let mut has_ended = false;
        let next_batch = move || {
            if has_ended {
                return None;
            }
            let key = last.as_ref().map(|(name, number)| (name.as_str(), *number));
            let batch = self.database.read(|transaction| read(&transaction.open_table(VERSIONS)?, key));
            has_ended = batch.as_ref().map_or(true, |batch| batch.len() < BATCH);
            Some(match batch {
                Ok(batch) => {
                    last = batch.last().map(|version| (version.name.clone(), version.number));
                    batch.into_iter().map(Ok).collect()
                }
                Err(error) => vec![Err(error)],
            })
        };
        std::iter::from_fn(next_batch).flatten()
    }

    /// Returns the newest version of a dataset, or `None` if there is no dataset of this name.
    pub fn newest(&self, name: &str) -> Result<Option<Version>> {
        self.database.read(|transaction| newest_in(&transaction.open_table(VERSIONS)?, name))
    }

    /// Returns the version that a reference means.
    pub fn resolve(&self, reference: &crate::Reference) -> Result<Version> {
        let name = reference.name.as_str();
        let newest = self.newest(name)?.ok_or_else(|| Error::NoDataset(name.to_owned()))?;
        let Some(number) = reference.number else { return Ok(newest) };
        self.stored((name, number))?.ok_or(Error::NoVersion {
            name: name.to_owned(),
            number,
            newest: newest.number,
        })
    }

    /// Returns a version's record as it is now, or `None` if the version has been removed.
    pub fn current(&self, version: &Version) -> Result<Option<Version>> {
        Ok(self.stored(version.key())?.filter(|stored| stored.is(version)))
    }

    fn stored(&self, key: (&str, u32)) -> Result<Option<Version>> {
        self.database.read(|transaction| version_at(&transaction.open_table(VERSIONS)?, key))
    }
}
