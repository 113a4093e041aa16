//! The patches that were seen last, within a budget of bytes.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::patch::Key;

/// What an entry costs beyond its values.
const ENTRY_BYTES: usize = 96;

/// Whatever is used goes into the young half. When that is full it becomes the old half, and the old one is dropped.
#[derive(Default)]
struct Halves {
    young: HashMap<Key, Arc<Vec<u8>>>,
    old: HashMap<Key, Arc<Vec<u8>>>,
    young_bytes: usize,
    most_bytes: usize,
}

pub struct GridCache(Mutex<Halves>);

impl Halves {
    fn put(&mut self, key: Key, values: Arc<Vec<u8>>) {
        if self.young_bytes > self.most_bytes / 2 {
            (self.old, self.young_bytes) = (std::mem::take(&mut self.young), 0);
        }
        self.young_bytes += values.capacity() + ENTRY_BYTES;
        self.young.insert(key, values);
    }
}

impl GridCache {
    pub(crate) fn new() -> Self {
        Self(Mutex::new(Halves { most_bytes: 64 << 20, ..Halves::default() }))
    }

    fn halves(&self) -> MutexGuard<'_, Halves> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Empties it, and gives it its share of a heap budget.
    pub fn reset(&self, memory: u64) {
        *self.halves() = Halves { most_bytes: (memory / 4) as usize, ..Halves::default() };
    }

    pub(super) fn get(&self, key: Key) -> Option<Arc<Vec<u8>>> {
        let mut halves = self.halves();
        if let Some(values) = halves.young.get(&key) {
            return Some(values.clone());
        }
        let values = halves.old.remove(&key)?;
        halves.put(key, values.clone());
        Some(values)
    }

    pub(super) fn put(&self, key: Key, values: Vec<u8>) {
        self.halves().put(key, Arc::new(values));
    }
}
