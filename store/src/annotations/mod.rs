//! What the user adds to a version: mark sets, notes, bookmarks and saved views. It lives in the catalogue, and each batch of
//! [`Edit`]s is one durable transaction.

mod bookmarks;
mod cells;
mod colors;
mod edit;
mod editor;
mod range_tree;

use std::ops::Range;

use redb::{ReadTransaction, ReadableTable, TableDefinition};
use serde::{Deserialize, Serialize};

use crate::catalogue::{Transaction, TransactionError, optional_table};
use crate::{Combination, Error, NodeId, NodeSet, NodeSetBuilder, Result, Scratch, Store, Tree, Version};
pub use bookmarks::{Bookmark, BookmarkPosition, Bookmarks};
pub use cells::{Cells, RowSet, merge_ranges};
pub use edit::Edit;
pub(crate) use editor::apply;
pub(crate) use range_tree::{RANGES, is_sound_block};

/// These three tables are keyed by dataset name and version number first. `SETS` holds an `AnnotationRecord` as JSON.
pub(crate) const SETS: TableDefinition<(&str, u32), &str> = TableDefinition::new("mark_sets");
pub(crate) const NOTES: TableDefinition<(&str, u32, u32), &str> = TableDefinition::new("notes");
pub(crate) const VIEWS: TableDefinition<(&str, u32, &str), &str> = TableDefinition::new("saved_views");

/// A version's mark sets, the one on top first, and its bookmarks.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct AnnotationRecord {
    sets: Vec<MarkSet>,
    /// The source of ids and revisions, which only grows, so that neither is ever used twice.
    counter: u64,
    #[serde(default)]
    index: Bookmarks,
    /// The number of transactions that have changed any of the version's annotations.
    #[serde(default)]
    edits: u64,
}

impl AnnotationRecord {
    /// Returns the set that keeps its nodes, or the rows of some of its cells, under this id.
    pub fn set_with(&self, id: u64) -> Option<&MarkSet> {
        self.sets.iter().find(|set| set.id == id || set.bands.iter().any(|(_, band)| *band == id))
    }

    fn read(
        table: &impl ReadableTable<(&'static str, u32), &'static str>,
        version: &Version,
    ) -> Result<Self, TransactionError> {
        Ok(table
            .get(version.key())?
            .map(|json| serde_json::from_str(json.value()))
            .transpose()?
            .unwrap_or_default())
    }
}

/// The query whose hits a mark set holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedQuery {
    /// The query.
    pub text: String,
    /// Whether inner nodes can meet it too.
    pub all_nodes: bool,
}

/// A named and coloured set of nodes, and of cells of the alignment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarkSet {
    /// The set's id, which stays the same when the set is renamed.
    pub id: u64,
    /// The set's name, which is unique within a version.
    pub name: String,
    /// The set's colour, as red, green and blue.
    pub color: [u8; 3],
    /// True if the set is not drawn.
    pub is_hidden: bool,
    /// The query that is run again to fill it. Marking or unmarking nodes by hand ends that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub query: Option<SavedQuery>,
    /// A number that changes whenever the nodes or the cells do.
    revision: u64,
    /// Each range of columns in `cells`, with the id under which its rows are kept as if they were a set.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    bands: Vec<(Range<u32>, u64)>,
    /// The marked nodes.
    #[serde(skip)]
    pub nodes: NodeSet,
    /// The marked cells.
    #[serde(skip)]
    pub cells: Cells,
}

impl MarkSet {
    fn read_cells(
        &self,
        table: &impl range_tree::Readable,
        version: &Version,
        scratch: &Scratch,
    ) -> Result<Cells, TransactionError> {
        let band = |(columns, id): &(Range<u32>, u64)| {
            range_tree::read(table, version, *id, scratch).map(|rows| (columns.clone(), RowSet(rows)))
        };
        self.bands.iter().map(band).collect::<Result<_, _>>().map(Cells)
    }

