//! Questions about stored trees and alignments, and new versions that are made from them.
//!
//! Every job here works in a bounded heap, reports its progress and can be cancelled. A job that changes the store
//! returns a [`Transfer`], which the caller completes and publishes in one transaction.

#![warn(missing_docs)]

mod compare;
mod derive;
mod follow;
mod query;
mod sequences;

pub use compare::{compare, project, write_counterparts};
pub use derive::{Derivation, derive};
pub use follow::{Followed, NodeMapping, SavedViews, Transfer, follow, inherit};
pub use query::{Mode, Query, Scope, Selector, search, select};
pub use sequences::{MotifHits, adopt_set, differences, each_hit, find_motif, source_sets};
