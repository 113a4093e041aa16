//! What the catalogue records of one version of a dataset.

use std::collections::BTreeMap;
use std::fs::Metadata;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::column::ColumnSet;
use crate::{
    AlignmentSummary, Attachment, EditedFields, FieldInfo, GenomeInfo, Reference, Table, TreeSummary,
};

/// For each field to whose values the user has given colours, those values with their colours.
pub type FieldColors = BTreeMap<String, Vec<(String, [u8; 3])>>;

/// The catalogue's record of one version of a dataset: a tree, or an alignment by itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Version {
    /// The name of the dataset.
    pub name: String,
    /// The version's number within its dataset, counted from 1.
    pub number: u32,
    /// When the version was added, in seconds since 1970.
    pub added_at: u64,
    /// The file that the version was read from, or how it was derived.
    pub source: Source,
    /// The figures of the tree.
    pub summary: TreeSummary,
    /// The joined tables, in the order in which they were joined.
    #[serde(default)]
    pub tables: Vec<Table>,
    /// The alignment that is attached to the tree, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub attachment: Option<Attachment>,
    /// The reference genome, if the version has been given one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub genome: Option<GenomeInfo>,
    /// The edits of its fields, in the order in which they apply after all tables.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub field_edits: Vec<EditedFields>,
    /// The colours that a view gives to these fields unless it has its own.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub field_colors: FieldColors,
    /// A random number that tells this version from a later one with its name and number. Format 1 has none.
    #[serde(default)]
    pub(crate) id: u64,
    /// Versions with the same content share a folder.
    #[serde(rename = "place")]
    pub(crate) columns: ColumnSet,
}

impl Version {
    /// Returns the reference that means exactly this version, as in `flu@3`.
    pub fn reference(&self) -> Reference {
        Reference { name: self.name.clone(), number: Some(self.number) }
    }

    /// Returns whether this is an alignment by itself.
    pub fn is_alignment(&self) -> bool {
        self.summary.is_alignment()
    }

    /// Returns the size of this version's columns on disk.
    pub fn stored_bytes(&self) -> u64 {
        self.column_sets().map(ColumnSet::bytes).sum()
    }

    /// Returns the fields of the version's own file, then those of its tables, and then those that edits have made.
    /// A later field takes the place of an earlier one of its name.
    pub fn fields(&self) -> impl Iterator<Item = &FieldInfo> {
        self.placed_fields().into_iter().map(|(_, field)| field)
    }

    pub(crate) fn placed_fields(&self) -> Vec<(&ColumnSet, &FieldInfo)> {
        let mut placed = Vec::from_iter(self.summary.fields.iter().map(|info| (&self.columns, info)));
        let tables = self.tables.iter().map(|table| (Some(&table.columns), &table.fields, None));
        let edits =
            self.field_edits.iter().map(|made| (made.columns.as_ref(), &made.fields, Some(&made.edit)));
        for (columns, fields, edit) in tables.chain(edits) {
            placed.retain(|(_, old)| {
                fields.iter().all(|new| new.name != old.name)
                    && !edit.is_some_and(|edit| edit.hides(&old.name))
            });
            placed.extend(
                columns.into_iter().flat_map(|columns| fields.iter().map(move |info| (columns, info))),
            );
        }
        placed
    }

    /// Returns whether these are the columns of the version's own file.
    pub(crate) fn owns(&self, columns: &ColumnSet) -> bool {
        std::ptr::eq(columns, &self.columns)
    }

    pub(crate) fn nucleotide_field(&self) -> Option<(&ColumnSet, &FieldInfo)> {
        self.placed_fields()
            .into_iter()
            .rfind(|(columns, info)| info.lists_changes(false, self.owns(columns)))
    }

    /// Returns this version with nothing that it has gained since it was added.
    #[must_use]
    pub fn bare(&self) -> Self {
        let mut bare = Self { tables: Vec::new(), attachment: None, genome: None, ..self.unedited() };
        bare.summary.alignment.take_if(|alignment| !alignment.is_alone);
        bare.fit_alignment();
        bare
    }

