//! The state that each node has at one site, from the mutations or else from the alignment.

use std::collections::BTreeMap;
use std::ops::Range;

use concertina_import::{Error, Result, TreeContext, each_row};
use concertina_sort::{MemoryBudget, Stack};
use concertina_store::values::Site;
use concertina_store::{LeafRank, NodeId, NodeSet, NodeSetBuilder, RowSet};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::{changes_at, field_of};

/// Each state that occurs at a site, in upper case, with the nodes that have it.
pub(crate) struct SiteStates(pub Vec<(char, NodeSet)>);

/// Turns the changes at one site into runs of nodes with one state. The changes must come in preorder.
pub(super) struct Inheritance {
    /// The clades with a change that lie around `next`, and below them the whole tree.
    open: Stack<Clade>,
    /// The first node that is in no run yet.
    next: NodeId,
    all: NodeId,
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Clade {
    end: NodeId,
    state: u32,
}

impl Inheritance {
    pub fn new(nodes: u32, budget: &MemoryBudget) -> Self {
        Self { open: Stack::new(budget), next: NodeId::ROOT, all: NodeId(nodes) }
    }

    /// Takes the next change. The first one tells the state of the root, since no other lies above it.
    pub fn change(
        &mut self,
        clade: Range<NodeId>,
        [from, to]: [char; 2],
        run: &mut impl FnMut(char, Range<NodeId>) -> Result<()>,
    ) -> Result<()> {
        if self.open.is_empty() {
            self.open.push(Clade { end: self.all, state: from.into() })?;
        }
        self.advance(clade.start, run)?;
        Ok(self.open.push(Clade { end: clade.end, state: to.into() })?)
    }

    /// Gives the last runs, and makes it ready for another site.
    pub fn finish(&mut self, run: &mut impl FnMut(char, Range<NodeId>) -> Result<()>) -> Result<()> {
        self.advance(self.all, run)?;
        self.next = NodeId::ROOT;
        Ok(())
    }

    fn advance(&mut self, to: NodeId, run: &mut impl FnMut(char, Range<NodeId>) -> Result<()>) -> Result<()> {
        while let Some(&mut Clade { end, state }) = self.open.top() {
            let start = std::mem::replace(&mut self.next, end.min(to));
            if start < self.next {
                run(char::from_u32(state).unwrap_or_default(), start..self.next)?;
            }
            if end > to {
                break;
            }
            self.open.pop()?;
        }
        Ok(())
    }
}

impl SiteStates {
    /// Works out the states. It is an error if neither the mutations nor an alignment tell them.
    pub fn of(context: TreeContext, site: &Site) -> Result<Self> {
        Self::if_known(context, site)?.ok_or_else(|| {
            Error::Query(format!(
                "no branch changes the site {site}, so the tree does not say what its state is"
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
        let mut sets = BTreeMap::new();
        let mut run = |state: char, nodes: Range<NodeId>| {
            Ok(sets.entry(state).or_insert_with(|| NodeSetBuilder::new(tree.scratch())).push(nodes)?)
        };
        // Beside mutations, an alignment may hold only some sites, so its columns are no guide to theirs.
        if site.is_nucleotide() && field_of(tree, false).is_none() && tree.alignment().is_ok() {
            read_column(context, site.position, &mut run)?;
        } else {
            let mut inheritance = Inheritance::new(tree.summary().nodes, &context.budget());
            changes_at(context, site, |id, states| {
                inheritance.change(tree.node(id)?.nodes(), states, &mut run)
            })?;
            inheritance.finish(&mut run)?;
        }
        let sets = sets.into_iter().map(|(state, nodes)| Ok((state, nodes.finish()?)));
        Ok(Some(Self(sets.collect::<Result<_>>()?)).filter(|states| !states.0.is_empty()))
    }
}

/// Gives each leaf that has a sequence, with its residue in one column. The column counts from 1.
fn read_column(
    context: TreeContext,
    column: u64,
    run: &mut impl FnMut(char, Range<NodeId>) -> Result<()>,
) -> Result<()> {
    let tree = context.tree;
    let alignment = tree.alignment()?;
    let last = alignment.summary.columns;
    let end = u32::try_from(column).ok().filter(|column| (1..=last).contains(column));
    let end =
        end.ok_or_else(|| Error::Query(format!("there is no column {column}; they go from 1 to {last}")))?;
    let columns = Vec::from_iter(std::iter::once(end - 1..end));
    let rows = RowSet::of_range(0..tree.summary().leaves);
    each_row(
        alignment.residues.tiles(),
        (&rows, &columns),
        (&context.budget(), context.progress),
        |row, parts| {
            let Some(&residue) = parts.flatten().next().filter(|_| alignment.has_sequence(row)) else {
                return Ok(());
            };
            let id = tree.leaf(LeafRank(row))?;
            let is_gap = matches!(residue, b'.' | b'~');
            run(if is_gap { '-' } else { residue.to_ascii_uppercase().into() }, id..id.next())
        },
    )
}
