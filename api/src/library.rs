//! The entry point: a store on disk, and the memory budget for the jobs on it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use concertina_store::{Access, Store, Turn};

use crate::{Dataset, Error, Loss, Reference, Result, Theme, Version};

const THEME_SETTING: &str = "theme";

/// A store and the memory budget for jobs on it. It is cheap to clone, and can be shared between threads.
#[derive(Clone)]
pub struct Library {
    pub(crate) store: Store,
    pub(crate) memory: u64,
    /// Only the library within a dataset that is opened for editing has a turn.
    _turn: Option<Arc<Turn>>,
}

impl From<Store> for Library {
    fn from(store: Store) -> Self {
        Self { store, memory: Self::DEFAULT_MEMORY, _turn: None }
    }
}

impl Library {
    /// The heap budget in bytes, unless [`Library::with_memory`] sets another.
    pub const DEFAULT_MEMORY: u64 = 512 << 20;

    /// Opens the store in this folder. Nothing is created until the first write.
    pub fn open(folder: &Path) -> Result<Self> {
        Ok(Store::open(folder)?.into())
    }

    /// Opens a store whose catalogue is damaged, to save what can still be read. Nothing is written to it. Its answers
    /// are exact unless [`Library::losses`] lists something.
    pub fn open_for_rescue(folder: &Path) -> Result<Self> {
        Ok(Store::open(folder)?.for_rescue().into())
    }

    /// Lists what a rescue has lost or cannot vouch for. It is empty for a store that was opened in the ordinary way.
    pub fn losses(&self) -> Result<Vec<Loss>> {
        Ok(self.store.losses()?.into_iter().map(Loss::of).collect())
    }

    /// The usual place of the store, within the user's data folder. It is `None` for a user who has no such folder.
    pub fn default_folder() -> Option<PathBuf> {
        Some(directories::BaseDirs::new()?.data_local_dir().join("concertina"))
    }

    /// Sets the heap budget in bytes. Larger jobs spill to disk.
    #[must_use]
    pub fn with_memory(self, memory: u64) -> Self {
        Self { memory, ..self }
    }

    /// True if this user, or the disk, allows no writes to the store.
    pub fn is_read_only(&self) -> bool {
        self.store.is_read_only()
    }

    /// A value that changes whenever any program writes to the store. It costs one look at the file system.
    pub fn change_stamp(&self) -> impl PartialEq + Send + use<> {
        self.store.change_stamp()
    }

    /// Lists every version of every dataset, by name and then by number.
    pub fn versions(&self) -> Result<Vec<Version>> {
        Ok(self.store.versions()?)
    }

    /// Goes through the same versions as [`Library::versions`], and holds only a few of them at a time.
    pub fn each_version(&self) -> impl Iterator<Item = Result<Version>> {
        self.store.each_version().map(|version| Ok(version?))
    }

    /// Finds the version that a text such as `flu@2` names. A name alone stands for the newest version.
    pub fn resolve(&self, reference: &str) -> Result<Version> {
        match self.store.resolve(&Reference::parse(reference)) {
            Err(concertina_store::Error::NoDataset(name)) => {
                let file = Path::new(reference).canonicalize().ok().filter(|path| path.is_file());
                let is_from_file =
                    |version: &Version| Some(Path::new(&version.source.path)) == file.as_deref();
                let added_as =
                    self.each_version().flatten().filter(is_from_file).last().map(|version| version.name);
                Err(Error::NoDataset { name, is_file: file.is_some(), added_as })
            }
            found => Ok(found?),
        }
    }

    /// Reads a version's record again, so that it has the tables and the alignment that it has gained since.
    pub(crate) fn current(&self, version: &Version) -> Result<Version> {
        let found = self.store.current(version)?;
        Ok(found.ok_or_else(|| concertina_store::Error::Removed(version.reference().to_string()))?)
    }

    /// Opens the version that a text such as `flu@2` names, for jobs that read much of it.
    pub fn dataset(&self, reference: &str) -> Result<Dataset> {
        self.open_version(self.resolve(reference)?)
    }

    /// Does what [`Library::dataset`] does, for a short edit of annotations. Until the dataset is dropped, a program that
    /// is adding its next version waits for a few seconds, so that the edit follows into that version.
    pub fn dataset_for_editing(&self, reference: &str) -> Result<Dataset> {
        Self { _turn: Some(self.store.turn_to_edit()?.into()), ..self.clone() }.dataset(reference)
    }

    /// Opens a version for jobs that read much of it, such as searching and exporting.
    pub fn open_version(&self, version: Version) -> Result<Dataset> {
        Dataset::open(self, version, Access::Sweep)
    }

    /// Opens a version for drawing, which reads a few scattered pages and gains nothing from reading ahead.
    pub fn open_for_drawing(&self, version: Version) -> Result<Dataset> {
        Dataset::open(self, version, Access::Sparse)
    }

    /// The theme that the user chose last, if they have chosen one.
    pub fn theme(&self) -> Result<Option<Theme>> {
        let name = self.store.setting(THEME_SETTING)?;
        Ok(name.map(|name| if name == "dark" { Theme::Dark } else { Theme::Light }))
    }

    /// Remembers the user's choice of theme. A read-only store remembers nothing, which is no error.
    pub fn set_theme(&self, theme: Theme) -> Result<()> {
        if !self.is_read_only() {
            self.store.set_setting(THEME_SETTING, if theme == Theme::Dark { "dark" } else { "light" })?;
        }
        Ok(())
    }
}
