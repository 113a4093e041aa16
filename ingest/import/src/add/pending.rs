//! A version whose columns are written, and which the catalogue does not name yet.

use concertina_store::{Advice, Content, Premise, Source, Store, Version};

use super::existing::ExistingContent;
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
    /// The columns of each version, and where they come from. There is at least one, and the last is the newest.
    contents: Vec<(Content, Source)>,
    /// The version whose marks, notes, saved views and tables it should take over, as last seen.
    pub predecessor: Option<Version>,
    /// The columns of the predecessor's tables that it has as attributes of its own, and that are not joined again.
    pub moved_columns: Vec<String>,
    /// What messages call the file and how it was added, if the columns come from one.
    file: Option<(String, AddOptions)>,
    /// The name of the dataset and its newest version, as last seen.
    dataset: (String, Option<Version>),
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

impl PendingVersion {
    /// Makes the next version of the dataset `name` from columns that were not read from a file.
    pub fn new(name: &str, content: Content, source: Source, predecessor: Option<Version>) -> Self {
        let dataset = (name.to_owned(), None);
        Self {
            contents: vec![(content, source)],
            predecessor,
            moved_columns: Vec::new(),
            file: None,
            dataset,
            warnings: Vec::new(),
        }
    }

    pub(super) fn of_file(
        file: &str,
        contents: Vec<(Content, Source)>,
        options: &AddOptions,
        warnings: Vec<Warning>,
    ) -> Result<Self> {
        if contents.is_empty() {
            return Err(Error::refused(file, "the file holds no tree"));
        }
        let file = Some((file.to_owned(), options.clone()));
        Ok(Self {
            contents,
            predecessor: None,
            moved_columns: Vec::new(),
            file,
            dataset: Default::default(),
            warnings,
        })
    }

    /// Returns the newest version's columns, with the marks and tables that it starts out with, and its source.
    pub fn last(&mut self) -> &mut (Content, Source) {
        let index = self.contents.len() - 1;
        &mut self.contents[index]
    }

    /// Looks at the store as it is now, to see which dataset the versions go to and which version they follow. If another
    /// program has added the same file meanwhile, that is the result, and there is nothing to publish.
    pub fn refresh(&mut self, store: &Store) -> Result<Option<Added>> {
        let Some((file, options)) = &self.file else {
            self.dataset.1 = store.newest(&self.dataset.0)?;
            if let Some(old) = self.predecessor.take() {
                self.predecessor = Some(store.current(&old)?.unwrap_or(old));
            }
            return Ok(None);
        };
        let (content, source) = &self.contents[self.contents.len() - 1];
        let is_alignment = content.summary().is_alignment();
        let name = match &options.name {
            Some(name) => name.clone(),
            None => dataset_of(store, &source.path, Some(is_alignment))?
                .map_or_else(|| fresh_name(store, source, is_alignment), Ok)?,
        };
        let newest = store.newest(&name)?;
        if let Some(twin) = (ExistingContent { store, options }).unchanged_in(&name, source)? {
            return Ok(Some(Added::without_new_version(twin, std::mem::take(&mut self.warnings))));
        }
        check_dataset_kind(file, &name, is_alignment, store)?;
        self.predecessor = newest.clone().filter(|_| options.follows);
        self.dataset = (name, newest);
        Ok(None)
    }

    /// Commits the versions and all their additions in one transaction. It returns `None` instead if the dataset has
    /// changed since [`Self::refresh`], or if the predecessor no longer has these tables and this
    /// [edit count](Store::edit_count).
    pub fn try_publish(&mut self, store: &Store, edit_count: Option<u64>) -> Result<Option<Added>> {
        let (name, newest) = &self.dataset;
        let premise =
            Premise { name, newest: newest.as_ref(), followed: self.predecessor.as_ref().zip(edit_count) };
        let published = store.publish(premise, &mut self.contents)?;
        let new_versions = self.contents.len();
        Ok(published.map(|version| Added {
            version,
            new_versions,
            warnings: std::mem::take(&mut self.warnings),
        }))
    }

    /// Commits the versions as they are, whatever has become of the predecessor.
    pub fn publish(mut self, store: &Store) -> Result<Added> {
        loop {
            if let Some(twin) = self.refresh(store)? {
                return Ok(twin);
            }
            if let Some(added) = self.try_publish(store, None)? {
                return Ok(added);
            }
        }
    }
}

/// Refuses to put a tree into a dataset of alignments, or the other way round. The error calls the new data `file`.
pub fn check_dataset_kind(file: &str, name: &str, is_alignment: bool, store: &Store) -> Result<()> {
    if store.newest(name)?.is_some_and(|old| old.is_alignment() != is_alignment) {
        let kind = if is_alignment { "a tree" } else { "an alignment" };
        return Err(Error::unsuitable(file, &format!("{name:?} is {kind}"), Advice::ChooseName));
    }
    Ok(())
}
