//! What the catalogue records of one version of a dataset.

use std::fs::Metadata;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::column::ColumnSet;
use crate::{Attachment, FieldInfo, Reference, Table, TreeSummary};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Version {
    pub name: String,
    /// Counted from 1.
    pub number: u32,
    /// Seconds since 1970.
    #[doc(hidden)]
    pub added_at: u64,
    #[doc(hidden)]
    pub source: Source,
    #[doc(hidden)]
    pub summary: TreeSummary,
    /// In the order in which they were joined.
    #[serde(default)]
    #[doc(hidden)]
    pub tables: Vec<Table>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub attachment: Option<Attachment>,
    /// A random number that tells this version from a later one with its name and number. Format 1 has none.
    #[serde(default)]
    pub(crate) id: u64,
    /// Versions with the same content share a folder.
    #[serde(rename = "place")]
    pub(crate) columns: ColumnSet,
}

impl Version {
    pub fn reference(&self) -> Reference {
        Reference { name: self.name.clone(), number: Some(self.number) }
    }

    /// Whether this is an alignment by itself.
    pub fn is_alignment(&self) -> bool {
        self.summary.is_alignment()
    }

    /// The size of this version's columns on disk.
    #[doc(hidden)]
    pub fn stored_bytes(&self) -> u64 {
        self.column_sets().map(ColumnSet::bytes).sum()
    }

    /// Those that its own file brought, unless a table has one of that name, and then those of its tables.
    #[doc(hidden)]
    pub fn fields(&self) -> impl Iterator<Item = &FieldInfo> {
        self.placed_fields().map(|(_, field)| field)
    }

    pub(crate) fn placed_fields(&self) -> impl Iterator<Item = (&ColumnSet, &FieldInfo)> {
        let joined =
            || self.tables.iter().flat_map(|table| table.fields.iter().map(|own| (&table.columns, own)));
        let is_shown = move |own: &&FieldInfo| joined().all(|(_, field)| field.name != own.name);
        self.summary.fields.iter().filter(is_shown).map(|own| (&self.columns, own)).chain(joined())
    }

    /// Whether this is the alignment that came with a file's trees.
    #[doc(hidden)]
    pub fn is_companion(&self) -> bool {
        self.source.has_matrix && self.is_alignment()
    }

    /// Whether the two are the same version, though one may be a later record of it.
    #[doc(hidden)]
    pub fn is(&self, other: &Self) -> bool {
        self.key() == other.key() && self.id == other.id && self.columns == other.columns
    }

    /// Whether the two have the same shape and names, by the checksums in the catalogue. It holds even if one is damaged.
    #[doc(hidden)]
    pub fn has_nodes_of(&self, other: &Self) -> bool {
        let content =
            |version: &Self, name: &str| version.columns.entries.get(name).map(|entry| entry.content());
        crate::tree::IDENTITY.iter().all(|name| content(self, name) == content(other, name))
    }

    pub(crate) fn column_sets(&self) -> impl Iterator<Item = &ColumnSet> {
        let attached =
            self.attachment.iter().flat_map(|attachment| [&attachment.columns, &attachment.source.columns]);
        let tables = self.tables.iter().flat_map(|table| [&table.columns, &table.rows]);
        [&self.columns].into_iter().chain(attached).chain(tables)
    }

    pub(crate) fn alignment_columns(&self) -> &ColumnSet {
        self.attachment.as_ref().map_or(&self.columns, |attachment| &attachment.columns)
    }

    /// How the catalogue's tables are keyed.
    pub(crate) fn key(&self) -> (&str, u32) {
        (&self.name, self.number)
    }
}

/// The file a version was read from, or how it was made from another.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The absolute path, or `-` for standard input.
    pub path: String,
    /// The size and XXH3-128 of the file as it is, compressed or not.
    pub bytes: u64,
    pub hash: String,
    pub stamp: Option<FileStamp>,
    /// The format that it was read as, by the name that `--format` takes.
    #[serde(default)]
    pub format: String,
    /// The hash of the `names.dmp` that lay beside a taxonomy.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub names_hash: Option<String>,
    /// Whether the file holds both trees and an alignment.
    #[serde(default)]
    pub has_matrix: bool,
    /// Which of the file's trees or alignments this is, from 1, and how many it holds.
    pub tree: u64,
    pub trees_in_file: u64,
    /// In words, for a version that has no file. The path and the hash are then empty.
    pub derivation: Option<String>,
}

impl Source {
    /// Whether both were read from the same bytes.
    pub fn has_bytes_of(&self, other: &Self) -> bool {
        !self.hash.is_empty() && (&self.hash, &self.names_hash) == (&other.hash, &other.names_hash)
    }

    /// For people.
    pub fn origin(&self) -> &str {
        self.derivation.as_ref().unwrap_or(&self.path)
    }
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

pub(super) fn since_1970() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}
