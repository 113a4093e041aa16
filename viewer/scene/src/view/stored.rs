//! Reads a view back from the store, and checks that it can show its tree.

use concertina_store::{Result, Store, TreeSummary, Version};

use super::{View, X_CELLS};
use crate::SequenceView;

impl View {
    /// Returns the view in which a version was left, or else its first view.
    pub fn as_left(store: &Store, version: &Version) -> Result<Self> {
        Ok(Self::restored(store.last_view(version)?, &version.summary))
    }

    /// A view that makes no sense here, such as one in a later release's style, must not keep its tree from opening.
    fn restored(stored: Option<serde_json::Value>, summary: &TreeSummary) -> Self {
        let view = stored.and_then(|json| serde_json::from_value::<Self>(json).ok());
        view.filter(|view| view.suits(summary)).unwrap_or_else(|| Self::first(summary)).fitted(summary)
    }

    /// Tells whether a view that was read from disk can show this tree.
    pub(crate) fn suits(&self, summary: &TreeSummary) -> bool {
        summary.drawable(self.layout) == self.layout
            && self.treemap.suits(summary)
            && self.doi.suits(summary)
            && self.x.is_sound(X_CELLS)
            && self.y.is_sound(summary.leaves.into())
            && self.sequences.as_ref().is_none_or(SequenceView::is_sound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_last_view_that_cannot_be_read_gives_way_to_the_first() {
        let mut summary = TreeSummary::default();
        summary.nodes = 199;
        summary.leaves = 100;
        let first = View::first(&summary);
        let left = View { y: first.y.stretch(0.5, 4.0, 0.5), ..first.clone() };
        let mut json = serde_json::to_value(&left).unwrap();
        json["unknown_key"] = true.into();
        assert_ne!(left, first);
        assert_eq!(View::restored(Some(json.clone()), &summary), left);
        json["style"] = "unknown".into();
        assert_eq!(View::restored(Some(json), &summary), first);
    }
}
