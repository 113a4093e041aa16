//! The ways to name some nodes.

use std::ops::Range;
use std::path::PathBuf;

use concertina_analysis::{Mode, Query, Scope};
use concertina_store::{Combination, LeafRank, NodeSetBuilder};

use crate::{BadRequest, Dataset, Error, Job, NodeId, NodeSet, Result, Search};

/// One way to name nodes. A selection is a list of these, and holds the nodes that any of them gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Selector {
    /// The leaves with this name.
    Leaf(String),
    /// The whole clade under the common ancestor of the nodes with these names.
    Clade(Vec<String>),
    /// The nodes whose names match this regular expression.
    Pattern(String),
    /// The nodes that meet a condition such as `country=Peru` or `date>=2021`.
    Condition(String),
    /// The nodes that meet a query, as [`Dataset::query`] finds them.
    Query {
        /// The query, such as `country = Peru and date >= 2021`.
        text: String,
        /// Whether inner nodes can meet it too.
        all_nodes: bool,
    },
    /// The nodes that a file names, one on each line. The path `-` is standard input.
    List(PathBuf),
    /// The nodes of this mark set, and the leaves in whose rows it has marked cells.
    Set(String),
    /// The node with this id.
    Id(NodeId),
    /// These very nodes.
    Nodes(NodeSet),
    /// The leaves in these rows, counted from 0 at the top, and the clades that have no other leaves.
    Rows(Range<u32>),
}

impl Dataset {
    /// Finds the nodes that any of the selectors gives. There must be at least one selector.
    pub fn select(&self, selection: &[Selector], job: Job) -> Result<NodeSet> {
        let (first, others) = selection.split_first().ok_or(BadRequest::NoSelection)?;
        let mut nodes = self.nodes_of(first, job)?;
        for selector in others {
            nodes =
                nodes.combine(Combination::Union, &self.nodes_of(selector, job)?, self.tree().scratch())?;
        }
        Ok(nodes)
    }

    /// Finds the one node that a selection stands for. A whole clade stands for its top node.
    pub fn select_one(&self, selection: &[Selector], job: Job) -> Result<NodeId> {
        let nodes = self.select(selection, job)?;
        match nodes.iter().next() {
            Some(id) if nodes.len() == 1 || nodes == NodeSet::of_range(self.tree().node(id)?.nodes()) => {
                Ok(id)
            }
            _ => Err(Error::NotOneNode(nodes.len())),
        }
    }

    fn nodes_of(&self, selector: &Selector, job: Job) -> Result<NodeSet> {
        use concertina_analysis::Selector as Basic;
        let tree = self.tree();
        let lacks = |what: String| Error::Refused(format!("{} has no {what}", self.version().reference()));
        let basic = match selector {
            Selector::Leaf(name) => Basic::Leaf(name.clone()),
            Selector::Clade(names) => Basic::Clade(names.clone()),
            Selector::Pattern(pattern) => Basic::Query(Query::new(pattern, Mode::Regex, Scope::Names)),
            Selector::Query { text, all_nodes } => return self.query(text, *all_nodes, job),
            Selector::Condition(text) if Query::condition(text, tree).is_some() => {
                return Ok(self.search(&Search::new(text), job)?.nodes);
            }
            Selector::Condition(text) => {
                let name = text.split(['=', '<', '>']).next().unwrap_or_default().trim();
                return Err(self.no_field(name, format!("{text:?} is not FIELD=VALUE for any field")));
            }
            Selector::List(path) => Basic::List(path.clone()),
            Selector::Set(name) => Basic::Set(name.clone()),
            Selector::Id(id) => Basic::Id(*id),
            Selector::Nodes(nodes) => {
                return match nodes.span().filter(|span| span.end.0 > tree.summary().nodes) {
                    Some(span) => Err(lacks(format!("node {}", span.end.0 - 1))),
                    None => Ok(nodes.clone()),
                };
            }
            Selector::Rows(rows) if rows.end > tree.summary().leaves => {
                return Err(lacks(format!("row {}", rows.end)));
            }
            Selector::Rows(rows) if rows.is_empty() => return Ok(NodeSet::default()),
            Selector::Rows(rows) => {
                let mut nodes = NodeSetBuilder::new(tree.scratch());
                tree.clades_within(LeafRank(rows.start)..LeafRank(rows.end), &mut nodes)?;
                return Ok(nodes.finish()?);
            }
        };
        let mut warnings = Vec::new();
        let nodes = concertina_analysis::select(self.context(job), &[basic], &mut warnings);
        job.warn_of(None, warnings);
        Ok(nodes?)
    }
}
