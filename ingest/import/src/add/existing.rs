//! What a store has of a file's content already.

use concertina_store::{Access, Content, Source, Store, Version};

use crate::AddOptions;
use crate::add::naming::dataset_of;

pub(crate) struct ExistingContent<'a> {
    pub store: &'a Store,
    pub existing: &'a [Version],
    pub options: &'a AddOptions,
}

impl<'a> ExistingContent<'a> {
    /// Returns whether a version was read from the same bytes, and not as another format than the one that is asked
    /// for.
    fn is_same(&self, version: &Version, source: &Source) -> bool {
        let format = self.options.format.map(|format| format.name());
        let format = Some(source.format.as_str()).filter(|found| !found.is_empty()).or(format);
        version.source.has_bytes_of(source)
            && !version.is_companion()
            && format.is_none_or(|format| format == version.source.format)
    }

    /// Returns a sound version of each wanted tree from among `candidates`, or none at all.
    fn find(&self, candidates: &[&'a Version]) -> Vec<&'a Version> {
        let is_sound = |version: &Version| {
            let tree = self.store.tree(version, Access::Sweep);
            tree.and_then(|tree| if self.options.verify { tree.verify() } else { Ok(()) }).is_ok()
        };
        let count = candidates.first().map_or(0, |version| version.source.trees_in_file);
        let wanted = (1..=count).filter(|&number| self.options.trees.includes(number));
        let found = |number| {
            candidates.iter().copied().find(|version| version.source.tree == number && is_sound(version))
        };
        wanted.map(found).collect::<Option<_>>().unwrap_or_default()
    }

    /// Returns stored columns, of any dataset, that make reading the file needless.
    pub fn shared(&self, source: &mut Source) -> Vec<(u64, Content)> {
        let same: Vec<_> = self.existing.iter().filter(|version| self.is_same(version, source)).collect();
        let found = self.find(&same);
        // A matrix has to be published and attached anew, for which it is read again.
        let Some(first) =
            found.first().filter(|first| !first.source.has_matrix || self.unchanged(source).is_some())
        else {
            return Vec::new();
        };
        source.trees_in_file = first.source.trees_in_file;
        source.format = first.source.format.clone();
        found.into_iter().map(|version| (version.source.tree, Content::shared_with(version))).collect()
    }

    /// Returns the version that makes a new one needless: the same content is the latest under this name or from this
    /// path.
    pub fn unchanged(&self, source: &Source) -> Option<&'a Version> {
        let named = self.options.name.as_deref();
        let name = named.or(dataset_of(&source.path, self.existing))?;
        let history = self.existing.iter().rev().filter(|version| version.name == name);
        let history = history.filter(|version| named.is_some() || version.source.path == source.path);
        self.find(&history.take_while(|version| self.is_same(version, source)).collect::<Vec<_>>()).pop()
    }
}
