//! How a caller watches a long job, hears what it has to say, and cancels it.

use std::sync::LazyLock;

use crate::{Added, Error, Joined, Progress, Warning};

/// Something that a job reports while it runs.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// The job goes on, but the user should know this.
    Warning(Warning),
    /// A file was read into the store on the way, or was found to be there already.
    Added(Box<Added>),
    /// A table or an alignment was joined to a tree on the way.
    Joined(Box<Joined>),
    /// One of several files could not be used, and the job goes on with the others.
    Skipped(Error),
}

/// The caller's side of one job: where its progress goes, and who hears its events.
///
/// Another thread can read the [`Progress`], or cancel it. A cancelled job ends with [`Error::Cancelled`] and leaves
/// the store as it was before its unfinished step.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub(crate) progress: &'a Progress,
    listener: &'a dyn Fn(Event),
}

impl<'a> Job<'a> {
    /// Reports to `progress`, and passes each event to `listener` on the thread that runs the job.
    pub fn new(progress: &'a Progress, listener: &'a dyn Fn(Event)) -> Self {
        Self { progress, listener }
    }

    pub(crate) fn report(self, event: Event) {
        (self.listener)(event);
    }

    pub(crate) fn warn(self, warning: Warning) {
        self.report(Event::Warning(warning));
    }

    /// Passes on what a reader has said about a file, or about no file in particular.
    pub(crate) fn warn_of(
        self,
        path: Option<&std::path::Path>,
        warnings: impl IntoIterator<Item = concertina_import::Warning>,
    ) {
        for cause in warnings {
            self.warn(Warning::Input { path: path.map(ToOwned::to_owned), cause });
        }
    }
}

impl Job<'static> {
    /// A job that nobody watches. It cannot be cancelled, and its warnings are dropped.
    pub fn unwatched() -> Self {
        static PROGRESS: LazyLock<Progress> = LazyLock::new(Progress::default);
        Self { progress: &PROGRESS, listener: &|_| {} }
    }
}
