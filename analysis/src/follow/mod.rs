//! Takes a version's marks, notes, saved views, tables and alignment over to another version. The first keeps its own.

mod annotations;
mod changes;
mod mapping;
mod namesake;
mod report;
mod tables;
mod transfer;

use concertina_import::{PendingVersion, Progress, Result};
use concertina_store::{Access, Store, Version};

use crate::compare;
pub use mapping::NodeMapping;
pub(crate) use mapping::Route;
pub use report::Followed;
use transfer::{Inheritance, Target};
pub use transfer::{SavedViews, Transfer};

/// Works out what the stored version `to` takes over from `from`.
///
/// Mark sets of the same name gain the marks, and notes are appended. The saved views and fields of `to` stay as they are.
pub fn follow<'s>(
    store: &'s Store,
    [from, to]: [&Version; 2],
    memory: u64,
    progress: &Progress,
) -> Result<Transfer<'s>> {
    // The same tree again may be there to replace a damaged one, which cannot be compared.
    let route = || match from.has_nodes_of(to) {
        true => Ok(Route::Same),
        false => compare::relate(store, [from, to], Access::Sweep, memory, progress).map(Route::Compared),
    };
    let inheritance = Inheritance::gather(store, [from, to], route, memory, progress)?;
    Ok(Transfer::new(store, Target::Stored(to.clone().into()), Some(inheritance)))
}

/// Works out what a version that is about to be published takes over from its predecessor, if it has one.
pub fn inherit<'s>(
    store: &'s Store,
    pending: PendingVersion,
    memory: u64,
    progress: &Progress,
) -> Result<Transfer<'s>> {
    inherit_by(store, pending, None, memory, progress)
}

/// Does what [`inherit`] does. Without a `route`, the nodes are matched by comparing the two trees.
pub(crate) fn inherit_by<'s>(
    store: &'s Store,
    pending: PendingVersion,
    route: Option<Route>,
    memory: u64,
    progress: &Progress,
) -> Result<Transfer<'s>> {
    let Some(from) = &pending.predecessor else {
        return Ok(Transfer::new(store, Target::Pending(pending.into()), None));
    };
    let to = pending.content.draft(&from.name);
    let source = &pending.source;
    let is_same_file = from.source.has_bytes_of(source)
        && from.source.format == source.format
        && from.source.tree == source.tree;
    let mut comparison = None;
    let route = || match route {
        Some(route) => Ok(route),
        None if is_same_file => Ok(Route::Same),
        None => Ok(Route::Compared(match compare::stored(store, [from, &to], Access::Sweep)? {
            Some(stored) => stored,
            None => {
                let new = compare::compute(store, [from, &to], memory, progress)?;
                comparison.insert(new).open(store, Access::Sweep)?
            }
        })),
    };
    let mut inheritance = Inheritance::gather(store, [from, &to], route, memory, progress)?;
    inheritance.comparison = comparison;
    Ok(Transfer::new(store, Target::Pending(pending.into()), Some(inheritance)))
}
