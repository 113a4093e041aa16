//! Removing versions, checking the store for damage, and repairing it.

use std::fmt;
use std::path::PathBuf;

use concertina_store::Part;

use crate::{BadRequest, Job, Library, Reference, Result, Version};

/// What was removed from the store.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Removed {
    /// The versions that are gone.
    pub versions: Vec<Reference>,
    /// The versions that their dataset still has, the oldest first.
    pub left: Vec<Reference>,
    /// The size of the columns that no other version shared.
    pub freed_bytes: u64,
    /// How many mark sets went with them.
    pub sets: u64,
    /// How many notes went with them.
    pub notes: u64,
    /// How many saved views went with them.
    pub views: u64,
    /// How many bookmarks went with them.
    pub bookmarks: u64,
}

/// What a check of the whole store has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// How many versions were checked.
    pub versions: usize,
    /// How many files were read.
    pub files: usize,
    /// How many bytes those have.
    pub bytes: u64,
    /// How many leftovers of killed commands were removed.
    pub leftovers: usize,
    /// True if the store cannot be written, so that leftovers stay.
    pub is_read_only: bool,
    /// The damage. It is empty for a sound store.
    pub damage: Vec<Damage>,
}

/// One damaged part of a store.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Damage {
    /// The version that it belongs to, if it belongs to one.
    pub version: Option<Reference>,
    /// What is damaged, which decides how it is mended.
    pub part: Part,
    /// What is wrong, with the name of the file.
    pub cause: String,
}

/// What a repair of the catalogue has done.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repaired {
    /// What was wrong.
    pub cause: String,
    /// The folder that now holds the damaged files, if any were replaced.
    pub backup: Option<PathBuf>,
    /// What could not be brought back, or not for certain. It is empty if the catalogue is exactly as it was.
    pub losses: Vec<Loss>,
}

/// Something that a repair or a rescue could not bring back, or not for certain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// The version that it belongs to, or `None` if it may concern any.
    pub version: Option<Reference>,
    /// What has happened, as a sentence.
    pub what: String,
}

impl Loss {
    pub(crate) fn of(loss: concertina_store::Loss) -> Self {
        Self { version: loss.version, what: loss.what }
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.version.iter().try_for_each(|version| write!(f, "{version}: "))?;
        f.write_str(&self.what)
    }
}

impl Library {
    /// Removes one version, with its annotations and comparisons.
    pub fn remove(&self, version: &Version) -> Result<Removed> {
        self.remove_where(&self.current(version)?.name, |stored| stored.is(version))
    }

    /// Removes all versions of the dataset of this name.
    pub fn remove_dataset(&self, name: &str) -> Result<Removed> {
        if Reference::parse(name).number.is_some() {
            return Err(BadRequest::AllOfOneVersion.into());
        }
        self.remove_where(&self.resolve(name)?.name, |_| true)
    }

    fn remove_where(&self, name: &str, is_doomed: impl Fn(&Version) -> bool) -> Result<Removed> {
        let removed = self.store.remove(name, is_doomed)?;
        let reference = |number: &u32| Reference::parse(&format!("{name}@{number}"));
        Ok(Removed {
            versions: removed.numbers.iter().map(reference).collect(),
            left: removed.left.iter().map(reference).collect(),
            freed_bytes: removed.bytes,
            sets: removed.sets,
            notes: removed.notes,
            views: removed.views,
            bookmarks: removed.bookmarks,
        })
    }

    /// Makes a damaged or missing catalogue again from its copy. It returns `None` if the catalogue is sound. Damaged
    /// columns are not repaired: [`Library::check`] finds those.
    pub fn repair(&self) -> Result<Option<Repaired>> {
        Ok(self.store.repair()?.map(|repair| Repaired {
            cause: repair.cause,
            backup: repair.backup,
            losses: repair.losses.into_iter().map(Loss::of).collect(),
        }))
    }

    /// Compares the whole store with its checksums. It changes no dataset and no annotation.
    pub fn check(&self, job: Job) -> Result<Checked> {
        let checked = concertina_import::check(&self.store, job.progress)?;
        let damage = checked.damage.into_iter().map(|damage| Damage {
            version: damage.version,
            part: damage.part,
            cause: damage.cause,
        });
        Ok(Checked {
            versions: checked.versions,
            files: checked.files,
            bytes: checked.bytes,
            leftovers: checked.leftovers,
            is_read_only: checked.is_read_only,
            damage: damage.collect(),
        })
    }
}
