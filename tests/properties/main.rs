//! Seeded property tests: the store and the scene beside naive models of them.
//!
//! `CONCERTINA_SEEDS=1000..5000` tries other seeds, and more of them.

mod alignment;
mod branches;
mod cells;
mod columns;
mod comparing;
mod damage;
mod deriving;
mod doi;
mod drawing;
mod edits;
mod fields;
mod formats;
mod genomes;
mod gestures;
mod labels;
mod mappings;
mod marks;
mod model;
mod outputs;
mod picture;
mod queries;
mod residues;
mod selections;
mod stretches;
mod treemaps;

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::PathBuf;

use concertina_api::{AddRequest, Added, Job, Library};
use concertina_import::TreeContext;
use concertina_ingest::{AddOptions, Progress};
use concertina_store::{Access, NodeId, NodeSet, NodeSetBuilder, Store, Tree, Version};
use fastrand::Rng;

/// The seed is printed first, so the output of a failed test ends with it.
fn for_seeds(default: Range<u64>, test: impl Fn(&mut Rng)) {
    let asked = std::env::var("CONCERTINA_SEEDS").ok().map(|text| {
        let (start, end) = text.split_once("..").expect("a range such as 0..100");
        start.parse().unwrap()..end.parse().unwrap()
    });
    for seed in asked.unwrap_or(default) {
        println!("seed {seed}");
        test(&mut Rng::with_seed(seed));
    }
}

struct Stored {
    tree: Tree,
    version: Version,
    store: Store,
    memory: u64,
    dir: tempfile::TempDir,
}

impl Stored {
    /// Often with a heap budget so small that a few thousand nodes spill to disk as a billion would.
    fn new(newick: &[u8], rng: &mut Rng) -> Self {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("tree.nwk");
        let store = Store::open(&dir.path().join("store")).unwrap();
        std::fs::write(&path, newick).unwrap();
        let mut options = AddOptions::default();
        options.memory = if rng.bool() { 1 << 19 } else { 1 << 29 };
        let version = concertina_ingest::add(&store, &path, &options, &Progress::default()).unwrap().version;
        Self {
            tree: store.tree(&version, Access::Sparse).unwrap(),
            version,
            store,
            memory: options.memory,
            dir,
        }
    }

    /// Adds another file to the same store.
    fn add(&self, name: &str, newick: &[u8]) -> Added {
        let library = Library::from(self.store.clone()).with_memory(self.memory);
        library.add(&self.file(name, newick), &AddRequest::default(), Job::unwatched()).unwrap()
    }

    fn context<'a>(&'a self, progress: &'a Progress) -> TreeContext<'a> {
        TreeContext::new(&self.store, &self.version, &self.tree, self.memory, progress)
    }

    fn file(&self, name: &str, content: &[u8]) -> PathBuf {
        std::fs::write(self.dir.path().join(name), content).unwrap();
        self.dir.path().join(name)
    }

    fn set_of(&self, ids: &BTreeSet<usize>) -> NodeSet {
        let mut set = NodeSetBuilder::new(self.tree.scratch());
        ids.iter().map(|&id| NodeId(id as u32)).for_each(|id| set.push(id..id.next()).unwrap());
        set.finish().unwrap()
    }
}
