//! The clades and splits that both trees have, after Day (1985): the other tree has a clade only if its leaves lie
//! side by side there, and the least and greatest of their places tell whether they do.

use std::ops::Range;

use concertina_store::Array;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::restricted::Restricted;
use concertina_import::Result;
use concertina_sort::{MemoryBudget, Stack};

const NO_TWIN: u32 = u32::MAX;

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Entry {
    twin: u32,
    /// The number of forks without a twin, among this one and those after it.
    without_twin: u32,
}

/// Where some leaves lie in the other tree.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Spread {
    leaves: u32,
    start: u32,
    end: u32,
}

impl Spread {
    const NONE: Self = Self { leaves: 0, start: u32::MAX, end: 0 };

    fn at(place: u32) -> Self {
        Self { leaves: 1, start: place, end: place + 1 }
    }

    fn and(self, other: Self) -> Self {
        Self {
            leaves: self.leaves + other.leaves,
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    fn unbroken(self) -> Option<Range<u32>> {
        (self.start + self.leaves == self.end).then_some(self.start..self.end)
    }
}

/// One tree, seen against the other.
pub(super) struct Side<'a> {
    pub restricted: &'a Restricted<'a>,
    pub other: &'a Restricted<'a>,
    /// It has an entry for the end, and then one for each fork from the last to the first.
    entries: Array<Entry>,
    pub differing_splits: u32,
}

impl<'a> Side<'a> {
    pub fn new(restricted: &'a Restricted, other: &'a Restricted, budget: &MemoryBudget) -> Result<Self> {
        let _span = tracing::info_span!("twins").entered();
        let mut entries = budget.array();
        let mut finished = Stack::new(budget);
        let mut place = restricted.leaves();
        let mut without_twin = 0;
        let mut differing_splits = 0;
        entries.push(Entry { twin: NO_TWIN, without_twin })?;
        for (index, fork) in restricted.forks.iter().enumerate().rev() {
            while place > fork.start {
                place -= 1;
                finished.push(Spread::at(restricted.partner(place, other)))?;
            }
            let mut spread = Spread::NONE;
            while spread.leaves < fork.leaves()
                && let Some(child) = finished.pop()?
            {
                spread = spread.and(child);
            }
            finished.push(spread)?;
            let twin = spread.unbroken().and_then(|places| other.fork_of(&places));
            without_twin += u32::from(twin.is_none());
            entries.push(Entry { twin: twin.map_or(NO_TWIN, |twin| twin as u32), without_twin })?;
            differing_splits += u32::from(
                spread.start > 0
                    && is_split(restricted, index)
                    && twin.is_none()
                    && !has_split(other, spread),
            );
        }
        differing_splits += differing_splits_above_first(restricted, other);
        Ok(Self { restricted, other, entries: entries.finish()?, differing_splits })
    }

    #[inline]
    fn entry(&self, fork: usize) -> Entry {
        self.entries[self.entries.len() - 1 - fork]
    }

    /// Returns the other tree's fork with the same leaves.
    #[inline]
    pub fn twin(&self, fork: usize) -> Option<usize> {
        Some(self.entry(fork).twin).filter(|&twin| twin != NO_TWIN).map(|twin| twin as usize)
    }

    #[inline]
    pub fn without_twin(&self, forks: Range<usize>) -> u32 {
        self.entry(forks.start).without_twin - self.entry(forks.end).without_twin
    }

    pub fn differing_clades(&self) -> u32 {
        self.entry(0).without_twin
    }

    /// Returns whether the two trees agree on everything from this fork down.
    #[inline]
    pub fn is_same(&self, fork: usize) -> bool {
        let subtree = self.restricted.subtree(fork);
        self.without_twin(subtree.clone()) == 0
            && self.twin(fork).is_some_and(|twin| self.other.subtree(twin).len() == subtree.len())
    }
}

/// Returns whether the edge above a fork has two leaves or more on each side. A root's two edges are one: the first
/// counts.
fn is_split(tree: &Restricted, fork: usize) -> bool {
    let fork = tree.forks[fork];
    let leaves = tree.leaves();
    let is_second = fork.end == leaves && fork.start > 0 && tree.forks[1].places() == (0..fork.start);
    fork.leaves() + 2 <= leaves && !is_second
}

/// Returns whether a tree has a split. `side` is the side of the split that lacks the tree's first leaf.
fn has_split(tree: &Restricted, side: Spread) -> bool {
    side.unbroken().is_some_and(|places| {
        tree.fork_of(&places).is_some()
            || places.end == tree.leaves() && tree.fork_of(&(0..places.start)).is_some()
    })
}

/// Counts the differing splits among the forks above the other tree's first leaf. For those, the leaves outside them
/// must lie side by side.
fn differing_splits_above_first(restricted: &Restricted, other: &Restricted) -> u32 {
    if restricted.forks.is_empty() {
        return 0;
    }
    let first = other.partner(0, restricted);
    let mut inside = 0..restricted.leaves();
    let mut outside = Spread::NONE;
    let mut count = 0;
    for (index, fork) in
        restricted.forks.iter().enumerate().filter(|(_, fork)| fork.places().contains(&first))
    {
        let passed = (inside.start..fork.start).chain(fork.end..inside.end);
        outside =
            passed.fold(outside, |spread, place| spread.and(Spread::at(restricted.partner(place, other))));
        inside = fork.places();
        count += u32::from(is_split(restricted, index) && !has_split(other, outside));
    }
    count
}
