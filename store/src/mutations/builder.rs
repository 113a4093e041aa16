//! Turns changes, sorted by site and then by node, into runs.

use super::{MutationIndex, RowRun, Run, SiteEntry};
use crate::array::Items;
use crate::values::{Mutation, Site, list_items};
use crate::{ArrayBuilder, Error, Field, NodeId, Result, Tree};

const HEAP_BYTES: usize = 1 << 20;

/// Builds a [`MutationIndex`] in working files.
pub struct MutationIndexBuilder<'a> {
    tree: &'a Tree,
    genes: Vec<u8>,
    gene: Option<String>,
    sites: ArrayBuilder<SiteEntry>,
    runs: ArrayBuilder<Run>,
    rows: ArrayBuilder<RowRun>,
    /// The site that is being filled in. It has no root before the first change.
    site: SiteEntry,
    /// The ends and states of the clades with a change that lie around the latest one.
    open: Vec<(NodeId, u8)>,
    /// The run whose end is not known yet.
    run: Run,
    /// The number of leaves in the site's runs, for each ASCII state.
    leaves: [u32; 128],
}

impl<'a> MutationIndexBuilder<'a> {
    /// Starts an index for this tree.
    pub fn new(tree: &'a Tree) -> Self {
        Self {
            tree,
            genes: Vec::new(),
            gene: None,
            sites: ArrayBuilder::new(tree.scratch(), HEAP_BYTES),
            runs: ArrayBuilder::new(tree.scratch(), HEAP_BYTES),
            rows: ArrayBuilder::new(tree.scratch(), HEAP_BYTES),
            site: SiteEntry::default(),
            open: Vec::new(),
            run: Run { start: NodeId::ROOT, end: NodeId::ROOT, from: 0, state: 0 },
            leaves: [0; 128],
        }
    }

    /// Takes the next change. They must come in the order of their genes' bytes, their positions and their nodes.
    pub fn push(&mut self, (gene, position): (&str, u64), id: NodeId, [from, to]: [u8; 2]) -> Result<()> {
        let is_new_gene = self.gene.as_deref() != Some(gene);
        if is_new_gene || position != self.site.position {
            self.end_site()?;
            let number = self.site.gene + u32::from(is_new_gene && self.gene.is_some());
            // No change lies above the first one, so it tells the state of the root.
            self.site = SiteEntry { position, gene: number, root: from, ..SiteEntry::default() };
            self.run = Run { start: NodeId::ROOT, end: NodeId::ROOT, from: 0, state: from };
        }
        if is_new_gene {
            self.genes.extend(gene.bytes().chain([0]));
            self.gene = Some(gene.to_owned());
        }
        self.leave_clades_before(id)?;
        self.cut(id, from, to)?;
        self.open.push((self.tree.node(id)?.end, to));
        Ok(())
    }

    /// Ends the last site, and makes the index readable.
    pub fn finish(mut self) -> Result<MutationIndex> {
        self.end_site()?;
        Ok(MutationIndex {
            genes: Items::Working(self.genes.into()),
            sites: Items::Working(self.sites.finish()?),
            runs: Items::Working(self.runs.finish()?),
            rows: Items::Working(self.rows.finish()?),
        })
    }

    /// Makes the index of one site by reading all of a field, for a field that was stored without an index.
    pub(crate) fn scan(tree: &'a Tree, field: &Field, site: &Site) -> Result<MutationIndex> {
        let mut builder = Self::new(tree);
        let gene = if site.is_nucleotide() { "" } else { &site.gene };
        let digits = site.position.to_string();
        let visit = |id: NodeId, text: &[u8]| {
            let items = list_items(str::from_utf8(text).unwrap_or_default());
            let changes = items.filter(|item| item.contains(&digits)).filter_map(Mutation::normalised);
            changes
                .filter(|change| change.site.position == site.position && change.site.gene == gene)
                .try_for_each(|change| builder.push((gene, site.position), id, change.states()))
        };
        field.text().scan(0..field.text().blocks(), |_| true, visit)?;
        builder.finish()
    }

    fn leave_clades_before(&mut self, id: NodeId) -> Result<()> {
        while let Some((end, _)) = self.open.pop_if(|(end, _)| *end <= id) {
            self.cut(end, 0, self.open.last().map_or(self.site.root, |&(_, state)| state))?;
        }
        Ok(())
    }

    /// Ends the open run before a node, and starts another there.
    fn cut(&mut self, at: NodeId, from: u8, state: u8) -> Result<()> {
        let run =
            Run { end: at, ..std::mem::replace(&mut self.run, Run { start: at, end: at, from, state }) };
        if run.from != 0 || !run.nodes().is_empty() && run.state != self.site.root {
            let rows = self.tree.leaf_cells(run.nodes())?;
            self.leaves[usize::from(run.state & 127)] += (rows.end - rows.start) as u32;
            self.runs.push(run)?;
            if self.gene.as_deref() == Some("") {
                self.rows.push(RowRun {
                    start: rows.start as u32,
                    end: rows.end as u32,
                    state: run.state,
                })?;
            }
        }
        Ok(())
    }

    fn end_site(&mut self) -> Result<()> {
        if self.site.root == 0 {
            return Ok(());
        }
        let summary = self.tree.summary();
        self.leave_clades_before(NodeId(summary.nodes))?;
        let mut leaves = std::mem::replace(&mut self.leaves, [0; 128]);
        let root = self.site.root;
        leaves[usize::from(root & 127)] += summary.leaves - leaves.iter().sum::<u32>();
        let count = |state: &u8| leaves[usize::from(*state)];
        let too_many = |_| Error::Refused("a tree may have 2,000 million mutations".to_owned());
        self.sites.push(SiteEntry {
            runs_end: u32::try_from(self.runs.pushed()).map_err(too_many)?,
            leading: b"ACGT".iter().map(count).max().unwrap_or(0),
            occupied: summary.leaves - count(&b'-'),
            differing: b"ACGT-".iter().filter(|&&state| state != root).map(count).sum(),
            consensus: b"-TGCA"
                .iter()
                .copied()
                .filter(|state| count(state) > 0)
                .max_by_key(count)
                .unwrap_or(root),
            ..self.site
        })
    }
}
