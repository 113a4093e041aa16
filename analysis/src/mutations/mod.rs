//! Mutations as states that are inherited: a node has the state of the nearest change above it.

mod states;
mod tally;

use concertina_import::{Error, Result, Stage, TreeContext};
use concertina_store::values::{Mutation, Site, list_items};
use concertina_store::{Field, NodeId, Owner, Tree};

pub(crate) use states::SiteStates;
pub use tally::{MutationCount, count_mutations, mutations_on_path};

/// Returns the field that lists each branch's changes of nucleotides, or of amino acids.
fn field_of(tree: &Tree, is_amino: bool) -> Option<&Field> {
    let own = &tree.fields()[..tree.fields().len() - tree.joined_fields().len()];
    let names: &[&str] =
        if is_amino { &["aa_mutations", "aa_muts"] } else { &["mutations", "mutation", "muts"] };
    own.iter().find(|field| {
        field.info.owner == Owner::Branch
            && names.iter().any(|name| name.eq_ignore_ascii_case(&field.info.name))
    })
}

fn required_field(context: TreeContext<'_>, is_amino: bool) -> Result<&Field> {
    let what = if is_amino { "changes of amino acids" } else { "mutations" };
    let lacks = || Error::Query(format!("{} has no {what} on its branches", context.version.reference()));
    field_of(context.tree, is_amino).ok_or_else(lacks)
}

/// Reads a mutation in the one spelling that is compared: in upper case, and without a gene if it is of a nucleotide.
fn read(text: &str) -> Option<Mutation> {
    let Mutation { mut site, from, to } = Mutation::read(text)?;
    if site.is_nucleotide() {
        site.gene.clear();
    }
    Some(Mutation { site, from: from.to_ascii_uppercase(), to: to.to_ascii_uppercase() })
}

/// Visits the changes at one site in preorder, each with the states before and after it.
pub(crate) fn changes_at(
    context: TreeContext,
    site: &Site,
    mut visit: impl FnMut(NodeId, [char; 2]) -> Result<()>,
) -> Result<()> {
    let field = required_field(context, !site.is_nucleotide())?;
    let gene = if site.is_nucleotide() { "" } else { &site.gene };
    let digits = site.position.to_string();
    let finder = memchr::memmem::Finder::new(&digits);
    let has_digits = |text: &[u8]| finder.find(text).is_some();
    let states = |item: &str| {
        let change =
            read(item).filter(|change| change.site.position == site.position && change.site.gene == gene)?;
        Some([change.from, change.to])
    };
    if let Some(dictionary) = field.dictionary() {
        let by_code =
            dictionary.map(|item| has_digits(item).then(|| states(str::from_utf8(item).ok()?)).flatten())?;
        let parts = if by_code.iter().any(Option::is_some) { field.parts() } else { 0 };
        context.progress.begin(Stage::Searching, parts as u64);
        return (0..parts).try_for_each(|part| {
            dictionary
                .each_code(part, &by_code, |id, states| states.map_or(Ok(()), |states| visit(id, states)))?;
            context.progress.advance(1)
        });
    }
    let column = field.text();
    context.progress.begin(Stage::Searching, column.blocks() as u64);
    (0..column.blocks()).try_for_each(|block| {
        column.scan(block..block + 1, has_digits, |id, text: &[u8]| {
            let items = list_items(str::from_utf8(text).unwrap_or_default())
                .filter(|item| has_digits(item.as_bytes()));
            items.filter_map(states).try_for_each(|states| visit(id, states))
        })?;
        context.progress.advance(1)
    })
}
