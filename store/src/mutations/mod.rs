//! A field of mutations by site. The field's text lists them by node.
//!
//! The changes at one site, in preorder, cut the tree into runs of nodes with one state. So the carriers of a state are
//! a few ranges, and a node's state is one binary search.

mod builder;
mod states;

use std::ops::Range;

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::array::Items;
use crate::column::Folder;
use crate::values::Site;
use crate::{NodeId, Result, Staging};
pub use builder::MutationIndexBuilder;
pub use states::Segment;
pub(crate) use states::SiteClasses;

const FILES: [&str; 4] = ["genes", "sites", "runs", "rows"];

/// Consecutive nodes that have one state at a site. The nodes outside all runs have the state of the root.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C, packed)]
pub struct Run {
    start: NodeId,
    end: NodeId,
    /// The state before, if the branch above `start` changes the site, and otherwise 0.
    from: u8,
    state: u8,
}

impl Run {
    /// Returns its nodes. It has none if their branch changes the site again.
    #[inline]
    pub fn nodes(self) -> Range<NodeId> {
        self.start..self.end
    }

    /// Returns the state of its nodes, in upper case.
    #[inline]
    pub fn state(self) -> u8 {
        self.state
    }

    /// Returns the states before and after the change that starts it, if a change does.
    pub fn change(self) -> Option<[u8; 2]> {
        (self.from != 0).then_some([self.from, self.state])
    }
}

/// The leaves of a [`Run`], as rows of an alignment.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C, packed)]
pub(crate) struct RowRun {
    pub start: u32,
    pub end: u32,
    pub state: u8,
}

/// What is known of one site without reading its runs.
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(crate) struct SiteEntry {
    pub position: u64,
    /// The place of its gene among the names.
    gene: u32,
    /// Its runs end here, and start where those of the site before end.
    runs_end: u32,
    /// The number of leaves that have the commonest base.
    pub leading: u32,
    /// The number of leaves that have no gap.
    pub occupied: u32,
    /// The number of leaves that have a base or a gap which the root does not have.
    pub differing: u32,
    pub root: u8,
    pub consensus: u8,
    padding: [u8; 2],
}

/// The states of all nodes at one site.
#[derive(Clone, Copy)]
pub struct SiteRuns<'a> {
    /// The state that the topmost change replaces.
    pub root: u8,
    /// The runs, in preorder.
    pub runs: &'a [Run],
}

impl SiteRuns<'_> {
    /// Returns the state of one node.
    pub fn state_of(self, id: NodeId) -> u8 {
        let run = self.among(id..id.next()).first();
        run.filter(|run| run.nodes().contains(&id)).map_or(self.root, |run| run.state)
    }
}

impl<'a> SiteRuns<'a> {
    /// Returns the runs that reach into these nodes.
    pub fn among(self, nodes: Range<NodeId>) -> &'a [Run] {
        let rest = &self.runs[self.runs.partition_point(|run| run.nodes().end <= nodes.start)..];
        &rest[..rest.partition_point(|run| run.nodes().start < nodes.end)]
    }
}

/// The sites that a tree's branches change, by gene and position, each with its runs.
pub struct MutationIndex {
    /// The names of the genes, in order and each with a NUL after it. That of nucleotides is empty.
    genes: Items<u8>,
    sites: Items<SiteEntry>,
    runs: Items<Run>,
    /// There is one of these for each run of a nucleotide site. Those runs come first.
    rows: Items<RowRun>,
}

impl MutationIndex {
    pub(crate) fn open(folder: &Folder, name: impl Fn(&str) -> String) -> Result<Self> {
        let [genes, sites, runs, rows] = FILES.map(name);
        Ok(Self {
            genes: Items::Stored(folder.column(&genes)?),
            sites: Items::Stored(folder.column(&sites)?),
            runs: Items::Stored(folder.column(&runs)?),
            rows: Items::Stored(folder.column(&rows)?),
        })
    }

