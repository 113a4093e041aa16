//! What a version is made of before the catalogue names it.

use super::version::since_1970;
use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{
    Edit, FieldColors, NewAttachment, NewFields, NewGenome, NewTable, Result, Source, Staging, TreeSummary,
    Version,
};

/// The columns of a version that is about to be published.
pub struct Content {
    pub(super) summary: TreeSummary,
    columns: ColumnSet,
    pub(super) staged: Option<Staged>,
    /// The tables, alignment and annotations that the version starts out with.
    pub additions: Additions,
    /// The alignment that came in the same file. It is published too, as `NAME-alignment`, and is the source of the
    /// attachments of all that are published with this one.
    pub companion: Option<Box<(Content, Source)>>,
}

/// What a version gains in one transaction.
#[derive(Default)]
#[non_exhaustive]
pub struct Additions {
    /// New tables, whose fields replace those of the same names.
    pub tables: Vec<NewTable>,
    /// An alignment, which replaces any that the version has.
    pub attachment: Option<NewAttachment>,
    /// A reference genome, which replaces any that the version has.
    pub genome: Option<NewGenome>,
    /// The names of columns that its tables are to give no longer.
    pub dropped_columns: Vec<String>,
    /// All edits of its fields, which replace those that it has.
    pub field_edits: Option<Vec<NewFields>>,
    /// All colours of its fields, which replace those that it has.
    pub field_colors: Option<FieldColors>,
    /// Changes to the version's marks, notes, saved views and bookmarks.
    pub edits: Vec<Edit>,
}

impl Additions {
    /// Returns a version as it will be with these additions, but for its annotations. It can be opened meanwhile.
    pub fn applied_to(&self, version: &Version) -> Version {
        let mut version = version.clone();
        let drop_columns = |version: &mut Version, names: &[String]| {
            version.tables.iter_mut().for_each(|old| old.drop_columns(names));
            version.tables.retain(|old| !old.fields.is_empty());
        };
        if !self.dropped_columns.is_empty() {
            drop_columns(&mut version, &self.dropped_columns);
        }
        for NewTable { table, .. } in &self.tables {
            drop_columns(&mut version, &table.replaced_names());
            version.tables.push(table.clone());
        }
        self.attachment.iter().for_each(|new| new.put_on(&mut version));
        version.genome = self.genome.as_ref().map(|new| new.info.clone()).or(version.genome);
        if let Some(edits) = &self.field_edits {
            version.field_edits = edits.iter().map(|new| new.record.clone()).collect();
        }
        version.field_colors = self.field_colors.clone().unwrap_or(version.field_colors);
        version.fit_alignment();
        version
    }

    pub(super) fn staged(&mut self) -> impl Iterator<Item = &mut Staged> {
        let tables = self.tables.iter_mut().flat_map(|new| &mut new.staged);
        let attachment = self.attachment.iter_mut().map(|new| &mut new.staged);
        let genome = self.genome.iter_mut().flat_map(|new| &mut new.staged);
        let edited = self.field_edits.iter_mut().flatten().flat_map(|new| &mut new.staged);
        tables.chain(attachment).chain(genome).chain(edited)
    }
}

impl Content {
    /// Takes newly written columns, and returns once they are safe on disk.
    pub fn new(staging: Staging, summary: TreeSummary) -> Result<Self> {
        let staged = staging.sync()?;
        Ok(Self {
            summary,
            columns: staged.columns.clone(),
            staged: Some(staged),
            additions: Additions::default(),
            companion: None,
        })
    }

    /// Reuses the columns of a version that is already in the store.
    pub fn shared_with(version: &Version) -> Self {
        let Version { summary, columns, .. } = version.bare();
        Self { summary, columns, staged: None, additions: Additions::default(), companion: None }
    }

    /// Returns the summary of the tree.
    pub fn summary(&self) -> &TreeSummary {
        &self.summary
    }

    /// Returns a version through which the tree can be read before it is published. Its number is 0, which no other
    /// has.
    pub fn draft(&self, name: &str) -> Version {
        let mut version = Version {
            name: name.to_owned(),
            number: 0,
            added_at: since_1970().as_secs(),
            source: Source::default(),
            summary: self.summary.clone(),
            tables: Vec::new(),
            attachment: None,
            genome: None,
            field_edits: Vec::new(),
            field_colors: FieldColors::new(),
            id: fastrand::u64(1..),
            columns: self.columns.clone(),
        };
        self.additions.attachment.iter().for_each(|new| new.put_on(&mut version));
        version
    }
}
