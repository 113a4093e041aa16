//! Commits a version together with all that it takes over.
//!
//! Working that out may take long, and the old version can be edited meanwhile. So the commit is made only if the old
//! version is still as it was read. Otherwise the part that has changed is worked out again.

use concertina_import::{Added, PendingVersion, Progress, Result, TreeContext, Warning};
use concertina_store::{Access, Additions, NewComparison, Source, Store, Version};

use super::inheritance::{ConvertView, Inheritance};
use super::{Followed, Route};
use crate::compare;

/// After so many attempts a version is published however busy its predecessor is, with a warning.
const MOST_ATTEMPTS: usize = 8;

/// A version that is about to take over from another. The store is as it was until [`Self::publish`].
#[must_use]
pub struct Transfer<'s> {
    pub(super) store: &'s Store,
    pub(super) memory: u64,
    pub(super) progress: &'s Progress,
    pub(super) target: Target,
}

pub(super) enum Target {
    /// A new version, with the route to its nodes if that is known.
    Pending(Box<PendingVersion>, Option<Route>),
    /// The old version and the new one, which are both in the store.
    Stored(Box<[Version; 2]>),
}

impl Transfer<'_> {
    /// Works everything out, and commits it. For a new version the report is `None` if there was nothing to take over;
    /// after [`follow`](crate::follow) there always is one.
    pub fn publish(self, convert: ConvertView) -> Result<(Added, Option<Followed>)> {
        let Self { store, memory, progress, target } = self;
        let job = Job { store, memory, progress, convert };
        match target {
            Target::Pending(pending, route) => job.publish_new(*pending, route),
            Target::Stored(versions) => job.extend_stored(versions.each_ref()),
        }
    }
}

struct Job<'a> {
    store: &'a Store,
    memory: u64,
    progress: &'a Progress,
    convert: ConvertView<'a>,
}

impl Job<'_> {
    fn extend_stored(&self, [from, to]: [&Version; 2]) -> Result<(Added, Option<Followed>)> {
        let Self { store, memory, progress, convert } = *self;
        // The same tree again may be there to replace a damaged one, which cannot be compared.
        let route = || match from.has_nodes_of(to) {
            true => Ok(Route::Same),
            false => compare::relate(store, [from, to], Access::Sweep, memory, progress).map(Route::Compared),
        };
        let tree = store.tree(to, Access::Sweep)?;
        let context = TreeContext::new(store, to, &tree, memory, progress);
        let mut inheritance = Inheritance::new(from);
        let mut additions = inheritance.join(context, &[])?;
        additions.edits = inheritance.carry(context, route, convert)?.unwrap_or_default();
        let added = Added::without_new_version(store.extend(to, additions)?, Vec::new());
        Ok((added, Some(inheritance.into_report())))
    }

    fn publish_new(
        &self,
        mut pending: PendingVersion,
        mut route: Option<Route>,
    ) -> Result<(Added, Option<Followed>)> {
        let Self { store, memory, progress, convert } = *self;
        let mut to = pending.last().0.draft("");
        let source = pending.last().1.clone();
        let has_own_alignment = to.summary.alignment.is_some();
        let moved = std::mem::take(&mut pending.moved_columns);
        let mut known = None::<Inheritance>;
        let mut comparison = None;
        let mut attempts = 0;
        loop {
            attempts += 1;
            if let Some(twin) = pending.refresh(store)? {
                return Ok((twin, None));
            }
            let Some(from) = pending.predecessor.clone() else {
                let additions = &mut pending.last().0.additions;
                let own = additions.attachment.take().filter(|_| has_own_alignment);
                *additions = Additions::default();
                additions.attachment = own;
                match pending.try_publish(store, None)? {
                    Some(added) => return Ok((added, None)),
                    None => continue,
                }
            };
            to.name.clone_from(&from.name);
            let tree = store.tree(&to, Access::Sweep)?;
            let context = TreeContext::new(store, &to, &tree, memory, progress);
            if known.take_if(|known| !known.from.is(&from)).is_some() {
                comparison = None;
            }
            let is_joined = known.as_ref().is_some_and(|known| known.from.has_joins_of(&from));
            let inheritance = known.get_or_insert_with(|| Inheritance::new(&from));
            let additions = &mut pending.last().0.additions;
            if !is_joined {
                inheritance.from = from.clone();
                let old = std::mem::replace(additions, inheritance.join(context, &moved)?);
                additions.edits = old.edits;
                if has_own_alignment {
                    additions.attachment = old.attachment;
                }
            }
            let mut carry = |inheritance: &mut Inheritance| -> Result<()> {
                let find_route =
                    || route.take().map_or_else(|| self.route([&from, &to], &source, &mut comparison), Ok);
                if let Some(edits) = inheritance.carry(context, find_route, convert)? {
                    additions.edits = edits;
                }
                Ok(())
            };
            carry(inheritance)?;
            let turn = store.turn_to_publish()?;
            if inheritance.has_mapping() {
                carry(inheritance)?;
            }
            let edit_count = inheritance.edit_count;
            let is_last = attempts >= MOST_ATTEMPTS;
            let Some(mut added) = pending.try_publish(store, edit_count.filter(|_| !is_last))? else {
                continue;
            };
            if !turn.has_waited_enough || (is_last && Some(store.edit_count(&from)?) != edit_count) {
                added.warnings.push(Warning::EditedMeanwhile { version: from.reference().to_string() });
            }
            drop(turn);
            if let Some(Err(error)) =
                comparison.map(|new| store.keep_comparison([&from, &added.version], new))
            {
                tracing::warn!(%error, "the two will be compared again when that is asked for");
            }
            return Ok((added, known.map(Inheritance::into_report).filter(|followed| !followed.is_empty())));
        }
    }

    /// Finds the route to a version that is not published yet. A comparison that is made for it goes into `made`.
    fn route(
        &self,
        [from, to]: [&Version; 2],
        source: &Source,
        made: &mut Option<NewComparison>,
    ) -> Result<Route> {
        let old = &from.source;
        if old.has_bytes_of(source) && old.format == source.format && old.tree == source.tree {
            return Ok(Route::Same);
        }
        Ok(Route::Compared(match compare::stored(self.store, [from, to], Access::Sweep)? {
            Some(stored) => stored,
            None => {
                let new = compare::compute(self.store, [from, to], self.memory, self.progress)?;
                made.insert(new).open(self.store, Access::Sweep)?
            }
        }))
    }
}
