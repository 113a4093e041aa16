//! Mark sets that are saved queries. Each is filled anew whenever a version is new or its fields have changed.

use concertina_store::{Edit as StoreEdit, SavedQuery};

use crate::{Dataset, Job, Library, NodeId, NodeSet, Result, Version, Warning};

impl Dataset {
    /// Runs a query, and returns the edits that make a set hold its hits and remember it.
    pub(super) fn fill_with_query(&self, set: &str, query: SavedQuery, job: Job) -> Result<Vec<StoreEdit>> {
        let nodes = self.query(&query.text, query.all_nodes, job)?;
        let all = NodeSet::of_range(NodeId::ROOT..NodeId(self.tree().summary().nodes));
        let others = all.combine(crate::Combination::Difference, &nodes, self.tree().scratch())?;
        Ok(vec![
            StoreEdit::Mark { set: set.to_owned(), nodes },
            StoreEdit::Unmark { set: set.to_owned(), nodes: others },
            StoreEdit::SetQuery { set: set.to_owned(), query: Some(query) },
        ])
    }
}

impl Library {
    /// Runs a version's saved queries again, the oldest first. The change that calls for it has been committed, so a
    /// query that fails only gives a warning, and its set stays as it is.
    pub(crate) fn rerun_queries(&self, version: &Version, job: Job) {
        for (set, query) in self.store.saved_queries(version).unwrap_or_default() {
            let rerun = || {
                let dataset = self.open_version(version.clone())?;
                dataset.apply(dataset.fill_with_query(&set, query, job)?)
            };
            if let Err(error) = rerun() {
                job.warn(Warning::QueryNotRerun { set, cause: error.to_string() });
            }
        }
    }
}
