//! Takes a version's marks, notes, saved views, tables and alignment over to another version. The first keeps its own.

mod annotations;
mod changes;
mod inheritance;
mod mapping;
mod namesake;
mod report;
mod tables;
mod transfer;

use concertina_import::{PendingVersion, Progress, Result};
use concertina_store::{Store, Version};

pub use inheritance::ConvertView;
pub use mapping::NodeMapping;
pub(crate) use mapping::Route;
pub use report::Followed;
use transfer::Target;
pub use transfer::Transfer;

/// Prepares for the stored version `to` to take over from `from`.
///
/// Mark sets of the same name gain the marks, and notes are appended. The saved views and fields of `to` stay as they are.
pub fn follow<'s>(
    store: &'s Store,
    [from, to]: [&Version; 2],
    memory: u64,
    progress: &'s Progress,
) -> Result<Transfer<'s>> {
    Ok(Transfer { store, memory, progress, target: Target::Stored([from.clone(), to.clone()].into()) })
}

/// Prepares for a version that is about to be published to take over from its predecessor, if it has one.
pub fn inherit<'s>(
    store: &'s Store,
    pending: PendingVersion,
    memory: u64,
    progress: &'s Progress,
) -> Result<Transfer<'s>> {
    inherit_by(store, pending, None, memory, progress)
}

/// Does what [`inherit`] does. Without a `route`, the nodes are matched by comparing the two trees.
pub(crate) fn inherit_by<'s>(
    store: &'s Store,
    pending: PendingVersion,
    route: Option<Route>,
    memory: u64,
    progress: &'s Progress,
) -> Result<Transfer<'s>> {
    Ok(Transfer { store, memory, progress, target: Target::Pending(pending.into(), route) })
}
