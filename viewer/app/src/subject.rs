//! A stored tree, with all that a worker needs to work on it.

use std::sync::Arc;

use concertina_ingest::{Progress, Workbench};
use concertina_store::{Store, Tree, Version};

pub struct Subject {
    pub store: Arc<Store>,
    pub version: Version,
    pub tree: Tree,
    pub memory: u64,
}

impl Subject {
    pub fn bench<'a>(&'a self, progress: &'a Progress) -> Workbench<'a> {
        Workbench::new(&self.store, &self.version, &self.tree, self.memory, progress)
    }
}

/// Whether they have the same nodes and sequences.
impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.version.is(&other.version) && self.version.attachment == other.version.attachment
    }
}
