//! Seeded property tests: the store and the scene beside naive models of them.
//!
//! `CONCERTINA_SEEDS=1000..5000` tries other seeds, and more of them.

mod columns;
mod drawing;
mod labels;
mod model;
mod picture;
mod stretches;

use std::ops::Range;

use concertina_ingest::{AddOptions, Progress};
use concertina_store::{Access, Store, Tree};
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

/// With a heap budget this small, a few thousand nodes spill to disk as a billion would.
fn stored(newick: &[u8], rng: &mut Rng) -> (Tree, tempfile::TempDir) {
    let dir = tempfile::tempdir().unwrap();
    let (path, store) = (dir.path().join("tree.nwk"), Store::open(&dir.path().join("store")).unwrap());
    std::fs::write(&path, newick).unwrap();
    let mut options = AddOptions::default();
    options.memory = if rng.bool() { 1 << 19 } else { 1 << 29 };
    let added = concertina_ingest::add(&store, &path, &options, &Progress::default()).unwrap();
    (store.tree(&added.version, Access::Sparse).unwrap(), dir)
}
