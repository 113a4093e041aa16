//! Turns cells in preorder into one field after another.
//!
//! Cells gather in a buffer for each column, and the buffers go through a sorter as large records. So any number of
//! columns needs the same heap and the same few open files.

mod forms;
mod kinds;
mod names;
mod sites;
#[cfg(test)]
mod tests;

use concertina_store::{FieldInfo, FieldKind, FieldWriter, NodeId, Owner, Staging, Tree};

use crate::{Error, Progress, Result, Stage, Warning};
use concertina_sort::{MemoryBudget, Sorter};
use forms::FormCounts;
pub(crate) use kinds::Numerals;
use kinds::{CellParser, Remark};
pub(crate) use names::{column_names, field_name};
pub(crate) use sites::{with_sites, write_mutations};

/// A record is the column, the number of the flush (both big-endian), and cells: an id, the text and a NUL each.
const HEAD_BYTES: usize = 2 + 8;

pub(crate) struct Columns {
    buffers: Vec<Vec<u8>>,
    forms: Vec<FormCounts>,
    numerals: Numerals,
    /// The kind and the owner that all columns get, whatever their values and names suggest.
    pub stated: (Option<FieldKind>, Option<Owner>),
    buffered: usize,
    flushes: u64,
    cells: u64,
    sorter: Sorter,
    budget: MemoryBudget,
}

impl Columns {
    pub fn new(numerals: Numerals, budget: &MemoryBudget) -> Self {
        Self {
            buffers: Vec::new(),
            forms: Vec::new(),
            numerals,
            stated: (None, None),
            buffered: 0,
            flushes: 0,
            cells: 0,
            sorter: Sorter::new(budget),
            budget: budget.clone(),
        }
    }

    pub fn push(&mut self, column: usize, id: NodeId, cell: &str) {
        if column >= self.buffers.len() {
            self.buffers.resize_with(column + 1, Vec::new);
            self.forms.resize_with(column + 1, FormCounts::default);
        }
        self.forms[column].see(cell);
        let buffer = &mut self.buffers[column];
        buffer.extend_from_slice(&id.0.to_le_bytes());
        buffer.extend_from_slice(cell.as_bytes());
        buffer.push(0);
        self.buffered = self.buffered + cell.len() + 5;
        self.cells += 1;
    }

    /// Passes the buffers on if they are full. It must be called after each node's cells.
    pub fn flush_if_full(&mut self) -> Result<()> {
        if self.buffered >= self.budget.buffer_bytes { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        for (column, buffer) in (0u16..).zip(&mut self.buffers).filter(|(_, buffer)| !buffer.is_empty()) {
            let parts = [&column.to_be_bytes()[..], &self.flushes.to_be_bytes(), &std::mem::take(buffer)];
            self.sorter.push_parts(&parts)?;
        }
        self.buffered = 0;
        self.flushes += 1;
        Ok(())
    }

    /// Writes a field for each column that has a value. `of_branches` lists the columns that the file gives to branches.
    pub fn write(
        mut self,
        (tree, progress): (&Tree, &Progress),
        staging: &Staging,
        names: &[String],
        of_branches: &[usize],
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<FieldInfo>> {
        let _span = tracing::info_span!("fields").entered();
        self.flush()?;
        progress.begin(Stage::Indexing, self.cells);
        let mut sorted = self.sorter.finish()?;
        let mut fields = Vec::new();
        while let Some(column) = sorted.peek().map(column_of) {
            let name = &names[column];
            let (mut parser, remark) = match self.stated.0 {
                Some(kind) => self.forms[column].verdict_as(kind).map_err(Error::Query)?,
                None => self.forms[column].verdict(name, self.numerals),
            };
            if parser == CellParser::Text && self.stated.0.is_none() && FieldInfo::names_mutations(name) {
                parser = CellParser::List;
            }
            warnings.extend(remark.map(|remark| match remark {
                Remark::Doubt(cause) => Warning::KeptAsText { field: name.clone(), cause },
                Remark::Converted(how) => Warning::Interpreted { how: format!("the column {name:?} {how}") },
            }));
            let owner = self.stated.1.or(Owner::by_name(name)).unwrap_or(if of_branches.contains(&column) {
                Owner::Branch
            } else {
                Owner::Node
            });
            let mut writer = FieldWriter::new(
                staging,
                column,
                name.clone(),
                self.stated.0.unwrap_or(parser.kind()),
                owner,
                2 * self.budget.batch_bytes,
            );
            while let Some(record) = sorted.peek().filter(|record| column_of(record) == column) {
                progress.advance(write_cells(record, parser, &mut writer)?)?;
                sorted.advance()?;
            }
            fields.push(writer.finish(tree)?);
        }
        Ok(fields)
    }
}

fn column_of(record: &[u8]) -> usize {
    record.first_chunk().map_or(0, |&column| u16::from_be_bytes(column).into())
}

/// Hands the cells of one record to the writer. Returns how many there were.
fn write_cells(record: &[u8], parser: CellParser, writer: &mut FieldWriter) -> Result<u64> {
    let mut rest = &record[HEAD_BYTES..];
    let mut count = 0;
    while let Some((&id, after)) = rest.split_first_chunk() {
        let (cell, after) = after.split_at(memchr::memchr(0, after).unwrap_or(after.len()));
        let (text, quantity) = parser.read(str::from_utf8(cell).unwrap_or_default());
        writer.push(NodeId(u32::from_le_bytes(id)), &text, quantity)?;
        rest = after.get(1..).unwrap_or_default();
        count += 1;
    }
    Ok(count)
}
