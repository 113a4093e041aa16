//! A stored version that a command works on.

use std::path::Path;

use anyhow::{Result, bail};
use concertina_ingest::{Mode, Query, Scope, Selector, Warning, Workbench};
use concertina_store::{Access, Annotations, Edit, Error, NodeId, NodeSet, Reference, Store, Tree, Version};

use crate::args::{Globals, RefArg, Selection, wrong_usage};
use crate::meter::metered;
use crate::terminal::say;

pub fn resolve(store: &Store, text: &str) -> Result<Version> {
    match store.resolve(&Reference::parse(text)) {
        Err(error @ Error::NoDataset(_)) => {
            let file = Path::new(text).canonicalize().ok().filter(|path| path.is_file());
            let versions = store.versions()?;
            match file.map(|file| versions.iter().rfind(|version| Path::new(&version.source.path) == file)) {
                Some(Some(version)) => bail!("{error}; that file was added as {:?}", version.name),
                Some(None) => bail!("{error}; `concertina add` reads that file into the store"),
                None => bail!("{error}; `concertina ls` lists those that it has"),
            }
        }
        found => Ok(found?),
    }
}

pub struct Dataset<'a> {
    pub store: &'a Store,
    pub globals: &'a Globals,
    pub version: Version,
    pub tree: Tree,
}

impl<'a> Dataset<'a> {
    pub fn open(store: &'a Store, globals: &'a Globals, reference: &RefArg) -> Result<Self> {
        Self::of(store, globals, resolve(store, &reference.text)?, Access::Sweep)
    }

    pub fn of(store: &'a Store, globals: &'a Globals, version: Version, access: Access) -> Result<Self> {
        let tree = store.tree(&version, access)?;
        tree.alignment().iter().for_each(|alignment| alignment.cache.reset(globals.memory));
        Ok(Self { store, globals, tree, version })
    }

    /// Runs a job with a progress bar, then prints the warnings that it has gathered.
    pub fn work<T>(
        &self,
        job: impl FnOnce(Workbench, &mut Vec<Warning>) -> concertina_ingest::Result<T>,
    ) -> Result<T> {
        let mut warnings = Vec::new();
        let result = metered(|progress| job(self.bench(progress), &mut warnings));
        warnings.iter().for_each(|warning| say("warning", warning));
        result.map_err(|error| match error {
            concertina_ingest::Error::Store(error) => self.explain(error),
            other => other.into(),
        })
    }

    pub fn bench<'b>(&'b self, progress: &'b concertina_ingest::Progress) -> Workbench<'b> {
        Workbench::new(self.store, &self.version, &self.tree, self.globals.memory, progress)
    }

    /// Adds the fields that there are to an error about one that there is not.
    pub fn explain(&self, error: Error) -> anyhow::Error {
        match error {
            Error::Missing { kind: "field", .. } => anyhow::anyhow!("{error}; {}", self.fields_in_words()),
            other => other.into(),
        }
    }

    fn fields_in_words(&self) -> String {
        let names: Vec<_> = self.version.fields().map(|field| field.name.as_str()).collect();
        match names[..] {
            [] => format!(
                "{} has no fields; `concertina add TABLE --to REF` joins some",
                self.version.reference()
            ),
            _ => format!("{} has: {}", self.version.reference(), names.join(", ")),
        }
    }

    pub fn annotations(&self) -> Result<Annotations> {
        Ok(self.store.annotations(&self.version, None)?)
    }

    pub fn edit(&self, edits: impl IntoIterator<Item = Edit>) -> Result<()> {
        Ok(self.store.edit(&self.version, edits.into_iter().collect()).map(drop)?)
    }

    /// A whole clade stands for its top node. `what` is to belong to it.
    pub fn one_node(&self, selection: &Selection, what: &str) -> Result<NodeId> {
        let nodes = self.select(selection)?;
        match nodes.iter().next() {
            Some(id) if nodes.len() == 1 || nodes == NodeSet::of_range(self.tree.node(id)?.nodes()) => Ok(id),
            _ => bail!("{what} belongs to one node or clade, and the selection holds {} nodes", nodes.len()),
        }
    }

    pub fn select(&self, selection: &Selection) -> Result<NodeSet> {
        if *selection == Selection::default() {
            wrong_usage("say which nodes, with --leaf, --clade, --match, --where, --list, --set or --id");
        }
        let Selection { leaf, clade, pattern, condition, list, set, id } = selection;
        let mut selectors: Vec<_> = leaf.iter().cloned().map(Selector::Leaf).collect();
        selectors.extend((!clade.is_empty()).then(|| Selector::Clade(clade.clone())));
        selectors
            .extend(pattern.iter().map(|text| Selector::Query(Query::new(text, Mode::Regex, Scope::Names))));
        for text in condition {
            let Some(query) = Query::condition(text, &self.tree) else {
                bail!("{text:?} is not FIELD=VALUE for any field; {}", self.fields_in_words())
            };
            selectors.push(Selector::Query(query));
        }
        selectors.extend(list.iter().cloned().map(Selector::List));
        selectors.extend(set.iter().cloned().map(Selector::Set));
        selectors.extend(id.iter().map(|&id| Selector::Id(NodeId(id))));
        self.work(|bench, warnings| bench.select(&selectors, warnings))
    }
}
