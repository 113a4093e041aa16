//! The first pass over a table: finds its header among titles and comments, and spools the rows after it.

use concertina_store::{Advice, Tree};

use super::key::KeyFinder;
use crate::cases::Cases;
use crate::input::{Records, SEPARATOR, commonest};
use crate::{Error, Result, Warning};
use concertina_sort::{MemoryBudget, Spool, SpoolReader};

const HEAD_ROWS: usize = 64;
const HEAD_BYTES: usize = 1 << 20;

pub(super) struct Rows {
    /// The header, unless it turns out to be data.
    pub first: Vec<String>,
    pub rest: SpoolReader,
    pub count: u64,
    /// The first few rows of `rest`.
    pub head: Vec<String>,
    pub short_rows: Option<Warning>,
}

impl Rows {
    /// Returns one column of the first few rows.
    pub fn head_cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.head.iter().map(move |row| row.split(SEPARATOR).nth(column).unwrap_or_default())
    }

    /// Visits all rows, the first too, and keeps them to be read again.
    pub fn visit(&mut self, budget: &MemoryBudget, visit: &mut dyn FnMut(&str) -> Result<()>) -> Result<()> {
        let mut again = Spool::new(budget);
        visit(&self.first.join("\0"))?;
        while let Some(row) = self.rest.next_record()? {
            visit(str::from_utf8(row).unwrap_or_default())?;
            again.put_record(row)?;
        }
        self.rest = again.finish()?;
        Ok(())
    }
}

fn width(row: &str) -> usize {
    row.split(SEPARATOR).count()
}

fn filled(row: &str) -> usize {
    row.split(SEPARATOR).filter(|cell| !cell.is_empty()).count()
}

fn is_comment(row: &str) -> bool {
    row.starts_with("##") || row.starts_with("#q2:") || row.starts_with('#') && filled(row) == 1
}

/// Returns whether a row is a title. A spreadsheet pads a title with empty cells, so it is known by how few of them
/// are filled.
fn is_title(row: &str, columns: usize, tree: &Tree) -> Result<bool> {
    let is_sparse = !row.starts_with(SEPARATOR) && (filled(row) == 1 || 2 * filled(row) < columns);
    let is_remark = row.starts_with('#') && width(row) != columns;
    let mut names_a_node = false;
    for cell in row.split(SEPARATOR).filter(|cell| is_sparse && !cell.is_empty()) {
        names_a_node |= !tree.nodes_named(cell)?.is_empty();
    }
    Ok(is_remark || is_sparse && !names_a_node)
}

pub(super) fn read(
    records: &mut Records,
    file: &str,
    tree: &Tree,
    budget: &MemoryBudget,
    keys: &mut KeyFinder,
) -> Result<Rows> {
    let mut head = Vec::new();
    let mut head_bytes = 0;
    while head.len() < HEAD_ROWS
        && head_bytes < HEAD_BYTES
        && let Some(row) = records.next()?
    {
        if !is_comment(row) {
            head_bytes += row.len();
            head.push((row.to_owned(), records.scanner.marked()));
        }
    }
    let used = |row: &str| width(row.trim_end_matches(SEPARATOR));
    let most_used = head.iter().map(|(row, _)| used(row)).max().unwrap_or(0);
    let columns =
        commonest(&head.iter().map(|(row, _)| width(row)).filter(|&width| width > 1).collect::<Vec<_>>());
    let mut titles = 0;
    while titles < head.len() && is_title(&head[titles].0, columns.min(most_used), tree)? {
        titles += 1;
    }
    let mut head = head.split_off(if titles == head.len() { 0 } else { titles }).into_iter();
    let refused = |cause: &str| Error::refused(file, cause);
    let (first, _) = head.next().ok_or_else(|| refused("the table is empty"))?;
    if most_used < 2 {
        let cause = "a table needs two columns, parted by tabs, commas or semicolons";
        return Err(Error::unsuitable(file, cause, Advice::ListNotTable));
    }
    let mut first: Vec<_> = first.split(SEPARATOR).map(str::to_owned).collect();
    // R leaves out the header's cell over the row names.
    if first.len() + 1 == most_used
        && head.len() > 0
        && head.as_slice().iter().all(|(row, _)| width(row) == most_used)
    {
        first.insert(0, String::new());
    }

    let mut spool = Spool::new(budget);
    let mut count = 0;
    let mut short = Cases::default();
    let mut take = |row: &str| -> Result<Option<String>> {
        let cells = width(row);
        let columns = first.len();
        if cells > columns && used(row) > columns {
            return Ok(Some(format!(
                "this row has {cells} cells and the header {columns}; does a value need quotes?"
            )));
        }
        short.add((cells < columns).into(), || row.split(SEPARATOR).next().unwrap_or_default().to_owned());
        count += 1;
        keys.see(row);
        spool.put_record(row.as_bytes())?;
        Ok(None)
    };
    for (row, position) in head.as_slice() {
        if let Some(cause) = take(row)? {
            return Err(Error::syntax(file, *position, cause));
        }
    }
    while let Some(row) = records.next()? {
        if !is_comment(row)
            && let Some(cause) = take(row)?
        {
            return Err(records.scanner.error_at_mark(cause));
        }
    }
    let short_rows = short.warning(|count, examples| Warning::ShortRows { count, examples });
    Ok(Rows { first, rest: spool.finish()?, count, head: head.map(|(row, _)| row).collect(), short_rows })
}