    /// Returns whether the set has neither nodes nor cells.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.cells.is_empty()
    }

    /// Returns the set's nodes, and the leaves that have a marked cell outside of whole columns.
    pub fn with_rows(&self, tree: &Tree) -> Result<NodeSet> {
        let mut partial = self.cells.bands().iter().filter(|(_, rows)| rows.len() < tree.summary().leaves);
        partial.try_fold(self.nodes.clone(), |all, (_, rows)| {
            all.combine(Combination::Union, &rows.nodes(tree)?, tree.scratch())
        })
    }

    /// Returns the edits that mark, in `set`, what a combination of this set and others has. A marked node counts as
    /// a whole row of cells.
    pub fn combined(&self, how: Combination, others: &[&Self], set: &str, tree: &Tree) -> Result<Vec<Edit>> {
        let columns = 0..tree.summary().alignment.map_or(0, |alignment| alignment.columns);
        let has_cells = !self.cells.is_empty() || others.iter().any(|other| !other.cells.is_empty());
        let rows = |nodes: &NodeSet| match has_cells {
            true => RowSet::of_nodes(tree, nodes).map(|rows| Cells::of(columns.clone(), rows)),
            false => Ok(Cells::default()),
        };
        let all_cells =
            |set: &Self| rows(&set.nodes)?.combine(Combination::Union, &set.cells, tree.scratch());
        let mut nodes = self.nodes.clone();
        let mut cells = all_cells(self)?;
        for other in others {
            nodes = nodes.combine(how, &other.nodes, tree.scratch())?;
            if how == Combination::Difference {
                // A row that loses some cells is no longer whole.
                for (_, cut) in other.cells.bands() {
                    nodes = nodes.combine(how, &cut.nodes(tree)?, tree.scratch())?;
                }
            }
            cells = cells.combine(how, &all_cells(other)?, tree.scratch())?;
        }
        let cells = cells.combine(Combination::Difference, &rows(&nodes)?, tree.scratch())?;
        Ok(vec![Edit::Mark { set: set.to_owned(), nodes }, Edit::MarkCells { set: set.to_owned(), cells }])
    }
}

/// A snapshot of one version's mark sets, notes, saved views and bookmarks.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Annotations {
    /// The mark sets, starting with the one that is drawn on top.
    pub sets: Vec<MarkSet>,
    /// The nodes that have a note.
    pub noted: NodeSet,
    /// The names of the saved views, sorted.
    pub views: Vec<String>,
    /// The bookmarks.
    pub index: Bookmarks,
}

impl Annotations {
    /// Returns whether there are no mark sets, notes, saved views or bookmarks.
    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
            && self.noted.is_empty()
            && self.views.is_empty()
            && self.index.bookmarks().is_empty()
    }

    /// Returns the mark set with this name.
    pub fn set(&self, name: &str) -> Result<&MarkSet> {
        self.sets.iter().find(|set| set.name == name).ok_or_else(|| Error::missing("mark set", name))
    }
}

