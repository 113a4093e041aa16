//! Finds the best node for each clade that the other tree lacks.
//!
//! The tree is halved again and again: a run of siblings at its middle, and a clade along the path to its heavy middle.
//! Each half gets its own contraction of the other tree, so every level of halving costs one pass over the leaves,
//! and a ladder costs what a bush does. Calls nest as deep as the logarithm of the leaves.

use std::ops::Range;

use zerocopy::IntoBytes;

use super::contraction::{Contraction, Contractor};
use super::restricted::Restricted;
use super::twins::Side;
use concertina_import::{Progress, Result};
use concertina_sort::{MemoryBudget, Merge, Sorter};

/// Returns a record for each fork without a twin: its index (big-endian) and the `Candidate`.
pub(super) fn best_nodes(
    side: &Side,
    other: &Side,
    budget: &MemoryBudget,
    progress: &Progress,
) -> Result<Merge> {
    let _span = tracing::info_span!("search", clades = side.differing_clades()).entered();
    let contractor = Contractor::new(budget, progress);
    let found = Sorter::new(budget);
    let mut search = Search { side, tree: side.restricted, contractor, found, count: 0, progress };
    if side.differing_clades() > 0 {
        search.siblings(0..side.restricted.leaves(), &Contraction::of(other, budget)?)?;
    }
    Ok(search.found.finish()?)
}

struct Search<'a> {
    side: &'a Side<'a>,
    tree: &'a Restricted<'a>,
    contractor: Contractor<'a>,
    found: Sorter,
    count: u64,
    progress: &'a Progress,
}

impl Search<'_> {
    fn places(&self, fork: usize) -> Range<u32> {
        self.tree.forks[fork].places()
    }

    /// Finds the best node of one fork. With the whole clade as the hole, that is all that is left of a contraction.
    fn settle(&mut self, fork: usize, from: &Contraction) -> Result<()> {
        if self.side.twin(fork).is_none()
            && let Some(best) =
                self.contractor.contract(from, self.places(fork), self.places(fork))?.best_in_hole
        {
            self.found.push_parts(&[&(fork as u32).to_be_bytes(), best.as_bytes()])?;
            self.count += 1;
            self.progress.tick(self.count)?;
        }
        Ok(())
    }

    /// Settles all forks in one clade, or in several that stand side by side.
    fn siblings(&mut self, places: Range<u32>, from: &Contraction) -> Result<()> {
        if places.len() < 2 {
            return Ok(());
        }
        let side = self.side;
        let tree = self.tree;
        let forks = self.tree.forks_within(&places);
        match side.without_twin(forks.clone()) {
            0 => return Ok(()),
            1 if side.twin(forks.start).is_none() => return self.settle(forks.start, from),
            _ => {}
        }
        let contraction = self.contractor.contract(from, places.clone(), 0..0)?;
        if self.places(forks.start) != places {
            return self.halves(places, forks, &contraction);
        }
        // The way down stops at a clade with nothing to settle, which the contraction may have as one leaf.
        let has_work = |fork: usize| side.without_twin(tree.subtree(fork)) > 0;
        let is_heavy = |&fork: &usize| tree.forks[fork].leaves() as usize > places.len() / 2;
        let mut middle = forks.start;
        while let Some(child) = has_work(middle).then(|| tree.children(middle).find(is_heavy)).flatten() {
            middle = child;
        }
        if middle != forks.start {
            self.path(forks.start, middle, &contraction)?;
        }
        if has_work(middle) {
            self.settle(middle, &contraction)?;
            self.halves(self.places(middle), middle + 1..tree.subtree(middle).end, &contraction)?;
        }
        Ok(())
    }

    /// Splits two siblings or more near their middle, and settles each half. `forks` are those within them.
    fn halves(&mut self, places: Range<u32>, forks: Range<usize>, contraction: &Contraction) -> Result<()> {
        let middle = places.start + places.len() as u32 / 2;
        let reaching = self.tree.tops(forks).map(|fork| self.places(fork)).find(|clade| clade.end > middle);
        let cut = match reaching.filter(|clade| clade.start < middle) {
            None => middle,
            Some(clade) if clade.end == places.end => clade.start,
            Some(clade) if clade.start > places.start && middle - clade.start < clade.end - middle => {
                clade.start
            }
            Some(clade) => clade.end,
        };
        self.siblings(places.start..cut, contraction)?;
        self.siblings(cut..places.end, contraction)
    }

    /// Settles the forks from `top` down, without `hole` and those below it.
    fn path(&mut self, top: usize, hole: usize, from: &Contraction) -> Result<()> {
        let side = self.side;
        let tree = self.tree;
        let outer = self.places(top);
        let inner = self.places(hole);
        if side.without_twin(tree.subtree(top)) == side.without_twin(tree.subtree(hole)) {
            return Ok(());
        }
        let step = |fork: usize| {
            tree.children(fork)
                .find(|&child| tree.forks[child].end >= inner.end)
                .filter(|&child| child != hole)
        };
        let Some(mut middle) = step(top) else {
            self.settle(top, from)?;
            self.siblings(outer.start..inner.start, from)?;
            return self.siblings(inner.end..outer.end, from);
        };
        let holds_half = |&fork: &usize| 2 * tree.forks[fork].leaves() as usize >= outer.len() + inner.len();
        while let Some(child) = step(middle).filter(holds_half) {
            middle = child;
        }
        let contraction = self.contractor.contract(from, outer.clone(), inner.clone())?;
        self.path(top, middle, &contraction)?;
        self.path(middle, hole, &contraction)
    }
}
