//! Tables that have been joined to a version.

use serde::{Deserialize, Serialize};

use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{Access, FieldInfo, Result, Source, Staging, Store, TextColumn, TextWriter};

const ROWS: &str = "rows";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub source: Source,
    pub join: Join,
    /// Those that no later table has replaced.
    pub fields: Vec<FieldInfo>,
    #[serde(rename = "place")]
    pub(crate) columns: ColumnSet,
    /// The table as it was read, which all versions that it follows into share.
    pub(crate) rows: ColumnSet,
}

/// How a table's rows met the tree's nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Join {
    /// The column that holds the names.
    pub key: String,
    /// The names of all columns.
    pub columns: Vec<String>,
    /// Whether blanks and underscores counted as the same.
    pub is_loose: bool,
    /// Whether semicolons parted the cells, as they do where numbers have decimal commas.
    pub has_semicolons: bool,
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

/// All of a table's rows, matched or not, by number: a later version may have the leaves for them.
pub struct Rows {
    columns: ColumnSet,
    staged: Option<Staged>,
}

impl Rows {
    pub fn writer(staging: &Staging) -> TextWriter<'_> {
        TextWriter::new(staging, ROWS)
    }

    pub fn new(staging: Staging) -> Result<Self> {
        let staged = staging.sync()?;
        Ok(Self { columns: staged.columns.clone(), staged: Some(staged) })
    }

    pub fn of(table: &Table) -> Self {
        Self { columns: table.rows.clone(), staged: None }
    }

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
    /// `staging` holds the columns of the fields.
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
