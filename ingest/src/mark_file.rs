//! Mark sets as a table that works on another copy of the tree, whatever the order of its children.
//!
//! A row is a leaf, a whole clade or a single inner node, described by names. It also has the node's id, which is
//! believed only where that node fits the description; this is what tells namesakes and unnamed nodes apart.

use std::io::Write;
use std::path::Path;

use concertina_store::{Edit, LeafRank, MarkSet, Node, NodeId, NodeSet, TextCursor, Tree};

use crate::export::Output;
use crate::matcher::{Cases, Matcher};
use crate::table::{Records, SEPARATOR};
use crate::workbench::Gatherer;
use crate::{Error, Result, Stage, Warning, Workbench, naming};

const HEADER: [&str; 8] = ["set", "color", "kind", "name", "first_leaf", "last_leaf", "leaves", "id"];

/// Reads `#rrggbb`, with or without the `#`.
pub fn parse_color(text: &str) -> Option<[u8; 3]> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    let is_hex = digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)?.to_be_bytes();
    Some([red, green, blue])
}

/// A node's name, and for an inner one those of its first and last leaf.
fn describe(tree: &Tree, names: &mut TextCursor, node: &Node) -> Result<[String; 3]> {
    let mut described = [names.get(node.id)?.to_owned(), String::new(), String::new()];
    for (text, rank) in described[1..].iter_mut().zip([0, node.leaves - 1]).filter(|_| !node.is_leaf()) {
        names.get(tree.leaf(LeafRank(node.first_leaf.0 + rank))?)?.clone_into(text);
    }
    Ok(described)
}

/// Whether a file starts with the header of [`Workbench::export_marks`].
pub(crate) fn has_header(head: &[u8]) -> bool {
    let words =
        head.split(|byte| !byte.is_ascii_lowercase() && *byte != b'_').filter(|word| !word.is_empty());
    words.take(HEADER.len()).eq(HEADER.map(str::as_bytes))
}

impl Workbench<'_> {
    pub fn export_marks(&self, sets: &[MarkSet], out: &mut dyn Write) -> Result<()> {
        let (tree, mut output, mut names) = (self.tree, Output::new(out), self.tree.names());
        self.progress.begin(Stage::Writing, sets.iter().map(|set| u64::from(set.nodes.len())).sum());
        output.row(HEADER);
        for set in sets {
            let color = &concertina_store::hex_color(set.color);
            if set.nodes.is_empty() {
                output.row([&set.name, color, "", "", "", "", "", ""]);
            }
            for mut range in set.nodes.ranges() {
                while !range.is_empty() {
                    let node = tree.node(range.start)?;
                    let (kind, end) = match node.end <= range.end {
                        true => (if node.is_leaf() { "leaf" } else { "clade" }, node.end),
                        false => ("node", node.id.next()),
                    };
                    let [name, first, last] = &describe(tree, &mut names, &node)?;
                    output.row([
                        &set.name,
                        color,
                        kind,
                        name,
                        first,
                        last,
                        &node.leaves.to_string(),
                        &node.id.to_string(),
                    ]);
                    output.drain()?;
                    self.progress.advance((end.0 - node.id.0).into())?;
                    range.start = end;
                }
            }
        }
        output.finish()
    }

    /// The edits that add a file's marks. A set that exists already gains them, and keeps its colour.
    pub fn import_marks(&self, path: &Path, warnings: &mut Vec<Warning>) -> Result<Vec<Edit>> {
        let file = naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        if !has_header(scanner.rest()?) {
            let cause = "this was not written by `mark export`; for a list of names, use `mark add --list`"
                .to_owned();
            return Err(Error::Refused { file: file.clone(), cause });
        }
        let (mut records, existing) =
            (Records::of_table(scanner)?, self.store.annotations(self.version, None)?);
        let (mut importer, mut sets) =
            (Importer::new(*self), Vec::<(String, Option<[u8; 3]>, NodeSet)>::new());
        records.next()?;
        loop {
            let cells: Option<Vec<_>> = records
                .next()?
                .map(|row| row.split(SEPARATOR).chain([""; 8]).take(8).map(str::to_owned).collect());
            if let Some((name, _, nodes)) = sets.last_mut()
                && cells.as_ref().is_none_or(|cells| cells[0] != *name)
            {
                *nodes = importer.finish_set()?;
            }
            let Some(cells) = cells else { break };
            if sets.last().is_none_or(|(name, ..)| *name != cells[0]) {
                sets.push((cells[0].clone(), parse_color(&cells[1]), NodeSet::default()));
            }
            match cells[2].as_str() {
                "" if cells[3..].iter().all(String::is_empty) => {}
                "leaf" | "clade" | "node" => importer.take(&cells)?,
                other => {
                    return Err(records
                        .scanner
                        .error_at_mark(format!("{other:?} is not leaf, clade or node")));
                }
            }
        }
        warnings.extend(records.warning());
        warnings
            .extend(importer.unknown.warning(|count, examples| Warning::UnknownNames { count, examples }));
        warnings
            .extend(importer.changed.warning(|count, examples| Warning::ChangedClades { count, examples }));
        // Each new set goes on top, so the last is added first.
        let edits = sets.into_iter().rev().flat_map(|(set, color, nodes)| {
            let color = color.filter(|_| existing.set(&set).is_err());
            [Some(Edit::Mark { set: set.clone(), nodes }), color.map(|color| Edit::Recolor { set, color })]
        });
        Ok(edits.flatten().collect())
    }
}

