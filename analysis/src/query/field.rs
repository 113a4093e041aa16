//! Searches one field. A comparison reads its typed values, and a category is asked once for each distinct value.

use concertina_import::{Error, Result, Stage, TreeContext};
use concertina_store::values::list_items;
use concertina_store::{Field, FieldKind, NodeId, NodeSet, NodeSetBuilder};

use super::criterion::Criterion;
use super::scan::{Hits, scan};

pub(super) fn search(
    context: TreeContext,
    field: &Field,
    criterion: &Criterion,
    so_far: &mut dyn FnMut(NodeSet),
) -> Result<NodeSet> {
    if matches!(criterion, Criterion::Compare(..)) && field.has_typed_values() {
        return sweep(context, field, so_far, |part, hits| {
            field.each_quantity(part, |id, value| keep_if(criterion.admits(value), id, hits))
        });
    }
    let is_about_one_code = match criterion {
        Criterion::HasItem(item) => list_items(item).eq([item]),
        _ => field.info.kind == FieldKind::Category,
    };
    match field.dictionary().filter(|_| is_about_one_code) {
        Some(dictionary) => {
            let passes =
                dictionary.map(|value| context.progress.check().is_ok() && criterion.passes(value))?;
            sweep(context, field, so_far, |part, hits| {
                dictionary.each_code(part, &passes, |id, &passes| keep_if(passes, id, hits))
            })
        }
        None => scan(context, field.text(), criterion, so_far),
    }
}

#[inline]
fn keep_if(passes: bool, id: NodeId, hits: &mut NodeSetBuilder) -> Result<()> {
    if passes { hits.push(id..id.next()).map_err(Error::from) } else { Ok(()) }
}

fn sweep(
    context: TreeContext,
    field: &Field,
    so_far: &mut dyn FnMut(NodeSet),
    search_part: impl Fn(usize, &mut NodeSetBuilder) -> Result<()>,
) -> Result<NodeSet> {
    let mut hits = Hits::new(context, so_far);
    context.progress.begin(Stage::Searching, field.parts() as u64);
    for part in 0..field.parts() {
        search_part(part, &mut hits.nodes)?;
        hits.advance(1)?;
    }
    Ok(hits.nodes.finish()?)
}
