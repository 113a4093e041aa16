//! Removing versions. The catalogue forgets them first, so a kill can leave only folders that nobody names.

use std::collections::{HashMap, HashSet};
use std::hash::BuildHasher;

use redb::ReadableTable;

use super::database::{LAST_NUMBERS, LAST_VIEWS, VERSIONS};
use super::listing::{folders_in, version_at};
use crate::column::ColumnSet;
use crate::staging::discard;
use crate::{Result, Store, Version, alignment, annotations, comparison};

/// The versions that were removed, and the amounts that went with them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Removed {
    /// The numbers of the versions that are gone.
    pub numbers: Vec<u32>,
    /// The numbers of those that the dataset still has.
    pub left: Vec<u32>,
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

/// The bytes that some columns have in each folder. A file that several versions share counts once.
#[derive(Default)]
struct Sizes {
    by_folder: HashMap<String, u64>,
    /// A hash of the folder and the name of each file that has been counted.
    counted: HashSet<u64>,
}

impl Sizes {
    fn add(&mut self, columns: &ColumnSet) {
        self.by_folder.entry(columns.folder.clone()).or_default();
        for (folder, name, entry) in columns.files() {
            if self.counted.insert(self.by_folder.hasher().hash_one((folder, name))) {
                *self.by_folder.entry(folder.to_owned()).or_default() += entry.file_bytes();
            }
        }
    }
}

impl Store {
    /// Removes some versions of a dataset, all of them or none, with their annotations and comparisons. While a dataset
    /// has any version left, the numbers of the removed ones are not given out again. A program that has one open can go
    /// on reading it.
    pub fn remove(&self, name: &str, is_doomed: impl Fn(&Version) -> bool) -> Result<Removed> {
        let mut removed = Removed::default();
        let mut sizes = Sizes::default();
        self.database.write(|transaction| {
            let mut versions = transaction.open_table(VERSIONS)?;
            let keys = versions.range((name, 0)..=(name, u32::MAX))?;
            for number in
                keys.map(|entry| entry.map(|(key, _)| key.value().1)).collect::<Result<Vec<_>, _>>()?
            {
                let Some(version) = version_at(&*versions, (name, number))?.filter(&is_doomed) else {
                    removed.left.push(number);
                    continue;
                };
                version.column_sets().for_each(|columns| sizes.add(columns));
                versions.remove(version.key())?;
                transaction.open_table(LAST_VIEWS)?.remove(version.key())?;
                let [sets, notes, views, bookmarks] = annotations::remove(transaction, &version)?;
                removed.numbers.push(number);
                removed.sets += sets;
                removed.notes += notes;
                removed.views += views;
                removed.bookmarks += bookmarks;
            }
            let mut numbers = transaction.open_table(LAST_NUMBERS)?;
            let highest =
                numbers.remove(name)?.map(|number| number.value()).max(removed.numbers.last().copied());
            if let Some(highest) = highest.filter(|_| !removed.left.is_empty()) {
                numbers.insert(name, highest)?;
            }
            let folders = folders_in(&*versions)?;
            let grids = alignment::kept::remove_unless(transaction, &folders)?;
            let comparisons = comparison::remove_unless(transaction, |tree| folders.contains(tree))?;
            grids.iter().chain(&comparisons).for_each(|columns| sizes.add(columns));
            sizes.by_folder.retain(|folder, _| !folders.contains(folder));
            Ok(())
        })?;
        sizes.by_folder.keys().for_each(|folder| discard(&self.dir, folder));
        Ok(Removed { bytes: sizes.by_folder.values().sum(), ..removed })
    }
}
