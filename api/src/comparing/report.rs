//! The figures of a comparison.

use concertina_scene::Growth;

use super::Comparison;
use crate::{NodeId, Reference, Result};

/// How two trees differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ComparisonReport {
    /// The two versions.
    pub trees: [Reference; 2],
    /// How many leaves both have.
    pub shared_leaves: u32,
    /// The Robinson-Foulds distance over clades, on the shared leaves.
    pub rooted_rf: u64,
    /// The Robinson-Foulds distance over splits, on the shared leaves.
    pub unrooted_rf: u64,
    /// What each tree has that the other lacks.
    pub unshared: [Unshared; 2],
    /// The largest changes in either tree, the largest first.
    pub changes: Vec<CladeChange>,
}

/// What one of two compared trees has that the other lacks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unshared {
    /// How many of its leaves have no partner.
    pub leaves: u32,
    /// How many of those have no name.
    pub unnamed: u32,
    /// How many of those share their name with another leaf.
    pub ambiguous: u32,
    /// The names of a few of them.
    pub examples: Vec<String>,
    /// How many of its clades the other tree lacks.
    pub clades: u32,
}

/// A clade that the other tree lacks, or has with other leaves.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CladeChange {
    /// The tree that has the clade: 0 for the first and 1 for the second.
    pub tree: usize,
    /// The clade's top node.
    pub node: NodeId,
    /// Its name, or the names of its first and last leaf.
    pub title: String,
    /// How many leaves differ between it and its best match.
    pub leaves: u64,
    /// The share of their leaves that it and its best match have in common, from 0 to 1.
    pub similarity: f64,
    /// The change in words, such as "3 of 40 leaves differ".
    pub description: String,
}

/// How the sizes of files differ from the first scan of a folder to the second.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FileSizes {
    /// The files that are larger in the second scan.
    pub grown: SizeChange,
    /// The files that are smaller in the second scan.
    pub shrunk: SizeChange,
    /// The files that changed most, the greatest change first.
    pub resized: Vec<ResizedFile>,
}

/// A number of files, and the bytes that they have gained or lost together.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct SizeChange {
    /// How many files there are.
    pub files: u32,
    /// How many bytes they have gained or lost.
    pub bytes: u64,
}

/// A file that has another size in the second scan.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ResizedFile {
    /// Its node in the second scan.
    pub id: u32,
    /// Its path within the folder.
    pub name: String,
    /// The bytes that it has gained, which are negative for a loss.
    pub bytes: i64,
}

impl Comparison {
    /// Gives the distances and the largest changes. It reads nothing from the disk.
    pub fn report(&self) -> ComparisonReport {
        let distances = self.stored.distances;
        let changes = self.stored.largest_changes().into_iter().map(|(tree, change)| CladeChange {
            tree,
            node: NodeId(change.id),
            title: change.title.clone(),
            leaves: change.leaves,
            similarity: change.overlap.map_or(0.0, |overlap| overlap.similarity()),
            description: concertina_scene::change_in_words(change),
        });
        ComparisonReport {
            trees: self.versions.each_ref().map(|version| version.reference()),
            shared_leaves: distances.shared_leaves,
            rooted_rf: distances.rooted_rf,
            unrooted_rf: distances.unrooted_rf,
            unshared: self.stored.sides.each_ref().map(|side| Unshared {
                leaves: side.summary.only,
                unnamed: side.summary.unnamed,
                ambiguous: side.summary.ambiguous,
                examples: side.summary.examples.clone(),
                clades: side.summary.differing_clades,
            }),
            changes: changes.collect(),
        }
    }

    /// Says which files have grown and shrunk. It is `None` unless both trees are scans of folders.
    pub fn file_sizes(&self) -> Result<Option<FileSizes>> {
        if !self.versions.iter().all(|version| version.summary.is_folder()) {
            return Ok(None);
        }
        let first = self.library.open_version(self.versions[0].clone())?;
        let second = self.library.open_version(self.versions[1].clone())?;
        let growth =
            Growth::of([second.tree(), first.tree()], &self.stored.sides[1], false)?.unwrap_or_default();
        let describe =
            |&(id, bytes): &(NodeId, i64)| Ok(ResizedFile { id: id.0, name: second.name_of(id)?, bytes });
        Ok(Some(FileSizes {
            grown: SizeChange { files: growth.grown.len(), bytes: growth.bytes[0] },
            shrunk: SizeChange { files: growth.shrunk.len(), bytes: growth.bytes[1] },
            resized: growth.largest.iter().map(describe).collect::<Result<_>>()?,
        }))
    }
}
