//! Deriving as a step of the explorer, which keeps the view and can be undone.

use concertina_scene::View;

use crate::{Dataset, Derivation, Library, NodeId, Result, Version};

/// A version as it was when it had just been derived.
#[derive(Clone, Debug)]
pub struct FreshVersion {
    /// The version.
    pub version: Version,
    edit_count: u64,
}

impl FreshVersion {
    /// Notes the state of a version that has just been made.
    pub fn of(library: &Library, version: Version) -> Result<Self> {
        Ok(Self { edit_count: library.store.edit_count(&version)?, version })
    }

    /// Removes the version unless it has been given anything since, which would be lost. Returns whether it is gone.
    pub fn take_back(&self, library: &Library) -> Result<bool> {
        let Some(stored) = library.store.current(&self.version)? else { return Ok(true) };
        let is_untouched =
            stored.has_joins_of(&self.version) && library.store.edit_count(&stored)? == self.edit_count;
        if is_untouched {
            library.remove(&stored)?;
        }
        Ok(is_untouched)
    }
}

/// Makes a derived version open with the same leaves stretched, and the same colours, as in a view of its source.
pub fn pass_view_on(source: &Dataset, view: &View, how: &Derivation, derived: Version) -> Result<()> {
    let derived = source.library().open_for_drawing(derived)?;
    let [old, new] = [source.tree(), derived.tree()];
    let partner = |id: NodeId| match how {
        Derivation::Rename(_) | Derivation::Lengths(_) => Ok(Some(id)),
        _ => Ok(match old.names().get(id)? {
            "" => None,
            name => new.nodes_named(name)?.first().copied(),
        }),
    };
    let view = view.linked([old, new], &partner)?.fitted(new.summary());
    derived.set_last_view(&view)
}
