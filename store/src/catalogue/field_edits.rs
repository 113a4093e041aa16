//! What the user has done to a version's fields. The edits are kept as rules, so that they apply to each new table and
//! to each later version too.

use serde::{Deserialize, Serialize};

use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{FieldInfo, FieldKind, Result, Staging, Version};

/// One rule that makes or hides fields. Where it reads a `field` of `None`, it reads the names of the nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FieldEdit {
    /// Makes `aa_mutations` from the mutations and the genes.
    Translate,
    /// Hides a field.
    Remove {
        /// The field.
        field: String,
    },
    /// Gives a field another name.
    Rename {
        /// The field.
        field: String,
        /// Its new name.
        name: String,
    },
    /// Reads a field's values as another kind.
    Retype {
        /// The field.
        field: String,
        /// The kind.
        kind: FieldKind,
    },
    /// Makes a field of the first group of a regular expression.
    Extract {
        /// What it reads.
        field: Option<String>,
        /// The regular expression.
        pattern: String,
        /// The new field's name.
        name: String,
    },
    /// Makes a field of each part of a value.
    Split {
        /// What it reads.
        field: Option<String>,
        /// What stands between the parts.
        separator: String,
        /// The new fields' names. A part whose name is empty, or that has none, is left out.
        names: Vec<String>,
    },
    /// Makes a field of each rank of a lineage.
    Ranks {
        /// What it reads.
        field: Option<String>,
        /// What stands before each rank in the new fields' names.
        prefix: String,
    },
}

impl FieldEdit {
    /// Returns the field that it needs.
    pub fn input(&self) -> Option<&str> {
        match self {
            Self::Translate => None,
            Self::Remove { field } | Self::Rename { field, .. } | Self::Retype { field, .. } => Some(field),
            Self::Extract { field, .. } | Self::Split { field, .. } | Self::Ranks { field, .. } => {
                field.as_deref()
            }
        }
    }

    pub(crate) fn hides(&self, name: &str) -> bool {
        matches!(self, Self::Remove { field } | Self::Rename { field, .. } if field == name)
    }
}

/// The catalogue's record of an edit, with the fields that it has made in one version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EditedFields {
    /// The rule.
    pub edit: FieldEdit,
    /// The fields that it has made.
    pub fields: Vec<FieldInfo>,
    /// Tells the columns that they were made from, as [`Version::input_of`] does.
    pub input: String,
    #[serde(rename = "place", default, skip_serializing_if = "Option::is_none")]
    pub(crate) columns: Option<ColumnSet>,
}

/// An edit whose fields are safe on disk, and that a version is about to get.
pub struct NewFields {
    pub(crate) record: EditedFields,
    pub(crate) staged: Option<Staged>,
}

impl NewFields {
    /// Completes an edit, and returns once it is safe on disk. `staging` holds the columns of its fields.
    pub fn new(edit: FieldEdit, input: String, staging: Staging, fields: Vec<FieldInfo>) -> Result<Self> {
        let staged = (!fields.is_empty()).then(|| staging.sync()).transpose()?;
        let columns = staged.as_ref().map(|staged| staged.columns.clone());
        Ok(Self { record: EditedFields { edit, fields, input, columns }, staged })
    }

    /// Takes an edit that makes no field here.
    pub fn idle(edit: FieldEdit) -> Self {
        Self {
            record: EditedFields { edit, fields: Vec::new(), input: String::new(), columns: None },
            staged: None,
        }
    }

    /// Refers to fields that are already in the store.
    pub fn shared(record: &EditedFields) -> Self {
        Self { record: record.clone(), staged: None }
    }

    /// Returns what the catalogue will record.
    pub fn record(&self) -> &EditedFields {
        &self.record
    }
}

impl Version {
    /// Returns this version without its edits of fields.
    #[must_use]
    pub fn unedited(&self) -> Self {
        Self { field_edits: Vec::new(), ..self.clone() }
    }

    /// Returns a text that changes with the columns that an edit would read here. It is `None` if they are lacking.
    pub fn input_of(&self, edit: &FieldEdit) -> Option<String> {
        let place = |(columns, info): (&ColumnSet, &FieldInfo)| format!("{}/{}", columns.folder, info.name);
        match edit.input() {
            Some(name) => self.placed_fields().into_iter().find(|(_, info)| info.name == name).map(place),
            None if *edit == FieldEdit::Translate => {
                let genome = self.genome.as_ref().filter(|genome| genome.genes > 0)?;
                Some(format!("{} {}", place(self.nucleotide_field()?), genome.columns.folder))
            }
            None => Some(self.columns.folder.clone()),
        }
    }
}
