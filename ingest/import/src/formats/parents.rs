//! Reads a table that has a row for each node or edge, with a node's key and that of its parent.

use std::collections::HashSet;

use super::ImportCollector;
use super::graph::{Graph, UnlistedParents};
use super::nested::set_length;
use crate::Result;
use crate::attributes::Record;
use crate::build::fields::column_names;
use crate::input::{Records, SEPARATOR, find_delimiter};
use crate::input::{Scanner, is_line_end};
use crate::sink::Label;
use concertina_store::values::number;

/// These lists hold column titles in lower case, without punctuation or spaces. An earlier title in a list is
/// preferred.
const PARENT: &[&str] =
    &["parent", "parentid", "parentnode", "parenttaxid", "parentname", "parentnameusageid"];
const CHILD: &[&str] = &[
    "id",
    "child",
    "childid",
    "node",
    "nodeid",
    "taxid",
    "taxonid",
    "descendant",
    "childname",
    "name",
    "label",
];
const NAME: &[&str] = &["name", "label", "scientificname", "taxon"];
const LENGTH: &[&str] = &["length", "branchlength", "edgelength", "dist", "distance"];
/// These mean other things too, so they count only as a pair at the start of a header.
const EDGES: [[&str; 2]; 2] = [["from", "to"], ["source", "target"]];

#[derive(Default)]
struct Roles {
    has_header: bool,
    child: usize,
    parent: usize,
    name: Option<usize>,
    length: Option<usize>,
    /// The column of leaf counts that our own export writes, which is no attribute.
    leaves: Option<usize>,
}

impl Roles {
    fn by_titles(header: &[&str]) -> Option<Self> {
        let plain = |title: &&str| {
            title.replace(|character: char| !character.is_ascii_alphanumeric(), "").to_ascii_lowercase()
        };
        let titles: Vec<_> = header.iter().map(plain).collect();
        let find =
            |known: &[&str]| known.iter().find_map(|known| titles.iter().position(|title| title == known));
        let is_edges = EDGES.iter().any(|pair| titles.get(..2).is_some_and(|start| start == pair));
        let (parent, child) = find(PARENT).zip(find(CHILD)).or(is_edges.then_some((0, 1)))?;
        let leaves = header.starts_with(&["id", "parent", "name", "length", "leaves"]).then_some(4);
        Some(Self { has_header: true, child, parent, name: find(NAME), length: find(LENGTH), leaves })
    }

    /// Finds the roles from the values. Of the first two columns, one must have each value once, and most values of
    /// the other must be among them.
    fn by_values(rows: &[Vec<&str>], is_sure: bool) -> Option<Self> {
        let values = |column: usize, skip: usize| {
            rows.iter().skip(skip).filter_map(move |row| row.get(column).copied())
        };
        let has_header = rows.len() > 2
            && rows[0]
                .iter()
                .take(2)
                .all(|cell| !cell.is_empty() && values(0, 1).chain(values(1, 1)).all(|value| value != *cell));
        let sets = [0, 1].map(|column| values(column, has_header.into()).collect::<HashSet<_>>());
        let is_unique = |column: usize| {
            sets[column].len() + usize::from(has_header) == rows.len() && !sets[column].contains("")
        };
        let child = usize::from(is_unique(1) && !is_unique(0));
        let known = sets[0].intersection(&sets[1]).count();
        let is_tree =
            is_unique(child) && known > 0 && 2 * known >= sets[1 - child].len() && sets[0] != sets[1];
        let is_length = |cell: &str| cell.is_empty() || number(cell).is_some();
        let length = (rows.first()?.len() == 3 && !has_header && values(2, 0).all(is_length)).then_some(2);
        (is_tree || is_sure).then_some(Self {
            has_header,
            child,
            parent: 1 - child,
            length,
            ..Self::default()
        })
    }