/// Writes a colour as `#rrggbb`.
pub fn hex_color([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn read_noted(
    transaction: &ReadTransaction,
    version: &Version,
    scratch: &Scratch,
) -> Result<NodeSet, TransactionError> {
    let (name, number) = version.key();
    let mut noted = NodeSetBuilder::new(scratch);
    if let Some(table) = optional_table(transaction, NOTES)? {
        for entry in table.range((name, number, 0)..(name, number, version.summary.nodes))? {
            let id = NodeId(entry?.0.value().2);
            noted.push(id..id.next())?;
        }
    }
    Ok(noted.finish()?)
}

/// Removes all that a version has here. Returns how many mark sets, notes, saved views and bookmarks that was.
pub(crate) fn remove(transaction: &Transaction, version: &Version) -> Result<[u64; 4], TransactionError> {
    let (name, number) = version.key();
    let mut sets = transaction.open_table(SETS)?;
    let record = AnnotationRecord::read(&*sets, version)?;
    let mut notes = 0;
    let mut views = 0;
    let counting = |count: &mut u64| {
        *count += 1;
        false
    };
    sets.remove(version.key())?;
    transaction
        .open_table(range_tree::RANGES)?
        .retain_in((name, number, 0, 0)..(name, number + 1, 0, 0), |_, _| false)?;
    transaction
        .open_table(NOTES)?
        .retain_in((name, number, 0)..(name, number + 1, 0), |_, _| counting(&mut notes))?;
    transaction
        .open_table(VIEWS)?
        .retain_in((name, number, "")..(name, number + 1, ""), |_, _| counting(&mut views))?;
    Ok([record.sets.len() as u64, notes, views, record.index.bookmarks().len() as u64])
}

/// Returns what [`Store::edit_count`] does, within a transaction.
pub(crate) fn edit_count(transaction: &Transaction, version: &Version) -> Result<u64, TransactionError> {
    Ok(AnnotationRecord::read(&*transaction.open_table(SETS)?, version)?.edits)
}

impl Store {
    /// Returns a number that grows with every change to a version's annotations.
    pub fn edit_count(&self, version: &Version) -> Result<u64> {
        self.read_about(version, |transaction| match optional_table(transaction, SETS)? {
            Some(table) => Ok(AnnotationRecord::read(&table, version)?.edits),
            None => Ok(0),
        })
    }

    /// Reads a version's annotations, which are empty once it has been removed. Sets that have not changed since
    /// `known`, an earlier answer for the same version, are not read again.
    pub fn annotations(&self, version: &Version, known: Option<&Annotations>) -> Result<Annotations> {
        let _span = tracing::info_span!("annotations").entered();
        let (name, number) = version.key();
        let scratch = &self.scratch();
        self.read_about(version, |transaction| {
            let record = optional_table(transaction, SETS)?
                .map(|table| AnnotationRecord::read(&table, version))
                .transpose()?;
            let AnnotationRecord { mut sets, index, .. } = record.unwrap_or_default();
            for set in &mut sets {
                let same = known.and_then(|known| known.sets.iter().find(|old| old.revision == set.revision));
                (set.nodes, set.cells) = match same {
                    Some(old) => (old.nodes.clone(), old.cells.clone()),
                    None => {
                        let table = transaction.open_table(range_tree::RANGES)?;
                        (
                            range_tree::read(&table, version, set.id, scratch)?,
                            set.read_cells(&table, version, scratch)?,
                        )
                    }
                };
            }
            let mut views = Vec::new();
            if let Some(table) = optional_table(transaction, VIEWS)? {
                for entry in table.range((name, number, "")..(name, number + 1, ""))? {
                    views.push(entry?.0.value().2.to_owned());
                }
            }
            Ok(Annotations { sets, noted: read_noted(transaction, version, scratch)?, views, index })
        })
    }

    /// Returns the names of the sets that are saved queries, each with its query, the oldest first.
    pub fn saved_queries(&self, version: &Version) -> Result<Vec<(String, SavedQuery)>> {
        self.read_about(version, |transaction| {
            let Some(table) = optional_table(transaction, SETS)? else { return Ok(Vec::new()) };
            let mut sets = AnnotationRecord::read(&table, version)?.sets;
            sets.sort_by_key(|set| set.id);
            Ok(sets.into_iter().filter_map(|set| Some((set.name, set.query?))).collect())
        })
    }

    /// Returns the nodes that have a note.
    pub fn noted(&self, version: &Version) -> Result<NodeSet> {
        self.read_about(version, |transaction| read_noted(transaction, version, &self.scratch()))
    }

    /// Returns a node's note, which is empty if it has none.
    pub fn note(&self, version: &Version, node: NodeId) -> Result<String> {
        self.read_about(version, |transaction| {
            let Some(table) = optional_table(transaction, NOTES)? else { return Ok(String::new()) };
            let note = table.get((version.name.as_str(), version.number, node.0))?;
            Ok(note.map(|note| note.value().to_owned()).unwrap_or_default())
        })
    }

    /// Returns the JSON that [`Edit::SaveView`] stored under this name.
    pub fn saved_view(&self, version: &Version, name: &str) -> Result<String> {
        let saved = self.read_about(version, |transaction| {
            let Some(table) = optional_table(transaction, VIEWS)? else { return Ok(None) };
            Ok(table.get((version.name.as_str(), version.number, name))?.map(|json| json.value().to_owned()))
        });
        saved?.ok_or_else(|| Error::missing("saved view", name))
    }
}
