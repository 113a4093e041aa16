//! Describes versions for people, as `add`, `info` and `ls` print them.

use concertina_api::text::{counted, group_digits, leaves_with_values, short_number};
use concertina_api::{Content, Version, VersionInfo};
use indicatif::HumanBytes;

use crate::terminal::{table, titled_table};

pub fn in_brief(version: &Version) -> String {
    brief(&VersionInfo::of(version))
}

fn brief(info: &VersionInfo) -> String {
    let size = match info.content {
        Content::Tree { nodes, leaves, .. } => {
            let more = info
                .total_size
                .map_or(counted(nodes, "node", "nodes"), |bytes| HumanBytes(bytes).to_string());
            format!("{}, {more}", counted(leaves, "leaf", "leaves"))
        }
        Content::Alignment { rows, columns, alphabet, .. } => {
            format!(
                "{} × {}, {}",
                counted(rows, "row", "rows"),
                counted(columns, "column", "columns"),
                alphabet.name()
            )
        }
        _ => return info.reference().to_string(),
    };
    format!("{} ({size})", info.reference())
}

pub fn in_full(info: &VersionInfo) -> Vec<String> {
    let kind = if let Content::Alignment { .. } = info.content { "alignment" } else { "tree" };
    let mut rows =
        vec![("name", info.name.clone()), ("version", info.version.to_string()), ("kind", kind.to_owned())];
    match &info.content {
        Content::Alignment { rows: count, columns, alphabet, .. } => rows.extend([
            ("rows", group_digits(*count)),
            ("columns", group_digits(*columns)),
            ("alphabet", alphabet.name().to_owned()),
        ]),
        Content::Tree { nodes, leaves, max_depth, total_length, alignment, .. } => {
            rows.extend([
                ("leaves", group_digits(*leaves)),
                ("nodes", group_digits(*nodes)),
                ("depth", counted(*max_depth, "edge", "edges")),
                ("total length", total_length.map_or_else(|| "no lengths".to_owned(), short_number)),
            ]);
            if let Some(bytes) = info.total_size {
                rows.push((
                    "total size",
                    format!("{} ({})", HumanBytes(bytes), counted(bytes, "byte", "bytes")),
                ));
            }
            rows.extend(alignment.iter().map(|alignment| ("alignment", brief(alignment))));
        }
        _ => {}
    }
    rows.extend(info.genome.iter().map(|genome| {
        let sizes = [counted(genome.length, "base", "bases"), counted(genome.genes, "gene", "genes")];
        ("reference", format!("{} ({})", genome.name, sizes.join(", ")))
    }));
    let position = match info.trees_in_file {
        0 | 1 => String::new(),
        count => format!(" ({kind} {} of {count})", info.tree_in_file),
    };
    rows.push(("source", format!("{}{position}", info.origin())));
    rows.extend(info.format.clone().map(|format| ("format", format)));
    rows.extend(info.title.clone().map(|title| ("title", title)));
    rows.push(("stored", HumanBytes(info.stored_bytes).to_string()));
    for field in &info.fields {
        rows.push((
            "field",
            format!("{} ({}, {})", field.name, field.kind, leaves_with_values(field.leaves)),
        ));
    }
    table(&Vec::from_iter(rows.into_iter().map(|(key, value)| [key.to_owned(), value])), 2)
}

/// Gives the leaves, nodes and columns of a version, as far as it has them.
fn sizes(info: &VersionInfo) -> [Option<u32>; 3] {
    match &info.content {
        Content::Tree { nodes, leaves, alignment, .. } => {
            [Some(*leaves), Some(*nodes), alignment.as_ref().and_then(|alignment| sizes(alignment)[2])]
        }
        Content::Alignment { rows, columns, .. } => [Some(*rows), None, Some(*columns)],
        _ => [None; 3],
    }
}

pub fn as_list(infos: &[VersionInfo]) -> Vec<String> {
    let row = |info: &VersionInfo| {
        let [leaves, nodes, columns] = sizes(info).map(|count| count.map_or("-".to_owned(), group_digits));
        let stored = HumanBytes(info.stored_bytes).to_string();
        [info.reference().to_string(), leaves, nodes, columns, stored, info.origin().to_owned()]
    };
    titled_table(["REF", "LEAVES", "NODES", "COLUMNS", "STORED", "SOURCE"], infos.iter().map(row), 1)
}
