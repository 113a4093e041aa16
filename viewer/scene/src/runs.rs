//! Runs of equal neighbours, which are drawn as one rectangle each.

use std::ops::Range;

/// Each run of equal items, by their places.
pub(crate) fn runs<T: PartialEq>(items: &[T]) -> impl Iterator<Item = (Range<usize>, &T)> {
    items
        .chunk_by(|a, b| a == b)
        .scan(0, |end, run| Some((std::mem::replace(end, *end + run.len())..*end, &run[0])))
}
