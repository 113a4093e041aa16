//! Describes a node so that it can be found in another copy of the tree, whatever the order of its children.
//!
//! A leaf is described by its name, and an inner node by its first and last leaf too. The description also has the node's
//! id, which is believed only where that node fits the rest. This is what tells namesakes and unnamed nodes apart.

use concertina_store::{LeafRank, Node, NodeId, TextCursor, Tree};

use crate::cases::Cases;
use crate::{Result, TreeContext, Warning};

/// The cells that describe a node: `name`, `first_leaf`, `last_leaf`, `leaves` and `id`.
pub(crate) type Place<'a> = [&'a str; 5];

pub(crate) fn describe(tree: &Tree, names: &mut TextCursor, node: &Node) -> Result<[String; 5]> {
    let mut leaf = |rank: u32| -> Result<_> {
        Ok(if node.is_leaf() { "" } else { names.get(tree.leaf(LeafRank(node.first_leaf.0 + rank))?)? }
            .to_owned())
    };
    let first = leaf(0)?;
    let last = leaf(node.leaves - 1)?;
    Ok([names.get(node.id)?.to_owned(), first, last, node.leaves.to_string(), node.id.to_string()])
}

/// Finds described nodes, and counts those that are missing or have changed.
pub(super) struct Locator<'a> {
    context: TreeContext<'a>,
    names: TextCursor<'a>,
    pub unknown: Cases,
    changed: Cases,
}

impl<'a> Locator<'a> {
    pub fn new(context: TreeContext<'a>) -> Self {
        Self { context, names: context.tree.names(), unknown: Cases::default(), changed: Cases::default() }
    }

    /// Returns the node with the description's id, if it fits the rest.
    pub fn by_id(&mut self, place: Place, is_leaf: bool) -> Result<Option<Node>> {
        let tree = self.context.tree;
        let [.., leaves, id] = place;
        let Some(id) = id.parse().ok().filter(|&id| id < tree.summary().nodes) else { return Ok(None) };
        let node = tree.node(NodeId(id))?;
        let fits = leaves.parse() == Ok(node.leaves)
            && node.is_leaf() == is_leaf
            && describe(tree, &mut self.names, &node)?[..3]
                .iter()
                .map(|text| text.trim())
                .eq(place[..3].iter().copied());
        Ok(fits.then_some(node))
    }

    /// Finds an inner node by its id, or else by its outer leaves.
    pub fn inner(&mut self, place: Place) -> Result<Option<Node>> {
        let [_, first, last, leaves, _] = place;
        let found = self.by_id(place, false)?.map_or_else(|| self.between(place), |node| Ok(Some(node)))?;
        let title = || format!("{first} to {last}");
        match found {
            None => self.unknown.add(1, title),
            Some(node) => {
                self.changed.add(leaves.parse().is_ok_and(|leaves: u32| leaves != node.leaves).into(), title)
            }
        }
        Ok(found)
    }

    /// Returns the common ancestor of the two leaves. In a chain of only children above that, it prefers the one with
    /// the description's name.
    fn between(&mut self, [name, first, last, ..]: Place) -> Result<Option<Node>> {
        let tree = self.context.tree;
        let leaves = |name: &str| self.context.leaves_among(tree.nodes_named(name)?);
        let ([a], [b]) = (&leaves(first)?[..], &leaves(last)?[..]) else { return Ok(None) };
        let lowest = tree.common_ancestor(*a.min(b)..a.max(b).next())?;
        let mut node = lowest;
        while node.is_leaf() || self.names.get(node.id)?.trim() != name {
            match tree.parent(node.id)?.map(|parent| tree.node(parent)).transpose()? {
                Some(parent) if parent.leaves == lowest.leaves => node = parent,
                _ => return Ok(Some(lowest)),
            }
        }
        Ok(Some(node))
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Warning> {
        let unknown = self.unknown.warning(|count, examples| Warning::UnknownNames { count, examples });
        unknown
            .into_iter()
            .chain(self.changed.warning(|count, examples| Warning::ChangedClades { count, examples }))
    }
}
