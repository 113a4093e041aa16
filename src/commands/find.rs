//! `find`, and the listing of nodes that `mark show` shares with it.

use std::io::{self, BufWriter, StdoutLock, Write};

use anyhow::Result;
use concertina_api::text::counted;
use concertina_api::{Cell, Dataset, Hits, Job, Library, Mode, NodeId, Scope, Search};
use serde_json::json;

use crate::args::{FindArgs, Globals};
use crate::terminal::{printable, printable_json, report, say};

pub fn run(library: &Library, globals: &Globals, args: FindArgs) -> Result<()> {
    let dataset = library.dataset(&args.reference.text)?;
    let mut search = Search::new(args.motif.clone().or(args.text).unwrap_or_default());
    let modes = [(args.regex, Mode::Regex), (args.exact, Mode::Exact), (args.prefix, Mode::Prefix)];
    search.mode = modes.into_iter().find(|(is_asked, _)| *is_asked).map_or(search.mode, |(_, mode)| mode);
    search.scope = match args.field {
        Some(field) => Scope::Field(field),
        None if args.motif.is_some() => Scope::Sequences,
        None if args.notes => Scope::Notes,
        None if args.everywhere => Scope::Everywhere,
        None => search.scope,
    };
    let hits = globals.run_job(|job| match &args.query {
        Some(query) => dataset.query(query, args.all_nodes, job).map(Hits::from),
        None => dataset.search(&search, job),
    })?;
    if args.count {
        let leaves = dataset.count_leaves(&hits.nodes)?;
        let inner = u64::from(hits.nodes.len()) - leaves;
        if inner > 0 && !globals.json {
            let [leaves, inner] =
                [counted(leaves, "leaf", "leaves"), counted(inner, "inner node", "inner nodes")];
            say("note", format_args!("those are {leaves} and {inner}"));
        }
        let mut json = json!({ "count": hits.nodes.len(), "leaves": leaves });
        if let Some(count) = hits.motif_count() {
            json["hits"] = count.into();
        }
        return Ok(report(globals.json, &json, [hits.nodes.len().to_string()])?);
    }
    if !args.positions {
        return print_nodes(&dataset, globals, hits.nodes.iter().map(Ok));
    }
    let mut listing = Listing::new(globals);
    let mut names = dataset.tree().names();
    dataset.each_motif_hit(&hits, Job::unwatched(), |id, cell| {
        Ok(listing.print(id, names.get(id)?, Some(cell))?)
    })?;
    Ok(listing.finish()?)
}

pub fn print_nodes(
    dataset: &Dataset,
    globals: &Globals,
    nodes: impl Iterator<Item = concertina_api::Result<NodeId>>,
) -> Result<()> {
    let mut listing = Listing::new(globals);
    let mut names = dataset.tree().names();
    for id in nodes {
        let id = id?;
        listing.print(id, names.get(id).map_err(concertina_api::Error::from)?, None)?;
    }
    Ok(listing.finish()?)
}

/// Streams a list of nodes, also as JSON, since there may be more of them than fit in memory.
struct Listing {
    out: BufWriter<StdoutLock<'static>>,
    as_json: bool,
    is_empty: bool,
}

impl Listing {
    fn new(globals: &Globals) -> Self {
        Self { out: BufWriter::new(io::stdout().lock()), as_json: globals.json, is_empty: true }
    }

    fn print(&mut self, id: NodeId, name: &str, cell: Option<Cell>) -> io::Result<()> {
        let is_first = std::mem::take(&mut self.is_empty);
        if self.as_json {
            let mut json = json!({ "id": id.0, "name": name });
            if let Some(Cell { row, column }) = cell {
                json["row"] = (row + 1).into();
                json["column"] = (column + 1).into();
            }
            write!(self.out, "{}{}", if is_first { "[" } else { "," }, printable_json(json))
        } else {
            let name = if name.is_empty() { format!("(node {id})") } else { printable(name) };
            writeln!(
                self.out,
                "{name}{}",
                cell.map(|cell| format!("\t{}", cell.column + 1)).unwrap_or_default()
            )
        }
    }

    fn finish(mut self) -> io::Result<()> {
        if self.as_json {
            writeln!(self.out, "{}]", if self.is_empty { "[" } else { "" })?;
        }
        self.out.flush()
    }
}
