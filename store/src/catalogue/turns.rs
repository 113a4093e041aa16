//! Lets short edits and the publishing of a version take turns.
//!
//! A command that marks "the newest version" looks that version up first. If the next one were published before the mark
//! is made, the mark would stay behind. So such commands share one lock, and a publisher waits for it. A second lock
//! keeps further commands from starting meanwhile.

use std::fs::File;
use std::time::{Duration, Instant};

use crate::error::AtPath;
use crate::staging::open_lock;
use crate::{Result, Store};

const EDITING_FILE: &str = "editing.lock";
const PUBLISHING_FILE: &str = "publishing.lock";
/// A command may be waiting for its input, even from the publisher itself, so the wait for it has an end.
const PATIENCE: Duration = Duration::from_secs(3);

/// One program's turn to edit or to publish. It ends when this is dropped.
pub struct Turn {
    _locks: Vec<File>,
    /// False if some edit was still going on when the wait for it ended.
    pub has_waited_enough: bool,
}

impl Store {
    /// Starts a turn in which no version that takes over annotations is published, for a few seconds at least. Any
    /// number of programs may have such a turn at once.
    pub fn turn_to_edit(&self) -> Result<Turn> {
        let mut locks = Vec::new();
        if self.database.read(|_| Ok(true))? && !self.is_read_only() {
            let publishing = open_lock(&self.dir, PUBLISHING_FILE)?;
            let editing = open_lock(&self.dir, EDITING_FILE)?;
            publishing.lock_shared().and_then(|()| editing.lock_shared()).at(&self.dir)?;
            locks.push(editing);
        }
        Ok(Turn { _locks: locks, has_waited_enough: true })
    }

    /// Waits for the turns of all that edit to end, and keeps new ones from starting.
    pub fn turn_to_publish(&self) -> Result<Turn> {
        self.database.refuse_rescue()?;
        let publishing = open_lock(&self.dir, PUBLISHING_FILE)?;
        let editing = open_lock(&self.dir, EDITING_FILE)?;
        publishing.lock().at(&self.dir)?;
        let start = Instant::now();
        while editing.try_lock().is_err() {
            if start.elapsed() > PATIENCE {
                return Ok(Turn { _locks: vec![publishing], has_waited_enough: false });
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        Ok(Turn { _locks: vec![editing, publishing], has_waited_enough: true })
    }
}
