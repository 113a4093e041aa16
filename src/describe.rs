//! A version as `add`, `info` and `ls` print it.

use concertina_ingest::{Cases, Followed};
use concertina_scene::{counted, group_digits, short_number};
use concertina_store::Version;
use indicatif::HumanBytes;
use serde_json::{Value, json};

use crate::terminal::table;

pub fn as_json(version: &Version) -> Value {
    let summary = &version.summary;
    json!({
        "name": version.name,
        "version": version.number,
        "kind": "tree",
        "nodes": summary.nodes,
        "leaves": summary.leaves,
        "max_depth": summary.max_depth,
        "total_length": summary.total_length,
        "fields": version.fields().map(|field| field.name.as_str()).collect::<Value>(),
        "field_kinds": version.fields().map(|field| (field.name.as_str(), json!(field.kind))).collect::<Value>(),
        "source": version.source.path,
        "derivation": version.source.derivation,
        "trees_in_file": version.source.trees_in_file,
        "stored_bytes": version.stored_bytes(),
    })
}

pub fn followed(followed: &Followed) -> Value {
    let cases = |cases: &Cases| json!({ "count": cases.count, "examples": cases.examples });
    json!({
        "from": followed.from.to_string(),
        "sets": followed.sets,
        "notes": followed.notes,
        "views": followed.views,
        "tables": followed.tables.iter().filter(|(_, join)| join.fields > 0).count(),
        "broken_clades": cases(&followed.broken_clades),
        "gone_leaves": cases(&followed.gone_leaves),
        "left_notes": cases(&followed.left_notes),
        "damage": followed.damage,
    })
}

pub fn in_brief(version: &Version) -> String {
    let summary = &version.summary;
    let (leaves, nodes) =
        (counted(summary.leaves, "leaf", "leaves"), counted(summary.nodes, "node", "nodes"));
    format!("{} ({leaves}, {nodes})", version.reference())
}

pub fn in_full(version: &Version) -> Vec<String> {
    let (summary, source) = (&version.summary, &version.source);
    let place = match source.trees_in_file {
        0 | 1 => String::new(),
        trees => format!(" (tree {} of {trees})", source.tree),
    };
    let rows = [
        ("name", version.name.clone()),
        ("version", version.number.to_string()),
        ("kind", "tree".to_owned()),
        ("leaves", group_digits(summary.leaves)),
        ("nodes", group_digits(summary.nodes)),
        ("depth", counted(summary.max_depth, "edge", "edges")),
        ("total length", summary.total_length.map_or_else(|| "no lengths".to_owned(), short_number)),
        ("source", format!("{}{place}", source.origin())),
        ("stored", HumanBytes(version.stored_bytes()).to_string()),
    ];
    let fields = version.fields().map(|field| {
        (
            "field",
            format!("{} ({}, {})", field.name, field.kind.name(), counted(field.leaves, "leaf", "leaves")),
        )
    });
    table(&rows.into_iter().chain(fields).map(|(key, value)| [key.to_owned(), value]).collect::<Vec<_>>(), 2)
}

pub fn as_list(versions: &[Version]) -> Vec<String> {
    let row = |version: &Version| {
        let (summary, stored) = (&version.summary, HumanBytes(version.stored_bytes()).to_string());
        let (leaves, nodes) = (group_digits(summary.leaves), group_digits(summary.nodes));
        [version.reference().to_string(), leaves, nodes, stored, version.source.origin().to_owned()]
    };
    let head =
        (!versions.is_empty()).then(|| ["REF", "LEAVES", "NODES", "STORED", "SOURCE"].map(str::to_owned));
    table(&head.into_iter().chain(versions.iter().map(row)).collect::<Vec<_>>(), 1)
}
