//! One open version of a dataset. The jobs on it are in the modules that are named after them.

use std::sync::Arc;

use concertina_import::TreeContext;
use concertina_store::{Access, Annotations, Store};

use crate::{Error, Job, Library, NodeId, Result, Tree, Version};

/// One version of a tree or an alignment, open for reading. It is cheap to clone, and can be shared between threads.
///
/// It keeps the tables and the alignment that the version had when it was opened. Marks and notes are read anew by each
/// job. It stays readable after the version has been removed from the store.
#[derive(Clone)]
pub struct Dataset(Arc<Opened>);

struct Opened {
    library: Library,
    version: Version,
    tree: Tree,
}

/// Two datasets are equal if they have the same nodes, fields and sequences.
impl PartialEq for Dataset {
    fn eq(&self, other: &Self) -> bool {
        self.version().is(other.version()) && self.version().has_joins_of(other.version())
    }
}

impl Dataset {
    pub(crate) fn open(library: &Library, version: Version, access: Access) -> Result<Self> {
        let tree = library.store.tree(&version, access)?;
        if let Ok(alignment) = tree.alignment() {
            alignment.cache.reset(library.memory);
        }
        Ok(Self(Arc::new(Opened { library: library.clone(), version, tree })))
    }

    /// The library that it belongs to.
    pub fn library(&self) -> &Library {
        &self.0.library
    }

    /// The catalogue's record of this version.
    pub fn version(&self) -> &Version {
        &self.0.version
    }

    /// Its nodes, for walking. An alignment by itself is a star tree of its rows.
    pub fn tree(&self) -> &Tree {
        &self.0.tree
    }

    /// Reads its mark sets, the list of its notes, its bookmarks and the names of its saved views. Sets that have not
    /// changed since `known`, an earlier answer, are not read again.
    pub fn annotations(&self, known: Option<&Annotations>) -> Result<Annotations> {
        Ok(self.store().annotations(self.version(), known)?)
    }

    pub(crate) fn store(&self) -> &Store {
        &self.library().store
    }

    pub(crate) fn name_of(&self, id: NodeId) -> Result<String> {
        Ok(self.tree().names().get(id)?.to_owned())
    }

    pub(crate) fn context<'a>(&'a self, job: Job<'a>) -> TreeContext<'a> {
        TreeContext::new(self.store(), self.version(), self.tree(), self.library().memory, job.progress)
    }

    /// Makes an error about a field that does not exist, with the list of those that do.
    pub(crate) fn no_field(&self, name: &str, mut problem: String) -> Error {
        problem.extend(
            self.nearest_field(name)
                .filter(|near| *near != name)
                .map(|near| format!(" (did you mean {near:?}?)")),
        );
        let fields = self.version().fields().map(|field| field.name.clone()).collect();
        Error::NoField { problem, dataset: self.version().reference(), fields }
    }

    /// Refuses a name that is neither a field's nor that of a site whose states are known.
    pub(crate) fn check_colorable(&self, name: &str) -> Result<()> {
        match concertina_store::values::Site::of_field_name(name).filter(|_| self.tree().field(name).is_err())
        {
            Some(site) if self.tree().site_classes(&site)?.is_some() => Ok(()),
            Some(site) => Err(Error::Refused(format!(
                "no branch changes the site {site}, so only the reference genome could tell its state"
            ))),
            None => self.field(name).map(drop),
        }
    }

    pub(crate) fn field(&self, name: &str) -> Result<&concertina_store::Field> {
        self.tree().field(name).map_err(|error| self.no_field(name, error.to_string()))
    }
}
