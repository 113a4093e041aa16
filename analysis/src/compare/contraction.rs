//! The other tree, cut down to what matters for one part of this tree.
//!
//! A part is a range of places without its *hole*, a clade that all the clades in question contain. The contraction
//! has the part's leaves and the nodes that join them. Each node knows how many leaves of the hole it has, and of the
//! nodes in between only those are left that can still be the best. So its size goes with that of the part, and it is
//! made from the contraction of a larger part in one pass from start to end.

use std::ops::Range;

use concertina_store::{Array, ArrayBuilder, NodeId};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::hull::{Candidate, Hull, Pool, Sizes};
use super::twins::Side;
use concertina_import::{Progress, Result};
use concertina_sort::{MemoryBudget, Stack};

/// These are the roles of items other than leaves, whose role is their place in this tree. A node of many children is
/// a chain of joins.
const JOIN: u32 = u32::MAX;
const ABOVE: u32 = u32::MAX - 1;

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Item {
    node: Candidate,
    role: u32,
}

pub(super) struct Contraction {
    /// The nodes in postorder. A clade that is the same in both trees is one heavy leaf.
    items: Array<Item>,
    hole: Range<u32>,
    /// Among the nodes that have only leaves of the hole, this is the best for the whole part. `in_hole` has the others
    /// that may win.
    pub best_in_hole: Option<Candidate>,
    in_hole: Vec<Candidate>,
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Open {
    fork: u32,
    has_child: u32,
}

impl Contraction {
    /// Makes the contraction of a whole tree, for searching on behalf of the other.
    pub fn of(side: &Side, budget: &MemoryBudget) -> Result<Self> {
        let tree = side.restricted;
        let mut items = budget.array();
        let mut open = Stack::<Open>::new(budget);
        let item =
            |leaves: u32, id: NodeId, role: u32| Item { node: Candidate { leaves, common: 0, id }, role };
        let mut place = 0;
        while place < tree.leaves() {
            let mut leaves = 1;
            let mut id = tree.leaf_ids[place as usize];
            for fork in tree.fork_from(place)..tree.fork_from(place + 1) {
                if side.is_same(fork) {
                    leaves = tree.forks[fork].leaves();
                    id = tree.forks[fork].id;
                    break;
                }
                open.push(Open { fork: fork as u32, has_child: 0 })?;
            }
            items.push(item(leaves, id, tree.partner(place, side.other)))?;
            place += leaves;
            while let Some(parent) = open.top() {
                let fork = tree.forks[parent.fork as usize];
                if std::mem::replace(&mut parent.has_child, 1) == 1 {
                    items.push(item(fork.leaves(), fork.id, JOIN))?;
                }
                if fork.end > place {
                    break;
                }
                open.pop()?;
            }
        }
        Ok(Self { items: items.finish()?, hole: 0..0, best_in_hole: None, in_hole: Vec::new() })
    }
}

/// The leaves under a node that are in the new part, and those that are new in the hole.
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Counts {
    kept: u32,
    gained: u32,
}

pub(super) struct Contractor<'a> {
    budget: &'a MemoryBudget,
    progress: &'a Progress,
    waiting: Stack<Counts>,
    /// The last node that was kept, and those above it that have no other leaves of the part.
    chain: Hull,
}

impl<'a> Contractor<'a> {
    pub fn new(budget: &'a MemoryBudget, progress: &'a Progress) -> Self {
        Self { budget, progress, waiting: Stack::new(budget), chain: Hull::default() }
    }

    /// Cuts a contraction down to a smaller part. `from` must be for a part around this one, and its hole must lie
    /// within `hole` or outside `places`.
    pub fn contract(
        &mut self,
        from: &Contraction,
        places: Range<u32>,
        hole: Range<u32>,
    ) -> Result<Contraction> {
        self.progress.check()?;
        let sizes = Sizes { least: hole.len() as u32, most: places.len() as u32 };
        let has_hole = !hole.is_empty();
        let expected = from.items.len().min(2 * (places.len() - hole.len()));
        let mut items = self.budget.array().expecting(expected);
        let mut in_hole = Pool::new(sizes);
        let keeps_hole = hole.contains(&from.hole.start);
        if keeps_hole {
            from.best_in_hole.iter().chain(&from.in_hole).for_each(|&node| in_hole.push(node));
        }
        // The counts of the last subtree are in `top`, and those of earlier ones wait.
        let mut top = Counts::default();
        let mut last_kept = None;
        for &Item { mut node, role } in from.items.iter() {
            let is_kept = match role {
                ABOVE => false,
                JOIN => {
                    let left = self.waiting.pop()?.unwrap_or_default();
                    let is_fork = left.kept > 0 && top.kept > 0;
                    top = Counts { kept: left.kept + top.kept, gained: left.gained + top.gained };
                    is_fork
                }
                place => {
                    self.waiting.push(top)?;
                    let is_gained = hole.contains(&place);
                    let is_inside = places.contains(&place);
                    top.gained = node.leaves * u32::from(is_gained);
                    top.kept = node.leaves * u32::from(is_inside && !is_gained);
                    top.kept > 0
                }
            };
            node.common = top.gained + if keeps_hole { node.common } else { 0 };
            if is_kept {
                if has_hole {
                    self.end_chain(last_kept.replace((node, top.kept)), sizes, &mut items)?;
                    self.chain.push(node, sizes);
                }
                items.push(Item { node, role })?;
            } else if node.common > 0 {
                if top.kept > 0 { self.chain.push(node, sizes) } else { in_hole.push(node) }
            }
        }
        self.end_chain(last_kept, sizes, &mut items)?;
        self.waiting.pop()?;
        let (best_in_hole, in_hole) = in_hole.finish();
        Ok(Contraction { items: items.finish()?, hole, best_in_hole, in_hole })
    }

    #[inline]
    fn end_chain(
        &mut self,
        lowest: Option<(Candidate, u32)>,
        sizes: Sizes,
        items: &mut ArrayBuilder<Item>,
    ) -> Result<()> {
        if let Some((lowest, kept)) = lowest {
            for &node in self.chain.winners(sizes, kept).iter().filter(|&&node| node != lowest) {
                items.push(Item { node, role: ABOVE })?;
            }
        }
        self.chain.clear();
        Ok(())
    }
}
