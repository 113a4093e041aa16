//! The progress bar. It shows only on a terminal, and only for a job that takes a while.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use concertina_ingest::Progress;
use indicatif::{ProgressBar, ProgressStyle};

const STEPS: u64 = 1000;

pub fn metered<T>(job: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !io::stderr().is_terminal() {
        return job(progress);
    }
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let bar = ProgressBar::new(STEPS);
            while ended.recv_timeout(Duration::from_millis(150)) == Err(RecvTimeoutError::Timeout) {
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
        });
        job(progress)
    })
}
