//! Getting data into the store: trees, alignments and folders as versions, and tables and alignments beside a tree.

mod files;
mod joining;

use std::path::Path;

use concertina_import::{AddOptions, FileKind, Staged};
use serde::Serialize;

use crate::{Error, Event, Followed, Format, Job, Library, Reference, Result, TreeChoice, Version};
pub use files::{OpenRequest, OpenedFiles};
pub use joining::{JoinRequest, Joined};

/// How a file is added.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AddRequest {
    /// The dataset that gains the version. By default it is named after the file.
    pub name: Option<String>,
    /// The file's format. By default it is found from the content.
    pub format: Option<Format>,
    /// Which of the file's trees or alignments to take. By default that is the first.
    pub trees: TreeChoice,
    /// Whether the new version takes over the annotations, tables and alignment of the one before. It does by default.
    pub follows: bool,
    /// Whether a stored copy of the same content is checked, and replaced if it is damaged. It is by default.
    pub verifies: bool,
}

impl Default for AddRequest {
    fn default() -> Self {
        Self { name: None, format: None, trees: TreeChoice::First, follows: true, verifies: true }
    }
}

/// A version that has been added or derived. As JSON it is what `concertina add --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Added {
    /// The version. If several trees were taken, it is that of the last.
    #[serde(flatten, serialize_with = "crate::info::as_info")]
    pub version: Version,
    /// How many versions the store gained. It is 0 if the store had this content under this name.
    pub new_versions: usize,
    /// What it took over from the version before, if there was anything to take.
    pub followed: Option<Followed>,
}

impl Added {
    /// The alignment that came in the same file as the tree, and was added and attached with it.
    pub fn matrix(&self) -> Option<&Version> {
        let attachment = self.version.attachment.as_ref()?;
        (self.new_versions > 0 && self.version.source.has_matrix).then_some(&attachment.source)
    }
}

impl Library {
    /// Reads a tree, an alignment or a folder into the store. The path `-` is standard input. After an error the store
    /// is as it was.
    pub fn add(&self, path: &Path, request: &AddRequest, job: Job) -> Result<Added> {
        let staged = self.stage(path, FileKind::of(path, self.memory), request, job)?;
        self.publish(path, staged, job)
    }

    fn stage(&self, path: &Path, kind: FileKind, request: &AddRequest, job: Job) -> Result<Staged> {
        match kind {
            FileKind::Table if request.format.is_none() => return Err(Error::TableWithoutTree(path.into())),
            FileKind::Genome | FileKind::Variants if request.format.is_none() => {
                return Err(Error::CompanionWithoutTree(path.into()));
            }
            FileKind::Marks => return Err(Error::MarksWithoutTree(path.into())),
            _ => {}
        }
        let mut options = self.add_options(request.name.clone());
        options.format = request.format;
        options.trees = request.trees;
        options.follows = request.follows;
        options.verify = request.verifies;
        Ok(concertina_import::stage(&self.store, path, &options, job.progress)?)
    }

    fn publish(&self, path: &Path, staged: Staged, job: Job) -> Result<Added> {
        let (added, followed) = match staged {
            Staged::Unchanged(added) => (*added, None),
            Staged::New(pending) => {
                let transfer =
                    concertina_analysis::inherit(&self.store, *pending, self.memory, job.progress)?;
                crate::versions::publish(transfer)?
            }
        };
        job.warn_of(Some(path), added.warnings);
        if added.new_versions > 0 {
            self.rerun_queries(&added.version, job);
        }
        Ok(Added { version: added.version, new_versions: added.new_versions, followed })
    }

    /// Finds the version that a user means by a name, which may be a file's, a dataset's or a folder's, in that order.
    /// A file or a folder is added if it is new, which the job reports as [`Event::Added`].
    pub fn add_or_resolve(&self, target: &Path, job: Job) -> Result<Version> {
        let request = AddRequest { verifies: false, ..AddRequest::default() };
        Ok(self.add_unless_stored(target, FileKind::of(target, self.memory), &request, job)?.0)
    }

    /// Also returns whether the version is new.
    fn add_unless_stored(
        &self,
        target: &Path,
        kind: FileKind,
        request: &AddRequest,
        job: Job,
    ) -> Result<(Version, bool)> {
        if let Some(version) = self.dataset_meant_by(target)? {
            return Ok((version, false));
        }
        if !is_file(target) && matches!(target.try_exists(), Ok(false)) {
            let target = target.display();
            return Err(Error::Refused(format!(
                "{target}: there is no such file, and the store has no such dataset"
            )));
        }
        self.publish_on_the_way(target, self.stage(target, kind, request, job)?, job)
    }

    /// Publishes a file that another job needs, and reports it. Also returns whether the version is new.
    fn publish_on_the_way(&self, path: &Path, staged: Staged, job: Job) -> Result<(Version, bool)> {
        let added = self.publish(path, staged, job)?;
        let outcome = (added.version.clone(), added.new_versions > 0);
        job.report(Event::Added(added.into()));
        Ok(outcome)
    }

    /// Gives `None` if a file has this name, or if no dataset has it.
    fn dataset_meant_by(&self, target: &Path) -> Result<Option<Version>> {
        if is_file(target) {
            return Ok(None);
        }
        match self.store.resolve(&Reference::parse(&target.to_string_lossy())) {
            Err(concertina_store::Error::NoDataset(_)) => Ok(None),
            found => Ok(Some(found?)),
        }
    }

    pub(crate) fn add_options(&self, name: Option<String>) -> AddOptions {
        let mut options = AddOptions::default();
        options.name = name;
        options.memory = self.memory;
        options
    }
}

/// Returns the alignment that came in one file with this tree, or else the version itself.
fn matrix_of(version: &Version) -> &Version {
    let attachment = version.attachment.as_ref().filter(|_| version.source.has_matrix);
    attachment.map_or(version, |attachment| &attachment.source)
}

/// Standard input and pipes count as files.
fn is_file(target: &Path) -> bool {
    target == Path::new("-") || target.metadata().is_ok_and(|metadata| !metadata.is_dir())
}
