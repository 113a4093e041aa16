//! Stored comparisons. One is kept for each pair of trees, whichever was named first and whichever versions share them.

mod counterparts;
mod writer;

use std::collections::HashSet;
use std::sync::Arc;

use redb::{ReadTransaction, ReadableTable, TableDefinition};
use serde::{Deserialize, Serialize};

use crate::catalogue::{Transaction, TransactionError, current, optional_table};
use crate::column::{ColumnSet, Folder};
use crate::staging::Staged;
use crate::{Access, Result, Staging, Store, Version};
pub use counterparts::{Change, Counterpart, Counterparts, Overlap, SideSummary};
pub use writer::CounterpartsWriter;

/// The table of comparisons, keyed by the folders of the two trees, the lesser first. A value is a `Record` as JSON.
pub(crate) const COMPARISONS: TableDefinition<(&str, &str), &str> = TableDefinition::new("comparisons");

/// The distances between two trees, over the leaves that both have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Distances {
    /// The number of leaves that both trees have.
    pub shared_leaves: u32,
    /// The Robinson-Foulds distance: the number of clades that only one tree has, other than single leaves and the
    /// whole.
    pub rooted_rf: u64,
    /// The Robinson-Foulds distance over the splits of the unrooted trees.
    pub unrooted_rf: u64,
}

#[derive(Serialize, Deserialize)]
struct Record {
    distances: Distances,
    /// Each side's summary with the folder of its tree, in the order of the columns.
    sides: [(String, SideSummary); 2],
    #[serde(rename = "place")]
    columns: ColumnSet,
}

/// The comparison of two trees, in the order in which they were asked for.
#[derive(Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// How far apart the two trees are.
    pub distances: Distances,
    /// The counterparts of the first tree's nodes, and those of the second's.
    pub sides: [Arc<Counterparts>; 2],
}

impl Comparison {
    /// Returns the changes of both sides, each with the index of its side, starting with the largest.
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
    /// Completes a comparison, and returns once it is safe on disk. `staging` holds what a [`CounterpartsWriter`] has
    /// written for each side.
    pub fn new(staging: Staging, distances: Distances, sides: [(&Version, SideSummary); 2]) -> Result<Self> {
        let staged = staging.sync()?;
        let sides = sides.map(|(version, side)| (version.columns.folder.clone(), side));
        Ok(Self { record: Record { distances, sides, columns: staged.columns.clone() }, staged })
    }

    /// Maps the comparison, so that it can be used before it is stored.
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
    let a = a.columns.folder.as_str();
    let b = b.columns.folder.as_str();
    (a.min(b), a.max(b))
}

impl Store {
    /// Opens the stored comparison of two trees, if they have been compared.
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

    /// Stores a comparison in place of any that the two trees have, whose columns become leftovers. A read-only store
    /// keeps none.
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

pub(crate) fn column_sets(transaction: &ReadTransaction) -> Result<Vec<ColumnSet>, TransactionError> {
    let Some(table) = optional_table(transaction, COMPARISONS)? else { return Ok(Vec::new()) };
    table.iter()?.map(|entry| Ok(serde_json::from_str::<Record>(entry?.1.value())?.columns)).collect()
}

/// Forgets the comparisons in these folders.
pub(crate) fn forget(transaction: &Transaction, folders: &HashSet<&str>) -> Result<(), TransactionError> {
    let is_there = |json: &str| {
        serde_json::from_str::<Record>(json).is_ok_and(|record| folders.contains(&*record.columns.folder))
    };
    transaction.open_table(COMPARISONS)?.retain_in(.., |_, json| !is_there(json))
}

/// Forgets the comparisons of trees that are gone, and returns where their columns are.
pub(crate) fn remove_unless(
    transaction: &Transaction,
    is_kept: impl Fn(&str) -> bool,
) -> Result<Vec<ColumnSet>, TransactionError> {
    let mut removed = Vec::new();
    transaction.open_table(COMPARISONS)?.retain_in(.., |(a, b), json| {
        let stays = is_kept(a) && is_kept(b);
        removed.extend((!stays).then(|| serde_json::from_str::<Record>(json).map(|record| record.columns)));
        stays
    })?;
    Ok(removed.into_iter().collect::<Result<_, _>>()?)
}
