//! Searching names, fields, notes and sequences.

use concertina_analysis::{MotifHits, Query, QueryError};
use concertina_store::LeafRank;

use crate::questions::visiting;
use crate::{Alphabet, Dataset, Error, Job, Mode, NodeId, NodeSet, Result, Scope, Warning};

/// What to search for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Search {
    /// The text, regular expression or motif. With the default mode and scope it may also be a condition such as
    /// `country=Peru`.
    pub text: String,
    /// How the text must match. By default it may lie anywhere in a value, in either case.
    pub mode: Mode,
    /// Where to look. By default that is among the names.
    pub scope: Scope,
    /// Whether a text that starts like a [query](Dataset::query) is run as one, as a search box would have it. One plain
    /// condition is still a condition, which inner nodes can meet too. It is false by default.
    pub reads_queries: bool,
}

impl Search {
    /// Searches the names for a text, or the fields for a condition.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), mode: Mode::Contains, scope: Scope::Names, reads_queries: false }
    }

    fn is_plain(&self) -> bool {
        self.mode == Mode::Contains && self.scope == Scope::Names
    }
}

/// What a search has found.
#[derive(Clone)]
#[non_exhaustive]
pub struct Hits {
    /// The nodes that match. For a motif, these are the leaves whose sequences have it.
    pub nodes: NodeSet,
    pub(crate) motif: Option<MotifHits>,
}

impl From<NodeSet> for Hits {
    fn from(nodes: NodeSet) -> Self {
        Self { nodes, motif: None }
    }
}

impl Hits {
    /// How often a motif was found, overlapping hits included. It is `None` for other searches.
    pub fn motif_count(&self) -> Option<u64> {
        self.motif.as_ref().map(|motif| motif.count)
    }
}

/// A cell of an alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// The row, counted from 0 at the top.
    pub row: u32,
    /// The column, counted from 0.
    pub column: u32,
}

impl Dataset {
    /// True if the text is a condition on one of this dataset's fields, such as `country=Peru`, or the start of a query.
    pub fn is_condition(&self, text: &str) -> bool {
        Query::condition(text, self.tree()).is_some()
            || concertina_analysis::looks_like_query(self.tree(), text)
    }

    /// Finds the leaves that meet a query, such as `country = Peru and date >= 2021`, or with `all_nodes` the inner nodes
    /// too. The manual's page on queries has the language.
    pub fn query(&self, query: &str, all_nodes: bool, job: Job) -> Result<NodeSet> {
        let mut hints = Vec::new();
        let nodes = concertina_analysis::run_query(self.context(job), query, all_nodes, &mut hints);
        hints.into_iter().for_each(|hint| job.warn(Warning::UnknownValue(hint)));
        nodes.map_err(|error| match error {
            QueryError::Mistake { cause, span } => Error::InQuery { cause, query: query.to_owned(), span },
            QueryError::Data(cause) => cause.into(),
        })
    }

    /// Finds the nodes that match.
    pub fn search(&self, search: &Search, job: Job) -> Result<Hits> {
        self.search_showing(search, job, &mut |_| {})
    }

    /// Finds the nodes that match, and during a long scan shows `so_far` those that it has found by then.
    pub fn search_showing(&self, search: &Search, job: Job, so_far: &mut dyn FnMut(NodeSet)) -> Result<Hits> {
        let Search { text, scope, .. } = search;
        match scope {
            Scope::Sequences => {
                let motif = concertina_analysis::find_motif(self.context(job), text)?;
                if text.trim_end().trim_end_matches('.').contains('.') {
                    let any = if self.tree().alignment()?.summary.alphabet == Alphabet::Protein {
                        'X'
                    } else {
                        'N'
                    };
                    job.warn(Warning::DotInMotif { any });
                }
                return Ok(Hits { nodes: motif.leaves.clone(), motif: Some(motif) });
            }
            Scope::Field(name) => drop(self.field(name)?),
            _ => {}
        }
        let is_one_value = |condition: Query| {
            !condition.text.starts_with(['"', '\'', '=']) && !self.has_condition_within(&condition.text)
        };
        let is_query = search.reads_queries
            && search.is_plain()
            && concertina_analysis::looks_like_query(self.tree(), text)
            && !self.condition_in(search).is_some_and(is_one_value);
        Ok(if is_query { self.query(text, false, job)? } else { self.search_once(search, job, so_far)? }
            .into())
    }

    /// Searches for one text, or for one value of a field.
    fn search_once(&self, search: &Search, job: Job, so_far: &mut dyn FnMut(NodeSet)) -> Result<NodeSet> {
        let as_text = || Query::new(&search.text, search.mode, search.scope.clone());
        let nodes = concertina_analysis::search(
            self.context(job),
            &self.condition_in(search).unwrap_or_else(as_text),
            so_far,
        )?;
        if nodes.is_empty()
            && let Some(hint) = self
                .why_nothing_fits(search)
                .or_else(|| search.reads_queries.then(|| self.where_else(search, job)).flatten())
        {
            job.warn(Warning::NoHits(hint));
        }
        Ok(nodes)
    }

    /// Reads a search as a condition, which it can be only with the default mode and scope.
    pub(crate) fn condition_in(&self, search: &Search) -> Option<Query> {
        Query::condition(&search.text, self.tree()).filter(|_| search.is_plain())
    }

    /// Counts the leaves among some nodes, such as the hits of a search.
    pub fn count_leaves(&self, nodes: &NodeSet) -> Result<u64> {
        Ok(self.tree().leaves_in(nodes)?)
    }

    /// Calls `visit` with the leaf and the first cell of each hit of a motif, in reading order.
    pub fn each_motif_hit(
        &self,
        hits: &Hits,
        job: Job,
        mut visit: impl FnMut(NodeId, Cell) -> Result<()>,
    ) -> Result<()> {
        let Some(motif) = &hits.motif else { return Ok(()) };
        visiting(
            |(id, cell)| visit(id, cell),
            |visit| {
                concertina_analysis::each_hit(self.context(job), motif, |[row, column]| {
                    visit((self.tree().leaf(LeafRank(row))?, Cell { row, column }))
                })
            },
        )
    }

    /// Finds the first cell of the motif's next hit after a cell, or of the one before it. After the last hit comes the
    /// first.
    pub fn next_motif_hit(&self, hits: &Hits, from: Option<Cell>, is_forward: bool) -> Result<Option<Cell>> {
        let Some(motif) = &hits.motif else { return Ok(None) };
        let next = motif.step(self.tree(), from.map(|cell| [cell.row, cell.column]), is_forward)?;
        Ok(next.map(|[row, column]| Cell { row, column }))
    }
}
