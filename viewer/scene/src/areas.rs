//! Where on the vertical axis a set's nodes lie, as a bounded number of areas.

use std::ops::Range;

use concertina_store::{NodeId, NodeSet, Result, Tree, merge_ranges};

/// A set of more ranges is probed in this many equal parts.
const PROBES: usize = 4096;

/// At most `most` ranges of leaves, in order and apart, that hold all of the set. The smallest gaps are closed first.
pub fn areas_of(tree: &Tree, nodes: &NodeSet, most: usize) -> Result<Vec<Range<u64>>> {
    let ranges: Vec<Range<NodeId>> = match nodes.span() {
        Some(span) if nodes.ranges().len() > PROBES => {
            let step = (span.end.0 - span.start.0).div_ceil(PROBES as u32);
            let part = |start: u32| {
                Some(
                    nodes.first_from(NodeId(start))?
                        ..nodes.last_before(NodeId(start.saturating_add(step)))?.next(),
                )
            };
            (span.start.0..span.end.0)
                .step_by(step as usize)
                .filter_map(part)
                .filter(|part| !part.is_empty())
                .collect()
        }
        _ => nodes.ranges().collect(),
    };
    let mut areas = Vec::new();
    for range in ranges {
        // An inner node at either end may lie far from the leaves in the range.
        for id in [range.start, NodeId(range.end.0 - 1)] {
            let row = tree.node(id)?.y as u64;
            areas.push(row..row + 1);
        }
        areas.extend(Some(tree.leaf_cells(range)?).filter(|cells| !cells.is_empty()));
    }
    join_down_to(&mut areas, most);
    Ok(areas)
}

/// Sorts areas, and closes the smallest gaps until at most `most` are left.
pub(crate) fn join_down_to(areas: &mut Vec<Range<u64>>, most: usize) {
    merge_ranges(areas);
    let mut gaps: Vec<_> = areas.windows(2).map(|pair| pair[1].start - pair[0].end).collect();
    gaps.sort_unstable_by(|a, b| b.cmp(a));
    let widest_closed = gaps.get(most.max(1) - 1).copied().unwrap_or(0);
    areas.dedup_by(|next, area| {
        let is_near = next.start <= area.end + widest_closed;
        if is_near {
            area.end = area.end.max(next.end);
        }
        is_near
    });
}
