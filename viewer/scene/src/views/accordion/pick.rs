//! Finds the branch under the cursor, by a best-first search of the same outline that the picture is drawn from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use concertina_store::{Extent, NodeId, Result, Tree};

use crate::Frame;

/// Returns the node whose lines come nearest to a pixel, if they are within `fuzz_px`. Of several as near,
/// the one with the most leaves is taken, as that is the one painted on top.
pub fn pick(tree: &Tree, frame: &Frame, point_px: [f64; 2], fuzz_px: f64) -> Result<Option<NodeId>> {
    let layout = frame.view.layout;
    let [mut x, mut y] = frame.placements().map(|placement| placement.scale());
    let outline = tree.outline(layout);
    let thickness = f64::from(frame.canvas.stroke_px() - 1);
    let [column, row] = frame.to_plane(point_px).map(f64::floor);
    let last_row = f64::from(frame.projection().plane(&frame.canvas).height_px - 1);
    // A lower rank is better. No node in a piece ranks better than the piece.
    let mut rank = |extent: &Extent, leaves: u32| {
        let gap =
            |at: f64, low: f64, high: f64| (low.floor() - at).max(at - high.floor() - thickness).max(0.0);
        let dx = gap(column, x.px(extent.x0), x.px(extent.x1));
        let dy = gap(row, y.px(extent.y0).min(last_row), y.px(extent.y1));
        (leaves > 0 && dx.max(dy) <= fuzz_px).then_some(((dx * dx + dy * dy) as u64, Reverse(leaves)))
    };
    let mut seen = Vec::new();
    let mut queue = BinaryHeap::new();
    let mut best = None;
    let mut pieces = std::slice::from_ref(outline.root()?);
    loop {
        for piece in pieces {
            let ranks = [rank(&piece.flat, piece.flat_leaves), rank(&piece.upright, piece.upright_leaves)];
            if let Some(rank) = ranks.into_iter().flatten().min() {
                // Among equals the latest goes first, which reaches a node without opening all of them.
                queue.push((Reverse(rank), seen.len()));
                seen.push(piece);
            }
        }
        let promising = queue.pop().filter(|(Reverse(rank), _)| best.is_none_or(|(best, _)| *rank < best));
        let Some((_, index)) = promising else { return Ok(best.map(|(_, id)| id)) };
        pieces = outline.children(seen[index])?;
        if pieces.is_empty() {
            for id in (seen[index].first_node.0..seen[index].end_node.0).map(NodeId) {
                let node = tree.node(id)?;
                let (x0, x1) = tree.edge_x(layout, &node)?;
                let (y0, y1) = tree.child_span(id)?.unwrap_or((node.y, node.y));
                let lines = [Extent { x0, x1, y0: node.y, y1: node.y }, Extent { x0: x1, x1, y0, y1 }];
                let ranks = lines.iter().filter_map(|line| rank(line, node.leaves)).map(|rank| (rank, id));
                best = ranks.chain(best).min();
            }
        }
    }
}
