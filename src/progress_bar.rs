//! Watches a job: Ctrl-C cancels it, and on a terminal one that takes a while gets a progress bar.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use concertina_api::{Job, Progress};
use indicatif::{ProgressBar, ProgressStyle};

use crate::args::Globals;
use crate::{messages, signals};

const STEPS: u64 = 1000;
const INTERVAL: Duration = Duration::from_millis(100);
/// A cancelled job that waits for its input or the disk gets this long. What it leaves behind is collected later.
const GRACE: Duration = Duration::from_secs(1);

impl Globals {
    /// Runs a job, and prints its events. On a terminal it gets a progress bar if it takes a while.
    pub fn run_job<T>(&self, work: impl FnOnce(Job) -> T) -> T {
        self.run_watched(io::stderr().is_terminal(), work)
    }

    /// Runs a job that streams its result to standard output. A bar would garble that on a terminal.
    pub fn run_printing_job<T>(&self, work: impl FnOnce(Job) -> T) -> T {
        self.run_watched(io::stderr().is_terminal() && !io::stdout().is_terminal(), work)
    }

    fn run_watched<T>(&self, shows_bar: bool, work: impl FnOnce(Job) -> T) -> T {
        let progress = &Progress::default();
        let bar = &if shows_bar { ProgressBar::new(STEPS) } else { ProgressBar::hidden() };
        // Suspending a bar draws it again, so one that has not been shown yet is left alone.
        let listener = |event| match bar.message().is_empty() {
            true => messages::tell(&event, self.json),
            false => bar.suspend(|| messages::tell(&event, self.json)),
        };
        signals::deferred(|| {
            thread::scope(|scope| {
                let (_running, ended) = mpsc::channel();
                let watcher = thread::Builder::new().stack_size(256 << 10);
                // If the thread cannot be started, Ctrl-C waits for the job's end.
                let _ = watcher.spawn_scoped(scope, move || watch(progress, &ended, bar));
                work(Job::new(progress, &listener))
            })
        })
    }
}

fn watch(progress: &Progress, ended: &Receiver<()>, bar: &ProgressBar) {
    let goes_on_after = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    while goes_on_after(INTERVAL) && !signals::wants_stop() {
        let (stage, done) = progress.now();
        let template = match done {
            Some(_) => "{msg:<9} {bar:40.cyan/dim} {percent:>3}%  {elapsed}",
            None => "{msg:<9} {spinner:.cyan}  {elapsed}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("━╸─"));
        }
        bar.set_message(stage.title());
        bar.set_position((done.unwrap_or(0.0) * STEPS as f64) as u64);
        bar.tick();
    }
    bar.finish_and_clear();
    if signals::wants_stop() {
        progress.cancel();
        if goes_on_after(GRACE) {
            signals::stop();
        }
    }
}
