//! Joins the old version's tables to the new tree.

use concertina_import::{Result, TreeContext};
use concertina_store::{NewTable, Rows, Version};

use super::Followed;

/// Joins a table's rows anew, so that leaves which the old tree lacked get theirs. The columns in `moved` are left out:
/// `derive` has made them attributes of the tree, and by name they would be one branch off.
pub(super) fn carry(
    context: TreeContext,
    from: &Version,
    index: usize,
    moved: &[String],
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
    join.dropped
        .extend(table.replaced_names().into_iter().filter(|name| is_taken(name) || moved.contains(name)));
    let (staging, fields) = context.make_fields(&rows, &mut join, &mut Vec::new())?;
    followed.tables.push((table.source.path.clone(), join.clone()));
    if fields.is_empty() {
        return Ok(None);
    }
    Ok(Some(NewTable::new(staging, rows, table.source.clone(), join, fields)?))
}
