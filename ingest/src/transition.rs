//! The former entry points, forwarded to the crates that now do the work.

#![allow(missing_docs)]

use concertina_analysis as analysis;
use concertina_import::TreeContext;
use concertina_store::{self as store, Annotations, Baseline, Grid, MarkSet, NodeSet, Store, Tree, Version};

use crate::{AddOptions, Derivation, MotifHits, Progress, Query, Result, Selector, Warning};

pub fn derive(
    store: &Store,
    from: &Version,
    how: &Derivation,
    options: &AddOptions,
    progress: &Progress,
) -> Result<concertina_import::Added> {
    Ok(analysis::derive(store, from, how, options, progress)?.publish()?.0)
}

#[derive(Clone, Copy)]
pub struct Workbench<'a>(TreeContext<'a>);

impl<'a> std::ops::Deref for Workbench<'a> {
    type Target = TreeContext<'a>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a> Workbench<'a> {
    pub fn new(
        store: &'a Store,
        version: &'a Version,
        tree: &'a Tree,
        memory: u64,
        progress: &'a Progress,
    ) -> Self {
        Self(TreeContext::new(store, version, tree, memory, progress))
    }

    pub fn search(&self, query: &Query, so_far: &mut dyn FnMut(NodeSet)) -> Result<NodeSet> {
        analysis::search(self.0, query, so_far)
    }

    pub fn select(&self, selectors: &[Selector], warnings: &mut Vec<Warning>) -> Result<NodeSet> {
        analysis::select(self.0, selectors, warnings)
    }

    pub fn find_motif(&self, text: &str) -> Result<MotifHits> {
        analysis::find_motif(self.0, text)
    }

    pub fn each_hit(&self, hits: &MotifHits, visit: impl FnMut([u32; 2]) -> Result<()>) -> Result<()> {
        analysis::each_hit(self.0, hits, visit)
    }

    pub fn differences(&self, baseline: Baseline, counts_ambiguous: bool) -> Result<Grid> {
        analysis::differences(self.0, baseline, counts_ambiguous)
    }

    pub fn source_sets(&self, known: Option<&Annotations>) -> store::Result<Annotations> {
        analysis::source_sets(self.0, known)
    }

    pub fn adopt(&self, set: &MarkSet) -> store::Result<MarkSet> {
        analysis::adopt_set(self.0, set)
    }
}
