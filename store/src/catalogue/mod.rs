//! The catalogue: which datasets and versions exist, and how each was last viewed.

mod content;
mod copy;
mod database;
mod fault;
mod field_edits;
mod listing;
mod losses;
mod opening;
mod publish;
mod reference;
mod removal;
mod repair;
#[cfg(test)]
mod repair_tests;
mod rows;
mod salvage;
mod settings;
mod table;
mod transaction;
mod turns;
#[cfg(test)]
mod upgrade_tests;
mod version;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use redb::{ReadTransaction, ReadableTable};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::column::{ColumnSet, Folder};
use crate::error::AtPath;
use crate::staging::{COLUMNS_DIR, collect_leftovers};
use crate::{Access, Alignment, Error, Field, FieldInfo, Genome, Result, Scratch, Staging, Tree};
pub use content::{Additions, Content};
pub(crate) use database::optional_table;
use database::{Database, LAST_VIEWS, VERSIONS};
pub(crate) use fault::TransactionError;
pub use field_edits::{EditedFields, FieldEdit, NewFields};
pub use losses::Loss;
pub use publish::Premise;
pub use reference::Reference;
pub use removal::Removed;
pub use repair::Repair;
pub use table::{Join, NewTable, Rows, Table};
pub(crate) use transaction::{CopiedTable, Transaction};
pub use turns::Turn;
pub use version::{FieldColors, FileStamp, Source, Version};

/// A store folder. Any number of processes may have it open, and all of them may write.
///
/// A clone is cheap, and shares the open catalogue.
#[derive(Clone)]
pub struct Store {
    pub(crate) dir: PathBuf,
    pub(crate) database: Arc<Database>,
    staging_lock: Arc<Mutex<Weak<File>>>,
}

impl Store {
    /// Opens a store without creating anything. One that does not exist reads as empty until the first write.
    pub fn open(dir: &Path) -> Result<Self> {
        let dir = std::path::absolute(dir).at(dir)?;
        Ok(Self { database: Database::new(&dir).into(), dir, staging_lock: Arc::default() })
    }

    /// Returns a store for saving what can be saved from a damaged catalogue. That is put together again from its
    /// copy in a working file, and the store is never written.
    #[must_use]
    pub fn for_rescue(self) -> Self {
        Self { database: self.database.for_rescue().into(), ..self }
    }

    /// Returns whether the store can only be read, because of its permissions, its disk or a rescue.
    pub fn is_read_only(&self) -> bool {
        self.database.is_read_only()
    }

    /// Returns what a store that is opened for rescue has lost, or cannot vouch for. Any other has lost nothing.
    pub fn losses(&self) -> Result<Vec<Loss>> {
        self.database.losses()
    }

    /// Maps a version's columns, after checking their headers and lengths.
    pub fn tree(&self, version: &Version, access: Access) -> Result<Tree> {
        let _span = tracing::info_span!("open_tree", name = version.name, number = version.number).entered();
        self.open_tree(version, access).map_err(|error| {
            let is_gone = || matches!(self.current(version), Ok(None));
            match error {
                // A draft, which has the number 0, was never in the catalogue.
                Error::Damaged { .. } if version.number > 0 && is_gone() => {
                    Error::Removed(version.reference().to_string())
                }
                other => other,
            }
        })
    }

    fn open_tree(&self, version: &Version, access: Access) -> Result<Tree> {
        let open =
            |(columns, info): (_, &FieldInfo)| Field::open(&self.folder(columns, access), info.clone());
        let placed = version.placed_fields();
        let joined_fields = placed.iter().filter(|(columns, _)| !version.owns(columns)).count();
        let summary = &version.summary;
        let fields = placed.into_iter().map(open).collect::<Result<_>>()?;
        let mut tree =
            Tree::open(&self.folder(&version.columns, access), summary.clone(), fields, self.scratch())?;
        tree.joined_fields = joined_fields;
        tree.field_colors.clone_from(&version.field_colors);
        let genome =
            version.genome.as_ref().map(|genome| Genome::open(&self.folder(&genome.columns, access)));
        tree.genome = genome.transpose()?;
        let index = tree.mutation_field(false).and_then(Field::by_site).cloned();
        tree.alignment = match (summary.alignment, tree.genome().zip(index)) {
            (Some(alignment), _) if !alignment.is_implied => {
                let folder = self.folder(version.alignment_columns(), access);
                Some(Alignment::open(&folder, summary.leaves, alignment)?)
            }
            (Some(alignment), Some((genome, index))) => {
                Some(Alignment::implied(alignment, genome.sequence()?, index)?)
            }
            _ => None,
        };
        Ok(tree)
    }

