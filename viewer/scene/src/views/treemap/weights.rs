//! The weights that decide how much area a run of leaves gets.

use std::ops::Range;

/// The weights are the sums of a field before each leaf. Without a field, each leaf counts 1.
#[derive(Clone, Copy)]
pub(crate) struct Weights<'a>(pub Option<&'a [f64]>);

impl Weights<'_> {
    #[inline]
    pub fn before(self, rank: u32) -> f64 {
        self.0.map_or(rank.into(), |sums| sums[rank as usize])
    }

    #[inline]
    pub fn of(self, leaves: &Range<u32>) -> f64 {
        self.before(leaves.end) - self.before(leaves.start)
    }

    /// Returns the leaf among these that a sum falls in. A sum before them gives the first, and one after
    /// them gives their end.
    #[inline]
    pub fn rank_at(self, sum: f64, leaves: &Range<u32>) -> u32 {
        let Some(sums) = self.0 else { return (sum as u32).clamp(leaves.start, leaves.end) };
        leaves.start
            + sums[leaves.start as usize + 1..=leaves.end as usize].partition_point(|&end| end <= sum) as u32
    }
}
