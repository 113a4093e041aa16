//! What a store has of a file's content already.

use std::collections::BTreeMap;

use concertina_store::{Access, Content, Source, Store, Version};

use super::naming::dataset_of;
use crate::{AddOptions, Result};

pub(crate) struct ExistingContent<'a> {
    pub store: &'a Store,
    pub options: &'a AddOptions,
}

impl ExistingContent<'_> {
    /// Returns whether a version was read from the same bytes, and not as another format than the one that is asked
    /// for.
    fn is_same(&self, version: &Version, source: &Source) -> bool {
        let format = self.options.format.map(|format| format.name());
        let format = Some(source.format.as_str()).filter(|found| !found.is_empty()).or(format);
        version.source.has_bytes_of(source)
            && !version.is_companion()
            && format.is_none_or(|format| format == version.source.format)
    }

    /// Finds the first sound version of each wanted tree among `candidates`, and returns what `take` makes of them, by
    /// the trees' numbers. If any is lacking, it returns none at all.
    fn find<T>(
        &self,
        candidates: impl Iterator<Item = concertina_store::Result<Version>>,
        mut take: impl FnMut(Version) -> T,
    ) -> Result<BTreeMap<u64, T>> {
        let is_sound = |version: &Version| {
            let tree = self.store.tree(version, Access::Sweep);
            tree.and_then(|tree| if self.options.verify { tree.verify() } else { Ok(()) }).is_ok()
        };
        let is_wanted = |number: &u64| self.options.trees.includes(*number);
        let mut found = BTreeMap::new();
        let mut wanted = None;
        for version in candidates {
            let version = version?;
            let Source { tree, trees_in_file, .. } = version.source;
            let wanted = *wanted.get_or_insert_with(|| (1..=trees_in_file).filter(is_wanted).count());
            if is_wanted(&tree) && !found.contains_key(&tree) && is_sound(&version) {
                found.insert(tree, take(version));
            }
            if found.len() == wanted {
                return Ok(found);
            }
        }
        Ok(BTreeMap::new())
    }

    /// Returns stored columns, of any dataset, that make reading the file needless.
    pub fn shared(&self, source: &mut Source) -> Result<Vec<(u64, Content)>> {
        if source.hash.is_empty() {
            return Ok(Vec::new());
        }
        let is_same = |version: &Result<_, _>| version.as_ref().map_or(true, |old| self.is_same(old, source));
        let mut first = None;
        let found = self.find(self.store.each_version().filter(is_same), |version| {
            let content = Content::shared_with(&version);
            first.get_or_insert(version.source);
            content
        })?;
        let Some(first) = first.filter(|_| !found.is_empty()) else { return Ok(Vec::new()) };
        // A matrix has to be published and attached anew, for which it is read again.
        if first.has_matrix && self.unchanged(source)?.is_none() {
            return Ok(Vec::new());
        }
        source.trees_in_file = first.trees_in_file;
        source.format = first.format;
        Ok(found.into_iter().collect())
    }

    /// Returns the version that makes a new one needless: the same content is the latest under this name or from this
    /// path.
    pub fn unchanged(&self, source: &Source) -> Result<Option<Version>> {
        match &self.options.name {
            Some(name) => self.unchanged_in(name, source),
            None => dataset_of(self.store, &source.path, None)?
                .map_or(Ok(None), |name| self.unchanged_in(&name, source)),
        }
    }

    /// Does what [`Self::unchanged`] does, for the dataset that the file belongs to.
    pub fn unchanged_in(&self, name: &str, source: &Source) -> Result<Option<Version>> {
        let counts = |old: &Version| self.options.name.is_some() || old.source.path == source.path;
        let history = self.store.history(name).filter(|version| version.as_ref().map_or(true, counts));
        let same =
            history.take_while(|version| version.as_ref().map_or(true, |old| self.is_same(old, source)));
        let mut last = None::<Version>;
        let found = self.find(same, |version| {
            if last.as_ref().is_none_or(|last| last.source.tree < version.source.tree) {
                last = Some(version);
            }
        })?;
        Ok(last.filter(|_| !found.is_empty()))
    }
}
