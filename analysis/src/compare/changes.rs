//! Picks the places where two trees differ most.
//!
//! One moved clade changes all its ancestors. So a node is listed only if it outweighs its relatives that differ by
//! about as many leaves.

use std::cmp::Reverse;

use concertina_store::{Change, LeafRank, Node, NodeId, Overlap, Tree};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use concertina_import::Result;
use concertina_import::shortened;
use concertina_sort::{MemoryBudget, Stack};

const LISTED: usize = 100;
const CONSIDERED: usize = 4096;

/// A clade that may be listed among the largest changes.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Candidate {
    /// A clade without shared leaves has all its leaves as `left`.
    overlap: Overlap,
    id: NodeId,
    end: NodeId,
    is_peak: u32,
}

impl Candidate {
    /// Returns whether this place most likely shows the same move as another.
    fn repeats(&self, other: &Self) -> bool {
        let a = self.overlap.differing();
        let b = other.overlap.differing();
        self.id < other.end
            && other.id < self.end
            && self.overlap.both.min(other.overlap.both) > 0
            && a.max(b) < 2 * a.min(b)
    }
}

/// Finds the largest changes among nodes that come in preorder.
pub(super) struct Ranking {
    ancestors: Stack<Candidate>,
    peaks: Vec<Candidate>,
}

impl Ranking {
    pub fn new(budget: &MemoryBudget) -> Self {
        Self { ancestors: Stack::new(budget), peaks: Vec::new() }
    }

    pub fn see(&mut self, node: &Node, overlap: Overlap) -> Result<()> {
        self.close_before(node.id)?;
        let mut candidate = Candidate { overlap, id: node.id, end: node.end, is_peak: 1 };
        match self.ancestors.top() {
            Some(above) if !above.repeats(&candidate) => {}
            Some(above) if above.overlap.weight() > overlap.weight() => candidate.is_peak = 0,
            Some(above) => above.is_peak = 0,
            None => {}
        }
        Ok(self.ancestors.push(candidate)?)
    }

    pub fn see_unshared(&mut self, node: &Node) {
        let overlap = Overlap { both: 0, left: node.leaves, joined: 0 };
        self.keep(Candidate { overlap, id: node.id, end: node.end, is_peak: 1 });
    }

    fn close_before(&mut self, id: NodeId) -> Result<()> {
        while self.ancestors.top().is_some_and(|candidate| candidate.end <= id) {
            if let Some(candidate) = self.ancestors.pop()?.filter(|candidate| candidate.is_peak == 1) {
                self.keep(candidate);
            }
        }
        Ok(())
    }

    fn keep(&mut self, candidate: Candidate) {
        self.peaks.push(candidate);
        if self.peaks.len() == 2 * CONSIDERED {
            self.thin();
        }
    }

    fn thin(&mut self) {
        // Positive numbers sort as their bits do.
        self.peaks
            .sort_by_cached_key(|candidate| (Reverse(candidate.overlap.weight().to_bits()), candidate.id));
        self.peaks.truncate(CONSIDERED);
    }

    pub fn finish(mut self, tree: &Tree) -> Result<Vec<Change>> {
        self.close_before(NodeId(u32::MAX))?;
        self.thin();
        let mut listed: Vec<Candidate> = Vec::new();
        for candidate in self.peaks {
            if listed.len() < LISTED && !listed.iter().any(|other| candidate.repeats(other)) {
                listed.push(candidate);
            }
        }
        listed.sort_by_key(|candidate| Reverse(candidate.overlap.differing()));
        let change = |Candidate { overlap, id, .. }: Candidate| {
            let title = title(tree, &tree.node(id)?)?;
            Ok(Change {
                id: id.0,
                leaves: overlap.differing(),
                overlap: (overlap.both > 0).then_some(overlap),
                title,
            })
        };
        listed.into_iter().map(change).collect()
    }
}

/// Returns what reports call a node: its name, or else its first and last leaf.
pub(crate) fn title(tree: &Tree, node: &Node) -> Result<String> {
    let mut names = tree.names();
    let mut name = |id: NodeId| names.get(id).map(shortened);
    let node_name = name(node.id)?;
    if !node_name.is_empty() {
        return Ok(node_name);
    }
    let [first, last] = [0, node.leaves - 1].map(|rank| name(tree.leaf(LeafRank(node.first_leaf.0 + rank))?));
    Ok(match (first?, last?) {
        (first, last) if first.is_empty() || last.is_empty() => format!("node {}", node.id),
        (first, _) if node.leaves == 1 => first,
        (first, last) => format!("{first} … {last}"),
    })
}
