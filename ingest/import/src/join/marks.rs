//! Mark sets as a table that works on another copy of the tree, whatever the order of its children.
//!
//! A row is a leaf, a whole clade or a single inner node, described by names. It also has the node's id, which is
//! believed only where that node fits the description; this is what tells namesakes and unnamed nodes apart. A row
//! with `columns` marks only those cells of the alignment.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use concertina_store::{
    Advice, Cells, Edit, LeafRank, MarkSet, Node, NodeId, NodeSet, RowSet, TextCursor, Tree,
};

use crate::add::naming;
use crate::cases::Cases;
use crate::export::Output;
use crate::input::{Records, SEPARATOR};
use crate::join::matcher::Matcher;
use crate::{Error, Result, Stage, TreeContext, Warning};
use concertina_sort::RangeSorter;

const HEADER: [&str; 9] =
    ["set", "color", "kind", "name", "first_leaf", "last_leaf", "leaves", "id", "columns"];

/// Reads `#rrggbb`, with or without the `#`.
pub fn parse_color(text: &str) -> Option<[u8; 3]> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    let is_hex = digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)?.to_be_bytes();
    Some([red, green, blue])
}

/// Reads `7` or `10-20`, counted from 1, as a range counted from 0.
pub fn parse_columns(text: &str) -> Option<Range<u32>> {
    let number = |text: &str| text.trim().parse::<u32>().ok();
    let (first, last) = text.split_once(['-', '–']).or(text.split_once("..")).unwrap_or((text, text));
    Some(number(first)?.checked_sub(1)?..number(last)?).filter(|range| !range.is_empty())
}

/// A node's name, and for an inner one those of its first and last leaf.
fn describe(tree: &Tree, names: &mut TextCursor, node: &Node) -> Result<[String; 3]> {
    let mut described = [names.get(node.id)?.to_owned(), String::new(), String::new()];
    for (text, rank) in described[1..].iter_mut().zip([0, node.leaves - 1]).filter(|_| !node.is_leaf()) {
        names.get(tree.leaf(LeafRank(node.first_leaf.0 + rank))?)?.clone_into(text);
    }
    Ok(described)
}

/// Whether a file starts with the header of [`TreeContext::export_marks`].
pub(crate) fn has_header(head: &[u8]) -> bool {
    let words =
        head.split(|byte| !byte.is_ascii_lowercase() && *byte != b'_').filter(|word| !word.is_empty());
    // A spreadsheet may have dropped the last column for being empty.
    words.take(8).eq(HEADER[..8].iter().map(|title| title.as_bytes()))
}

