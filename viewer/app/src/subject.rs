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
