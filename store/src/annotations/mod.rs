//! What the user adds to a version: mark sets, notes and saved views. It lives in the catalogue, and each batch of
//! [`Edit`]s is one durable transaction.

mod edit;
mod range_tree;

use redb::{ReadTransaction, ReadableTable, TableDefinition, WriteTransaction};
use serde::{Deserialize, Serialize};

use crate::catalogue::{Fault, optional_table};
use crate::{Error, NodeId, NodeSet, NodeSetBuilder, Result, Scratch, Store, Version};
pub use edit::Edit;
pub(crate) use edit::apply;

/// All are keyed by dataset name and version number first. `SETS` holds a `Shelf` as JSON.
const SETS: TableDefinition<(&str, u32), &str> = TableDefinition::new("mark_sets");
const NOTES: TableDefinition<(&str, u32, u32), &str> = TableDefinition::new("notes");
const VIEWS: TableDefinition<(&str, u32, &str), &str> = TableDefinition::new("saved_views");

/// A version's mark sets, the one on top first.
#[derive(Default, Serialize, Deserialize)]
struct Shelf {
    sets: Vec<MarkSet>,
    /// Gives ids and revisions, so that neither is ever used twice.
    counter: u64,
}

impl Shelf {
    fn read(
        table: &impl ReadableTable<(&'static str, u32), &'static str>,
        version: &Version,
    ) -> Result<Self, Fault> {
        Ok(table
            .get(version.key())?
            .map(|json| serde_json::from_str(json.value()))
            .transpose()?
            .unwrap_or_default())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarkSet {
    /// Stays the same when the set is renamed.
    pub id: u64,
    pub name: String,
    pub color: [u8; 3],
    pub is_hidden: bool,
    /// Changes with the nodes.
    revision: u64,
    #[serde(skip)]
    pub nodes: NodeSet,
}

/// As they were at one moment.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Annotations {
    /// The one that is drawn on top comes first.
    pub sets: Vec<MarkSet>,
    /// The nodes that have a note.
    pub noted: NodeSet,
    /// The names of the saved views, sorted.
    pub views: Vec<String>,
}

impl Annotations {
    pub fn is_empty(&self) -> bool {
        self.sets.is_empty() && self.noted.is_empty() && self.views.is_empty()
    }

    pub fn set(&self, name: &str) -> Result<&MarkSet> {
        self.sets.iter().find(|set| set.name == name).ok_or_else(|| Error::missing("mark set", name))
    }
}

/// As `#rrggbb`.
pub fn hex_color([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn read_noted(transaction: &ReadTransaction, version: &Version, scratch: &Scratch) -> Result<NodeSet, Fault> {
    let ((name, number), mut noted) = (version.key(), NodeSetBuilder::new(scratch));
    if let Some(table) = optional_table(transaction, NOTES)? {
        for entry in table.range((name, number, 0)..(name, number, version.summary.nodes))? {
            let id = NodeId(entry?.0.value().2);
            noted.push(id..id.next())?;
        }
    }
    Ok(noted.finish()?)
}

/// Removes all that a version has here. Returns how many mark sets, notes and saved views that was.
pub(crate) fn remove(transaction: &WriteTransaction, version: &Version) -> Result<[u64; 3], Fault> {
    let ((name, number), mut sets) = (version.key(), transaction.open_table(SETS)?);
    let (set_count, mut notes, mut views) = (Shelf::read(&sets, version)?.sets.len() as u64, 0, 0);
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
    Ok([set_count, notes, views])
}

impl Store {
    /// Sets that have not changed since `known`, an earlier answer for the same version, are not read again.
    pub fn annotations(&self, version: &Version, known: Option<&Annotations>) -> Result<Annotations> {
        let _span = tracing::info_span!("annotations").entered();
        let ((name, number), scratch) = (version.key(), &self.scratch());
        self.database.read(|transaction| {
            let shelf =
                optional_table(transaction, SETS)?.map(|table| Shelf::read(&table, version)).transpose()?;
            let mut sets = shelf.unwrap_or_default().sets;
            for set in &mut sets {
                let same = known.and_then(|known| known.sets.iter().find(|old| old.revision == set.revision));
                set.nodes = match same {
                    Some(old) => old.nodes.clone(),
                    None => range_tree::read(
                        &transaction.open_table(range_tree::RANGES)?,
                        version,
                        set.id,
                        scratch,
                    )?,
                };
            }
            let mut views = Vec::new();
            if let Some(table) = optional_table(transaction, VIEWS)? {
                for entry in table.range((name, number, "")..(name, number + 1, ""))? {
                    views.push(entry?.0.value().2.to_owned());
                }
            }
            Ok(Annotations { sets, noted: read_noted(transaction, version, scratch)?, views })
        })
    }

    /// The nodes that have a note.
    pub fn noted(&self, version: &Version) -> Result<NodeSet> {
        self.database.read(|transaction| read_noted(transaction, version, &self.scratch()))
    }

    /// Empty if the node has none.
    pub fn note(&self, version: &Version, node: NodeId) -> Result<String> {
        self.database.read(|transaction| {
            let Some(table) = optional_table(transaction, NOTES)? else { return Ok(String::new()) };
            let note = table.get((version.name.as_str(), version.number, node.0))?;
            Ok(note.map(|note| note.value().to_owned()).unwrap_or_default())
        })
    }

    /// What [`Edit::SaveView`] was given.
    pub fn saved_view(&self, version: &Version, name: &str) -> Result<String> {
        let saved = self.database.read(|transaction| {
            let Some(table) = optional_table(transaction, VIEWS)? else { return Ok(None) };
            Ok(table.get((version.name.as_str(), version.number, name))?.map(|json| json.value().to_owned()))
        });
        saved?.ok_or_else(|| Error::missing("saved view", name))
    }
}
