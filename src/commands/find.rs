//! `find`, and the listing of nodes that `mark show` shares.

use std::io::{self, BufWriter, Write};

use anyhow::Result;
use concertina_ingest::{Mode, Query, Scope};
use concertina_store::{NodeId, Store};
use serde_json::json;

use super::dataset::Dataset;
use crate::args::{FindArgs, Globals};
use crate::terminal::{printable, report};

pub fn run(store: &Store, globals: &Globals, args: FindArgs) -> Result<()> {
    let dataset = Dataset::open(store, globals, &args.reference)?;
    let modes = [(args.regex, Mode::Regex), (args.exact, Mode::Exact), (args.prefix, Mode::Prefix)];
    let mode = modes.into_iter().find(|(is_asked, _)| *is_asked).map_or(Mode::Contains, |(_, mode)| mode);
    let scope = match args.field {
        Some(field) => Scope::Field(field),
        None if args.notes => Scope::Notes,
        None if args.everywhere => Scope::Everywhere,
        None => Scope::Names,
    };
    let is_plain = (mode, &scope) == (Mode::Contains, &Scope::Names);
    let condition = Query::condition(&args.text, &dataset.tree).filter(|_| is_plain);
    let query = condition.unwrap_or_else(|| Query::new(args.text, mode, scope));
    let hits = dataset.work(|bench, _| bench.search(&query, &mut |_| {}))?;
    if args.count {
        return Ok(report(globals.json, json!({ "count": hits.len() }), [hits.len().to_string()])?);
    }
    print_nodes(&dataset, hits.iter().map(Ok))
}

/// Streamed, also as JSON, since there may be more than fit in memory.
pub fn print_nodes(
    dataset: &Dataset,
    nodes: impl Iterator<Item = concertina_store::Result<NodeId>>,
) -> Result<()> {
    let (mut out, mut names, as_json) =
        (BufWriter::new(io::stdout().lock()), dataset.tree.names(), dataset.globals.json);
    out.write_all(if as_json { b"[" } else { b"" })?;
    for (index, id) in nodes.enumerate() {
        let id = id?;
        match names.get(id)? {
            name if as_json => {
                write!(out, "{}{}", if index > 0 { "," } else { "" }, json!({ "id": id.0, "name": name }))
            }
            "" => writeln!(out, "(node {id})"),
            name => writeln!(out, "{}", printable(name)),
        }?;
    }
    out.write_all(if as_json { b"]\n" } else { b"" })?;
    Ok(out.flush()?)
}