    pub(crate) fn save(&self, staging: &Staging, name: impl Fn(&str) -> String) -> Result<()> {
        let [genes, sites, runs, rows] = FILES.map(name);
        staging.write_column(&genes, self.genes.all()?)?;
        staging.write_column(&sites, self.sites.all()?)?;
        staging.write_column(&runs, self.runs.all()?)?;
        staging.write_column(&rows, self.rows.all()?)
    }

    pub(crate) fn verify(&self) -> Result<()> {
        self.genes.verify().and(self.sites.verify()).and(self.runs.verify()).and(self.rows.verify())
    }

    /// Returns the names of the genes that have a change. That of nucleotides is empty.
    pub fn genes(&self) -> Result<Vec<&str>> {
        Ok(str::from_utf8(self.genes.all()?).unwrap_or_default().split_terminator('\0').collect())
    }

    /// Returns the number of sites.
    pub fn site_count(&self) -> usize {
        self.sites.len()
    }

    /// Returns the runs of one site, unless no branch changes it. The gene's name must be exact.
    pub fn site(&self, site: &Site) -> Result<Option<SiteRuns<'_>>> {
        let gene = if site.is_nucleotide() { "" } else { &site.gene };
        let Some(gene) = self.genes()?.iter().position(|known| *known == gene) else { return Ok(None) };
        let found = self.places(gene as u32, site.position..site.position.saturating_add(1))?;
        (!found.is_empty()).then(|| self.runs_at(found.start)).transpose()
    }

    /// Visits all sites, in the order of their genes and positions.
    pub fn each_site<E: From<crate::Error>>(
        &self,
        mut visit: impl FnMut(Site, SiteRuns) -> Result<(), E>,
    ) -> Result<(), E> {
        let genes = self.genes()?;
        (0..self.sites.len()).try_for_each(|place| {
            let SiteEntry { gene, position, .. } = self.entry(place)?;
            let gene = genes.get(gene as usize).copied().unwrap_or_default().to_owned();
            visit(Site { gene, position }, self.runs_at(place)?)
        })
    }

    /// Returns the places of the nucleotide sites in these columns, which count from 0.
    pub(crate) fn nucleotides_in(&self, columns: Range<u32>) -> Result<Range<usize>> {
        if self.genes.len() == 0 || self.genes.slice(0..1)? != [0] {
            return Ok(0..0);
        }
        self.places(0, u64::from(columns.start) + 1..u64::from(columns.end) + 1)
    }

    fn places(&self, gene: u32, positions: Range<u64>) -> Result<Range<usize>> {
        let first_from = |position: u64| -> Result<usize> {
            let mut open = 0..self.sites.len();
            while !open.is_empty() {
                let middle = open.start.midpoint(open.end);
                let entry = self.entry(middle)?;
                let is_before = (entry.gene, entry.position) < (gene, position);
                open = if is_before { middle + 1..open.end } else { open.start..middle };
            }
            Ok(open.start)
        };
        Ok(first_from(positions.start)?..first_from(positions.end)?)
    }

    pub(crate) fn entry(&self, place: usize) -> Result<SiteEntry> {
        Ok(self.sites.slice(place..place + 1)?[0])
    }

    fn runs_of(&self, place: usize) -> Result<Range<usize>> {
        let start = if place == 0 { 0 } else { self.entry(place - 1)?.runs_end };
        Ok(start as usize..self.entry(place)?.runs_end as usize)
    }

    pub(crate) fn runs_at(&self, place: usize) -> Result<SiteRuns<'_>> {
        Ok(SiteRuns { root: self.entry(place)?.root, runs: self.runs.slice(self.runs_of(place)?)? })
    }

    /// Returns the rows of the runs of a nucleotide site.
    pub(crate) fn rows_at(&self, place: usize) -> Result<&[RowRun]> {
        self.rows.slice(self.runs_of(place)?)
    }
}
