//! Two jobs at once.

use std::thread;

use crate::Result;

pub(crate) fn both<A: Send, B>(
    a: impl FnOnce() -> Result<A> + Send,
    b: impl FnOnce() -> Result<B>,
) -> Result<(A, B)> {
    thread::scope(|scope| {
        let (a, b) = (scope.spawn(a), b());
        Ok((a.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?, b?))
    })
}

/// The same job on each of two inputs.
pub(crate) fn both_sides<I: Send, T: Send>(
    [a, b]: [I; 2],
    job: impl Fn(I) -> Result<T> + Sync,
) -> Result<[T; 2]> {
    both(|| job(a), || job(b)).map(<[T; 2]>::from)
}
