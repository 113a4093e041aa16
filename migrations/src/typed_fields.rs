//! The step from format 1 to format 2 gives each field an owner, and calls a field of mutations a list.
//!
//! Format 1 does not record where an attribute stood, so both follow from the field's name. The rules are written out
//! here because a released step must not change when the store's rules do.

use redb::{ReadableTable, TableDefinition, WriteTransaction};
use serde_json::Value;

use crate::TransactionError;

const VERSIONS: TableDefinition<(&str, u32), &str> = TableDefinition::new("versions");
const SUPPORTS: [&str; 10] =
    ["support", "posterior", "prob", "probability", "bootstrap", "ufboot", "alrt", "pp1", "pp2", "pp3"];
const OF_CLADES: [&str; 5] = ["clade_label", "rank", "taxid", "common_name", "total_size"];

pub(crate) fn step(transaction: &WriteTransaction) -> Result<(), TransactionError> {
    let mut table = transaction.open_table(VERSIONS)?;
    let mut upgraded = Vec::new();
    for entry in table.iter()? {
        let (key, json) = entry?;
        let (name, number) = key.value();
        let mut version: Value = serde_json::from_str(json.value())?;
        upgrade_version(&mut version);
        if let Some(alignment) = version.pointer_mut("/attachment/source") {
            upgrade_version(alignment);
        }
        upgraded.push((name.to_owned(), number, version.to_string()));
    }
    for (name, number, json) in upgraded {
        table.insert((name.as_str(), number), json.as_str())?;
    }
    Ok(())
}

fn items<'a>(record: &'a mut Value, pointer: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    record.pointer_mut(pointer).and_then(Value::as_array_mut).into_iter().flatten()
}

fn upgrade_version(version: &mut Value) {
    items(version, "/summary/fields").for_each(upgrade_field);
    items(version, "/tables").flat_map(|table| items(table, "/fields")).for_each(upgrade_field);
}

fn upgrade_field(field: &mut Value) {
    let Some(name) = field["name"].as_str() else { return };
    let first_word = name.split(['_', '(', '+']).next().unwrap_or_default();
    let is_support = name == "B" || SUPPORTS.iter().any(|word| word.eq_ignore_ascii_case(first_word));
    let is_mutations = name.rsplit('_').next().is_some_and(|word| word.eq_ignore_ascii_case("mutations"));
    let owner = if is_support || is_mutations {
        "branch"
    } else if OF_CLADES.contains(&name) || name.starts_with("taxonomy_") {
        "clade"
    } else {
        "node"
    };
    field["owner"] = owner.into();
    if is_mutations && field["kind"] == "category" {
        field["kind"] = "list".into();
    }
}
