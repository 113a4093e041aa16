//! `compare`.

use std::path::Path;

use anyhow::Result;
use concertina_api::text::{bytes_in_words, group_digits};
use concertina_api::{CladeChange, ComparisonReport, Destination, FileSizes, Library};
use serde_json::{Value, json};

use crate::args::{CompareArgs, Globals, OutputArg};
use crate::terminal::{report, table};

pub fn run(library: &Library, globals: &Globals, args: &CompareArgs) -> Result<()> {
    let comparison = globals.run_job(|job| {
        let first = library.add_or_resolve(&args.a, job)?;
        let second = library.add_or_resolve(&args.b, job)?;
        library.compare([&first, &second], job)
    })?;
    match &args.nodes {
        Some(path) if path == Path::new("-") => {
            return OutputArg { path: None }.write(globals, |to, job| comparison.export_nodes(to, job));
        }
        Some(path) => globals.run_job(|job| comparison.export_nodes(Destination::File(path), job))?,
        None => {}
    }
    let mut figures = comparison.report();
    figures.changes.truncate(args.changes.into());
    let mut json = as_json(&figures);
    let mut lines = in_words(&figures);
    if let Some(mut sizes) = comparison.file_sizes()? {
        sizes.resized.truncate(args.changes.into());
        json["grown"] = json!(sizes.grown);
        json["shrunk"] = json!(sizes.shrunk);
        json["resized"] = json!(sizes.resized);
        lines.extend(sizes_in_words(&sizes));
    }
    Ok(report(globals.json, &json, lines)?)
}

fn as_json(figures: &ComparisonReport) -> Value {
    let [a, b] = &figures.unshared;
    let change = |CladeChange { tree, node, title, leaves, similarity, .. }: &CladeChange| {
        let tree = ["a", "b"][*tree];
        json!({ "tree": tree, "id": node.0, "title": title, "leaves": leaves, "similarity": similarity })
    };
    json!({
        "a": figures.trees[0].to_string(),
        "b": figures.trees[1].to_string(),
        "shared_leaves": figures.shared_leaves,
        "only_a": a.leaves,
        "only_b": b.leaves,
        "rooted_rf": figures.rooted_rf,
        "unrooted_rf": figures.unrooted_rf,
        "unnamed_a": a.unnamed,
        "unnamed_b": b.unnamed,
        "ambiguous_a": a.ambiguous,
        "ambiguous_b": b.ambiguous,
        "examples_a": a.examples,
        "examples_b": b.examples,
        "changes": figures.changes.iter().map(change).collect::<Value>(),
    })
}

fn in_words(figures: &ComparisonReport) -> Vec<String> {
    let mut rows = vec![["shared leaves".to_owned(), group_digits(figures.shared_leaves), String::new()]];
    for (tree, unshared) in figures.trees.iter().zip(&figures.unshared) {
        let mut examples: Vec<_> = unshared.examples.iter().take(3).map(String::as_str).collect();
        if !examples.is_empty() && examples.len() < unshared.leaves as usize {
            examples.push("…");
        }
        rows.push([format!("only in {tree}"), group_digits(unshared.leaves), examples.join(", ")]);
    }
    if figures.shared_leaves > 0 {
        let [a, b] = figures.unshared.each_ref().map(|unshared| group_digits(unshared.clades));
        let clades = format!("clades: {a} only in the first, {b} only in the second");
        rows.push(["rooted RF".to_owned(), group_digits(figures.rooted_rf), clades]);
        rows.push(["unrooted RF".to_owned(), group_digits(figures.unrooted_rf), "splits".to_owned()]);
    }
    let mut lines: Vec<_> = table(&rows, 1).iter().map(|line| line.trim_end().to_owned()).collect();
    let row = |change: &CladeChange| {
        [format!("  {}", figures.trees[change.tree]), change.description.clone(), change.title.clone()]
    };
    lines.extend(figures.changes.first().map(|_| "largest changes".to_owned()));
    lines.extend(table(&Vec::from_iter(figures.changes.iter().map(row)), 2));
    lines
}

fn sizes_in_words(sizes: &FileSizes) -> Vec<String> {
    let totals = [("grown", sizes.grown), ("shrunk", sizes.shrunk)].map(|(word, change)| {
        format!("files {word}: {}, by {}", group_digits(change.files), bytes_in_words(change.bytes as f64))
    });
    let rows = sizes.resized.iter().map(|file| {
        let sign = if file.bytes > 0 { "+" } else { "" };
        [format!("  {sign}{}", bytes_in_words(file.bytes as f64)), file.name.clone()]
    });
    totals.into_iter().chain(table(&Vec::from_iter(rows), 2)).collect()
}
