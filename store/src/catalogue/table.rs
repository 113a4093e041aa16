//! Tables that have been joined to a version.

use redb::ReadableTable;
use serde::{Deserialize, Serialize};

use super::database::VERSIONS;
use crate::column::Seals;
use crate::{Error, FieldInfo, Result, Source, Staging, Store, Version};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub source: Source,
    pub join: Join,
    /// Those that no later table has replaced.
    pub fields: Vec<FieldInfo>,
    pub(crate) folder: String,
    pub(crate) seals: Seals,
}

/// How a table's rows met the tree's nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Join {
    /// The column that holds the names.
    pub key: String,
    /// Rows whose key names a node.
    pub matched: u64,
    pub unmatched_rows: u64,
    pub unmatched_leaves: u32,
    /// A few keys that name no node, and a few leaves that have no row.
    pub row_examples: Vec<String>,
    pub leaf_examples: Vec<String>,
    /// How many fields the table brought.
    pub fields: usize,
}

impl Store {
    /// Gives a version the staged fields, in place of those that have the same names. Returns it as it is then.
    pub fn attach(
        &self,
        version: &Version,
        staging: Staging,
        (source, join, fields): (Source, Join, Vec<FieldInfo>),
    ) -> Result<Version> {
        let mut staged = staging.sync()?;
        let table = Table { source, join, fields, folder: staged.folder_name(), seals: staged.seals.clone() };
        self.amend(version, |stored| {
            for old in &mut stored.tables {
                old.fields.retain(|old| table.fields.iter().all(|new| new.name != old.name));
            }
            stored.tables.retain(|old| !old.fields.is_empty());
            stored.tables.push(table);
            staged.dir.disable_cleanup(true);
        })
    }

    /// Changes the record of a version as the catalogue has it now, which may be newer than `version`.
    pub(super) fn amend(&self, version: &Version, change: impl FnOnce(&mut Version)) -> Result<Version> {
        self.database.write(|transaction| {
            let mut table = transaction.open_table(VERSIONS)?;
            let stored = table.get(version.key())?.map(|json| serde_json::from_str::<Version>(json.value()));
            let mut stored = stored.ok_or_else(|| Error::NoDataset(version.reference().to_string()))??;
            change(&mut stored);
            table.insert(version.key(), serde_json::to_string(&stored)?.as_str())?;
            Ok(stored)
        })
    }
}