    /// Finds the roles from the first lines, split in the plainest way.
    fn of(head: &[u8], is_sure: bool) -> Option<Self> {
        let delimiter = char::from(find_delimiter(&[head, b"\n"].concat())?);
        let text = String::from_utf8_lossy(head);
        let mut lines: Vec<_> =
            text.split(|character| u8::try_from(character).is_ok_and(is_line_end)).take(10_000).collect();
        lines.pop_if(|_| head.len() > 100_000);
        let cells =
            |line| str::split(line, delimiter).map(|cell| cell.trim().trim_matches('"')).collect::<Vec<_>>();
        let rows: Vec<_> = lines.into_iter().map(cells).filter(|row| !is_remark(row)).collect();
        Self::by_titles(rows.first()?).or_else(|| Self::by_values(&rows, is_sure))
    }
}

fn is_remark(row: &[&str]) -> bool {
    row.iter().all(|cell| cell.is_empty())
        || row[0].starts_with("##")
        || row.len() == 1 && row[0].starts_with('#')
        || row[0].starts_with("sep=")
}

pub(super) fn starts_like_it(head: &[u8]) -> bool {
    !crate::join::marks::has_header(head)
        && !head.trim_ascii_end().ends_with(b");")
        && !super::newick::has_title(head)
        && Roles::of(head, false).is_some()
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let no_table =
        "a table of nodes has a column for each node and one for its parent, parted by tabs or commas";
    let roles = Roles::of(scanner.rest()?, true).ok_or_else(|| scanner.error_here(no_table))?;
    let mut records = Records::of_table(scanner)?;
    let mut titles = None;
    let mut graph = Graph::new(collector.file, &collector.budget, collector.progress);
    let may_have_commas = records.delimiter != Some(b',');
    while let Some(row) = records.next()?.map(str::to_owned) {
        let cells: Vec<_> = row.split(SEPARATOR).collect();
        if is_remark(&cells) {
            continue;
        }
        let is_header = roles.has_header && titles.is_none();
        let titles: &Vec<_> = titles.get_or_insert_with(|| {
            let names = column_names(&Vec::from_iter(
                cells.iter().map(|&cell| if is_header { cell } else { "" }.to_owned()),
            ));
            // That is how `export` tells a field from a column of its own.
            names.iter().map(|name| name.trim_end_matches(" (field)").to_owned()).collect()
        });
        if !is_header {
            let label = roles
                .label(&cells, titles, may_have_commas)
                .map_err(|cause| records.scanner.error_at_mark(cause))?;
            let parent = cells.get(roles.parent).copied().unwrap_or_default();
            graph.add(
                cells[roles.child].as_bytes(),
                parent.as_bytes(),
                records.scanner.marked().line,
                &label.packed(),
            )?;
        }
    }
    collector.warn(records.warning());
    collector.tree(|sink| graph.write(UnlistedParents::AreRoots, |kept| Label::unpacked(kept.data), sink))
}

impl Roles {
    fn label(&self, cells: &[&str], titles: &[String], may_have_commas: bool) -> Result<Label, String> {
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        let mut record = Record::default();
        if cells.iter().skip(titles.len()).any(|cell| !cell.is_empty()) {
            return Err(format!(
                "this row has {} cells and the first {}; does a value need quotes?",
                cells.len(),
                titles.len()
            ));
        }
        if cell(self.child).is_empty() || cells[..].len() <= self.parent && self.parent > 1 {
            return Err("this row does not name a node and its parent".to_owned());
        }
        // R has `NA` for no name, and a support in the place of one.
        let is_free_text = self.leaves.is_none() && self.name.is_some_and(|name| name != self.child);
        let name = Some(cell(self.name.unwrap_or(self.child))).filter(|name| !is_free_text || *name != "NA");
        name.unwrap_or_default().clone_into(&mut record.name);
        let length = self.length.map_or("", cell);
        set_length(&mut record, &if may_have_commas { length.replace(',', ".") } else { length.to_owned() })?;
        // The ids of an exported table are only the order of its rows.
        let key_column = (self.name.is_none() || self.leaves.is_some()).then_some(self.child);
        let taken = [Some(self.parent), key_column, self.name, self.length, self.leaves];
        for (column, title) in titles.iter().enumerate().filter(|(column, _)| !taken.contains(&Some(*column)))
        {
            record.node.add(title, cell(column));
        }
        Ok(Label { may_be_support: is_free_text, ..record.label()? })
    }
}
