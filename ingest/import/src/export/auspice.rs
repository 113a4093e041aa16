//! The parts of an Auspice v2 dataset. JSON has no order of keys, so a node's children can come first, as in Newick.

use concertina_store::values::{Mutation, list_items, number, range};
use concertina_store::{FieldInfo, FieldKind, NodeId, Tree};
use serde_json::{Map, Value, json};

use super::Output;
use crate::Result;
use crate::edits::without_noise;

/// Auspice wants these as plain text, and all other attributes in an object.
const PLAIN: [&str; 3] = ["accession", "url", "hidden"];

/// Writes all that comes before the tree.
pub(super) fn start(tree: &Tree, output: &mut Output) {
    let coloring = |field: &FieldInfo| {
        let kind = match field.kind {
            _ if field.leaves == 0 || field.name == "div" || PLAIN.contains(&&*field.name) => return None,
            FieldKind::Number => "continuous",
            FieldKind::Date => "temporal",
            FieldKind::Category => "categorical",
            _ => return None,
        };
        Some(json!({ "key": field.name, "title": field.name, "type": kind }))
    };
    let colorings = Vec::from_iter(tree.fields().iter().filter_map(|field| coloring(&field.info)));
    let today = jiff::Timestamp::now().strftime("%Y-%m-%d").to_string();
    let mut meta = json!({ "updated": today, "panels": ["tree"], "colorings": colorings });
    if !tree.summary().title.is_empty() {
        meta["title"] = tree.summary().title.as_str().into();
    }
    output.text(&format!("{{\"version\":\"v2\",\"meta\":{meta},\"tree\":"));
}

/// Writes a node's keys other than `children`, and closes it. A node without a name gets one, as Auspice needs.
pub(super) fn finish_node(
    tree: &Tree,
    (id, name): (NodeId, &str),
    attributes: &[(String, String)],
    output: &mut Output,
) -> Result<()> {
    let mut of_node = Map::new();
    let mut mutations = Map::new();
    let mut labels = Map::new();
    for (key, text) in attributes {
        let is_number = tree.field(key).is_ok_and(|field| field.info.kind == FieldKind::Number);
        if matches!(key.as_str(), "mutations" | "aa_mutations")
            && list_items(text).all(|item| Mutation::read(item).is_some())
        {
            for item in list_items(text) {
                let (gene, change) = item.rsplit_once(':').unwrap_or(("nuc", item));
                if let Value::Array(changes) = mutations.entry(gene).or_insert_with(|| json!([])) {
                    changes.push(change.into());
                }
            }
        } else if let Some(kind) = key.strip_suffix("_label") {
            labels.insert(kind.to_owned(), text.as_str().into());
        } else if let Some(ends) = range(text).filter(|_| key == "num_date_confidence") {
            of_node.entry("num_date").or_insert_with(|| json!({}))["confidence"] = json!(ends);
        } else if PLAIN.contains(&key.as_str()) {
            of_node.insert(key.clone(), text.as_str().into());
        } else if let Some(value) =
            if is_number { number(text).map(Value::from) } else { Some(text.as_str().into()) }
        {
            of_node.entry(key).or_insert_with(|| json!({}))["value"] = value;
        }
    }
    let divergence = match tree.summary().max_distance {
        0.0 if tree.summary().total_length.is_none() => tree.depth(id)?.into(),
        0.0 => 0.0,
        furthest => without_noise(tree.distances(id..id.next())?[0], furthest),
    };
    of_node.insert("div".to_owned(), divergence.into());
    let name = if name.is_empty() { format!("NODE_{:07}", id.0) } else { name.to_owned() };
    let node = json!({ "name": name, "node_attrs": of_node, "branch_attrs": { "mutations": mutations, "labels": labels } });
    output.text(&node.to_string()[1..]);
    Ok(())
}
