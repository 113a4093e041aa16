//! Joining a table or an alignment to a tree, by the names of its leaves.

use std::path::Path;

use concertina_import::{FileKind, Staged};
use concertina_store::Join;
use serde::Serialize;

use super::matrix_of;
use crate::{AddRequest, BadRequest, Dataset, Format, Job, Library, Result, Version};

/// How a table or an alignment is joined.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct JoinRequest {
    /// A table's column of names, by its title or its number from 1. By default it is the one that fits best.
    pub key: Option<String>,
    /// An alignment's format. By default it is found from the content.
    pub format: Option<Format>,
    /// A regular expression, whose first group stands for a leaf's name. If more rows match that way, it is applied to
    /// the names in the file instead, or to both.
    pub match_by: Option<String>,
}

/// How a table or an alignment met a tree's leaves. As JSON it is what `concertina add --to --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Joined {
    /// The tree's version as it is now, with the new fields or sequences.
    #[serde(flatten, serialize_with = "crate::info::as_info")]
    pub version: Version,
    /// How many rows name a node.
    pub matched: u64,
    /// How many rows name no node.
    pub unmatched_rows: u64,
    /// How many leaves have no row.
    pub unmatched_leaves: u32,
    /// The title of a table's column of names. An alignment has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key: Option<String>,
    /// False if the version had this table or alignment already.
    #[serde(skip)]
    pub is_new: bool,
    /// What matched and what did not, in a few lines for people.
    #[serde(skip)]
    pub report: Vec<String>,
}

impl Joined {
    fn new(version: Version, join: &Join, is_new: bool, report: Vec<String>) -> Self {
        let &Join { matched, unmatched_rows, unmatched_leaves, .. } = join;
        Self { version, matched, unmatched_rows, unmatched_leaves, key: None, is_new, report }
    }
}

impl Library {
    /// Gives a tree a table or an alignment. `source` is a file, or the name of a stored alignment. A table's fields
    /// replace those of the same names, and an alignment replaces the one that the tree has. A file in which no name
    /// matches leaves the store as it was.
    pub fn join(&self, tree: &Version, source: &Path, request: &JoinRequest, job: Job) -> Result<Joined> {
        let pattern = request.match_by.as_deref();
        let kind = FileKind::of(source, self.memory);
        let stored = self.dataset_meant_by(source).ok().flatten();
        let is_alignment = matches!(kind, FileKind::Alignment | FileKind::TreeOrAlignment);
        if !is_alignment && stored.is_none() && request.format.is_none() {
            return self.join_table(tree, source, request, job);
        }
        if request.key.is_some() {
            return Err(BadRequest::KeyWithoutTable.into());
        }
        if let Some(stored) = stored {
            return self.attach_by(tree, matrix_of(&stored), pattern, job);
        }
        let adding = AddRequest { format: request.format, verifies: false, ..AddRequest::default() };
        let staged = self.stage(source, kind, &adding, job)?;
        if let Staged::New(pending) = &staged {
            // A file with both a tree and a matrix gives its matrix.
            let rows = pending.content.companion.as_ref().map_or(&pending.content, |companion| &companion.0);
            let file = source.display().to_string();
            self.open_for_joining(tree)?.context(job).try_attaching(&rows.draft(""), &file, pattern)?;
        }
        let (added, _) = self.publish_on_the_way(source, staged, job)?;
        self.attach_by(tree, matrix_of(&added), pattern, job)
    }

    /// Puts a stored alignment beside a tree, in place of any that the tree has.
    pub fn attach(&self, tree: &Version, alignment: &Version, job: Job) -> Result<Joined> {
        self.attach_by(tree, alignment, None, job)
    }

    fn attach_by(
        &self,
        tree: &Version,
        alignment: &Version,
        pattern: Option<&str>,
        job: Job,
    ) -> Result<Joined> {
        let attached = self.open_for_joining(tree)?.context(job).attach_by(alignment, pattern)?;
        let report = attached.report();
        job.warn_of(Some(Path::new(&alignment.name)), attached.warnings);
        Ok(Joined::new(attached.version, &attached.join, attached.is_new, report))
    }

    pub(super) fn join_table(
        &self,
        tree: &Version,
        path: &Path,
        request: &JoinRequest,
        job: Job,
    ) -> Result<Joined> {
        let dataset = self.open_for_joining(tree)?;
        let joined =
            dataset.context(job).join_table_by(path, request.key.as_deref(), request.match_by.as_deref())?;
        let report = joined.report();
        job.warn_of(Some(path), joined.warnings);
        let key = Some(joined.join.key.clone());
        Ok(Joined { key, ..Joined::new(joined.version, &joined.join, joined.is_new, report) })
    }

    /// Joining again mends a damaged table or alignment, so such damage must not keep the tree from opening.
    fn open_for_joining(&self, version: &Version) -> Result<Dataset> {
        match self.open_version(version.clone()) {
            Err(error) if error.is_damage() => {}
            opened => return opened,
        }
        let mut bare = version.clone();
        bare.tables.clear();
        if bare.attachment.take().is_some() {
            bare.summary.alignment = None;
        }
        self.open_version(bare)
    }
}
