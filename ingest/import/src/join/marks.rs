//! Mark sets as a table that works on another copy of the tree, whatever the order of its children.
//!
//! A row is a leaf, a whole clade or a single inner node, described by names. It also has the node's id, which is
//! believed only where that node fits the description; this is what tells namesakes and unnamed nodes apart. A row
//! with `columns` marks only those cells of the alignment.

use std::ops::Range;
use std::path::Path;

use concertina_store::{Advice, Cells, Edit, LeafRank, Node, NodeId, NodeSet, RowSet, TextCursor, Tree};

use crate::add::naming;
use crate::cases::Cases;
use crate::input::{Records, SEPARATOR};
use crate::join::matcher::Matcher;
use crate::{Error, Result, TreeContext, Warning};
use concertina_sort::RangeSorter;

pub(crate) const HEADER: [&str; 9] =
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

/// Returns a node's name, and for an inner one those of its first and last leaf.
pub(crate) fn describe(tree: &Tree, names: &mut TextCursor, node: &Node) -> Result<[String; 3]> {
    let mut described = [names.get(node.id)?.to_owned(), String::new(), String::new()];
    for (text, rank) in described[1..].iter_mut().zip([0, node.leaves - 1]).filter(|_| !node.is_leaf()) {
        names.get(tree.leaf(LeafRank(node.first_leaf.0 + rank))?)?.clone_into(text);
    }
    Ok(described)
}

/// Returns whether a file starts with the header of [`TreeContext::export_marks`].
pub(crate) fn has_header(head: &[u8]) -> bool {
    let words =
        head.split(|byte| !byte.is_ascii_lowercase() && *byte != b'_').filter(|word| !word.is_empty());
    // A spreadsheet may have dropped the last column for being empty.
    words.take(8).eq(HEADER[..8].iter().map(|title| title.as_bytes()))
}

impl TreeContext<'_> {
    /// Reads a file of marks, and returns the edits that add them. A set that exists already gains them, and keeps
    /// its colour.
    pub fn import_marks(&self, path: &Path, warnings: &mut Vec<Warning>) -> Result<Vec<Edit>> {
        let file = naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        if !has_header(scanner.rest()?) {
            return Err(Error::unsuitable(
                &file,
                "this is not a file of exported marks",
                Advice::ListNotMarks,
            ));
        }
        let mut records = Records::of_table(&mut scanner)?;
        let existing = self.store.annotations(self.version, None)?;
        let mut importer = Importer::new(*self);
        let mut parts = Vec::<Part>::new();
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
            let columns = parse_columns(&cells[8]);
            let width = self.tree.summary().alignment.map(|alignment| alignment.columns);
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
        let names = context.tree.names();
        let nodes = RangeSorter::new(&context.budget());
        Self { context, names, nodes, by_name: None, unknown: Cases::default(), changed: Cases::default() }
    }

    fn take(&mut self, cells: &[String]) -> Result<()> {
        let tree = self.context.tree;
        let kind = cells[2].as_str();
        let leaves = cells[6].parse::<u32>().ok();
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

    /// Returns the common ancestor of a row's two leaves. In a chain of only children above that, it prefers the one
    /// with the row's name.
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
