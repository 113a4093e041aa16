//! The same work on several items, on up to four cores.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;

/// Each holds working memory, so their number has a limit that does not depend on the machine.
static THREADS: LazyLock<usize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, |cores| cores.get().min(4)));

/// The results are in the order of the items.
pub fn map_in_parallel<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let run = || -> Vec<_> {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        indexes.map_while(|index| Some((index, work(items.get(index)?)))).collect()
    };
    let mut done = thread::scope(|scope| {
        // Where the system has no more threads to give, the work is only slower.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, run).ok();
        let others: Vec<_> = (1..items.len().min(*THREADS)).filter_map(spawn).collect();
        let mut done = run();
        for other in others {
            done.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_unstable_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, result)| result).collect()
}

/// What a joined thread returned. Its panic goes on in this one.
pub fn outcome_of<T>(joined: thread::Result<T>) -> T {
    joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Where the system has no more threads to give, `a` comes after `b`.
pub fn both<A: Send, B, E: Send>(
    a: impl FnOnce() -> Result<A, E> + Send,
    b: impl FnOnce() -> Result<B, E>,
) -> Result<(A, B), E> {
    // A thread that fails to start drops what it was given, so it only borrows the job.
    let waiting = Mutex::new(Some(a));
    let run_a = || {
        let a = waiting.lock().unwrap_or_else(PoisonError::into_inner).take();
        a.expect("only one thread runs the job")()
    };
    thread::scope(|scope| {
        let (other, b) = (thread::Builder::new().spawn_scoped(scope, run_a), b());
        Ok((other.map_or_else(|_| run_a(), |other| outcome_of(other.join()))?, b?))
    })
}

/// The same job on each of two inputs.
pub fn both_sides<I: Send, T: Send, E: Send>(
    [a, b]: [I; 2],
    job: impl Fn(I) -> Result<T, E> + Sync,
) -> Result<[T; 2], E> {
    both(|| job(a), || job(b)).map(<[T; 2]>::from)
}