    /// Brings the summary of the alignment up to date with the mutations and the reference genome.
    pub(crate) fn fit_alignment(&mut self) {
        self.summary.alignment.take_if(|alignment| alignment.is_implied);
        let genome = self.genome.as_ref();
        let has_index = genome.and_then(|_| self.nucleotide_field()).is_some_and(|(_, info)| info.has_sites);
        let implied = genome
            .filter(|_| has_index)
            .map(|genome| AlignmentSummary::implied(self.summary.leaves, genome.length));
        self.summary.alignment = self.summary.alignment.or(implied);
        if let Some(alignment) = &mut self.summary.alignment {
            alignment.genes =
                genome.filter(|genome| genome.length == alignment.columns).map(|genome| genome.genes);
        }
    }

    /// Returns whether this is the alignment that came with a file's trees.
    pub fn is_companion(&self) -> bool {
        self.source.has_matrix && self.is_alignment()
    }

    /// Returns whether the two are the same version, though one may be a later record of it.
    pub fn is(&self, other: &Self) -> bool {
        self.key() == other.key() && self.id == other.id && self.columns == other.columns
    }

    /// Returns whether the two have the same shape and names, by the checksums in the catalogue. It holds even if one
    /// is damaged.
    pub fn has_nodes_of(&self, other: &Self) -> bool {
        self.fingerprint() == other.fingerprint()
    }

    /// Returns a text that is the same for all versions with the same shape and names, in any store.
    pub fn fingerprint(&self) -> String {
        let content = |name| self.columns.entries.get(name).map(|entry| entry.content()).unwrap_or_default();
        crate::tree::IDENTITY
            .map(content)
            .map(|(bytes, checksum)| format!("{bytes:x}-{checksum:x}"))
            .join("-")
    }

    /// Returns whether the two records have the same tables, alignment, reference genome and edits of fields.
    pub fn has_joins_of(&self, other: &Self) -> bool {
        (&self.tables, &self.attachment, &self.genome) == (&other.tables, &other.attachment, &other.genome)
            && (&self.field_edits, &self.field_colors) == (&other.field_edits, &other.field_colors)
    }

    pub(crate) fn column_sets(&self) -> impl Iterator<Item = &ColumnSet> {
        let attached =
            self.attachment.iter().flat_map(|attachment| [&attachment.columns, &attachment.source.columns]);
        let tables = self.tables.iter().flat_map(|table| [&table.columns, &table.rows]);
        let genome = self.genome.iter().map(|genome| &genome.columns);
        let edited = self.field_edits.iter().flat_map(|made| &made.columns);
        [&self.columns].into_iter().chain(attached).chain(tables).chain(genome).chain(edited)
    }

    pub(crate) fn alignment_columns(&self) -> &ColumnSet {
        self.attachment.as_ref().map_or(&self.columns, |attachment| &attachment.columns)
    }

    /// Returns the key of this version in the catalogue's tables.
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
    /// The size of the file as it is, compressed or not.
    pub bytes: u64,
    /// The XXH3-128 of the file as it is, in hexadecimal.
    pub hash: String,
    /// The file's stamp when it was last hashed.
    pub stamp: Option<FileStamp>,
    /// The name of the format that the file was read as.
    #[serde(default)]
    pub format: String,
    /// The hash of the `names.dmp` that lay beside a taxonomy.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub names_hash: Option<String>,
    /// True if the file holds both trees and an alignment.
    #[serde(default)]
    pub has_matrix: bool,
    /// Which of the file's trees or alignments this is, counted from 1.
    pub tree: u64,
    /// The number of trees or alignments in the file.
    pub trees_in_file: u64,
    /// How the version was derived, in words, if it has no file. The path and the hash are then empty.
    pub derivation: Option<String>,
}

impl Source {
    /// Returns whether both were read from the same bytes.
    pub fn has_bytes_of(&self, other: &Self) -> bool {
        !self.hash.is_empty() && (&self.hash, &self.names_hash) == (&other.hash, &other.names_hash)
    }

    /// Returns the derivation or else the path, for showing to the user.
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
    /// Takes a file's stamp. There is none for a pipe, or for a file so fresh that a further write could fall within
    /// the same clock tick.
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
