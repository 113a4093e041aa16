//! Work on several cores, with rayon.
//!
//! Each thread that asks for it gets a pool of its own. In one shared pool, a frame's small jobs would wait behind the
//! long ones of an import. Where the system has no more threads to give, the work is done in turn.

use std::num::NonZero;
use std::thread;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Each thread holds working memory, so their number has a limit that does not depend on the machine.
const MOST_THREADS: usize = 4;

thread_local! {
    static POOL: Option<ThreadPool> = {
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS);
        (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok()).flatten()
    };
}

/// Runs `work` in a pool if one can be had, and tells it whether it may use rayon.
fn in_pool<T: Send>(work: impl FnOnce(bool) -> T + Send) -> T {
    if rayon::current_thread_index().is_some() {
        return work(true);
    }
    POOL.with(|pool| match pool {
        Some(pool) => pool.install(|| work(true)),
        None => work(false),
    })
}

/// Does the same work on each item. The results are in the order of the items.
pub fn map_in_parallel<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    if items.len() < 2 {
        return items.iter().map(work).collect();
    }
    in_pool(|has_pool| match has_pool {
        true => items.par_iter().with_max_len(1).map(&work).collect(),
        false => items.iter().map(&work).collect(),
    })
}

/// Runs two jobs at once. If both fail, the error is that of the first.
pub fn both<A: Send, B: Send, E: Send>(
    first: impl FnOnce() -> Result<A, E> + Send,
    second: impl FnOnce() -> Result<B, E> + Send,
) -> Result<(A, B), E> {
    let (first, second) =
        in_pool(|has_pool| if has_pool { rayon::join(first, second) } else { (first(), second()) });
    Ok((first?, second?))
}

/// Runs the same job on each of two inputs at once.
pub fn both_sides<I: Send, T: Send, E: Send>(
    [a, b]: [I; 2],
    job: impl Fn(I) -> Result<T, E> + Sync,
) -> Result<[T; 2], E> {
    both(|| job(a), || job(b)).map(<[T; 2]>::from)
}

/// Returns the result of a joined thread. If that thread panicked, the panic goes on in this one.
pub fn outcome_of<T>(joined: thread::Result<T>) -> T {
    joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    #[test]
    fn work_is_done_with_threads_and_without() {
        let items: Vec<u64> = (0..100).collect();
        let sum_of_squares =
            |part: &[u64]| Ok::<u64, ()>(map_in_parallel(part, |item| item * item).iter().sum());
        assert_eq!(both_sides([&items[..10], &items[..]], sum_of_squares), Ok([285, 328_350]));
        assert_eq!(map_in_parallel(&items, |&item| item), items);
        assert_eq!(both(|| Err::<(), _>("first"), || Err::<(), _>("second")), Err("first"));
        if std::env::var_os("WITHOUT_THREADS").is_some() {
            return assert!(POOL.with(Option::is_none));
        }
        // No thread can have a stack of this size, so the same test runs again without any.
        let mut again = Command::new(std::env::current_exe().unwrap());
        again.args(["work_is_done_with_threads", "--test-threads=1"]);
        let output = again
            .env("WITHOUT_THREADS", "1")
            .env("RUST_MIN_STACK", (1u64 << 60).to_string())
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
    }
}
