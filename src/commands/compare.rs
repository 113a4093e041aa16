//! `compare`.

use std::path::Path;

use anyhow::Result;
use concertina_ingest::{write_counterparts, write_file};
use concertina_scene::{Growth, bytes_in_words, change_in_words, group_digits, no_match_in_words};
use concertina_store::{Access, Comparison, Store, Tree, Version};
use serde_json::{Value, json};

use super::adding::added_or_stored;
use crate::args::{CompareArgs, Globals, OutputArg};
use crate::meter::metered;
use crate::terminal::{report, say, table};

pub fn run(store: &Store, globals: &Globals, args: &CompareArgs) -> Result<()> {
    let versions =
        [&added_or_stored(store, globals, &args.a, None)?, &added_or_stored(store, globals, &args.b, None)?];
    let comparison = compared(store, globals, versions, Access::Sweep)?;
    let write = |out: &mut dyn std::io::Write, progress: &_| {
        write_counterparts(versions[0], &comparison.sides[0], out, progress)
    };
    match &args.nodes {
        Some(path) if path == Path::new("-") => return OutputArg { path: None }.stream(globals.json, write),
        Some(path) => metered(|progress| write_file(path, |out| write(out, progress)))?,
        None => {}
    }
    let changes = args.changes.into();
    let (mut json, mut lines) =
        (as_json(versions, &comparison, changes), in_words(versions, &comparison, changes));
    if versions.iter().all(|version| version.summary.is_folder()) {
        let trees = [&store.tree(versions[1], Access::Sweep)?, &store.tree(versions[0], Access::Sweep)?];
        let growth = Growth::of(trees, &comparison.sides[1], false)?.unwrap_or_default();
        add_growth(&growth, trees[0], changes, &mut json, &mut lines)?;
    }
    Ok(report(globals.json, json, lines)?)
}

/// `tree` is the second scan.
fn add_growth(
    growth: &Growth,
    tree: &Tree,
    most: usize,
    json: &mut Value,
    lines: &mut Vec<String>,
) -> Result<()> {
    for (word, nodes, bytes) in
        [("grown", &growth.grown, growth.bytes[0]), ("shrunk", &growth.shrunk, growth.bytes[1])]
    {
        json[word] = json!({ "files": nodes.len(), "bytes": bytes });
        lines.push(format!(
            "files {word}: {}, by {}",
            group_digits(nodes.len()),
            bytes_in_words(bytes as f64)
        ));
    }
    let (mut names, mut resized, mut rows) = (tree.names(), Vec::new(), Vec::new());
    for &(id, change) in growth.largest.iter().take(most) {
        let (name, sign) = (names.get(id)?, if change > 0 { "+" } else { "" });
        resized.push(json!({ "id": id.0, "name": name, "bytes": change }));
        rows.push([format!("  {sign}{}", bytes_in_words(change as f64)), name.to_owned()]);
    }
    json["resized"] = resized.into();
    lines.extend(table(&rows, 2));
    Ok(())
}

/// Also warns of leaves that could not be matched.
pub fn compared(
    store: &Store,
    globals: &Globals,
    versions: [&Version; 2],
    access: Access,
) -> Result<Comparison> {
    let comparison =
        metered(|progress| concertina_ingest::compare(store, versions, access, globals.memory, progress))?;
    no_match_in_words(versions, &comparison).iter().for_each(|warning| say("warning", warning));
    Ok(comparison)
}

fn as_json(versions: [&Version; 2], comparison: &Comparison, changes: usize) -> Value {
    let (distances, [a, b]) = (comparison.distances, comparison.sides.each_ref().map(|side| &side.summary));
    let changes = comparison.largest_changes().into_iter().take(changes).map(|(side, change)| {
        let similarity = change.overlap.map_or(0.0, |overlap| overlap.similarity());
        let tree = ["a", "b"][side];
        json!({ "tree": tree, "id": change.id, "title": change.title, "leaves": change.leaves, "similarity": similarity })
    });
    json!({
        "a": versions[0].reference().to_string(),
        "b": versions[1].reference().to_string(),
        "shared_leaves": distances.shared_leaves,
        "only_a": a.only,
        "only_b": b.only,
        "rooted_rf": distances.rooted_rf,
        "unrooted_rf": distances.unrooted_rf,
        "unnamed_a": a.unnamed,
        "unnamed_b": b.unnamed,
        "ambiguous_a": a.ambiguous,
        "ambiguous_b": b.ambiguous,
        "examples_a": a.examples,
        "examples_b": b.examples,
        "changes": changes.collect::<Value>(),
    })
}

fn in_words(versions: [&Version; 2], comparison: &Comparison, changes: usize) -> Vec<String> {
    let (distances, names) = (comparison.distances, versions.map(Version::reference));
    let mut rows = vec![["shared leaves".to_owned(), group_digits(distances.shared_leaves), String::new()]];
    for (name, side) in names.iter().zip(&comparison.sides) {
        let mut examples = side.summary.examples[..side.summary.examples.len().min(3)].to_vec();
        if !examples.is_empty() && examples.len() < side.summary.only as usize {
            examples.push("…".to_owned());
        }
        rows.push([format!("only in {name}"), group_digits(side.summary.only), examples.join(", ")]);
    }
    if distances.shared_leaves > 0 {
        let [a, b] = comparison.sides.each_ref().map(|side| group_digits(side.summary.differing_clades));
        let clades = format!("clades: {a} only in the first, {b} only in the second");
        rows.push(["rooted RF".to_owned(), group_digits(distances.rooted_rf), clades]);
        rows.push(["unrooted RF".to_owned(), group_digits(distances.unrooted_rf), "splits".to_owned()]);
    }
    let mut lines: Vec<_> = table(&rows, 1).iter().map(|line| line.trim_end().to_owned()).collect();
    let changes = comparison.largest_changes().into_iter().take(changes);
    let changes: Vec<_> = changes
        .map(|(side, change)| [format!("  {}", names[side]), change_in_words(change), change.title.clone()])
        .collect();
    lines.extend(changes.first().map(|_| "largest changes".to_owned()));
    lines.extend(table(&changes, 2));
    lines
}
