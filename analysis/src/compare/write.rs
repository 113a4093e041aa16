//! Turns what is known of the forks into a counterpart for every node of the tree as it is stored.

use concertina_store::{Change, Counterpart, CounterpartsWriter, Node, NodeId, Overlap};
use zerocopy::FromBytes;

use super::changes::Ranking;
use super::hull::Candidate;
use super::twins::Side;
use concertina_import::{Progress, Result};
use concertina_sort::{MemoryBudget, Merge};

/// Writes one side's counterparts, and returns its largest changes.
pub(super) fn write(
    side: &Side,
    mut found: Merge,
    mut writer: CounterpartsWriter,
    budget: &MemoryBudget,
    progress: &Progress,
) -> Result<Vec<Change>> {
    let _span = tracing::info_span!("write").entered();
    let restricted = side.restricted;
    let other = side.other;
    let mut ranking = Ranking::new(budget);
    let mut id = NodeId::ROOT;
    let mut fork = 0;
    while id.0 < restricted.tree.summary().nodes {
        progress.check()?;
        let node = restricted.tree.node(id)?;
        let places = restricted.places_of(&node);
        if places.is_empty() {
            writer.push_unshared(node.nodes())?;
            ranking.see_unshared(&node);
            id = node.end;
            continue;
        }
        let (lowest, best, overlap) = if places.len() == 1 {
            (
                restricted.leaf_ids[places.start as usize],
                other.leaf_ids[restricted.partner(places.start, other) as usize],
                None,
            )
        } else if let Some(twin) = side.twin(fork) {
            (restricted.forks[fork].id, other.forks[twin].id, None)
        } else {
            let record = found.peek().and_then(|record| Candidate::read_from_suffix(record).ok());
            let (_, Candidate { leaves, common: both, id: best }) =
                record.ok_or_else(|| budget.cut_short())?;
            (
                restricted.forks[fork].id,
                best,
                Some(Overlap { both, left: places.len() as u32 - both, joined: leaves - both }),
            )
        };
        let best =
            if id == lowest || overlap.is_some() { best } else { as_far_above(side, &node, lowest, best)? };
        writer.push(id, Counterpart { id: best, overlap }, id == lowest)?;
        if id == lowest && places.len() > 1 {
            fork += 1;
            if let Some(overlap) = overlap {
                found.advance()?;
                ranking.see(&node, overlap)?;
            }
        }
        id = id.next();
    }
    writer.finish()?;
    ranking.finish(restricted.tree)
}

/// Matches chains of nodes with the same shared leaves, such as a family with one genus with one species. Where the
/// two trees' chains agree, each node gets the one at its own height, and elsewhere the lowest.
fn as_far_above(side: &Side, node: &Node, lowest: NodeId, twin: NodeId) -> Result<NodeId> {
    let Some(id) = twin.0.checked_sub(lowest.0 - node.id.0) else { return Ok(twin) };
    let above = side.other.tree.node(NodeId(id))?;
    let agrees = above.end > twin
        && above.leaves == node.leaves
        && side.other.places_of(&above).len() == side.restricted.places_of(node).len();
    Ok(if agrees { above.id } else { twin })
}
