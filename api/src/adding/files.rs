//! Files that are named or dropped together go together: alignments, tables and marks with the trees among them.

use std::path::{Path, PathBuf};

use concertina_import::FileKind;

use super::matrix_of;
use crate::{
    AddRequest, Edit, Error, Event, Job, JoinRequest, Joined, Library, Result, Undo, Version, Warning,
};

/// Files and datasets to open together.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OpenRequest {
    /// Trees, alignments, tables, VCF files, reference genomes, files of marks and folders, or the names of datasets.
    pub targets: Vec<PathBuf>,
    /// The versions that are shown already, from left to right. If no target is a tree, the others go to these.
    pub shown: Vec<Version>,
    /// The index of the one among `shown` that takes files of marks.
    pub active: usize,
    /// Whether a file that cannot be used is reported as [`Event::Skipped`], so that the others are still opened.
    pub skips_failures: bool,
    /// Whether a stored copy of a file is checked, and replaced if it is damaged.
    pub verifies: bool,
}

/// What has become of some files that were opened together.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct OpenedFiles {
    /// The trees among them with their alignments and tables, or else the alignments that stand by themselves. It is
    /// empty if everything went to the versions that were shown already.
    pub versions: Vec<Version>,
    /// Those of the versions that were shown already which have gained a table or an alignment, as they are now.
    pub updated: Vec<Version>,
    /// For each file of marks, the version that gained them and the way to take them back.
    pub imports: Vec<(Version, Undo)>,
}

/// Says which alignment each tree gets: one goes with all trees, and one for each goes with them in order.
fn alignment_for_each(trees: usize, alignments: usize) -> Option<Vec<usize>> {
    match alignments {
        1 => Some(vec![0; trees]),
        _ => (alignments == trees).then(|| (0..trees).collect()),
    }
}

/// Opens one group of files.
struct Opener<'a> {
    library: &'a Library,
    request: &'a OpenRequest,
    job: Job<'a>,
}

impl Library {
    /// Adds the files that are new, and joins those that belong together. Each step is reported to the job.
    ///
    /// Tables go to all trees, and marks to the first. One alignment goes to all trees; of several, the first goes to
    /// the first tree, and so on. An alignment that fits no tree which was shown already stands by itself.
    ///
    /// If a file cannot be used, and failures are not skipped, the versions that were added before it are removed again.
    pub fn open_files(&self, request: &OpenRequest, job: Job) -> Result<OpenedFiles> {
        let mut added = Vec::new();
        let outcome = Opener { library: self, request, job }.run(&mut added);
        if outcome.as_ref().is_err_and(|error| !matches!(error, Error::Cancelled))
            && !added.is_empty()
            && added.iter().all(|version| self.remove(version).is_ok())
        {
            job.warn(Warning::AddsUndone(added.iter().map(Version::reference).collect()));
        }
        outcome
    }

    /// Lists the trees, alignments and tables that lie directly in a small scanned folder, which the user may have
    /// meant to open together. For any other version the list is empty.
    pub fn study_files(version: &Version) -> Vec<PathBuf> {
        if version.summary.is_folder() {
            FileKind::bundled_in(Path::new(&version.source.path))
        } else {
            Vec::new()
        }
    }
}

