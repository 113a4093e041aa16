//! Runs of equal neighbours, which are drawn as one rectangle each.

use std::ops::Range;

/// Returns each run of equal items, as its range of indices and its first item.
pub(crate) fn runs<T: PartialEq>(items: &[T]) -> impl Iterator<Item = (Range<usize>, &T)> {
    items
        .chunk_by(|a, b| a == b)
        .scan(0, |end, run| Some((std::mem::replace(end, *end + run.len())..*end, &run[0])))
}
