//! Giving a tree a table, a VCF file or an alignment, by the names of its leaves, or a reference genome.

use std::path::{Path, PathBuf};

use concertina_import::{FileKind, Staged, TableOptions};
use concertina_scene::counted;
use concertina_store::{FieldEdit as Rule, Join};
use serde::Serialize;

use super::matrix_of;
use crate::{AddRequest, BadRequest, Dataset, FieldEdit, Format, Job, Library, Result, Version, Warning};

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
    /// A workbook's sheet, by its name or its number from 1. By default it is the first.
    pub sheet: Option<String>,
    /// A FASTA file with the bases of the genome that a GFF3 file annotates.
    pub genome: Option<PathBuf>,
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
    /// Gives a tree a table, a VCF file, a reference genome or an alignment. `source` is a file, or the name of a stored alignment. A table's fields
    /// replace those of the same names, and an alignment replaces the one that the tree has. A file in which no name
    /// matches leaves the store as it was.
    pub fn join(&self, tree: &Version, source: &Path, request: &JoinRequest, job: Job) -> Result<Joined> {
        let pattern = request.match_by.as_deref();
        let kind = FileKind::of(source, self.memory);
        let stored = self.dataset_meant_by(source).ok().flatten();
        if kind == FileKind::Genome || kind == FileKind::Alignment && self.is_reference_for(tree, source)? {
            return self.join_genome(tree, source, request.genome.as_deref(), job);
        }
        if request.genome.is_some() {
            return Err(BadRequest::GenomeWithoutGenes.into());
        }
        let is_alignment = matches!(kind, FileKind::Alignment | FileKind::TreeOrAlignment);
        if !is_alignment && stored.is_none() && request.format.is_none() {
            return self.join_table(tree, (source, kind), request, job);
        }
        if request.key.is_some() {
            return Err(BadRequest::KeyWithoutTable.into());
        }
        if let Some(stored) = stored {
            return self.attach_by(tree, matrix_of(&stored), pattern, job);
        }
        let adding = AddRequest { format: request.format, verifies: false, ..AddRequest::default() };
        let mut staged = self.stage(source, kind, &adding, job)?;
        if let Staged::New(pending) = &mut staged {
            // A file with both a tree and a matrix gives its matrix.
            let (content, _) = &*pending.last();
            let rows = content.companion.as_ref().map_or(content, |companion| &companion.0);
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
        if attached.is_new {
            self.rerun_queries(&attached.version, job);
        }
        Ok(Joined::new(attached.version, &attached.join, attached.is_new, report))
    }

    pub(super) fn join_table(
        &self,
        tree: &Version,
        (path, kind): (&Path, FileKind),
        request: &JoinRequest,
        job: Job,
    ) -> Result<Joined> {
        let JoinRequest { key, match_by, sheet, .. } = request;
        let options =
            TableOptions { key: key.as_deref(), pattern: match_by.as_deref(), sheet: sheet.as_deref() };
        let dataset = self.open_for_joining(tree)?;
        let mut joined = match kind {
            FileKind::Variants if key.is_some() => return Err(BadRequest::KeyWithoutTable.into()),
            FileKind::Variants => dataset.context(job).join_variants(path, options.pattern)?,
            _ => dataset.context(job).join_table_by(path, options)?,
        };
        let report = joined.report();
        job.warn_of(Some(path), std::mem::take(&mut joined.warnings));
        let version =
            if joined.is_new { self.after_join(&dataset, joined.version, job)? } else { joined.version };
        let key = Some(joined.join.key.clone());
        Ok(Joined { key, ..Joined::new(version, &joined.join, joined.is_new, report) })
    }

    pub(super) fn join_genome(
        &self,
        tree: &Version,
        path: &Path,
        bases: Option<&Path>,
        job: Job,
    ) -> Result<Joined> {
        let dataset = self.open_for_joining(tree)?;
        let joined = dataset.context(job).join_genome(path, bases)?;
        job.warn_of(Some(path), joined.warnings);
        let version =
            if joined.is_new { self.after_join(&dataset, joined.version, job)? } else { joined.version };
        if version.summary.alignment.is_none() && dataset.tree().mutation_field(false).is_some() {
            job.warn(Warning::NoImpliedAlignment);
        }
        let verb = if joined.is_new { "has" } else { "already has" };
        let report = version.genome.iter().map(|genome| {
            let [bases, genes] = [(genome.length, "base"), (genome.genes, "gene")]
                .map(|(count, what)| counted(count, what, &format!("{what}s")));
            format!("{} {verb} the reference genome {} ({bases}, {genes})", version.reference(), genome.name)
        });
        let report = report.collect();
        Ok(Joined::new(version, &Join::default(), joined.is_new, report))
    }

    /// Returns whether a FASTA file has one sequence which names no leaf of a tree with mutations.
    pub(super) fn is_reference_for(&self, tree: &Version, path: &Path) -> Result<bool> {
        let dataset = self.open_for_joining(tree)?;
        let name =
            dataset.tree().mutation_field(false).and_then(|_| FileKind::only_sequence(path, self.memory));
        name.map_or(Ok(false), |name| Ok(dataset.tree().nodes_named(&name)?.is_empty()))
    }

    /// Brings all that depends on a version's fields up to date. `joined` is the dataset on which the join was run.
    fn after_join(&self, joined: &Dataset, version: Version, job: Job) -> Result<Version> {
        // Beside damage it was opened without its edits, so the join has not applied them.
        if joined.version().field_edits.is_empty()
            && version.field_edits.iter().any(|made| made.edit != Rule::Translate)
        {
            return self.edit_fields(&version, &FieldEdit::Refresh, job);
        }
        self.rerun_queries(&version, job);
        Ok(version)
    }

    /// Joining again mends a damaged table or alignment, so such damage must not keep the tree from opening.
    fn open_for_joining(&self, version: &Version) -> Result<Dataset> {
        match self.open_version(self.current(version)?) {
            Err(error) if error.is_damage() => self.open_version(version.bare()),
            opened => opened,
        }
    }
}
