//! How far a long job has come, shared with whoever shows it and may cancel it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::{Error, Result};

/// What a job is doing at the moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The job has not begun its first stage.
    #[default]
    Starting,
    /// The job is hashing a file, to see whether the store has it already.
    Comparing,
    /// The job is reading a file.
    Reading,
    /// The job is matching names to nodes.
    Matching,
    /// The job is comparing two trees.
    Pairing,
    /// The job is searching texts or sequences.
    Searching,
    /// The job is putting rows or nodes in order.
    Ordering,
    /// The job is counting residues.
    Counting,
    /// The job is building columns.
    Indexing,
    /// The job is waiting for the disk.
    Saving,
    /// The job is writing its output.
    Writing,
    /// The job is comparing the store with its checksums.
    Checking,
}

impl Stage {
    /// Returns the words that a progress bar shows for this stage.
    pub fn title(self) -> &'static str {
        match self {
            Self::Starting => "Starting",
            Self::Comparing => "Comparing with the store",
            Self::Reading => "Reading",
            Self::Matching => "Matching",
            Self::Pairing => "Comparing",
            Self::Searching => "Searching",
            Self::Ordering => "Ordering the rows",
            Self::Counting => "Counting",
            Self::Indexing => "Indexing",
            Self::Saving => "Saving",
            Self::Writing => "Writing",
            Self::Checking => "Checking",
        }
    }
}

/// The progress of a long job. Another thread can watch it, and cancel the job.
#[derive(Debug, Default)]
pub struct Progress {
    /// The current stage and the units of work in it, which are 0 if they are not known.
    stage: Mutex<(Stage, u64)>,
    done: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// Returns the stage, and the part of it that is done if that is known.
    pub fn now(&self) -> (Stage, Option<f64>) {
        let (stage, total) = *self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        (stage, (total > 0).then(|| (self.done.load(Relaxed) as f64 / total as f64).min(1.0)))
    }

    /// Makes the job end soon with [`Error::Cancelled`], leaving the store as it was.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Begins a stage of `total` units of work, or of an unknown number if that is 0.
    pub fn begin(&self, stage: Stage, total: u64) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = (stage, total);
        self.done.store(0, Relaxed);
    }

    /// Begins a stage within the present one, which goes on when the guard is dropped.
    pub(crate) fn interlude(&self, stage: Stage, total: u64) -> Resume<'_> {
        let before = *self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        let resume = Resume { progress: self, stage: before, done: self.done.load(Relaxed) };
        self.begin(stage, total);
        resume
    }

    /// Reports that so many more units are done. It fails if the job has been cancelled.
    pub fn advance(&self, units: u64) -> Result<()> {
        self.done.fetch_add(units, Relaxed);
        self.check()
    }

    /// Reports progress from a loop over many small units, of which this is number `index`.
    #[inline]
    pub fn tick(&self, index: u64) -> Result<()> {
        const STRIDE: u64 = 1 << 14;
        if index % STRIDE == STRIDE - 1 { self.advance(STRIDE) } else { Ok(()) }
    }

    /// Fails with [`Error::Cancelled`] if the job has been cancelled.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

pub(crate) struct Resume<'a> {
    progress: &'a Progress,
    stage: (Stage, u64),
    done: u64,
}

impl Drop for Resume<'_> {
    fn drop(&mut self) {
        self.progress.begin(self.stage.0, self.stage.1);
        self.progress.done.store(self.done, Relaxed);
    }
}
