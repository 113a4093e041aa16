//! Notices when any program has written to the store.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use concertina_api::Library;

use crate::queue::Waker;

const INTERVAL: Duration = Duration::from_millis(500);

pub struct Watcher {
    has_changed: Arc<AtomicBool>,
    /// The watching ends when this is dropped.
    _alive: Sender<()>,
}

impl Watcher {
    pub fn start(waker: &Waker, library: Library) -> Self {
        let has_changed = Arc::<AtomicBool>::default();
        let (alive, ended) = mpsc::channel();
        let flag = has_changed.clone();
        let waker = waker.clone();
        let mut seen = library.change_stamp();
        let watch = move || {
            let mut was_new = false;
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let stamp = library.change_stamp();
                // A write may not have been committed when it is first seen, so each is reported twice.
                if std::mem::replace(&mut was_new, stamp != seen) || was_new {
                    flag.store(true, Relaxed);
                    waker();
                }
                seen = stamp;
            }
        };
        blocking::unblock(watch).detach();
        Self { has_changed, _alive: alive }
    }

    /// True if the store has changed since the last call.
    pub fn has_seen_change(&self) -> bool {
        self.has_changed.swap(false, Relaxed)
    }
}
