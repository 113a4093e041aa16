//! The foci, and the ways to them. A focus and its ancestors have the greatest interest. It falls with each step away from
//! them, and nothing below the threshold is looked at.

use concertina_store::{Node, NodeId, NodeSet, Result, Tree};

use super::{DoiView, Filter};

/// A child of a focus loses 1, and so does each level below it. A child of any other ancestor loses this much, so that
/// its children fall below the threshold.
pub(super) const OFF_THE_WAY: i32 = 3;
pub(super) const THRESHOLD: i32 = -3;
/// More hits than this would not fit on a screen. The others still light up the nodes that hide them.
const MOST_HITS: usize = 200;

pub(super) struct Interest<'a> {
    pub tree: &'a Tree,
    pub filter: Filter,
    /// The foci are in preorder, each with its rank. The view's own focus has rank 0, the held ones follow,
    /// and then the hits.
    foci: Vec<(Node, usize)>,
    /// This many of the ranks belong to foci that the user has chosen.
    chosen: usize,
    /// With `Filter::CommonAncestors`, these are the root, the foci and the nodes at which the ways to them
    /// part, in preorder.
    forks: Vec<Node>,
}

impl<'a> Interest<'a> {
    pub fn new(tree: &'a Tree, view: &DoiView, hits: &NodeSet) -> Result<Self> {
        let chosen: Vec<_> = [view.focus()].into_iter().chain(view.held()).collect();
        // The hits from the focus onwards come first, so that going to a hit brings its neighbours.
        let from = view.focus();
        let end = NodeId(tree.summary().nodes);
        let hits = hits
            .within(from..end)
            .chain(hits.within(NodeId::ROOT..from))
            .flat_map(|run| (run.start.0..run.end.0).map(NodeId));
        let ids = chosen.iter().copied().chain(hits.take(if view.filter.is_some() { MOST_HITS } else { 0 }));
        let mut foci =
            ids.enumerate().map(|(rank, id)| Ok((tree.node(id)?, rank))).collect::<Result<Vec<_>>>()?;
        foci.sort_by_key(|(node, rank)| (node.id, *rank));
        foci.dedup_by_key(|(node, _)| node.id);
        let filter = view.filter.unwrap_or(Filter::Fisheye);
        let mut forks = Vec::new();
        if filter == Filter::CommonAncestors {
            forks = foci
                .windows(2)
                .map(|pair| tree.common_ancestor(pair[0].0.id..pair[1].0.id.next()))
                .collect::<Result<_>>()?;
            forks.extend(foci.iter().map(|(node, _)| *node).chain([tree.node(NodeId::ROOT)?]));
            forks.sort_by_key(|node| node.id);
            forks.dedup_by_key(|node| node.id);
        }
        Ok(Self { tree, filter, foci, chosen: chosen.len(), forks })
    }

    fn within(&self, from: NodeId, end: NodeId) -> &[(Node, usize)] {
        let [start, end] = [from, end].map(|id| self.foci.partition_point(|(node, _)| node.id < id));
        &self.foci[start..end]
    }

    /// Returns a node's rank, if it is a focus.
    pub fn rank(&self, id: NodeId) -> Option<usize> {
        self.within(id, id.next()).first().map(|&(_, rank)| rank)
    }

    pub fn is_chosen(&self, id: NodeId) -> bool {
        self.rank(id).is_some_and(|rank| rank < self.chosen)
    }

    pub fn by_rank(&self) -> Vec<Node> {
        let mut foci = self.foci.clone();
        foci.sort_by_key(|&(_, rank)| rank);
        foci.into_iter().map(|(node, _)| node).collect()
    }

    /// Returns the ancestor that is shown as a node's parent.
    pub fn above(&self, node: &Node) -> Result<Option<Node>> {
        match self.filter {
            Filter::CommonAncestors => {
                Ok(self.forks.iter().rfind(|fork| fork.id < node.id && fork.end >= node.end).copied())
            }
            _ => self.tree.parent(node.id)?.map(|id| self.tree.node(id)).transpose(),
        }
    }

    /// Returns the children that lead to foci, in order, each with the least rank among those.
    pub fn ways(&self, parent: &Node) -> Result<Vec<(Node, usize)>> {
        let mut ways = Vec::new();
        let mut from = parent.id.next();
        while let Some((focus, _)) = self.within(from, parent.end).first() {
            let child = match self.filter {
                Filter::CommonAncestors => self.forks[self.forks.partition_point(|fork| fork.id < from)],
                _ => self.tree.child_towards(parent.id, focus.id, from)?,
            };
            let rank = self.within(child.id, child.end).iter().map(|&(_, rank)| rank).min();
            ways.push((child, rank.unwrap_or(usize::MAX)));
            from = child.end;
        }
        Ok(ways)
    }
}
