//! Two different jobs at once. For the same work on many items, the store has `map_in_parallel`.

use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::Result;

/// What a joined thread returned. Its panic goes on in this one.
pub(crate) fn outcome_of<T>(joined: thread::Result<T>) -> T {
    joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Where the system has no more threads to give, `a` comes after `b`.
pub(crate) fn both<A: Send, B>(
    a: impl FnOnce() -> Result<A> + Send,
    b: impl FnOnce() -> Result<B>,
) -> Result<(A, B)> {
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
pub(crate) fn both_sides<I: Send, T: Send>(
    [a, b]: [I; 2],
    job: impl Fn(I) -> Result<T> + Sync,
) -> Result<[T; 2]> {
    both(|| job(a), || job(b)).map(<[T; 2]>::from)
}