impl TreeContext<'_> {
    pub fn export_marks(&self, sets: &[MarkSet], out: &mut dyn Write) -> Result<()> {
        let mut output = Output::new(out);
        self.progress.begin(Stage::Writing, sets.iter().map(|set| u64::from(set.nodes.len())).sum());
        output.row(HEADER);
        for set in sets {
            let color = &concertina_store::hex_color(set.color);
            if set.is_empty() {
                output.row([&set.name, color, "", "", "", "", "", "", ""]);
            }
            self.write_marks(&set.nodes, [&set.name, color, ""], &mut output)?;
            for (columns, rows) in set.cells.bands() {
                // Not `10-20`, which a spreadsheet would take for a date.
                let columns = &format!("{}..{}", columns.start + 1, columns.end);
                if rows.len() == self.tree.summary().leaves {
                    output.row([&set.name, color, "all", "", "", "", "", "", columns]);
                } else {
                    self.write_marks(&rows.nodes(self.tree)?, [&set.name, color, columns], &mut output)?;
                }
            }
        }
        output.finish()
    }

    fn write_marks(
        &self,
        nodes: &NodeSet,
        [set, color, columns]: [&str; 3],
        output: &mut Output,
    ) -> Result<()> {
        let (tree, mut names) = (self.tree, self.tree.names());
        for mut range in nodes.ranges() {
            while !range.is_empty() {
                let node = tree.node(range.start)?;
                let (kind, end) = match node.end <= range.end {
                    true => (if node.is_leaf() { "leaf" } else { "clade" }, node.end),
                    false => ("node", node.id.next()),
                };
                let [name, first, last] = &describe(tree, &mut names, &node)?;
                let [leaves, id] = &[node.leaves, node.id.0].map(|number| number.to_string());
                output.row([set, color, kind, name, first, last, leaves, id, columns]);
                output.drain()?;
                self.progress.advance((end.0 - node.id.0).into())?;
                range.start = end;
            }
        }
        Ok(())
    }

    /// The edits that add a file's marks. A set that exists already gains them, and keeps its colour.
    pub fn import_marks(&self, path: &Path, warnings: &mut Vec<Warning>) -> Result<Vec<Edit>> {
        let file = naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        if !has_header(scanner.rest()?) {
            return Err(Error::unsuitable(
                &file,
                "this was not written by `mark export`",
                Advice::ListNotMarks,
            ));
        }
        let (mut records, existing) =
            (Records::of_table(&mut scanner)?, self.store.annotations(self.version, None)?);
        let (mut importer, mut parts) = (Importer::new(*self), Vec::<Part>::new());
        records.next()?;
        loop {
            let cells: Option<Vec<_>> = records
                .next()?
                .map(|row| row.split(SEPARATOR).chain([""; 9]).take(9).map(str::to_owned).collect());
            let goes_on = |part: &Part| {
                cells.as_ref().is_some_and(|cells| {
                    (&cells[0], parse_columns(&cells[8])) == (&part.set, part.columns.clone())
                })
            };
            let is_new = parts.last().is_none_or(|part| !goes_on(part));
            if let Some(part) = parts.last_mut().filter(|_| is_new) {
                part.nodes = importer.finish_set()?;
            }
            let Some(cells) = cells else { break };
            let (columns, width) =
                (parse_columns(&cells[8]), self.tree.summary().alignment.map(|own| own.columns));
            if !cells[8].is_empty() && columns.as_ref().is_none_or(|columns| Some(columns.end) > width) {
                let cause =
                    format!("{} has no alignment with the columns {:?}", self.version.reference(), cells[8]);
                return Err(records.scanner.error_at_mark(cause));
            }
            if is_new {
                parts.push(Part {
                    set: cells[0].clone(),
                    color: parse_color(&cells[1]),
                    columns,
                    nodes: NodeSet::default(),
                });
            }
            match cells[2].as_str() {
                "" if cells[3..].iter().all(String::is_empty) => {}
                "all" => importer.nodes.push(NodeId::ROOT..NodeId(self.tree.summary().nodes))?,
                "leaf" | "clade" | "node" => importer.take(&cells)?,
                other => {
                    return Err(records
                        .scanner
                        .error_at_mark(format!("{other:?} is not leaf, clade, node or all")));
                }
            }
        }
        warnings.extend(records.warning());
        warnings
            .extend(importer.unknown.warning(|count, examples| Warning::UnknownNames { count, examples }));
        warnings
            .extend(importer.changed.warning(|count, examples| Warning::ChangedClades { count, examples }));
        // Each new set goes on top, so the last is added first.
        let mut edits = Vec::new();
        for Part { set, color, columns, nodes } in parts.into_iter().rev() {
            edits.push(match columns {
                Some(columns) => Edit::MarkCells {
                    set: set.clone(),
                    cells: Cells::of(columns, RowSet::of_nodes(self.tree, &nodes)?),
                },
                None => Edit::Mark { set: set.clone(), nodes },
            });
            edits.extend(
                color.filter(|_| existing.set(&set).is_err()).map(|color| Edit::Recolor { set, color }),
            );
        }
        Ok(edits)
    }
}

/// Rows of the file that follow each other, and have the same set and columns.
struct Part {
    set: String,
    color: Option<[u8; 3]>,
    columns: Option<Range<u32>>,
    nodes: NodeSet,
}

struct Importer<'a> {
    context: TreeContext<'a>,
    names: TextCursor<'a>,
    nodes: RangeSorter,
    /// The leaves whose ids did not fit.
    by_name: Option<Matcher<'a>>,
    unknown: Cases,
    changed: Cases,
}

impl<'a> Importer<'a> {
    fn new(context: TreeContext<'a>) -> Self {
        let (names, nodes) = (context.tree.names(), RangeSorter::new(&context.budget()));
        Self { context, names, nodes, by_name: None, unknown: Cases::default(), changed: Cases::default() }
    }

    fn take(&mut self, cells: &[String]) -> Result<()> {
        let (tree, kind, leaves) = (self.context.tree, cells[2].as_str(), cells[6].parse::<u32>().ok());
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
            return self
                .by_name
                .get_or_insert_with(|| Matcher::new(self.context, false))
                .push(&cells[3], &[]);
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
        let tree = self.context.tree;
        let leaves = |name: &str| self.context.leaves_among(tree.nodes_named(name)?);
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
        let mut nodes = std::mem::replace(&mut self.nodes, RangeSorter::new(&self.context.budget()));
        if let Some(matcher) = self.by_name.take() {
            let unmatched = matcher.finish(|id, _| Ok(nodes.push(id..id.next())?))?.unmatched;
            self.unknown.count += unmatched.count - unmatched.examples.len() as u64;
            unmatched.examples.into_iter().for_each(|name| self.unknown.add(1, || name));
        }
        Ok(nodes.finish()?)
    }
}
