//! What the catalogue records of columns, so that a swapped file is noticed as well as one that is cut short.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::HEADER_BYTES;
use super::blocks::{BlockSum, block_count};

/// The catalogue's record of one column file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ColumnEntry {
    /// The size of the items, without the header and the checksums of the blocks.
    pub bytes: u64,
    /// The XXH3-64 of the items.
    pub checksum: u64,
    /// The store format whose layout the file has. Entries of format 1 do not state it.
    #[serde(default = "first_format")]
    pub format: u32,
    /// The folder that holds the file, if it is shared from another folder than that of its [`ColumnSet`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub folder: Option<String>,
}

fn first_format() -> u32 {
    1
}

impl ColumnEntry {
    /// Returns the number of blocks that have a checksum of their own. Files of format 1 have none.
    pub fn blocks(&self) -> usize {
        if self.format > 1 { block_count(self.bytes) } else { 0 }
    }

    pub fn file_bytes(&self) -> u64 {
        self.bytes + (HEADER_BYTES + self.blocks() * size_of::<BlockSum>()) as u64
    }

    /// Returns what tells these items from others, whatever the format and the folder of their file.
    pub fn content(&self) -> (u64, u64) {
        (self.bytes, self.checksum)
    }
}

/// The entries of some columns, by file name. A column without items has no file and no entry.
///
/// It is a sorted array that clones share, since adding a file of many trees holds one for each.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(from = "BTreeMap<String, ColumnEntry>")]
pub(crate) struct ColumnEntries(Arc<[(Box<str>, ColumnEntry)]>);

impl From<BTreeMap<String, ColumnEntry>> for ColumnEntries {
    fn from(entries: BTreeMap<String, ColumnEntry>) -> Self {
        Self(entries.into_iter().map(|(name, entry)| (name.into(), entry)).collect())
    }
}

impl Serialize for ColumnEntries {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl ColumnEntries {
    pub fn get(&self, name: &str) -> Option<&ColumnEntry> {
        self.0.binary_search_by(|(other, _)| (**other).cmp(name)).ok().map(|index| &self.0[index].1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &ColumnEntry)> {
        self.0.iter().map(|(name, entry)| (&**name, entry))
    }
}

/// The columns of one tree, table, alignment or comparison.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ColumnSet {
    /// The folder that holds them, except those whose entry names another.
    pub folder: String,
    #[serde(rename = "seals")]
    pub entries: ColumnEntries,
}

impl ColumnSet {
    /// Returns the size of all the files, the shared ones included.
    pub fn bytes(&self) -> u64 {
        self.entries.iter().map(|(_, entry)| entry.file_bytes()).sum()
    }

    /// Returns the folder, the name and the entry of each file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str, &ColumnEntry)> {
        self.entries
            .iter()
            .map(|(name, entry)| (entry.folder.as_ref().unwrap_or(&self.folder).as_str(), name, entry))
    }

    /// Returns every folder that must stay on disk while these columns are in use. One may come more than once.
    pub fn folders(&self) -> impl Iterator<Item = &String> {
        [&self.folder].into_iter().chain(self.entries.iter().filter_map(|(_, entry)| entry.folder.as_ref()))
    }
}
