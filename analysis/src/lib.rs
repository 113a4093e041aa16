//! Questions about stored trees and alignments, and new versions that are made from them.
//!
//! Every job here works in a bounded heap, reports its progress and can be cancelled. A job that changes the store
//! returns a [`Transfer`], which the caller completes and publishes in one transaction.

#![warn(missing_docs)]

mod blocks;
mod columns;
mod compare;
mod count;
mod derive;
mod follow;
mod language;
mod mutations;
mod neighbours;
mod query;
mod sequences;
mod spelling;
mod variable;

pub use columns::chosen_column;
pub use compare::{compare, project, write_counterparts};
pub use count::{Monophyly, count, monophyly};
pub use derive::{Derivation, derive};
pub use follow::{ConvertView, Followed, NodeMapping, Transfer, follow, inherit};
pub use language::{Completion, QueryError, completions, leaves_among, looks_like_query, run_query};
pub use mutations::{MutationCount, count_mutations, mutations_on_path};
pub use neighbours::{Neighbourhood, distance_between, node_named};
pub use query::{Mode, Query, Scope, Selector, search, select};
pub use sequences::{
    ColumnLimits, MotifHits, adopt_set, columns_within, differences, each_hit, find_motif, source_sets,
};
pub use spelling::nearest_spelling;
