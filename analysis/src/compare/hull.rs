//! Drops the candidates that cannot be the best for any clade in a range of sizes.
//!
//! For a clade of n leaves, a candidate with m leaves and c in common is the better the greater c / (n + m) is: the
//! slope from (−n, 0) to the point (m, c). So only points on the upper convex hull can win, and of those only the
//! ones between the tangents for the smallest and the largest clade.

use std::cmp::Ordering;

use concertina_store::NodeId;
use zerocopy::{FromBytes, Immutable, IntoBytes};

#[derive(Clone, Copy, PartialEq, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(super) struct Candidate {
    pub leaves: u32,
    /// The leaves that it has in common with every clade in question.
    pub common: u32,
    pub id: NodeId,
}

impl Candidate {
    /// Returns whether this is the better candidate for a clade of `size` leaves, with which both have `more` in
    /// common. Of equals, the smaller and then the earlier wins.
    #[inline]
    fn beats(&self, other: &Self, size: u32, more: u32) -> bool {
        let score = |a: &Self, b: &Self| {
            u128::from(a.common + more) * u128::from(u64::from(size) + u64::from(b.leaves))
        };
        match score(self, other).cmp(&score(other, self)) {
            Ordering::Equal => (self.leaves, self.id) < (other.leaves, other.id),
            order => order.is_gt(),
        }
    }
}

/// The least and the most leaves of the clades in question.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub least: u32,
    pub most: u32,
}

/// The upper convex hull of candidates that come in order of size. A convex line through whole numbers below n has
/// O(n^⅔) corners, so it is small.
#[derive(Default)]
pub(super) struct Hull(Vec<Candidate>);

impl Hull {
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push(&mut self, next: Candidate, sizes: Sizes) {
        if self.0.last().is_some_and(|last| !next.beats(last, sizes.most, 0)) {
            return;
        }
        self.0.pop_if(|last| last.leaves == next.leaves);
        let rise = |a: &Candidate, b: &Candidate| u64::from(b.common - a.common);
        let run = |a: &Candidate, b: &Candidate| u64::from(b.leaves - a.leaves);
        while let [.., before, last] = &self.0[..]
            && rise(before, last) * run(last, &next) <= rise(last, &next) * run(before, last)
        {
            self.0.pop();
        }
        self.0.push(next);
    }

    /// Returns the candidates that can win, if all of them gain the same number of common leaves, and at most `more`.
    #[inline]
    pub fn winners(&self, sizes: Sizes, more: u32) -> &[Candidate] {
        &self.0[self.0.windows(2).take_while(|pair| pair[1].beats(&pair[0], sizes.least, more)).count()..]
    }
}

/// Keeps the possible winners among candidates that come in any order, none of which can gain a leaf.
pub(super) struct Pool {
    sizes: Sizes,
    /// The best candidate for the largest clade, which makes it needless to keep most others.
    champion: Option<Candidate>,
    others: Vec<Candidate>,
    tidy_at: usize,
}

impl Pool {
    pub fn new(sizes: Sizes) -> Self {
        Self { sizes, champion: None, others: Vec::new(), tidy_at: 64 }
    }

    #[inline]
    pub fn push(&mut self, mut next: Candidate) {
        let champion = self.champion.get_or_insert(next);
        if next.beats(champion, self.sizes.most, 0) {
            std::mem::swap(champion, &mut next);
        }
        if next.leaves < champion.leaves && next.beats(champion, self.sizes.least, 0) {
            self.others.push(next);
            if self.others.len() >= self.tidy_at {
                self.tidy();
            }
        }
    }

    #[inline(never)]
    fn tidy(&mut self) {
        let mut hull = Hull::default();
        self.others.sort_unstable_by_key(|candidate| (candidate.leaves, candidate.id));
        self.others.drain(..).for_each(|candidate| hull.push(candidate, self.sizes));
        self.others.extend_from_slice(hull.winners(self.sizes, 0));
        self.tidy_at = self.tidy_at.max(2 * self.others.len());
    }

    /// Returns the best for the largest clade, and others that can win for smaller ones.
    #[inline]
    pub fn finish(mut self) -> (Option<Candidate>, Vec<Candidate>) {
        if self.others.len() > 4 {
            self.tidy();
        }
        (self.champion, self.others)
    }
}
