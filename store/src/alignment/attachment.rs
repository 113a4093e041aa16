//! An alignment that has been attached to a tree.

use serde::{Deserialize, Serialize};

use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{AlignmentSummary, Join, Result, Staging, Version};

/// The catalogue's record of an alignment that is attached to a tree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attachment {
    /// The alignment by itself. Its columns stay for as long as it is attached, even if it is removed.
    pub source: Box<Version>,
    /// How the alignment's rows matched the leaves.
    pub join: Join,
    #[serde(rename = "place")]
    pub(crate) columns: ColumnSet,
}

/// An attachment that is safe on disk, and that no version has yet.
pub struct NewAttachment {
    pub(crate) attachment: Attachment,
    pub(crate) summary: AlignmentSummary,
    pub(crate) staged: Staged,
}

impl NewAttachment {
    /// Completes an attachment, and returns once it is safe on disk. `staging` holds the rows of `source` in the
    /// order of the leaves.
    pub fn new(staging: Staging, summary: AlignmentSummary, source: &Version, join: Join) -> Result<Self> {
        let staged = staging.sync()?;
        let source = source.bare().into();
        Ok(Self { attachment: Attachment { source, join, columns: staged.columns.clone() }, summary, staged })
    }

    pub(crate) fn put_on(&self, version: &mut Version) {
        version.attachment = Some(self.attachment.clone());
        version.summary.alignment = Some(self.summary);
    }
}
