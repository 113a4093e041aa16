//! The nodes that have each state at one site.

use std::collections::BTreeMap;

use concertina_import::{Error, Result, TreeContext};
use concertina_store::values::Site;
use concertina_store::{NodeId, NodeSet, NodeSetBuilder, Segment};

use super::as_mistake;

/// Each state that occurs at a site, in upper case, with the nodes that have it.
pub(crate) struct SiteStates(pub Vec<(char, NodeSet)>);

impl SiteStates {
    /// Works out the states. It is an error if neither the mutations nor an alignment tell them.
    pub fn of(context: TreeContext, site: &Site) -> Result<Self> {
        Self::if_known(context, site)?.ok_or_else(|| {
            Error::Query(format!(
                "no branch changes the site {site}, so only the reference genome could tell its state"
            ))
        })
    }

    pub fn of_node(&self, id: NodeId) -> Option<char> {
        self.0.iter().find(|(_, nodes)| nodes.contains(id)).map(|(state, _)| *state)
    }

    /// Returns the nodes that have the state `to`, whatever they had it from. A site that never changes has `from`.
    pub fn carriers(context: TreeContext, site: &Site, from: Option<char>, to: char) -> Result<NodeSet> {
        let states = match from {
            Some(from) if !from.eq_ignore_ascii_case(&to) => {
                Self::if_known(context, site)?.unwrap_or(Self(Vec::new()))
            }
            _ => Self::of(context, site)?,
        };
        let found = states.0.into_iter().find(|(state, _)| state.eq_ignore_ascii_case(&to));
        Ok(found.map(|(_, nodes)| nodes).unwrap_or_default())
    }

    fn if_known(context: TreeContext, site: &Site) -> Result<Option<Self>> {
        let tree = context.tree;
        let Some(segments) = tree.states_at(site).map_err(as_mistake)? else { return Ok(None) };
        let mut sets = BTreeMap::new();
        let mut start = NodeId::ROOT;
        for &Segment { end, state } in segments.iter() {
            let nodes = std::mem::replace(&mut start, end)..end;
            if state != 0 && !nodes.is_empty() {
                sets.entry(char::from(state))
                    .or_insert_with(|| NodeSetBuilder::new(tree.scratch()))
                    .push(nodes)?;
            }
        }
        let sets = sets.into_iter().map(|(state, nodes)| Ok((state, nodes.finish()?)));
        Ok(Some(Self(sets.collect::<Result<_>>()?)))
    }
}
