//! A version as `add`, `info` and `ls` print it.

use concertina_ingest::{Cases, Followed};
use concertina_scene::{counted, group_digits, short_number, size_in_words};
use concertina_store::{Join, Version};
use indicatif::HumanBytes;
use serde_json::{Value, json};

use crate::terminal::table;

fn kind(version: &Version) -> &'static str {
    if version.is_alignment() { "alignment" } else { "tree" }
}

pub fn as_json(version: &Version) -> Value {
    let summary = &version.summary;
    let size = match summary.alignment {
        Some(own) if own.is_alone => {
            json!({ "rows": summary.leaves, "columns": own.columns, "alphabet": own.alphabet })
        }
        _ => json!({
            "nodes": summary.nodes,
            "leaves": summary.leaves,
            "max_depth": summary.max_depth,
            "total_length": summary.total_length,
            "alignment": version.attachment.as_ref().map(|own| own.source.reference().to_string()),
        }),
    };
    let rest = json!({
        "fields": version.fields().map(|field| field.name.as_str()).collect::<Value>(),
        "field_kinds": version.fields().map(|field| (field.name.as_str(), field.kind.name())).collect::<Value>(),
        "source": version.source.path,
        "format": Some(&version.source.format).filter(|format| !format.is_empty()),
        "title": Some(&summary.title).filter(|title| !title.is_empty()),
        "derivation": version.source.derivation,
        "trees_in_file": version.source.trees_in_file,
        "stored_bytes": version.stored_bytes(),
    });
    let folder = summary.total_size.map_or(Value::Null, |bytes| json!({ "total_size": bytes }));
    let parts = [
        json!({ "name": version.name, "version": version.number, "kind": kind(version) }),
        size,
        folder,
        rest,
    ];
    parts.iter().filter_map(Value::as_object).flat_map(|part| part.clone()).collect()
}

/// With how a table or an alignment met its leaves.
pub fn joined(version: &Version, join: &Join) -> Value {
    let mut json = as_json(version);
    json["matched"] = join.matched.into();
    json["unmatched_rows"] = join.unmatched_rows.into();
    json["unmatched_leaves"] = join.unmatched_leaves.into();
    json
}

pub fn followed(followed: &Followed) -> Value {
    let cases = |cases: &Cases| json!({ "count": cases.count, "examples": cases.examples });
    json!({
        "from": followed.from.to_string(),
        "sets": followed.sets,
        "notes": followed.notes,
        "views": followed.views,
        "bookmarks": followed.bookmarks,
        "left_bookmarks": cases(&followed.left_bookmarks),
        "tables": followed.tables.iter().filter(|(_, join)| join.fields > 0).count(),
        "alignment": followed.alignment.iter().find(|(_, join)| join.matched > 0).map(|(source, _)| source.to_string()),
        "left_cells": cases(&followed.left_cells),
        "broken_clades": cases(&followed.broken_clades),
        "gone_leaves": cases(&followed.gone_leaves),
        "left_notes": cases(&followed.left_notes),
        "damage": followed.damage,
    })
}

pub fn in_brief(version: &Version) -> String {
    let summary = &version.summary;
    let more = match summary.alignment {
        Some(own) if own.is_alone => own.alphabet.name().to_owned(),
        _ => summary
            .total_size
            .map_or_else(|| counted(summary.nodes, "node", "nodes"), |bytes| HumanBytes(bytes).to_string()),
    };
    format!("{} ({}, {more})", version.reference(), size_in_words(summary))
}

pub fn in_full(version: &Version) -> Vec<String> {
    let (summary, source) = (&version.summary, &version.source);
    let place = match source.trees_in_file {
        0 | 1 => String::new(),
        trees => format!(" ({} {} of {trees})", kind(version), source.tree),
    };
    let mut rows = vec![
        ("name", version.name.clone()),
        ("version", version.number.to_string()),
        ("kind", kind(version).to_owned()),
    ];
    rows.extend(match summary.alignment {
        Some(own) if own.is_alone => vec![
            ("rows", group_digits(summary.leaves)),
            ("columns", group_digits(own.columns)),
            ("alphabet", own.alphabet.name().to_owned()),
        ],
        _ => vec![
            ("leaves", group_digits(summary.leaves)),
            ("nodes", group_digits(summary.nodes)),
            ("depth", counted(summary.max_depth, "edge", "edges")),
            ("total length", summary.total_length.map_or_else(|| "no lengths".to_owned(), short_number)),
        ],
    });
    rows.extend(
        summary.total_size.map(|bytes| {
            ("total size", format!("{} ({})", HumanBytes(bytes), counted(bytes, "byte", "bytes")))
        }),
    );
    rows.extend(version.attachment.iter().map(|own| ("alignment", in_brief(&own.source))));
    rows.push(("source", format!("{}{place}", source.origin())));
    rows.extend(
        [("format", source.format.clone()), ("title", summary.title.clone())]
            .into_iter()
            .filter(|(_, text)| !text.is_empty()),
    );
    rows.push(("stored", HumanBytes(version.stored_bytes()).to_string()));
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
        let (leaves, columns) =
            (group_digits(summary.leaves), summary.alignment.map(|own| group_digits(own.columns)));
        let nodes = (!version.is_alignment()).then(|| group_digits(summary.nodes));
        let [nodes, columns] = [nodes, columns].map(|count| count.unwrap_or_else(|| "-".to_owned()));
        [version.reference().to_string(), leaves, nodes, columns, stored, version.source.origin().to_owned()]
    };
    let head = (!versions.is_empty())
        .then(|| ["REF", "LEAVES", "NODES", "COLUMNS", "STORED", "SOURCE"].map(str::to_owned));
    table(&head.into_iter().chain(versions.iter().map(row)).collect::<Vec<_>>(), 1)
}
