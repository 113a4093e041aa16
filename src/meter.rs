//! Watches a job: Ctrl-C cancels it, and on a terminal one that takes a while gets a progress bar.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use concertina_ingest::Progress;
use indicatif::{ProgressBar, ProgressStyle};

use crate::signals;

const STEPS: u64 = 1000;
const INTERVAL: Duration = Duration::from_millis(100);
/// For a cancelled job that waits on its input or the disk. What it leaves is collected later.
const GRACE: Duration = Duration::from_secs(1);

pub fn metered<T>(job: impl FnOnce(&Progress) -> T) -> T {
    let (progress, shows_bar) = (&Progress::default(), io::stderr().is_terminal());
    signals::deferred(|| {
        thread::scope(|scope| {
            let (_running, ended) = mpsc::channel();
            let watcher = thread::Builder::new().stack_size(256 << 10);
            // Without the thread, Ctrl-C waits for the job's end.
            let _ = watcher.spawn_scoped(scope, move || watch(progress, &ended, shows_bar));
            job(progress)
        })
    })
}

fn watch(progress: &Progress, ended: &Receiver<()>, shows_bar: bool) {
    let bar = if shows_bar { ProgressBar::new(STEPS) } else { ProgressBar::hidden() };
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