    pub(crate) fn folder<'a>(&self, columns: &'a ColumnSet, access: Access) -> Folder<'a> {
        Folder {
            path: self.dir.join(COLUMNS_DIR).join(&columns.folder),
            entries: &columns.entries,
            access,
            is_fresh: false,
            is_rescue: self.database.is_rescue,
        }
    }

    /// Returns a maker of working files, for work that outgrows the heap.
    pub fn scratch(&self) -> Scratch {
        Scratch::within(&self.dir)
    }

    /// Starts a folder of new columns, first clearing away what killed commands have left.
    pub fn stage(&self) -> Result<Staging> {
        let mut lock = self.staging_lock.lock().unwrap_or_else(PoisonError::into_inner);
        self.database.create()?;
        self.collect_leftovers(None)?;
        Staging::new(&self.dir, &mut lock)
    }

    /// Starts a folder for columns that can be worked out again. If the store is read-only, the folder is a temporary
    /// one of the system, and cannot be kept.
    pub fn stage_for_viewing(&self) -> Result<Staging> {
        if self.is_read_only() { Staging::elsewhere() } else { self.stage() }
    }

    pub(crate) fn collect_leftovers(&self, keep_in: Option<&Path>) -> Result<usize> {
        collect_leftovers(&self.dir, keep_in, || {
            self.database.read(|transaction| {
                let mut folders = listing::folders_in(&transaction.open_table(VERSIONS)?)?;
                folders.extend(
                    crate::check::cached_column_sets(transaction)?.into_iter().map(|columns| columns.folder),
                );
                Ok(folders)
            })
        })
    }

    /// Records that a version's source file, now with this stamp, still has the same content.
    pub fn restamp(&self, version: &Version, stamp: FileStamp) -> Result<()> {
        self.database.write(|transaction| {
            let mut stored = current(transaction, version)?;
            stored.source.stamp = Some(stamp);
            put(transaction, &stored)
        })
    }

    /// Returns a value that changes with every write to the catalogue, by any process. It costs one look at the file
    /// system.
    pub fn change_stamp(&self) -> impl PartialEq + Send + use<> {
        self.database.modified()
    }

    /// Returns the view in which a version was left.
    pub fn last_view<V: DeserializeOwned>(&self, version: &Version) -> Result<Option<V>> {
        self.read_about(version, |transaction| {
            let table = transaction.open_table(LAST_VIEWS)?;
            let json = table.get(version.key())?;
            Ok(json.map(|json| serde_json::from_str(json.value())).transpose()?)
        })
    }

    /// Records the view in which a version is left.
    pub fn set_last_view(&self, version: &Version, view: &impl Serialize) -> Result<()> {
        self.database.write(|transaction| {
            current(transaction, version)?;
            let json = serde_json::to_string(view)?;
            transaction.open_table(LAST_VIEWS)?.insert(version.key(), json.as_str())?;
            Ok(())
        })
    }
}

/// Returns the record of a version as the catalogue has it now. Every write for a version starts with this, since
/// another program may have removed it.
pub(crate) fn current(transaction: &Transaction, version: &Version) -> Result<Version, TransactionError> {
    let stored = listing::version_at(&*transaction.open_table(VERSIONS)?, version.key())?;
    Ok(stored
        .filter(|stored| stored.is(version))
        .ok_or_else(|| Error::Removed(version.reference().to_string()))?)
}

impl Store {
    /// Runs a query about one version. It gives the default if that version has been removed, even if another has
    /// since taken its name and number.
    pub(crate) fn read_about<T: Default>(
        &self,
        version: &Version,
        query: impl FnOnce(&ReadTransaction) -> Result<T, TransactionError>,
    ) -> Result<T> {
        #[derive(Deserialize)]
        struct Identity {
            #[serde(default)]
            id: u64,
        }
        self.database.read(|transaction| {
            let table = transaction.open_table(VERSIONS)?;
            let stored = table.get(version.key())?.map(|json| serde_json::from_str::<Identity>(json.value()));
            let is_current = stored.transpose()?.is_some_and(|stored| stored.id == version.id);
            if is_current { query(transaction) } else { Ok(T::default()) }
        })
    }
}

fn put(transaction: &Transaction, version: &Version) -> Result<(), TransactionError> {
    transaction.open_table(VERSIONS)?.insert(version.key(), serde_json::to_string(version)?.as_str())?;
    Ok(())
}
