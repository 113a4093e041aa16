//! Stored comparisons. One is kept for each pair of trees, whichever was named first and whichever versions share them.

mod counterparts;
mod writer;

use std::collections::HashSet;
use std::sync::Arc;

use redb::{ReadTransaction, ReadableTable, TableDefinition, WriteTransaction};
use serde::{Deserialize, Serialize};

use crate::catalogue::{Fault, current, optional_table};
use crate::column::{ColumnSet, Folder};
use crate::staging::Staged;
use crate::{Access, Result, Staging, Store, Version};
pub use counterparts::{Change, Counterpart, Counterparts, Overlap, SideSummary};
pub use writer::CounterpartsWriter;

/// Keyed by the folders of the two trees, the lesser first. It holds a `Record` as JSON.
const COMPARISONS: TableDefinition<(&str, &str), &str> = TableDefinition::new("comparisons");

/// Over the leaves that both trees have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Distances {
    pub shared_leaves: u32,
    /// Robinson-Foulds: the clades that only one tree has, other than single leaves and the whole.
    pub rooted_rf: u64,
    /// The same for the splits of the unrooted trees.
    pub unrooted_rf: u64,
}

#[derive(Serialize, Deserialize)]
struct Record {
    distances: Distances,
    /// Each with the folder of its tree, in the order of the columns.
    sides: [(String, SideSummary); 2],
    #[serde(rename = "place")]
    columns: ColumnSet,
}

/// Two trees, in the order in which they were asked for.
#[derive(Clone)]
#[non_exhaustive]
pub struct Comparison {
    pub distances: Distances,
    #[doc(hidden)]
    pub sides: [Arc<Counterparts>; 2],
}

#[doc(hidden)]
impl Comparison {
    /// Those of both sides, each with the index of its side, the largest first.
    pub fn largest_changes(&self) -> Vec<(usize, &Change)> {
        let of_side = |side: usize| self.sides[side].summary.changes.iter().map(move |change| (side, change));
        let mut changes: Vec<_> =
            of_side(0).chain(of_side(1)).filter(|_| self.distances.shared_leaves > 0).collect();
        changes.sort_by_key(|(_, change)| std::cmp::Reverse(change.leaves));
        changes
    }
}

/// A comparison that is safe on disk, and that the catalogue does not have yet.
pub struct NewComparison {
    record: Record,
    staged: Staged,
}

impl NewComparison {
    /// `staging` holds what a [`CounterpartsWriter`] has written for each side.
    pub fn new(staging: Staging, distances: Distances, sides: [(&Version, SideSummary); 2]) -> Result<Self> {
        let (staged, sides) =
            (staging.sync()?, sides.map(|(version, side)| (version.columns.folder.clone(), side)));
        Ok(Self { record: Record { distances, sides, columns: staged.columns.clone() }, staged })
    }

    pub fn open(&self, store: &Store, access: Access) -> Result<Comparison> {
        self.record.open(store, &self.staged.folder(access), false)
    }
}

impl Record {
    fn open(&self, store: &Store, folder: &Folder, is_swapped: bool) -> Result<Comparison> {
        let side = |index: usize| {
            Counterparts::open(folder, index, self.sides[index].1.clone(), store.scratch()).map(Arc::new)
        };
        Ok(Comparison {
            distances: self.distances,
            sides: [side(is_swapped.into())?, side((!is_swapped).into())?],
        })
    }
}

fn key([a, b]: [&Version; 2]) -> (&str, &str) {
    let (a, b) = (a.columns.folder.as_str(), b.columns.folder.as_str());
    (a.min(b), a.max(b))
}

#[doc(hidden)]
impl Store {
    /// `None` unless these two trees have been compared.
    pub fn comparison(&self, versions: [&Version; 2], access: Access) -> Result<Option<Comparison>> {
        let record = self.database.read(|transaction| {
            let Some(table) = optional_table(transaction, COMPARISONS)? else { return Ok(None) };
            Ok(table
                .get(key(versions))?
                .map(|json| serde_json::from_str::<Record>(json.value()))
                .transpose()?)
        })?;
        record
            .map(|record| {
                record.open(
                    self,
                    &self.folder(&record.columns, access),
                    record.sides[0].0 != versions[0].columns.folder,
                )
            })
            .transpose()
    }

    /// In place of any that the two have, whose columns become leftovers. A store that cannot be written keeps none.
    pub fn keep_comparison(&self, versions: [&Version; 2], mut new: NewComparison) -> Result<()> {
        if !new.staged.is_in_store() {
            return Ok(());
        }
        self.database.write(|transaction| {
            versions.iter().try_for_each(|version| current(transaction, version).map(drop))?;
            new.staged.keep();
            transaction
                .open_table(COMPARISONS)?
                .insert(key(versions), serde_json::to_string(&new.record)?.as_str())?;
            Ok(())
        })
    }
}

pub(crate) fn column_sets(transaction: &ReadTransaction) -> Result<Vec<ColumnSet>, Fault> {
    let Some(table) = optional_table(transaction, COMPARISONS)? else { return Ok(Vec::new()) };
    table.iter()?.map(|entry| Ok(serde_json::from_str::<Record>(entry?.1.value())?.columns)).collect()
}

/// Forgets the comparisons in these folders.
pub(crate) fn forget(transaction: &WriteTransaction, folders: &HashSet<&str>) -> Result<(), Fault> {
    let is_there = |json: &str| {
        serde_json::from_str::<Record>(json).is_ok_and(|own| folders.contains(&*own.columns.folder))
    };
    Ok(transaction.open_table(COMPARISONS)?.retain(|_, json| !is_there(json))?)
}

/// Forgets the comparisons of trees that are gone, and returns where their columns are.
pub(crate) fn remove_unless(
    transaction: &WriteTransaction,
    is_kept: impl Fn(&str) -> bool,
) -> Result<Vec<ColumnSet>, Fault> {
    let mut table = transaction.open_table(COMPARISONS)?;
    let removed = table.extract_if(.., |(a, b), _| !(is_kept(a) && is_kept(b)))?;
    removed.map(|entry| Ok(serde_json::from_str::<Record>(entry?.1.value())?.columns)).collect()
}
