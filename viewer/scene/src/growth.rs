//! Finds the files that have another size in a second scan of a folder.

use std::cmp::Reverse;

use concertina_store::{Counterparts, LeafRank, NodeId, NodeSet, NodeSetBuilder, Result, Tree};

const LISTED: usize = 100;

/// This lists the files whose size has changed from a folder's first scan to its second, as nodes of one of
/// the two.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Growth {
    /// These files are larger in the second scan.
    pub grown: NodeSet,
    /// These files are smaller in the second scan.
    pub shrunk: NodeSet,
    /// These are the bytes that the grown files have gained, and those that the shrunk ones have lost.
    pub bytes: [u64; 2],
    /// These files have changed most. Each comes with its change in bytes, and the greatest is first.
    pub largest: Vec<(NodeId, i64)>,
    pub(crate) is_first: bool,
}

impl Growth {
    /// Compares the sizes in two scans. `side` is the first given tree's side of their comparison, and
    /// `is_first` tells whether that tree is the earlier scan. Returns `None` unless both are folders.
    pub fn of([tree, other]: [&Tree; 2], side: &Counterparts, is_first: bool) -> Result<Option<Self>> {
        let [Some(tree_sums), Some(other_sums)] = [tree.size_sums()?, other.size_sums()?] else {
            return Ok(None);
        };
        let sums = [tree_sums, other_sums];
        let mut growth = Self::default();
        let size = |side: usize, LeafRank(rank): LeafRank| {
            (sums[side][rank as usize + 1] - sums[side][rank as usize]) as i64
        };
        let mut sets = [(); 2].map(|()| NodeSetBuilder::new(tree.scratch()));
        for rank in (0..tree.summary().leaves).map(LeafRank) {
            let id = tree.leaf(rank)?;
            let Some(partner) = side.best(id)? else { continue };
            let change =
                (size(0, rank) - size(1, other.node(partner)?.first_leaf)) * if is_first { -1 } else { 1 };
            if change != 0 {
                sets[usize::from(change < 0)].push(id..id.next())?;
                growth.bytes[usize::from(change < 0)] += change.unsigned_abs();
                growth.largest.push((id, change));
            }
            if growth.largest.len() == 10 * LISTED {
                growth.thin();
            }
        }
        growth.thin();
        let [grown, shrunk] = sets.map(NodeSetBuilder::finish);
        Ok(Some(Self { grown: grown?, shrunk: shrunk?, is_first, ..growth }))
    }

    fn thin(&mut self) {
        self.largest.sort_by_key(|&(id, change)| (Reverse(change.abs()), id));
        self.largest.truncate(LISTED);
    }
}
