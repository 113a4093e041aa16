//! Notices when any program has written to the store.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use concertina_store::Store;

const INTERVAL: Duration = Duration::from_millis(500);

pub struct Watcher {
    has_changed: Arc<AtomicBool>,
    /// The thread ends when this is dropped.
    _alive: Sender<()>,
}

impl Watcher {
    pub fn spawn(context: &egui::Context, store: Arc<Store>) -> Self {
        let (has_changed, (alive, ended)) = (Arc::<AtomicBool>::default(), mpsc::channel());
        let (context, flag, mut seen) = (context.clone(), has_changed.clone(), store.change_stamp());
        std::thread::spawn(move || {
            let mut was_new = false;
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let stamp = store.change_stamp();
                // A write may not have been committed when it is first seen, so each is reported twice.
                if std::mem::replace(&mut was_new, stamp != seen) || was_new {
                    flag.store(true, Relaxed);
                    context.request_repaint();
                }
                seen = stamp;
            }
        });
        Self { has_changed, _alive: alive }
    }

    /// Since the last call.
    pub fn has_seen_change(&self) -> bool {
        self.has_changed.swap(false, Relaxed)
    }
}
