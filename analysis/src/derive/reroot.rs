//! Turns the path from a branch to the old root around. Each node on it takes over the branch that led up to it.

use concertina_store::{Node, NodeId, Tree};

use super::builder::{Branch, Rebuilder, sum};
use concertina_import::Result;

/// Roots the tree `height` above the node `id`.
pub(super) fn reroot(builder: &mut Rebuilder, id: NodeId, height: Option<f64>) -> Result<()> {
    let tree = builder.tree;
    let mut below = tree.node(id)?;
    let leaves = tree.summary().leaves;
    if below.leaves == leaves {
        return Err(builder.refusal("that clade holds all leaves, so there is no branch above it to root on"));
    }
    builder.open_new_root()?;
    builder.copy(&below, Branch::new(id, height))?;
    let mut length = tree.length(id).zip(height).map(|(length, height)| length - height);
    // Only children above the old root's first fork lead nowhere now, and are left out.
    while below.leaves < leaves
        && let Some(parent) = tree.parent(below.id)?
    {
        let parent = tree.node(parent)?;
        let first = tree.node(if parent.id.next() == below.id {
            below.end.min(NodeId(parent.end.0 - 1))
        } else {
            parent.id.next()
        })?;
        if parent.leaves == leaves && first.leaves + below.leaves == leaves {
            // The old root's two branches become one.
            let has_support =
                first.is_leaf() || builder.has_support(first.id)? || !builder.has_support(below.id)?;
            let branch = Branch::new(
                if has_support { first.id } else { below.id },
                sum(length, tree.length(first.id)),
            );
            return builder.copy(&first, branch);
        }
        builder.start(&parent, Branch::new(below.id, length))?;
        let mut next = parent.id.next();
        while next < parent.end {
            let child = tree.node(next)?;
            if child.id != below.id {
                builder.copy(&child, builder.original_branch(child.id))?;
            }
            next = child.end;
        }
        below = parent;
        length = tree.length(parent.id);
    }
    Ok(())
}

/// Returns a node, and how far above it the middle of the longest path lies. Negative and missing lengths count as 0.
///
/// The leaf furthest from the root is an end of that path, and the middle lies above it.
pub(super) fn midpoint(tree: &Tree) -> Result<Option<(NodeId, f64)>> {
    if tree.summary().max_distance <= 0.0 {
        return Ok(None);
    }
    let distances = tree.distances(NodeId::ROOT..NodeId(tree.summary().nodes))?;
    let far = tree.summary().max_distance;
    let tip =
        tree.node(NodeId(distances.iter().rposition(|&distance| distance == far).unwrap_or(0) as u32))?;
    let above = |node: &Node| tree.parent(node.id)?.map(|parent| tree.node(parent)).transpose();
    let mut node = tip;
    let mut longest = 0.0f64;
    while let Some(parent) = above(&node)? {
        let others = distances[parent.id.index() + 1..node.id.index()]
            .iter()
            .chain(&distances[node.end.index()..parent.end.index()]);
        let fork = distances[parent.id.index()];
        longest = others.fold(longest, |longest, distance| longest.max((far - fork) + (distance - fork)));
        node = parent;
    }
    node = tip;
    while let Some(parent) = above(&node)?
        && parent.leaves < tree.summary().leaves
        && far - distances[parent.id.index()] < longest / 2.0
    {
        node = parent;
    }
    let height = longest / 2.0 - (far - distances[node.id.index()]);
    Ok(Some((node.id, height.min(tree.length(node.id).unwrap_or(0.0)).max(0.0))))
}
