//! Collects all that a version takes over, and commits it in one transaction.

use concertina_import::{Added, Error, PendingVersion, Progress, Result, Stage, TreeContext};
use concertina_store::{Access, Additions, Edit, NewComparison, Store, Version};

use super::{Followed, NodeMapping, Route, annotations, tables};

/// A version together with what it takes over from another. The store is as it was until [`Self::publish`].
///
/// Only the viewer knows what a saved view holds. So the caller takes those with [`Self::take_saved_views`], converts
/// each, and hands it back with [`Self::add_saved_view`].
#[must_use]
pub struct Transfer<'s> {
    store: &'s Store,
    target: Target,
    /// It is `None` for a version without a predecessor.
    inheritance: Option<Inheritance>,
}

/// The old version's saved views whose names the new version does not have yet.
pub struct SavedViews {
    /// Says where each node has gone.
    pub mapping: NodeMapping,
    /// The name and the stored JSON of each view.
    pub views: Vec<(String, String)>,
}

pub(super) enum Target {
    Pending(Box<PendingVersion>),
    Stored(Box<Version>),
}

pub(super) struct Inheritance {
    from: Version,
    additions: Additions,
    followed: Followed,
    saved_views: Option<SavedViews>,
    /// A comparison that was made for a pending version, to be kept once that is published.
    pub comparison: Option<NewComparison>,
}

impl<'s> Transfer<'s> {
    pub(super) fn new(store: &'s Store, target: Target, inheritance: Option<Inheritance>) -> Self {
        Self { store, target, inheritance }
    }

    /// Returns the saved views that wait to be converted, if there are any.
    pub fn take_saved_views(&mut self) -> Option<SavedViews> {
        self.inheritance.as_mut()?.saved_views.take()
    }

    /// Takes the outcome of converting a saved view. `Ok(None)` leaves the view behind, and damage is only reported.
    pub fn add_saved_view(
        &mut self,
        name: &str,
        converted: concertina_store::Result<Option<String>>,
    ) -> Result<()> {
        let Some(Inheritance { additions, followed, .. }) = &mut self.inheritance else { return Ok(()) };
        if let json @ Some(_) = unless_damaged(converted.map_err(Error::from), followed)?.flatten() {
            additions.edits.push(Edit::SaveView { name: name.to_owned(), json });
            followed.views += 1;
        }
        Ok(())
    }

    /// Commits everything. For a new version the report is `None` if there was nothing to take over; after
    /// [`follow`](crate::follow) there always is one.
    pub fn publish(self) -> Result<(Added, Option<Followed>)> {
        let store = self.store;
        match (self.target, self.inheritance) {
            (Target::Pending(pending), None) => Ok((pending.publish(store)?, None)),
            (
                Target::Pending(mut pending),
                Some(Inheritance { from, mut additions, followed, comparison, .. }),
            ) => {
                additions.attachment = pending.content.additions.attachment.take().or(additions.attachment);
                pending.content.additions = additions;
                let added = pending.publish(store)?;
                if let Some(Err(error)) =
                    comparison.map(|new| store.keep_comparison([&from, &added.version], new))
                {
                    tracing::warn!(%error, "the two will be compared again when that is asked for");
                }
                Ok((added, Some(followed).filter(|followed| !followed.is_empty())))
            }
            (Target::Stored(to), inheritance) => {
                let (additions, followed) = inheritance.map(|all| (all.additions, all.followed)).unzip();
                let version = store.extend(&to, additions.unwrap_or_default())?;
                Ok((Added::without_new_version(version, Vec::new()), followed))
            }
        }
    }
}

impl Inheritance {
    /// Works out what `to` takes over. `route` is called only if `from` has marks, notes, bookmarks or saved views.
    pub fn gather(
        store: &Store,
        [from, to]: [&Version; 2],
        route: impl FnOnce() -> Result<Route>,
        memory: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let _span = tracing::info_span!("follow", from = %from.reference()).entered();
        let tree = store.tree(to, Access::Sweep)?;
        let context = TreeContext::new(store, to, &tree, memory, progress);
        let mut additions = Additions::default();
        let mut followed = Followed::new(from);
        let mut saved_views = None;
        let old = store.annotations(from, None)?;
        if !old.is_empty() {
            let carried = route().and_then(|route| {
                let mapping = NodeMapping::new(store, [from, to], route)?;
                let existing = store.annotations(to, None)?;
                additions.edits =
                    annotations::carry(context, from, [&old, &existing], &mapping, &mut followed)?;
                let names = old.views.iter().filter(|name| !existing.views.contains(name));
                let views = names.map(|name| Ok((name.clone(), store.saved_view(from, name)?)));
                let views = views.collect::<Result<Vec<_>>>()?;
                Ok((!views.is_empty()).then_some(SavedViews { mapping, views }))
            });
            saved_views = unless_damaged(carried, &mut followed)?.flatten();
        }
        for index in 0..from.tables.len() {
            let table = tables::carry(context, from, index, &mut followed);
            additions.tables.extend(unless_damaged(table, &mut followed)?.flatten());
        }
        if let Some(attached) = from.attachment.as_ref().filter(|_| to.summary.alignment.is_none())
            && let Some((join, attachment)) =
                unless_damaged(context.stage_attachment_like(attached), &mut followed)?
        {
            followed.alignment = Some((attached.source.reference(), join));
            additions.attachment = attachment;
        }
        progress.begin(Stage::Saving, 0);
        progress.check()?;
        Ok(Self { from: from.clone(), additions, followed, saved_views, comparison: None })
    }
}

/// Damage to the old version must not keep a new one out of the store, so it goes into the report and gives `None`.
fn unless_damaged<T>(result: Result<T>, followed: &mut Followed) -> Result<Option<T>> {
    match result {
        Err(Error::Store(error @ concertina_store::Error::Damaged { .. })) => {
            followed.damage.push(error.to_string());
            Ok(None)
        }
        other => other.map(Some),
    }
}
