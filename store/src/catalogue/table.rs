//! Tables that have been joined to a version.

use serde::{Deserialize, Serialize};

use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{Access, FieldInfo, Result, Source, Staging, Store, TextColumn, TextWriter};

const ROWS: &str = "rows";

/// The catalogue's record of a table that has been joined to a version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// The file that the table was read from.
    pub source: Source,
    /// How its rows matched the tree.
    pub join: Join,
    /// The table's fields, except those that a later table has replaced.
    pub fields: Vec<FieldInfo>,
    #[serde(rename = "place")]
    pub(crate) columns: ColumnSet,
    /// The table as it was read. Every version that the table follows into shares these columns.
    pub(crate) rows: ColumnSet,
}

impl Table {
    /// Returns the names under which earlier tables give nothing once this one is joined.
    pub fn replaced_names(&self) -> Vec<String> {
        let Join { key, columns, dropped, .. } = &self.join;
        let mut names =
            Vec::from_iter(columns.iter().filter(|name| *name != key && !dropped.contains(name)).cloned());
        names.extend(
            self.fields.iter().map(|field| field.name.clone()).filter(|name| !columns.contains(name)),
        );
        names
    }

    /// Gives up these columns for good, so that they do not come back when it is joined to a later version.
    pub(super) fn drop_columns(&mut self, names: &[String]) {
        let given = self.replaced_names();
        self.join.dropped.extend(given.into_iter().filter(|name| names.contains(name)));
        self.fields.retain(|field| !names.contains(&field.name));
    }
}

/// A report on how the rows of a table or an alignment matched the tree's nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Join {
    /// The column that holds the names.
    pub key: String,
    /// The names of all columns.
    pub columns: Vec<String>,
    /// True if a key could be another spelling of a name, as with `_` for a space.
    pub is_loose: bool,
    /// The regular expression whose first group stood for the name of a node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leaf_pattern: Option<String>,
    /// The regular expression whose first group stood for the key of a row.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub row_pattern: Option<String>,
    /// True if inner nodes went by the numbers in the place of their supports.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_inner_ids: bool,
    /// The columns that give no field, since they were removed or a later table has them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dropped: Vec<String>,
    /// The place of the column whose lineages give a field for each rank.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lineages: Option<usize>,
    /// True if each row lists a sample's variants, which are placed on the branches as mutations.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_variants: bool,
    /// True if semicolons parted the cells, as they do where numbers have decimal commas.
    pub has_semicolons: bool,
    /// The number of rows whose key names a node.
    pub matched: u64,
    /// The number of rows whose key names no node.
    pub unmatched_rows: u64,
    /// The number of leaves that have no row.
    pub unmatched_leaves: u32,
    /// A few keys that name no node.
    pub row_examples: Vec<String>,
    /// A few leaves that have no row.
    pub leaf_examples: Vec<String>,
    /// The number of fields that the table brought.
    pub fields: usize,
}

/// All of a table's rows by number, matched or not, since a later version may have the leaves for them.
pub struct Rows {
    columns: ColumnSet,
    staged: Option<Staged>,
}

impl Rows {
    /// Starts the column of rows, which takes each row under its number, with NULs between the cells.
    pub fn writer(staging: &Staging) -> TextWriter<'_> {
        TextWriter::new(staging, ROWS)
    }

    /// Takes newly written rows, and returns once they are safe on disk.
    pub fn new(staging: Staging) -> Result<Self> {
        let staged = staging.sync()?;
        Ok(Self { columns: staged.columns.clone(), staged: Some(staged) })
    }

    /// Refers to the rows of a table that is already in the store.
    pub fn of(table: &Table) -> Self {
        Self { columns: table.rows.clone(), staged: None }
    }

    /// Maps the rows.
    pub fn open(&self, store: &Store) -> Result<TextColumn> {
        TextColumn::open(&store.folder(&self.columns, Access::Sweep), ROWS)
    }
}

/// A table that is safe on disk, and that no version has yet.
pub struct NewTable {
    pub(super) table: Table,
    pub(super) staged: Vec<Staged>,
}

impl NewTable {
    /// Returns what the catalogue will record.
    pub fn record(&self) -> &Table {
        &self.table
    }

    /// Completes a table, and returns once it is safe on disk. `staging` holds the columns of its fields.
    pub fn new(
        staging: Staging,
        rows: Rows,
        source: Source,
        join: Join,
        fields: Vec<FieldInfo>,
    ) -> Result<Self> {
        let staged = staging.sync()?;
        let table = Table { source, join, fields, columns: staged.columns.clone(), rows: rows.columns };
        Ok(Self { table, staged: [staged].into_iter().chain(rows.staged).collect() })
    }
}
