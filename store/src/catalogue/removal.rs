//! Removing versions. The catalogue forgets them first, so a kill can leave only folders that nobody names.

use std::collections::{HashMap, HashSet};

use redb::ReadableTable;

use super::database::{LAST_NUMBERS, LAST_VIEWS, VERSIONS};
use super::{current, folders_of, read_versions};
use crate::column::ColumnSet;
use crate::staging::discard;
use crate::{Result, Store, Version, alignment, annotations, comparison};

/// The amounts that were removed together with some versions.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Removed {
    /// The bytes of the columns that no other version shared.
    pub bytes: u64,
    /// The number of mark sets.
    pub sets: u64,
    /// The number of notes.
    pub notes: u64,
    /// The number of saved views.
    pub views: u64,
    /// The number of bookmarks.
    pub bookmarks: u64,
}

impl Store {
    /// Removes all of these or none, with their annotations and comparisons. While a dataset has any version left, the
    /// numbers of the removed ones are not given out again. A program that has one open can go on reading it.
    pub fn remove(&self, versions: &[Version]) -> Result<Removed> {
        let mut removed = Removed::default();
        let mut column_sets = Vec::new();
        let mut folders = HashSet::new();
        self.database.write(|transaction| {
            let mut numbers = transaction.open_table(LAST_NUMBERS)?;
            for version in versions {
                column_sets.extend(current(transaction, version)?.column_sets().cloned());
                transaction.open_table(VERSIONS)?.remove(version.key())?;
                transaction.open_table(LAST_VIEWS)?.remove(version.key())?;
                let [sets, notes, views, bookmarks] = annotations::remove(transaction, version)?;
                removed.sets += sets;
                removed.notes += notes;
                removed.views += views;
                removed.bookmarks += bookmarks;
                let highest = numbers.get(version.name.as_str())?.map_or(0, |number| number.value());
                numbers.insert(version.name.as_str(), version.number.max(highest))?;
            }
            let left = read_versions(&transaction.open_table(VERSIONS)?)?;
            numbers.retain(|name, _| left.iter().any(|version| version.name == name))?;
            folders = folders_of(&left);
            column_sets.extend(alignment::kept::remove_unless(transaction, &folders)?);
            column_sets.extend(comparison::remove_unless(transaction, |tree| folders.contains(tree))?);
            Ok(())
        })?;
        let unused =
            column_sets.iter().flat_map(ColumnSet::folders).filter(|folder| !folders.contains(*folder));
        unused.collect::<HashSet<_>>().into_iter().for_each(|folder| discard(&self.dir, folder));
        let files =
            column_sets.iter().flat_map(ColumnSet::files).filter(|(folder, ..)| !folders.contains(*folder));
        let sizes: HashMap<_, _> =
            files.map(|(folder, name, entry)| ((folder, name), entry.file_bytes())).collect();
        Ok(Removed { bytes: sizes.values().sum(), ..removed })
    }
}
