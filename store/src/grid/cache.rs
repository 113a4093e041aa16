//! Keeps the patches that have been used most, within a budget of bytes.

use std::sync::Arc;

use quick_cache::sync::{Cache, DefaultLifecycle};
use quick_cache::{OptionsBuilder, Weighter};

use super::patch::Key;

/// An entry costs so many bytes beyond its values.
const ENTRY_BYTES: u64 = 96;
const DEFAULT_BYTES: u64 = 64 << 20;

#[derive(Clone)]
struct Bytes;

impl Weighter<Key, Arc<Vec<u8>>> for Bytes {
    fn weight(&self, _: &Key, values: &Arc<Vec<u8>>) -> u64 {
        values.capacity() as u64 + ENTRY_BYTES
    }
}

/// A cache of the aggregates that pictures of an alignment have needed.
pub struct GridCache(Cache<Key, Arc<Vec<u8>>, Bytes, foldhash::fast::RandomState>);

impl GridCache {
    pub(crate) fn new() -> Self {
        // With one shard, a patch may be as large as the whole budget.
        let options = OptionsBuilder::new()
            .shards(1)
            .estimated_items_capacity(1024)
            .weight_capacity(DEFAULT_BYTES)
            .build();
        let options = options.expect("all options that are required have been set");
        Self(Cache::with_options(options, Bytes, Default::default(), DefaultLifecycle::default()))
    }

    /// Empties the cache, and limits it to a quarter of this heap budget.
    pub fn reset(&self, memory: u64) {
        self.0.clear();
        self.0.set_capacity(memory / 4);
    }

    pub(super) fn get(&self, key: Key) -> Option<Arc<Vec<u8>>> {
        self.0.get(&key)
    }

    pub(super) fn put(&self, key: Key, values: Vec<u8>) {
        self.0.insert(key, Arc::new(values));
    }
}
