//! Rectangles of cells on the accordion's axes, and the rows in which a set's nodes lie.

use std::ops::Range;

use concertina_store::{Node, NodeId, NodeSet, Result, Tree, merge_ranges};

use crate::{Frame, HorizontalAxis};

/// A rectangle of cells, on one of the horizontal axes and on the vertical one.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    /// The horizontal axis that `x` lies on.
    pub axis: HorizontalAxis,
    /// The cells of the horizontal axis.
    pub x: Range<u64>,
    /// The ranks of the leaves.
    pub y: Range<u64>,
}

impl Area {
    /// Returns a node's clade, which spans `x` in the frame's layout, or the cell in `column` of a leaf's row.
    pub fn of_node(node: &Node, x: Range<f64>, column: Option<u32>, frame: &Frame) -> Self {
        let y = node.leaf_cells();
        let cell = |column: u64| Self { axis: HorizontalAxis::Columns, x: column..column + 1, y: y.clone() };
        match column.map(u64::from).map(cell) {
            Some(area) if area.lies_in(frame) => area,
            _ if frame.has_tree => Self { axis: HorizontalAxis::Tree, x: frame.x_cells(x), y },
            _ => Self::of_rows(y, frame),
        }
    }

    /// Returns whole rows of the alignment.
    pub fn of_rows(y: Range<u64>, frame: &Frame) -> Self {
        Self { axis: HorizontalAxis::Columns, x: 0..frame.view.axes(HorizontalAxis::Columns)[0].cells(), y }
    }

    /// Returns whole columns of the alignment.
    pub fn of_columns(x: Range<u64>, frame: &Frame) -> Self {
        Self { axis: HorizontalAxis::Columns, x, y: 0..frame.view.y.cells() }
    }

    /// Tells whether a frame shows these columns. The sequences may have been hidden or replaced.
    pub fn lies_in(&self, frame: &Frame) -> bool {
        frame.view.shown_sequences().is_some_and(|sequences| self.x.end <= sequences.columns.cells())
    }
}

/// A set of more ranges is probed in this many equal parts.
const PROBES: usize = 4096;

/// Returns at most `most` ranges of leaves, in order and apart, that hold all of a set. The smallest gaps are
/// closed first.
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
