//! Which files have another size in a second scan of a folder.

use std::cmp::Reverse;

use concertina_store::{Counterparts, LeafRank, NodeId, NodeSet, NodeSetBuilder, Result, Tree};

const LISTED: usize = 100;

/// From the first scan to the second, on the nodes of one of them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Growth {
    pub grown: NodeSet,
    pub shrunk: NodeSet,
    /// What the former have gained, and the latter lost.
    pub bytes: [u64; 2],
    /// The greatest changes first.
    pub largest: Vec<(NodeId, i64)>,
    pub(crate) is_first: bool,
}

impl Growth {
    /// `side` is that of `own`. `None` unless both are folders.
    pub fn of([own, other]: [&Tree; 2], side: &Counterparts, is_first: bool) -> Result<Option<Self>> {
        let [Some(own_sums), Some(other_sums)] = [own.size_sums()?, other.size_sums()?] else {
            return Ok(None);
        };
        let (sums, mut growth) = ([own_sums, other_sums], Self::default());
        let size = |side: usize, LeafRank(rank): LeafRank| {
            (sums[side][rank as usize + 1] - sums[side][rank as usize]) as i64
        };
        let mut sets = [(); 2].map(|()| NodeSetBuilder::new(own.scratch()));
        for rank in (0..own.summary().leaves).map(LeafRank) {
            let id = own.leaf(rank)?;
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