struct Importer<'a> {
    bench: Workbench<'a>,
    names: TextCursor<'a>,
    nodes: Gatherer,
    /// The leaves whose ids did not fit.
    by_name: Option<Matcher<'a>>,
    unknown: Cases,
    changed: Cases,
}

impl<'a> Importer<'a> {
    fn new(bench: Workbench<'a>) -> Self {
        let (names, nodes) = (bench.tree.names(), Gatherer::new(&bench.room()));
        Self { bench, names, nodes, by_name: None, unknown: Cases::default(), changed: Cases::default() }
    }

    fn take(&mut self, cells: &[String]) -> Result<()> {
        let (tree, kind, leaves) = (self.bench.tree, cells[2].as_str(), cells[6].parse::<u32>().ok());
        let at_id =
            cells[7].parse().ok().filter(|&id| id < tree.summary().nodes).map(|id| tree.node(NodeId(id)));
        let mut found = None;
        if let Some(node) = at_id
            .transpose()?
            .filter(|node| Some(node.leaves) == leaves && node.is_leaf() == (kind == "leaf"))
        {
            let fits =
                describe(tree, &mut self.names, &node)?.iter().map(|text| text.trim()).eq(&cells[3..6]);
            found = fits.then_some(node);
        }
        if found.is_none() && kind == "leaf" {
            return self.by_name.get_or_insert_with(|| Matcher::new(self.bench, false)).push(&cells[3], &[]);
        }
        let title = || format!("{} to {}", cells[4], cells[5]);
        match found.map_or_else(|| self.between(cells), |node| Ok(Some(node)))? {
            None => self.unknown.add(1, title),
            Some(node) => {
                self.changed.add(leaves.is_some_and(|leaves| leaves != node.leaves).into(), title);
                self.nodes.push(if kind == "clade" { node.nodes() } else { node.id..node.id.next() })?;
            }
        }
        Ok(())
    }

    /// The common ancestor of a row's two leaves; of a chain of only children above that, the one with the row's name.
    fn between(&mut self, cells: &[String]) -> Result<Option<Node>> {
        let tree = self.bench.tree;
        let leaves = |name: &str| self.bench.leaves_among(tree.nodes_named(name)?);
        let ([a], [b]) = (&leaves(&cells[4])?[..], &leaves(&cells[5])?[..]) else { return Ok(None) };
        let lowest = tree.common_ancestor(*a.min(b)..a.max(b).next())?;
        let mut node = lowest;
        while node.is_leaf() || self.names.get(node.id)?.trim() != cells[3] {
            match tree.parent(node.id)?.map(|parent| tree.node(parent)).transpose()? {
                Some(parent) if parent.leaves == lowest.leaves => node = parent,
                _ => return Ok(Some(lowest)),
            }
        }
        Ok(Some(node))
    }

    fn finish_set(&mut self) -> Result<NodeSet> {
        let mut nodes = std::mem::replace(&mut self.nodes, Gatherer::new(&self.bench.room()));
        if let Some(matcher) = self.by_name.take() {
            let unmatched = matcher.finish(|id, _| nodes.push(id..id.next()))?.unmatched;
            self.unknown.count += unmatched.count - unmatched.examples.len() as u64;
            unmatched.examples.into_iter().for_each(|name| self.unknown.add(1, || name));
        }
        nodes.finish()
    }
}
