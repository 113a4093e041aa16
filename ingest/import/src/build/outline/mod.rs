//! Builds a layout's outline (see `concertina_store::Piece`) in one sweep.
//!
//! A pen can draw a whole tree without lifting: down each edge, and back along lines already drawn. The sweep
//! follows that pen. Each level gathers what the level below hands up for as long as it fits a cross of that
//! level's thickness.

mod cross;
mod levels;

use concertina_store::{ColumnWriter, Extent, Layout, Node, NodeId, Piece, Tree, TreeSummary};

use crate::{Progress, Result};
use concertina_sort::MemoryBudget;
use cross::{Limits, Stroke};
use levels::{Levels, Run};

const SMALL_NODES: u32 = Piece::MAX_NODES / 2;

/// Returns the number of leaves up to which a subtree is taken as one box, without a look at its shape. A bottom
/// piece is twice as high.
///
/// A bottom piece that is too thick is drawn node by node, skipping the subtrees that lie within one row. A ladder
/// has none to skip, so its pieces are finer; it has few enough of them to afford that.
fn small_leaves(summary: &TreeSummary) -> u32 {
    if summary.max_depth > summary.leaves / 8 { 12 } else { 32 }
}

pub(crate) fn write_outline(
    tree: &Tree,
    layout: Layout,
    column: ColumnWriter<Piece>,
    budget: &MemoryBudget,
    progress: &Progress,
) -> Result<()> {
    let _span = tracing::info_span!("outline", ?layout).entered();
    let summary = tree.summary();
    let small_leaves = small_leaves(summary);
    let height = f64::from(2 * small_leaves);
    // On a screen twice as wide as high, both limits reach one pixel at the same level.
    let width = summary.width(layout) / f64::from(summary.leaves) * (height / 2.0);
    let mut levels = Levels::new(Limits { width, height }, summary.max_depth, budget);
    let mut node = tree.node(NodeId::ROOT)?;
    let mut reported = 0;
    loop {
        let (from_x, x) = tree.edge_x(layout, &node)?;
        let is_small = node.leaves <= small_leaves && node.end.0 - node.id.0 <= SMALL_NODES;
        let mut run = Run::of_node(&node, tree.depth(node.id)?, x);
        if is_small {
            let (far_x, leaf_x) = tips(tree, layout, &node, x)?;
            let y0 = f64::from(node.first_leaf.0) + 0.5;
            let extent = Extent { x0: from_x, x1: far_x, y0, y1: y0 + f64::from(node.leaves - 1) };
            run.cover_subtree(&node, leaf_x);
            levels.draw(run, [Stroke { extent, leaves: node.leaves }, Stroke::NONE])?;
        } else {
            let (y0, y1) = tree.child_span(node.id)?.unwrap_or((node.y, node.y));
            levels.draw(
                run,
                [Stroke::across(from_x, x, node.y, node.leaves), Stroke::down(x, y0, y1, node.leaves)],
            )?;
        }
        let next = if is_small { node.end } else { node.id.next() };
        if next.0 - reported > 1 << 16 {
            progress.advance((next.0 - std::mem::replace(&mut reported, next.0)).into())?;
        }
        if next.0 == summary.nodes {
            return Ok(levels.finish(column)?);
        }
        let next = tree.node(next)?;
        if is_small {
            go_back(tree, layout, (node, from_x), &next, &mut levels)?;
        }
        node = next;
    }
}

/// Returns the furthest and the mean position of the leaves of a small subtree whose root is at `x`.
#[inline]
fn tips(tree: &Tree, layout: Layout, node: &Node, x: f64) -> Result<(f64, f64)> {
    if node.is_leaf() {
        return Ok((x, x));
    }
    if layout == Layout::Cladogram {
        return Ok((tree.summary().width(layout), tree.summary().width(layout)));
    }
    // Inner nodes count towards the mean too: it only guides shading, and this way needs no look at the shape.
    let distances = tree.distances(node.nodes())?;
    let (far, sum) =
        distances.iter().fold((x, 0.0), |(far, sum), &x| (if x > far { x } else { far }, sum + x));
    Ok((far, (sum / distances.len() as f64).min(far)))
}

/// Moves the pen from the start of a finished subtree's edge to the start of the next node's.
#[inline]
fn go_back(tree: &Tree, layout: Layout, from: (Node, f64), next: &Node, levels: &mut Levels) -> Result<()> {
    let (mut node, mut x) = from;
    let fork = tree.parent(next.id)?;
    while let Some(parent) = tree.parent(node.id)?.filter(|&parent| Some(parent) != fork) {
        let parent = tree.node(parent)?;
        let from_x = tree.edge_x(layout, &parent)?.0;
        levels.retrace(Stroke::down(x, parent.y, node.y, 0))?;
        levels.retrace(Stroke::across(from_x, x, parent.y, 0))?;
        node = parent;
        x = from_x;
    }
    Ok(levels.retrace(Stroke::down(x, node.y, next.y, 0))?)
}
