//! The ways in which a user selects nodes.

use std::path::PathBuf;

use concertina_store::{Advice, Combination, NodeId, NodeSet};

use super::{Query, gather, search};
use concertina_import::{Error, Result, TreeContext, Warning};

/// A way to select nodes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Selector {
    /// The leaves with this name.
    Leaf(String),
    /// The subtree under the common ancestor of the nodes with these names.
    Clade(Vec<String>),
    /// The nodes that match this query.
    Query(Query),
    /// The nodes named in a file, one a line; `-` is standard input.
    List(PathBuf),
    /// The nodes of the mark set with this name.
    Set(String),
    /// The node with this id.
    Id(NodeId),
}

/// The nodes that any of the selectors gives.
pub fn select(context: TreeContext, selectors: &[Selector], warnings: &mut Vec<Warning>) -> Result<NodeSet> {
    let tree = context.tree;
    let mut all = NodeSet::default();
    for selector in selectors {
        let nodes = match selector {
            Selector::Leaf(name) => match context.leaves_among(&named(context, name)?)? {
                leaves if leaves.is_empty() => {
                    let message = format!("{name:?} is an inner node, not a leaf");
                    return Err(Error::Unsuitable { message, advice: Advice::SelectClade });
                }
                leaves => gather(context, &leaves)?,
            },
            Selector::Clade(names) => {
                let ids =
                    names.iter().map(|name| meant_by(context, name)).collect::<Result<Vec<_>>>()?.concat();
                let span =
                    gather(context, &ids)?.span().map(|span| tree.common_ancestor(span)).transpose()?;
                span.map(|clade| NodeSet::of_range(clade.nodes())).unwrap_or_default()
            }
            Selector::Query(query) => search(context, query, &mut |_| {})?,
            Selector::List(path) => context.nodes_listed_in(path, warnings)?,
            Selector::Set(name) => {
                context.store.annotations(context.version, None)?.set(name)?.with_rows(context.tree)?
            }
            Selector::Id(id) if id.0 < tree.summary().nodes => NodeSet::of_range(*id..id.next()),
            Selector::Id(id) => {
                return Err(Error::Query(format!("{} has no node {id}", context.version.reference())));
            }
        };
        all = if all.is_empty() { nodes } else { all.combine(Combination::Union, &nodes, tree.scratch())? };
    }
    Ok(all)
}

fn named(context: TreeContext, name: &str) -> Result<Vec<NodeId>> {
    match context.tree.nodes_called(name)? {
        ids if ids.is_empty() => {
            Err(Error::Query(format!("{} has no node named {name:?}", context.version.reference())))
        }
        ids => Ok(ids),
    }
}

/// The leaves of this name, or else the inner nodes: a support value may equal a leaf's number.
pub(crate) fn meant_by(context: TreeContext, name: &str) -> Result<Vec<NodeId>> {
    let named = named(context, name)?;
    Ok(Some(context.leaves_among(&named)?).filter(|leaves| !leaves.is_empty()).unwrap_or(named))
}
