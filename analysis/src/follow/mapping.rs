//! Which node of a new tree stands for a node of the old one.

use concertina_store::{
    Access, Array, Comparison, Counterpart, Node, NodeId, NodeSet, Result, Store, Tree, Version,
};

use super::namesake;

/// How the nodes of the old tree are found in the new one.
pub(crate) enum Route {
    /// The two trees have the same nodes.
    Same,
    /// The array has the new id of each old node, or `NodeId(u32::MAX)` for one that is gone.
    Derived(Array<NodeId>),
    /// Each node goes to its best corresponding node.
    Compared(Comparison),
}

impl Route {
    pub(super) fn image(&self, id: NodeId) -> Result<Option<Counterpart>> {
        let exact = |id: NodeId| Some(Counterpart { id, overlap: None });
        match self {
            Self::Same => Ok(exact(id)),
            Self::Derived(ids) => {
                Ok(ids.get(id.index()).copied().filter(|id| id.0 != u32::MAX).and_then(exact))
            }
            Self::Compared(comparison) => comparison.sides[0].get(id),
        }
    }
}

/// Maps the nodes of an old tree to those of a new one: a leaf by its name, and a clade by its best corresponding node.
pub struct NodeMapping {
    /// It is `None` if the new tree has the same nodes. The old one may then be damaged, and is not read.
    old: Option<Tree>,
    new: Tree,
    pub(super) route: Route,
    /// Each tree's nodes that have no leaf in the other, if clades are found by comparison.
    pub(super) unshared: Option<[NodeSet; 2]>,
}

impl NodeMapping {
    pub(super) fn new(store: &Store, [from, to]: [&Version; 2], route: Route) -> Result<Self> {
        let old = (!matches!(route, Route::Same)).then(|| store.tree(from, Access::Sweep)).transpose()?;
        let unshared = match &route {
            Route::Compared(comparison) => {
                Some([comparison.sides[0].unshared()?, comparison.sides[1].unshared()?])
            }
            _ => None,
        };
        Ok(Self { old, new: store.tree(to, Access::Sweep)?, route, unshared })
    }

    /// Returns the old tree and the new one.
    pub fn trees(&self) -> [&Tree; 2] {
        [self.old.as_ref().unwrap_or(&self.new), &self.new]
    }

    /// Returns the node of the new tree that stands for this node of the old one, or `None` if it is gone.
    pub fn partner(&self, id: NodeId) -> Result<Option<NodeId>> {
        Ok(self.image(&self.trees()[0].node(id)?)?.map(|image| image.id))
    }

    pub(super) fn image(&self, node: &Node) -> Result<Option<Counterpart>> {
        let best = self.route.image(node.id)?;
        match &self.unshared {
            Some([_, unshared]) => namesake::prefer(self.trees(), node, best, unshared),
            None => Ok(best),
        }
    }
}
