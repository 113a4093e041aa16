//! Signals. Ctrl-C ends the process at once, unless a job is running: that is given a moment to clear its files away.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

static IS_IDLE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
/// The number of the signal that has asked the job to stop. It is 0 until one comes.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Installs the handlers. A signal that cannot be caught does what it would have done, which the store survives too.
pub fn install() {
    concertina_api::exit_on_lost_mapping();
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
        use signal_hook::flag;
        // Once this is caught, passing a limit on file size is an error of the write.
        let _ = flag::register(SIGXFSZ, Arc::default());
        for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
            let _ = flag::register_conditional_default(signal, IS_IDLE.clone())
                .and_then(|_| flag::register_usize(signal, CAUGHT.clone(), signal as usize));
        }
    }
}

/// A shell starts a script's background commands with Ctrl-C ignored. Only Linux tells, short of `unsafe`.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

/// While `job` runs, a signal to stop is only noted. If one has come, the process ends when the job does.
pub fn deferred<T>(job: impl FnOnce() -> T) -> T {
    let was_idle = IS_IDLE.swap(false, SeqCst);
    let result = job();
    IS_IDLE.store(was_idle, SeqCst);
    if wants_stop() {
        drop(result);
        stop()
    }
    result
}

pub fn wants_stop() -> bool {
    CAUGHT.load(SeqCst) != 0
}

/// Dies of the signal that was caught, so that a shell's loop around the command stops too.
pub fn stop() -> ! {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(CAUGHT.load(SeqCst) as i32);
    std::process::exit(1)
}
