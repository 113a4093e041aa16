//! Joins the old version's tables to the new tree.

use concertina_import::{Result, TreeContext};
use concertina_store::{NewTable, Rows, Version};

use super::Followed;

/// Joins a table's rows anew, so that leaves which the old tree lacked get theirs.
pub(super) fn carry(
    context: TreeContext,
    from: &Version,
    index: usize,
    followed: &mut Followed,
) -> Result<Option<NewTable>> {
    let table = &from.tables[index];
    let is_taken = |name: &String| {
        let later = from.tables[index + 1..].iter().flat_map(|later| &later.fields);
        context
            .version
            .tables
            .iter()
            .flat_map(|existing| &existing.fields)
            .chain(later)
            .any(|field| field.name == *name)
    };
    if table.fields.iter().all(|field| is_taken(&field.name)) {
        return Ok(None);
    }
    let rows = Rows::of(table);
    let mut join = table.join.clone();
    // A column that `derive` has moved into the tree's own attributes would be one branch off if it were joined again.
    let is_moved = |name: &String| {
        table.fields.iter().all(|field| field.name != *name)
            && context.version.summary.fields.iter().any(|field| field.name == *name)
    };
    join.dropped.extend(table.replaced_names().into_iter().filter(|name| is_taken(name) || is_moved(name)));
    let (staging, fields) = context.make_fields(&rows, &mut join, &mut Vec::new())?;
    followed.tables.push((table.source.path.clone(), join.clone()));
    if fields.is_empty() {
        return Ok(None);
    }
    Ok(Some(NewTable::new(staging, rows, table.source.clone(), join, fields)?))
}
