//! Where a name says more than the leaves do.
//!
//! A genus of one species has the leaves of that species, so the best node of either may be the other. A name alone is
//! not trusted, since programs number inner nodes anew in each release. Only a path is.

use concertina_store::{Counterpart, Node, NodeId, NodeSet, Result, Tree};

/// Returns the node of `new` that has this node's path, or its name and the same shared leaves as its best node, or
/// else `best`. `unshared` are the nodes of `new` without a shared leaf.
pub(super) fn prefer(
    [old, new]: [&Tree; 2],
    node: &Node,
    best: Option<Counterpart>,
    unshared: &NodeSet,
) -> Result<Option<Counterpart>> {
    if node.is_leaf() && best.is_some() {
        return Ok(best);
    }
    if let Some(id) = old.same_path_in(new, node.id)? {
        return Ok(Some(Counterpart { id, overlap: None }));
    }
    let mut names = old.names();
    Ok(match (best, names.get(node.id)?) {
        (None, _) | (_, "") => best,
        (Some(best), name) => match *new.nodes_named(name)? {
            [id] if have_same_shared_leaves(new, [id, best.id], unshared)? => {
                Some(Counterpart { id, ..best })
            }
            _ => Some(best),
        },
    })
}

/// Returns whether two nodes have the same shared leaves: one lies under the other, and beside it only the path down
/// to it has any.
fn have_same_shared_leaves(tree: &Tree, [a, b]: [NodeId; 2], unshared: &NodeSet) -> Result<bool> {
    let upper = tree.node(a.min(b))?;
    let lower = tree.node(a.max(b))?;
    let shared = |node: &Node| (node.end.0 - node.id.0).wrapping_sub(unshared.count(node.nodes()));
    let way = tree.depth(lower.id)?.wrapping_sub(tree.depth(upper.id)?);
    Ok(lower.end <= upper.end && shared(&lower) > 0 && shared(&upper).wrapping_sub(shared(&lower)) == way)
}