impl Opener<'_> {
    /// Notes each new version in `added`.
    fn run(&self, added: &mut Vec<Version>) -> Result<OpenedFiles> {
        let targets = &self.request.targets;
        let (mut companions, datasets): (Vec<_>, Vec<_>) =
            self.kinds().into_iter().zip(targets).partition(|(kind, _)| {
                matches!(kind, FileKind::Table | FileKind::Marks | FileKind::Variants | FileKind::Genome)
            });
        // The genome's bases come before its genes, and both after the mutations that they are checked against.
        companions.sort_by_key(|(kind, path)| {
            (*kind == FileKind::Genome, *kind == FileKind::Genome && !self.is_one_sequence(path))
        });
        let has_genes =
            companions.iter().any(|(kind, path)| *kind == FileKind::Genome && !self.is_one_sequence(path));
        let adding = AddRequest { verifies: self.request.verifies, ..AddRequest::default() };
        // A tree that has failed keeps its place, so that what came with it does not go to another.
        let mut trees: Vec<Option<Version>> = Vec::new();
        let mut alignments: Vec<Option<Version>> = Vec::new();
        let has_tree_file = datasets.iter().any(|(kind, _)| *kind != FileKind::Alignment);
        for (kind, path) in datasets {
            let outcome = self.attempt(self.library.add_unless_stored(path, kind, &adding, self.job))?;
            if let Some((version, true)) = &outcome {
                added.push(version.clone());
                added.extend(Some(matrix_of(version)).filter(|matrix| !matrix.is(version)).cloned());
            }
            // FASTA may end with a tree, but beside another tree it is meant as that one's alignment.
            let gives_rows = kind == FileKind::Alignment && has_tree_file;
            let version =
                outcome.map(|(version, _)| if gives_rows { matrix_of(&version).clone() } else { version });
            let is_alignment = version.as_ref().map_or(kind == FileKind::Alignment, Version::is_alignment);
            if is_alignment { &mut alignments } else { &mut trees }.push(version);
        }

        let mut opened = OpenedFiles::default();
        let mut shown = self.request.shown.clone();
        let has_trees = !trees.is_empty();
        if has_trees {
            self.attach_to_new(&mut trees, &alignments)?;
            opened.versions.extend(trees.into_iter().flatten());
        } else {
            opened.versions = self.attach_to_shown(&mut shown, alignments)?;
        }
        let (receivers, marked) = match has_trees || !opened.versions.is_empty() {
            true => (&mut opened.versions, 0),
            false => (&mut shown, self.request.active),
        };
        for (kind, path) in companions {
            match (kind, receivers.get(marked)) {
                (FileKind::Marks, Some(version)) => {
                    let undo = self.attempt(self.import_marks(version, path))?;
                    opened.imports.extend(undo.map(|undo| (version.clone(), undo)));
                }
                (FileKind::Marks, None) => self.skip(Error::MarksWithoutTree(path.clone()))?,
                (FileKind::Table, None) => self.skip(Error::TableWithoutTree(path.clone()))?,
                (_, None) => self.skip(Error::CompanionWithoutTree(path.clone()))?,
                (_, Some(_)) => {
                    for version in receivers.iter_mut() {
                        let joined = match kind {
                            // Without mutations or genes to go with, a single sequence can only be a row.
                            FileKind::Genome
                                if !has_genes
                                    && self.is_one_sequence(path)
                                    && !self.library.is_reference_for(version, path)? =>
                            {
                                self.attach_one_row(version, path, added)
                            }
                            FileKind::Genome => self.library.join_genome(version, path, None, self.job),
                            _ => self.library.join_table(
                                version,
                                (path, kind),
                                &JoinRequest::default(),
                                self.job,
                            ),
                        };
                        self.take_join(joined, version)?;
                    }
                }
            }
        }
        opened.updated = shown.into_iter().filter(|version| !self.request.shown.contains(version)).collect();
        Ok(opened)
    }

    /// Tells what each target is for among the others. Beside a tree, a FASTA file with one sequence is its reference.
    fn kinds(&self) -> Vec<FileKind> {
        let OpenRequest { targets, shown, .. } = self.request;
        let kinds = FileKind::of_each(targets, self.library.memory);
        let has_receiver = shown.iter().any(|version| !version.is_alignment())
            || kinds
                .iter()
                .any(|kind| matches!(kind, FileKind::Tree | FileKind::TreeOrAlignment | FileKind::Genome));
        let in_company = |(&kind, path): (&FileKind, &PathBuf)| match kind {
            FileKind::Lineages if !shown.is_empty() => FileKind::Table,
            FileKind::Alignment if has_receiver && self.is_one_sequence(path) => FileKind::Genome,
            _ => kind,
        };
        kinds.iter().zip(targets).map(in_company).collect()
    }

    fn is_one_sequence(&self, path: &Path) -> bool {
        FileKind::only_sequence(path, self.library.memory).is_some()
    }

    fn attach_one_row(&self, tree: &Version, path: &Path, added: &mut Vec<Version>) -> Result<Joined> {
        let (alignment, is_new) =
            self.library.add_unless_stored(path, FileKind::Alignment, &AddRequest::default(), self.job)?;
        added.extend(is_new.then(|| alignment.clone()));
        self.library.attach(tree, &alignment, self.job)
    }

    fn attach_to_new(&self, trees: &mut [Option<Version>], alignments: &[Option<Version>]) -> Result<()> {
        if alignments.is_empty() {
            return Ok(());
        }
        let Some(choices) = alignment_for_each(trees.len(), alignments.len()) else {
            return self.skip(Error::Refused("name one alignment, or one for each tree".to_owned()));
        };
        for (tree, choice) in trees.iter_mut().zip(choices) {
            if let (Some(tree), Some(alignment)) = (tree, &alignments[choice]) {
                self.take_join(self.library.attach(tree, alignment, self.job), tree)?;
            }
        }
        Ok(())
    }

    /// Returns the alignments that fit none of the trees.
    fn attach_to_shown(
        &self,
        shown: &mut [Version],
        alignments: Vec<Option<Version>>,
    ) -> Result<Vec<Version>> {
        let trees: Vec<_> = shown.iter_mut().filter(|version| !version.is_alignment()).collect();
        let choices = alignment_for_each(trees.len(), alignments.len()).unwrap_or_default();
        let mut alone = alignments.clone();
        for (tree, choice) in trees.into_iter().zip(choices) {
            let Some(alignment) = &alignments[choice] else { continue };
            match self.library.attach(tree, alignment, self.job) {
                Err(error @ Error::Data(concertina_import::Error::NoMatch { suggestion: Some(_), .. })) => {
                    self.job.report(Event::Skipped(error));
                    continue;
                }
                Err(Error::Data(concertina_import::Error::NoMatch { .. })) => continue,
                attached => self.take_join(attached, tree)?,
            }
            alone[choice] = None;
        }
        Ok(alone.into_iter().flatten().collect())
    }

    fn import_marks(&self, version: &Version, path: &Path) -> Result<Undo> {
        self.library.open_version(version.clone())?.edit(&[Edit::ImportMarks(path.into())], self.job)
    }

    /// Reports a join, and brings `version` up to date with it.
    fn take_join(&self, joined: Result<Joined>, version: &mut Version) -> Result<()> {
        if let Some(joined) = self.attempt(joined)? {
            version.clone_from(&joined.version);
            self.job.report(Event::Joined(joined.into()));
        }
        Ok(())
    }

    fn attempt<T>(&self, result: Result<T>) -> Result<Option<T>> {
        result.map(Some).or_else(|error| self.skip(error).map(|()| None))
    }

    fn skip(&self, error: Error) -> Result<()> {
        if !self.request.skips_failures || matches!(error, Error::Cancelled) {
            return Err(error);
        }
        self.job.report(Event::Skipped(error));
        Ok(())
    }
}
