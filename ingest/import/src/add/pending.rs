//! A version whose columns are written, and which the catalogue does not name yet.

use concertina_store::{Advice, Content, Source, Store, Version};

use super::naming::{dataset_of, fresh_name};
use crate::{AddOptions, Error, Result, Warning};

/// The result of adding a file or deriving a tree.
#[derive(Debug)]
#[non_exhaustive]
pub struct Added {
    /// The version of the last tree that was taken.
    pub version: Version,
    /// The number of versions that the store gained. It is 0 if the store had this content under this name.
    pub new_versions: usize,
    /// What the user should know about the file.
    pub warnings: Vec<Warning>,
}

impl Added {
    /// Describes a job that ended with a version that the store had already.
    pub fn without_new_version(version: Version, warnings: Vec<Warning>) -> Self {
        Self { version, new_versions: 0, warnings }
    }
}

/// One or more new versions of a dataset, ready to be published. Dropping it removes their columns.
pub struct PendingVersion {
    /// The file's other trees, which become the versions before the last.
    earlier: Vec<(Content, Source)>,
    /// The newest version's columns, with the marks and tables that it starts out with.
    pub content: Content,
    /// Where the newest version comes from.
    pub source: Source,
    /// The version whose marks, notes, saved views and tables it should take over.
    pub predecessor: Option<Version>,
    /// The dataset's name, if the caller chose one.
    name: Option<String>,
    warnings: Vec<Warning>,
}

impl PendingVersion {
    /// Makes the next version of the dataset `name` from columns that were not read from a file.
    pub fn new(name: &str, content: Content, source: Source, predecessor: Option<Version>) -> Self {
        Self {
            earlier: Vec::new(),
            content,
            source,
            predecessor,
            name: Some(name.to_owned()),
            warnings: Vec::new(),
        }
    }

    pub(super) fn of_file(
        store: &Store,
        file: &str,
        mut contents: Vec<(Content, Source)>,
        options: &AddOptions,
        warnings: Vec<Warning>,
    ) -> Result<Self> {
        let (content, source) =
            contents.pop().ok_or_else(|| Error::refused(file, "the file holds no tree"))?;
        let is_alignment = content.summary().is_alignment();
        // Reading may have taken long, so the store is asked again.
        let existing = store.versions()?;
        let mut predecessor = None;
        if let Some(name) = dataset(options.name.as_deref(), &source, is_alignment, &existing) {
            check_dataset_kind(file, name, is_alignment, &existing)?;
            predecessor = existing.iter().rfind(|version| version.name == name && options.follows).cloned();
        }
        Ok(Self { earlier: contents, content, source, predecessor, name: options.name.clone(), warnings })
    }

    /// Commits the versions and all their additions in one transaction.
    pub fn publish(self, store: &Store) -> Result<Added> {
        let Self { earlier: mut contents, content, source, name, warnings, .. } = self;
        let is_alignment = content.summary().is_alignment();
        contents.push((content, source.clone()));
        let choose_name =
            |existing: &[Version]| match dataset(name.as_deref(), &source, is_alignment, existing) {
                Some(name) => name.to_owned(),
                None => fresh_name(&source, existing),
            };
        let mut versions = store.publish(choose_name, contents)?;
        let new_versions = versions.len();
        let version =
            versions.pop().ok_or_else(|| Error::refused(source.origin(), "nothing was made of it"))?;
        Ok(Added { version, new_versions, warnings })
    }
}

/// Returns the chosen name, or else the dataset of this kind to which the same path was last added.
fn dataset<'a>(
    chosen: Option<&'a str>,
    source: &Source,
    is_alignment: bool,
    existing: &'a [Version],
) -> Option<&'a str> {
    chosen.or_else(|| {
        dataset_of(&source.path, existing.iter().filter(|old| old.is_alignment() == is_alignment))
    })
}

/// Refuses to put a tree into a dataset of alignments, or the other way round. The error calls the new data `file`.
pub fn check_dataset_kind(file: &str, name: &str, is_alignment: bool, existing: &[Version]) -> Result<()> {
    if existing.iter().any(|old| old.name == name && old.is_alignment() != is_alignment) {
        let kind = if is_alignment { "a tree" } else { "an alignment" };
        return Err(Error::unsuitable(file, &format!("{name:?} is {kind}"), Advice::ChooseName));
    }
    Ok(())
}
