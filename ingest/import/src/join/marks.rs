//! Mark sets as a table that works on another copy of the tree.
//!
//! A row is a leaf, a whole clade or a single inner node, with the cells that [describe it](super::place). A row with
//! `columns` marks only those cells of the alignment. The names of all sets are matched together, so the tree's names are
//! read once however many sets there are.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use concertina_sort::Sorter;
use concertina_store::{Advice, Cells, Edit, NodeId, NodeSet, NodeSetBuilder, RowSet};

use super::matcher::Matcher;
use super::place::{Locator, Place};
use crate::add::naming;
use crate::input::{Records, SEPARATOR};
use crate::{Error, Result, TreeContext, Warning};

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
        let mut parts = Vec::new();
        let mut numbers = HashMap::new();
        let width = self.tree.summary().alignment.map(|alignment| alignment.columns);
        records.next()?;
        while let Some(row) = records.next()?.map(str::to_owned) {
            let mut cells = row.split(SEPARATOR);
            let [set, color, kind, place @ .., range] = [(); 9].map(|()| cells.next().unwrap_or_default());
            let columns = parse_columns(range);
            if !range.is_empty() && columns.as_ref().is_none_or(|columns| Some(columns.end) > width) {
                let cause =
                    format!("{} has no alignment with the columns {range:?}", self.version.reference());
                return Err(records.scanner.error_at_mark(cause));
            }
            let part = *numbers.entry((set.to_owned(), columns.clone())).or_insert_with(|| {
                parts.push(Part { set: set.to_owned(), color: parse_color(color), columns });
                parts.len() as u32 - 1
            });
            match kind {
                "" if place == [""; 5] && range.is_empty() => {}
                "all" => importer.push(part, NodeId::ROOT..NodeId(self.tree.summary().nodes))?,
                "leaf" | "clade" | "node" => importer.take(part, kind, place)?,
                other => {
                    let cause = format!("{other:?} is not leaf, clade, node or all");
                    return Err(records.scanner.error_at_mark(cause));
                }
            }
        }
        warnings.extend(records.warning());
        let sets = importer.finish(parts.len(), warnings)?;
        // Each new set goes on top, so the last is added first.
        let mut edits = Vec::new();
        for (Part { set, color, columns }, nodes) in parts.into_iter().zip(sets).rev() {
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

/// The rows of the file that have the same set and columns, wherever they stand.
struct Part {
    set: String,
    color: Option<[u8; 3]>,
    columns: Option<Range<u32>>,
}

struct Importer<'a> {
    context: TreeContext<'a>,
    locator: Locator<'a>,
    /// A record is a part's number, and the start and the end of some of its nodes.
    ranges: Sorter,
    /// A record is the name of a leaf whose id did not fit, a NUL, and its part's number.
    by_name: Option<Sorter>,
}

fn numbers<const N: usize>(record: &[u8]) -> [u32; N] {
    let words = record[record.len() - 4 * N..].as_chunks().0;
    std::array::from_fn(|index| u32::from_be_bytes(words[index]))
}

impl<'a> Importer<'a> {
    fn new(context: TreeContext<'a>) -> Self {
        Self {
            context,
            locator: Locator::new(context),
            ranges: Sorter::new(&context.budget()),
            by_name: None,
        }
    }

    fn push(&mut self, part: u32, nodes: Range<NodeId>) -> Result<()> {
        Ok(self
            .ranges
            .push_parts(&[[part, nodes.start.0, nodes.end.0].map(u32::to_be_bytes).as_flattened()])?)
    }

    fn take(&mut self, part: u32, kind: &str, place: Place) -> Result<()> {
        let found =
            if kind == "leaf" { self.locator.by_id(place, true)? } else { self.locator.inner(place)? };
        match found {
            Some(node) => {
                self.push(part, if kind == "clade" { node.nodes() } else { node.id..node.id.next() })
            }
            None if kind == "leaf" => {
                let names = self.by_name.get_or_insert_with(|| Sorter::new(&self.context.budget()));
                Ok(names.push_parts(&[place[0].as_bytes(), &[0], &part.to_be_bytes()])?)
            }
            None => Ok(()),
        }
    }

    /// Asks for each name once. Its payload says where the numbers of its parts lie in one array.
    fn match_names(&mut self, names: Sorter) -> Result<()> {
        let mut names = names.finish()?;
        let mut matcher = Matcher::new(self.context, false);
        let mut parts = self.context.budget().array::<u32>();
        while let Some(key) = names.peek().map(|record| record[..record.len() - 4].to_vec()) {
            let start = parts.pushed() as u32;
            while let Some([part]) = names.peek().filter(|record| record.starts_with(&key)).map(numbers) {
                self.context.progress.check()?;
                parts.push(part)?;
                names.advance()?;
            }
            let payload = [start, parts.pushed() as u32].map(u32::to_be_bytes);
            matcher.push(&String::from_utf8_lossy(&key[..key.len() - 1]), payload.as_flattened())?;
        }
        drop(names);
        let parts = parts.finish()?;
        let tally = matcher.finish(|id, payload| {
            let [start, end] = numbers(payload);
            parts[start as usize..end as usize].iter().try_for_each(|&part| self.push(part, id..id.next()))
        })?;
        let unknown = &mut self.locator.unknown;
        unknown.count += tally.unmatched.count - tally.unmatched.examples.len() as u64;
        tally.unmatched.examples.into_iter().for_each(|name| unknown.add(1, || name));
        Ok(())
    }

    /// Returns the nodes of each of so many parts.
    fn finish(mut self, parts: usize, warnings: &mut Vec<Warning>) -> Result<Vec<NodeSet>> {
        self.by_name.take().map(|names| self.match_names(names)).transpose()?;
        warnings.extend(self.locator.into_warnings());
        let mut ranges = self.ranges.finish()?;
        let set_of = |part: u32| {
            let mut nodes = NodeSetBuilder::new(self.context.tree.scratch());
            while let Some([_, start, end]) =
                ranges.peek().map(numbers::<3>).filter(|[other, ..]| *other == part)
            {
                nodes.push(NodeId(start)..NodeId(end))?;
                ranges.advance()?;
            }
            Ok(nodes.finish()?)
        };
        (0..parts as u32).map(set_of).collect()
    }
}
