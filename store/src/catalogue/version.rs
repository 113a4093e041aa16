//! What the catalogue records of one version of a dataset.

use std::fs::Metadata;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::column::Seals;
use crate::staging::Staged;
use crate::{FieldInfo, Reference, Result, Staging, Table, TreeSummary};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Version {
    pub name: String,
    /// Counted from 1.
    pub number: u32,
    /// Seconds since 1970.
    pub added_at: u64,
    pub source: Source,
    pub summary: TreeSummary,
    /// In the order in which they were joined.
    #[serde(default)]
    pub tables: Vec<Table>,
    /// Versions with the same content share a folder.
    pub(crate) folder: String,
    pub(crate) seals: Seals,
}

impl Version {
    pub fn reference(&self) -> Reference {
        Reference { name: self.name.clone(), number: Some(self.number) }
    }

    /// The size of this version's columns on disk.
    pub fn stored_bytes(&self) -> u64 {
        self.folders().flat_map(|(_, seals)| seals.values()).map(|seal| seal.file_bytes()).sum()
    }

    pub fn fields(&self) -> impl Iterator<Item = &FieldInfo> {
        self.tables.iter().flat_map(|table| &table.fields)
    }

    pub(crate) fn folders(&self) -> impl Iterator<Item = (&String, &Seals)> {
        [(&self.folder, &self.seals)]
            .into_iter()
            .chain(self.tables.iter().map(|table| (&table.folder, &table.seals)))
    }

    /// How the catalogue's tables are keyed.
    pub(crate) fn key(&self) -> (&str, u32) {
        (&self.name, self.number)
    }
}

/// The file a version was read from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The absolute path, or `-` for standard input.
    pub path: String,
    /// The size and XXH3-128 of the file as it is, compressed or not.
    pub bytes: u64,
    pub hash: String,
    pub stamp: Option<FileStamp>,
    /// Which of the file's trees this is, from 1, and how many it holds.
    pub tree: u64,
    pub trees_in_file: u64,
}

/// File-system facts that change whenever a file's content does, so that an unchanged file need not be hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FileStamp {
    bytes: u64,
    inode: u64,
    modified: Duration,
    changed: Duration,
}

impl FileStamp {
    /// `None` for a pipe, and for a file so fresh that a further write could fall within the same clock tick.
    pub fn of(metadata: &Metadata) -> Option<Self> {
        const COARSEST_CLOCK: Duration = Duration::from_secs(2);
        let modified = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
        #[cfg(unix)]
        let (inode, changed) = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec() as u32))
        };
        #[cfg(not(unix))]
        let (inode, changed) = (0, modified);
        let settled = metadata.is_file() && changed + COARSEST_CLOCK < since_1970();
        settled.then_some(Self { bytes: metadata.len(), inode, modified, changed })
    }
}

/// The columns of a version about to be published.
pub struct Content {
    pub(crate) summary: TreeSummary,
    pub(crate) folder: String,
    pub(crate) seals: Seals,
    pub(crate) staged: Option<Staged>,
}

impl Content {
    /// Newly written columns. Returns once they are safe on disk.
    pub fn new(staging: Staging, summary: TreeSummary) -> Result<Self> {
        let staged = staging.sync()?;
        Ok(Self { summary, folder: staged.folder_name(), seals: staged.seals.clone(), staged: Some(staged) })
    }

    pub fn summary(&self) -> &TreeSummary {
        &self.summary
    }

    /// The columns of a version that is already in the store.
    pub fn shared_with(version: &Version) -> Self {
        let Version { summary, folder, seals, .. } = version.clone();
        Self { summary, folder, seals, staged: None }
    }
}

pub(super) fn since_1970() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}
