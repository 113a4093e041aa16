//! An alignment that has been attached to a tree.

use serde::{Deserialize, Serialize};

use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{AlignmentSummary, Join, Result, Staging, Version};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attachment {
    /// The alignment by itself. Its columns stay for as long as it is attached, even if it is removed.
    pub source: Box<Version>,
    /// How its rows met the leaves.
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
    pub fn new(staging: Staging, summary: AlignmentSummary, source: &Version, join: Join) -> Result<Self> {
        let (staged, source) = (staging.sync()?, Version { tables: Vec::new(), ..source.clone() }.into());
        Ok(Self { attachment: Attachment { source, join, columns: staged.columns.clone() }, summary, staged })
    }

    pub(crate) fn put_on(&self, version: &mut Version) {
        (version.attachment, version.summary.alignment) = (Some(self.attachment.clone()), Some(self.summary));
    }
}
