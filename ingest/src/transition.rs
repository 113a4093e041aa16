//! The former entry points, forwarded to the crates that now do the work.

use std::path::Path;

use concertina_analysis::{self as analysis, SavedViews, Transfer};
use concertina_import::{self as import, Staged, TreeContext};
use concertina_store::{
    self as store, Annotations, Baseline, Grid, MarkSet, NodeId, NodeSet, Store, Tree, Version,
};

use crate::{
    Derivation, Followed, Format, MotifHits, Progress, Query, Result, Selector, TreeChoice, Warning,
};

type Partner<'a> = &'a dyn Fn(NodeId) -> store::Result<Option<NodeId>>;
type ViewCarrier = fn(&str, [&Tree; 2], Partner) -> store::Result<Option<String>>;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AddOptions {
    pub name: Option<String>,
    #[doc(hidden)]
    pub format: Option<Format>,
    #[doc(hidden)]
    pub trees: TreeChoice,
    pub memory: u64,
    #[doc(hidden)]
    pub verify: bool,
    #[doc(hidden)]
    pub follows: bool,
    #[doc(hidden)]
    pub carry_view: Option<ViewCarrier>,
}

impl Default for AddOptions {
    fn default() -> Self {
        let import::AddOptions { name, format, trees, memory, verify, follows, .. } = Default::default();
        Self { name, format, trees, memory, verify, follows, carry_view: None }
    }
}

impl AddOptions {
    fn plain(&self) -> import::AddOptions {
        let mut plain = import::AddOptions::default();
        plain.name.clone_from(&self.name);
        (plain.format, plain.trees, plain.memory) = (self.format, self.trees, self.memory);
        (plain.verify, plain.follows) = (self.verify, self.follows);
        plain
    }
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Added {
    pub version: Version,
    pub new_versions: usize,
    pub warnings: Vec<Warning>,
    #[doc(hidden)]
    pub followed: Option<Followed>,
}

fn joined(added: import::Added, followed: Option<Followed>) -> Added {
    Added { version: added.version, new_versions: added.new_versions, warnings: added.warnings, followed }
}

fn finish(mut transfer: Transfer, options: &AddOptions) -> Result<Added> {
    if let Some((SavedViews { mapping, views }, carry)) = transfer.take_saved_views().zip(options.carry_view)
    {
        for (name, json) in views {
            transfer.add_saved_view(&name, carry(&json, mapping.trees(), &|id| mapping.partner(id)))?;
        }
    }
    transfer.publish().map(|(added, followed)| joined(added, followed))
}

pub fn add(store: &Store, path: &Path, options: &AddOptions, progress: &Progress) -> Result<Added> {
    match import::stage(store, path, &options.plain(), progress)? {
        Staged::Unchanged(added) => Ok(joined(*added, None)),
        Staged::New(pending) => {
            finish(analysis::inherit(store, *pending, options.memory, progress)?, options)
        }
    }
}

pub fn derive(
    store: &Store,
    from: &Version,
    how: &Derivation,
    options: &AddOptions,
    progress: &Progress,
) -> Result<Added> {
    finish(analysis::derive(store, from, how, &options.plain(), progress)?, options)
}

pub fn follow(
    store: &Store,
    versions: [&Version; 2],
    options: &AddOptions,
    progress: &Progress,
) -> Result<(Version, Followed)> {
    let added = finish(analysis::follow(store, versions, options.memory, progress)?, options)?;
    Ok((added.version, added.followed.expect("following always reports")))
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
