//! Grids of differences that took long to find, kept for the next time. An alignment keeps its latest few.

use std::collections::HashSet;

use redb::{ReadTransaction, ReadableTable, TableDefinition};

use crate::catalogue::{Transaction, TransactionError, current, optional_table};
use crate::column::ColumnSet;
use crate::staging::discard;
use crate::{Access, Baseline, Grid, GridShape, Result, Store, Version};

/// The table of stored differences, keyed by the alignment's folder. A value is a JSON list of `Entry`, the latest
/// last.
pub(crate) const KEPT: TableDefinition<&str, &str> = TableDefinition::new("differences");
const MOST_KEPT: usize = 4;
const NAME: &str = "differences";

/// The baseline, whether ambiguous residues count, and where the grid is.
type Entry = ((Baseline, bool), ColumnSet);

fn entries(
    table: &impl ReadableTable<&'static str, &'static str>,
    folder: &str,
) -> Result<Vec<Entry>, TransactionError> {
    Ok(table.get(folder)?.map(|json| serde_json::from_str(json.value())).transpose()?.unwrap_or_default())
}

fn folder_of(version: &Version) -> &str {
    &version.alignment_columns().folder
}

impl Store {
    /// Opens a stored grid of differences, if there is one. The key is the baseline, and whether ambiguous residues
    /// count.
    pub fn kept_differences(&self, version: &Version, key: (Baseline, bool)) -> Result<Option<Grid>> {
        let all = self.database.read(|transaction| match optional_table(transaction, KEPT)? {
            Some(table) => entries(&table, folder_of(version)),
            None => Ok(Vec::new()),
        })?;
        let columns = version.summary.alignment.map_or(0, |alignment| alignment.columns);
        let shape = GridShape::new(version.summary.leaves, columns);
        let open = |(_, columns): &Entry| Grid::open(&self.folder(columns, Access::Sparse), NAME, shape);
        all.iter().find(|(stored, _)| *stored == key).map(open).transpose()
    }

    /// Stores a grid of differences under its key. The oldest one goes if the alignment has too many.
    pub fn keep_differences(&self, version: &Version, key: (Baseline, bool), grid: &Grid) -> Result<()> {
        let staging = self.stage()?;
        grid.save(&staging, NAME)?;
        let mut staged = staging.sync()?;
        let dropped = self.database.write(|transaction| {
            current(transaction, version)?;
            let mut table = transaction.open_table(KEPT)?;
            let mut all = entries(&*table, folder_of(version))?;
            let mut dropped: Vec<_> = all.extract_if(.., |(stored, _)| *stored == key).collect();
            dropped.extend(all.drain(..(all.len() + 1).saturating_sub(MOST_KEPT)));
            staged.keep();
            all.push((key, staged.columns.clone()));
            table.insert(folder_of(version), serde_json::to_string(&all)?.as_str())?;
            Ok(dropped)
        })?;
        dropped.iter().for_each(|(_, columns)| discard(&self.dir, &columns.folder));
        Ok(())
    }
}

/// Returns each alignment's folder, with its entries.
fn all_entries(
    table: &impl ReadableTable<&'static str, &'static str>,
) -> Result<Vec<(String, Vec<Entry>)>, TransactionError> {
    let mut all = Vec::new();
    for row in table.iter()? {
        let (folder, json) = row?;
        all.push((folder.value().to_owned(), serde_json::from_str(json.value())?));
    }
    Ok(all)
}

pub(crate) fn column_sets(transaction: &ReadTransaction) -> Result<Vec<ColumnSet>, TransactionError> {
    let all = optional_table(transaction, KEPT)?.map(|table| all_entries(&table)).transpose()?;
    Ok(all.into_iter().flatten().flat_map(|(_, entries)| entries).map(|(_, columns)| columns).collect())
}

/// Forgets the grids in these folders.
pub(crate) fn forget(transaction: &Transaction, folders: &HashSet<&str>) -> Result<(), TransactionError> {
    let mut table = transaction.open_table(KEPT)?;
    for (alignment, mut entries) in all_entries(&*table)? {
        entries.retain(|(_, columns)| !folders.contains(columns.folder.as_str()));
        table.insert(alignment.as_str(), serde_json::to_string(&entries)?.as_str())?;
    }
    Ok(())
}

/// Forgets the grids of alignments that are gone, and returns where their columns are.
pub(crate) fn remove_unless(
    transaction: &Transaction,
    live: &HashSet<String>,
) -> Result<Vec<ColumnSet>, TransactionError> {
    let mut table = transaction.open_table(KEPT)?;
    let mut column_sets = Vec::new();
    for (alignment, entries) in all_entries(&*table)? {
        if !live.contains(&alignment) {
            table.remove(alignment.as_str())?;
            column_sets.extend(entries.into_iter().map(|(_, columns)| columns));
        }
    }
    Ok(column_sets)
}
