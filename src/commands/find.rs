//! `find`, and the listing of nodes that `mark show` shares.

use std::io::{self, BufWriter, StdoutLock, Write};

use anyhow::Result;
use concertina_ingest::{Mode, Progress, Query, Scope};
use concertina_store::{LeafRank, NodeId, Store, TextCursor};
use serde_json::json;

use super::dataset::Dataset;
use crate::args::{FindArgs, Globals};
use crate::terminal::{printable, report};

pub fn run(store: &Store, globals: &Globals, args: FindArgs) -> Result<()> {
    let dataset = Dataset::open(store, globals, &args.reference)?;
    if let Some(motif) = &args.motif {
        return motif_hits(&dataset, motif, &args);
    }
    let text = args.text.unwrap_or_default();
    let modes = [(args.regex, Mode::Regex), (args.exact, Mode::Exact), (args.prefix, Mode::Prefix)];
    let mode = modes.into_iter().find(|(is_asked, _)| *is_asked).map_or(Mode::Contains, |(_, mode)| mode);
    let scope = match args.field {
        Some(field) => Scope::Field(field),
        None if args.notes => Scope::Notes,
        None if args.everywhere => Scope::Everywhere,
        None => Scope::Names,
    };
    let is_plain = (mode, &scope) == (Mode::Contains, &Scope::Names);
    let condition = Query::condition(&text, &dataset.tree).filter(|_| is_plain);
    let query = condition.unwrap_or_else(|| Query::new(text, mode, scope));
    let hits = dataset.work(|bench, _| bench.search(&query, &mut |_| {}))?;
    if args.count {
        return Ok(report(globals.json, json!({ "count": hits.len() }), [hits.len().to_string()])?);
    }
    print_nodes(&dataset, hits.iter().map(Ok))
}

fn motif_hits(dataset: &Dataset, motif: &str, args: &FindArgs) -> Result<()> {
    let hits = dataset.work(|bench, _| bench.find_motif(motif))?;
    if args.count {
        let json = json!({ "count": hits.leaves.len(), "hits": hits.count });
        return Ok(report(dataset.globals.json, json, [hits.leaves.len().to_string()])?);
    }
    if !args.positions {
        return print_nodes(dataset, hits.leaves.iter().map(Ok));
    }
    let mut listing = Listing::new(dataset);
    dataset.bench(&Progress::default()).each_hit(&hits, |[row, column]| {
        listing.print(dataset.tree.leaf(LeafRank(row))?, Some([row + 1, column + 1]))
    })?;
    listing.finish()
}

pub fn print_nodes(
    dataset: &Dataset,
    mut nodes: impl Iterator<Item = concertina_store::Result<NodeId>>,
) -> Result<()> {
    let mut listing = Listing::new(dataset);
    nodes.try_for_each(|id| listing.print(id?, None))?;
    listing.finish()
}

/// Streamed, also as JSON, since there may be more than fit in memory.
struct Listing<'a> {
    out: BufWriter<StdoutLock<'static>>,
    names: TextCursor<'a>,
    as_json: bool,
    is_empty: bool,
}

impl<'a> Listing<'a> {
    fn new(Dataset { tree, globals, .. }: &'a Dataset) -> Self {
        Self {
            out: BufWriter::new(io::stdout().lock()),
            names: tree.names(),
            as_json: globals.json,
            is_empty: true,
        }
    }

    fn print(&mut self, id: NodeId, cell: Option<[u32; 2]>) -> concertina_ingest::Result<()> {
        let (name, is_first) = (self.names.get(id)?, std::mem::take(&mut self.is_empty));
        let written = if self.as_json {
            let mut json = json!({ "id": id.0, "name": name });
            for (key, number) in ["row", "column"].into_iter().zip(cell.into_iter().flatten()) {
                json[key] = number.into();
            }
            write!(self.out, "{}{json}", if is_first { "[" } else { "," })
        } else {
            let name = if name.is_empty() { format!("(node {id})") } else { printable(name) };
            writeln!(self.out, "{name}{}", cell.map(|[_, column]| format!("\t{column}")).unwrap_or_default())
        };
        written.map_err(concertina_ingest::Error::Write)
    }

    fn finish(mut self) -> Result<()> {
        if self.as_json {
            writeln!(self.out, "{}]", if self.is_empty { "[" } else { "" })?;
        }
        Ok(self.out.flush()?)
    }
}
