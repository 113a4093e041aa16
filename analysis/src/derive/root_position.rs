//! Finds the place for a new root: above a node, beside an outgroup, or at the midpoint.

use std::cmp::Reverse;

use concertina_import::edits::{EditWarning, without_noise};
use concertina_import::{Cases, Progress, Result};
use concertina_store::{LeafRank, Node, NodeId, NodeSet, NodeSetBuilder, Tree};

/// A point on the branch above the node `id`.
pub(super) struct RootPosition {
    pub id: NodeId,
    /// How far above the node it lies.
    pub height: Option<f64>,
    /// True if the node's clade becomes the root's first child, and false if the rest of the tree does.
    pub is_first: bool,
}

impl RootPosition {
    pub fn above(tree: &Tree, id: NodeId) -> Self {
        Self { id, height: tree.length(id).map(|length| length / 2.0), is_first: true }
    }
}

/// Finds the branch above the common ancestor of an outgroup. If that ancestor has all leaves, the outgroup
/// spans the old root, and the branch above the largest clade outside it is taken.
/// The result is `None` if the outgroup has no leaves or all of them.
pub(super) fn beside_outgroup(
    tree: &Tree,
    outgroup: &NodeSet,
    progress: &Progress,
    warnings: &mut Vec<EditWarning>,
) -> Result<Option<RootPosition>> {
    let outgroup = whole_clades(tree, outgroup)?;
    let all = tree.summary().leaves;
    let leaves = tree.leaves_in(&outgroup)?;
    let Some(span) = outgroup.span().filter(|_| leaves < all.into()) else { return Ok(None) };
    let mut node = tree.common_ancestor(span)?;
    let is_first = node.leaves < all;
    if !is_first {
        node = largest_clade_outside(tree, &outgroup, progress)?;
    }
    let cells = node.leaf_cells();
    let side = if is_first { [cells, 0..0] } else { [0..cells.start, cells.end..all.into()] };
    let intruders = side.iter().map(|ranks| ranks.end - ranks.start).sum::<u64>() - leaves;
    if intruders > 0 {
        let mut found = Cases::default();
        for rank in side.into_iter().flatten() {
            let id = tree.leaf(LeafRank(rank as u32))?;
            if !outgroup.contains(id) {
                let name = tree.names().get(id)?.to_owned();
                found.add(1, || name);
            }
            if !found.wants_example() || found.count == intruders {
                break;
            }
        }
        warnings.push(EditWarning::OutgroupNotMonophyletic { leaves, intruders, examples: found.examples });
    }
    Ok(Some(RootPosition { is_first, ..RootPosition::above(tree, node.id) }))
}

/// Keeps the nodes whose whole clade is in the set. Of any other clade, the leaves say who is in the outgroup.
fn whole_clades(tree: &Tree, nodes: &NodeSet) -> Result<NodeSet> {
    let mut whole = NodeSetBuilder::new(tree.scratch());
    for mut range in nodes.ranges() {
        while !range.is_empty() {
            let clade = tree.node(range.start)?.nodes();
            range.start = if clade.end <= range.end { clade.end } else { clade.start.next() };
            if clade.end <= range.end {
                whole.push(clade)?;
            }
        }
    }
    Ok(whole.finish()?)
}

/// Returns the first of the largest clades that have none of these nodes.
fn largest_clade_outside(tree: &Tree, nodes: &NodeSet, progress: &Progress) -> Result<Node> {
    let mut best = None::<Node>;
    let mut id = NodeId::ROOT;
    while id.0 < tree.summary().nodes {
        progress.check()?;
        let node = tree.node(id)?;
        let is_outside = nodes.count(node.nodes()) == 0;
        if is_outside {
            best = best.into_iter().chain([node]).min_by_key(|node| Reverse(node.leaves));
        }
        id = if is_outside { node.end } else { id.next() };
    }
    Ok(best.map_or_else(|| tree.node(NodeId::ROOT), Ok)?)
}

/// Finds the middle of the longest path. Negative and missing lengths count as 0.
///
/// The leaf furthest from the root is an end of that path, and the middle lies above it.
pub(super) fn midpoint(tree: &Tree, warnings: &mut Vec<EditWarning>) -> Result<Option<RootPosition>> {
    if tree.summary().max_distance <= 0.0 {
        return Ok(None);
    }
    let lengths = (1..tree.summary().nodes).map(|id| tree.length(NodeId(id)));
    let missing = lengths.filter(|length| length.is_none_or(|length| length < 0.0)).count();
    warnings.extend((missing > 0).then_some(EditWarning::LengthsMissing(missing as u64)));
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
    let height = without_noise(longest / 2.0 - (far - distances[node.id.index()]), far);
    let height = height.min(tree.length(node.id).unwrap_or(0.0)).max(0.0);
    Ok(Some(RootPosition { id: node.id, height: Some(height), is_first: true }))
}
