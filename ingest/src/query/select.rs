//! The ways to name some nodes on the command line.

use std::path::{Path, PathBuf};

use concertina_store::{Combination, NodeId, NodeSet};

use super::Query;
use crate::matcher::Matcher;
use crate::spill::Gatherer;
use crate::table::Records;
use crate::{Error, Result, Warning, Workbench};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Selector {
    /// The leaves with this name.
    Leaf(String),
    /// The subtree under the common ancestor of the nodes with these names.
    Clade(Vec<String>),
    Query(Query),
    /// The nodes named in a file, one a line; `-` is standard input.
    List(PathBuf),
    Set(String),
    Id(NodeId),
}

impl Workbench<'_> {
    /// The nodes that any of the selectors gives.
    pub fn select(&self, selectors: &[Selector], warnings: &mut Vec<Warning>) -> Result<NodeSet> {
        let (tree, mut all) = (self.tree, NodeSet::default());
        for selector in selectors {
            let nodes = match selector {
                Selector::Leaf(name) => match self.leaves_among(self.named(name)?)? {
                    leaves if leaves.is_empty() => {
                        return Err(Error::Query(format!(
                            "{name:?} is an inner node, not a leaf; --clade takes it"
                        )));
                    }
                    leaves => self.gather(&leaves)?,
                },
                Selector::Clade(names) => {
                    let ids =
                        names.iter().map(|name| self.meant_by(name)).collect::<Result<Vec<_>>>()?.concat();
                    let span =
                        self.gather(&ids)?.span().map(|span| tree.common_ancestor(span)).transpose()?;
                    span.map(|clade| NodeSet::of_range(clade.nodes())).unwrap_or_default()
                }
                Selector::Query(query) => self.search(query, &mut |_| {})?,
                Selector::List(path) => self.listed(path, warnings)?,
                Selector::Set(name) => {
                    self.store.annotations(self.version, None)?.set(name)?.with_rows(self.tree)?
                }
                Selector::Id(id) if id.0 < tree.summary().nodes => NodeSet::of_range(*id..id.next()),
                Selector::Id(id) => {
                    return Err(Error::Query(format!("{} has no node {id}", self.version.reference())));
                }
            };
            all =
                if all.is_empty() { nodes } else { all.combine(Combination::Union, &nodes, tree.scratch())? };
        }
        Ok(all)
    }

    fn named(&self, name: &str) -> Result<&[NodeId]> {
        match self.tree.nodes_named(name)? {
            [] => Err(Error::Query(format!("{} has no node named {name:?}", self.version.reference()))),
            ids => Ok(ids),
        }
    }

    /// The leaves of this name, or else the inner nodes: a support value may equal a leaf's number.
    fn meant_by(&self, name: &str) -> Result<Vec<NodeId>> {
        let named = self.named(name)?;
        Ok(Some(self.leaves_among(named)?)
            .filter(|leaves| !leaves.is_empty())
            .unwrap_or_else(|| named.to_vec()))
    }

    pub(crate) fn leaves_among(&self, ids: &[NodeId]) -> Result<Vec<NodeId>> {
        let as_leaf =
            |&id: &NodeId| self.tree.leaves_before(id).map(|(_, is_leaf)| is_leaf.then_some(id)).transpose();
        Ok(ids.iter().filter_map(as_leaf).collect::<Result<_, _>>()?)
    }

    fn listed(&self, path: &Path, warnings: &mut Vec<Warning>) -> Result<NodeSet> {
        let file = crate::naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        let (mut lines, mut matcher) = (Records::of_lines(&mut scanner), Matcher::new(*self, false));
        while let Some(name) = lines.next()? {
            matcher.push(name, &[])?;
        }
        let mut nodes = Gatherer::new(&self.room());
        let unmatched = matcher.finish(|id, _| nodes.push(id..id.next()))?.unmatched;
        warnings.extend(lines.warning());
        warnings.extend(unmatched.warning(|count, examples| Warning::UnknownNames { count, examples }));
        nodes.finish()
    }
}
