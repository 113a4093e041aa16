//! What a version is made of before the catalogue names it.

use super::version::since_1970;
use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{Edit, NewAttachment, NewTable, Result, Source, Staging, TreeSummary, Version};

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
    /// Changes to the version's marks, notes, saved views and bookmarks.
    pub edits: Vec<Edit>,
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
        let Version { mut summary, columns, .. } = version.clone();
        summary.alignment.take_if(|alignment| !alignment.is_alone);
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
            id: fastrand::u64(1..),
            columns: self.columns.clone(),
        };
        self.additions.attachment.iter().for_each(|new| new.put_on(&mut version));
        version
    }
}
