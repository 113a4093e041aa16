//! The session's dealings with the store: quick tasks, and long jobs that show their progress.

use std::collections::VecDeque;

use concertina_api::{Comparison, Job, Library, Opening, Progress, Result, Theme, Undo, Version};
use concertina_scene::load_fonts_for;

use crate::document::Loaded;
use crate::history::Derived;
use crate::notice::Notice;
use crate::placement::Placement;
use crate::queue::{Order, Queue, Reply, Waker};

/// What a task or a job has brought.
pub enum Outcome {
    /// These are all the versions that the store has now.
    Listed(Vec<Version>),
    /// This version is new, or has new fields, and should be opened.
    Stored(Box<Version>, Placement),
    Loaded(Box<Loaded>, Placement),
    Compared(Box<[Version; 2]>, Box<Comparison>),
    /// A version has been derived, and should take the place of its source.
    Derived(Box<Derived>),
    /// Marks have been imported into this version.
    Imported(Box<Version>, Undo),
    /// This is the theme that the user chose last.
    Theme(Theme),
    Notice(Notice),
}

pub struct Background {
    /// Quick tasks run in order, so that a view which was saved is the one that is opened next.
    tasks: Queue<Library, Option<Outcome>>,
    jobs: Queue<Library, Vec<Outcome>>,
    /// What each unfinished job works on, the oldest first.
    job_titles: VecDeque<String>,
}

impl Background {
    pub fn new(waker: &Waker, library: &Library) -> Self {
        Self {
            tasks: Queue::new(waker, Order::All, library.clone()),
            jobs: Queue::new(waker, Order::All, library.clone()),
            job_titles: VecDeque::new(),
        }
    }

    /// Runs a quick task, which does not wait for the long jobs.
    pub fn run_task(&mut self, task: impl FnOnce(&Library) -> Result<Option<Outcome>> + Send + 'static) {
        self.tasks.submit(|library, _| task(library));
    }

    /// Runs a long job after those that are waiting.
    pub fn start_job(
        &mut self,
        title: String,
        job: impl FnOnce(&Library, Job) -> Result<Vec<Outcome>> + Send + 'static,
    ) {
        self.jobs.submit(|library, task| job(library, task.job));
        self.job_titles.push_back(title);
    }

    pub fn list(&mut self) {
        self.run_task(|library| {
            let versions = library.versions()?;
            versions.iter().for_each(|version| load_fonts_for(&version.name));
            Ok(Some(Outcome::Listed(versions)))
        });
    }

    pub fn load(&mut self, opening: Opening, placement: Placement) {
        self.run_task(|library| Ok(Some(Outcome::Loaded(Loaded::read(library, opening)?.into(), placement))));
    }

    /// Gives the running job's title and progress, and the number of jobs that wait behind it.
    pub fn running_job(&self) -> Option<(&str, &Progress, usize)> {
        Some((self.job_titles.front()?, self.jobs.progress()?, self.job_titles.len() - 1))
    }

    pub fn cancel_jobs(&self) {
        self.jobs.cancel();
    }

    pub fn has_tasks(&self) -> bool {
        self.tasks.is_busy()
    }

    pub fn is_busy(&self) -> bool {
        self.tasks.is_busy() || self.jobs.is_busy()
    }

    pub fn take_outcomes(&mut self) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        let mut notices = Vec::new();
        while let Some(reply) = self.tasks.take() {
            outcomes.extend(reply.into_answer(&mut notices).flatten());
        }
        while let Some(reply) = self.jobs.take() {
            if let Reply::Done(_) = reply {
                self.job_titles.pop_front();
            }
            outcomes.extend(reply.into_answer(&mut notices).unwrap_or_default());
        }
        notices.into_iter().map(Outcome::Notice).chain(outcomes).collect()
    }
}

impl Drop for Background {
    /// Waits until half-written files are cleared away, and the last view has reached the disk.
    fn drop(&mut self) {
        self.jobs.cancel();
        self.jobs.finish();
        self.tasks.finish();
    }
}
