//! A named view: stretch, layout, colouring, and which mark sets are shown.

use concertina_store::{Annotations, Edit, Error, NodeId, Result, Store, Tree, Version};
use serde::{Deserialize, Serialize};

use crate::View;

/// A saved view is a view together with the choice of mark sets that are shown in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedView {
    /// This is the view itself.
    pub view: View,
    /// Each set is named twice, because its id outlasts renaming, and its name outlasts removing it and
    /// making it again.
    shown_sets: Vec<(u64, String)>,
}

impl SavedView {
    /// Records a view with the mark sets that are shown now.
    pub fn new(view: View, annotations: &Annotations) -> Self {
        let shown = annotations.sets.iter().filter(|set| !set.is_hidden);
        Self { view, shown_sets: shown.map(|set| (set.id, set.name.clone())).collect() }
    }

    /// Reads a version's saved view by its name.
    pub fn load(store: &Store, version: &Version, name: &str) -> Result<Self> {
        let saved = serde_json::from_str::<Self>(&store.saved_view(version, name)?).ok();
        let saved = saved.filter(|saved| saved.view.suits(&version.summary));
        let saved = saved.map(|saved| Self { view: saved.view.fitted(&version.summary), ..saved });
        saved.ok_or_else(|| Error::Refused(format!("the saved view {name:?} is damaged")))
    }

    /// Converts a stored view of the first tree to one of the second, as [`View::linked`] does. Returns
    /// `None` if the view is damaged.
    pub fn carry(
        json: &str,
        trees: [&Tree; 2],
        partner: &dyn Fn(NodeId) -> Result<Option<NodeId>>,
    ) -> Result<Option<String>> {
        let saved =
            serde_json::from_str::<Self>(json).ok().filter(|saved| saved.view.suits(trees[0].summary()));
        let Some(Self { view, shown_sets }) = saved else { return Ok(None) };
        // The sets get other ids there, and none has 0.
        let shown_sets = shown_sets.into_iter().map(|(_, name)| (0, name)).collect();
        Ok(serde_json::to_string(&Self { view: view.linked(trees, partner)?, shown_sets }).ok())
    }

    /// Records a view with the sets of these names, which need not exist yet. Returns `None` unless the view can
    /// show this tree.
    pub fn with_sets_named(view: View, names: Vec<String>, tree: &Tree) -> Option<Self> {
        let shown_sets = names.into_iter().map(|name| (0, name)).collect();
        view.suits(tree.summary()).then_some(Self { view, shown_sets })
    }

    /// Returns the names that the shown sets have now.
    pub fn set_names(&self, annotations: &Annotations) -> Vec<String> {
        let renamed = |id: u64| annotations.sets.iter().find(|set| set.id == id).map(|set| &set.name);
        self.shown_sets.iter().map(|(id, name)| renamed(*id).unwrap_or(name).clone()).collect()
    }

    /// Returns the edit that saves this view under a name, in place of any view of that name.
    pub fn keep_as(&self, name: &str) -> Edit {
        Edit::SaveView { name: name.to_owned(), json: serde_json::to_string(self).ok() }
    }

    /// Shows the sets that were shown when the view was saved, and hides all others. Returns the edits that
    /// would make that last.
    pub fn apply_to(&self, annotations: &mut Annotations) -> Vec<Edit> {
        let mut edits = Vec::new();
        for set in &mut annotations.sets {
            let is_hidden = !self.shown_sets.iter().any(|(id, name)| *id == set.id || *name == set.name);
            if std::mem::replace(&mut set.is_hidden, is_hidden) != is_hidden {
                edits.push(Edit::Hide { set: set.name.clone(), is_hidden });
            }
        }
        edits
    }
}
