//! Mutations as states that are inherited: a node has the state of the nearest change above it.

mod states;
mod tally;

use concertina_import::{Error, Result, TreeContext};
use concertina_store::values::Site;
use concertina_store::{NodeId, Run};

pub(crate) use states::SiteStates;
pub use tally::{MutationCount, count_mutations, mutations_on_path};

/// The store refuses a site that the tree cannot have. That is a mistake in the question, and no fault of the store.
fn as_mistake(error: concertina_store::Error) -> Error {
    match error {
        concertina_store::Error::Refused(cause) => Error::Query(cause),
        other => other.into(),
    }
}

/// Visits the changes at one site in preorder, each with the states before and after it.
pub(crate) fn changes_at(
    context: TreeContext,
    site: &Site,
    mut visit: impl FnMut(NodeId, [char; 2]) -> Result<()>,
) -> Result<()> {
    let (index, site) = context.tree.changes_at(site).map_err(as_mistake)?;
    let runs = index.site(&site)?.map_or(&[][..], |changes| changes.runs);
    let change = |run: &Run| Some((run.nodes().start, run.change()?.map(char::from)));
    runs.iter().filter_map(change).try_for_each(|(id, states)| visit(id, states))
}
