//! Finds the tip that sticks out among some leaves.

use std::ops::Range;

use concertina_store::{Layout, LeafRank, Piece, Result, Tree};

/// Returns the rank of a leaf that is furthest from the root among these, of which there is at least one. It opens only
/// those pieces of the outline that reach further than the best leaf so far.
pub(super) fn furthest_leaf(tree: &Tree, ranks: Range<u32>) -> Result<LeafRank> {
    let outline = tree.outline(Layout::Phylogram);
    // An inner node between two leaves lies no further out than the next leaf, so it can stand for that leaf.
    let nodes = tree.leaf(LeafRank(ranks.start))?..tree.leaf(LeafRank(ranks.end - 1))?.next();
    let mut best = (f64::NEG_INFINITY, nodes.start);
    let mut pending = vec![(f64::INFINITY, outline.root()?)];
    while let Some((reach, piece)) = pending.pop() {
        if reach <= best.0 {
            continue;
        }
        let children = outline.children(piece)?;
        if children.is_empty() {
            let shared = piece.first_node.max(nodes.start)..piece.end_node.min(nodes.end);
            let mut id = shared.start;
            for &distance in tree.distances(shared)? {
                best = if distance > best.0 { (distance, id) } else { best };
                id = id.next();
            }
        }
        let meets = |child: &&Piece| child.first_node < nodes.end && nodes.start < child.end_node;
        let waiting = pending.len();
        pending.extend(children.iter().rev().filter(meets).map(|child| (child.bounds().x1, child)));
        pending[waiting..].sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    Ok(tree.leaves_before(best.1)?.0)
}
