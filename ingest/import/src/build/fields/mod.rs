//! Turns cells in preorder into one field after another.
//!
//! Cells gather in a buffer for each column, and the buffers go through a sorter as large records. So any number of
//! columns needs the same heap and the same few open files.

mod kinds;
mod names;
mod scale;

use concertina_store::{FieldColumns, FieldInfo, NodeId, Scale, Staging, Tree};

use crate::{Progress, Result, Stage, Warning};
use concertina_sort::{MemoryBudget, Merge, Sorter, Spool};
pub(crate) use kinds::Numerals;
use kinds::{Evidence, Reading};
pub(crate) use names::{column_names, field_name};
use scale::Survey;

/// A record is the column, the number of the flush (both big-endian), and cells: an id, the text and a NUL each.
const HEAD_BYTES: usize = 2 + 8;

pub(crate) struct Columns {
    buffers: Vec<Vec<u8>>,
    evidence: Vec<Evidence>,
    numerals: Numerals,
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
            evidence: Vec::new(),
            numerals,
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
            self.evidence.resize_with(column + 1, Evidence::default);
        }
        self.evidence[column].see(cell);
        let buffer = &mut self.buffers[column];
        buffer.extend_from_slice(&id.0.to_le_bytes());
        buffer.extend_from_slice(cell.as_bytes());
        buffer.push(0);
        (self.buffered, self.cells) = (self.buffered + cell.len() + 5, self.cells + 1);
    }

    /// Comes after each node's cells.
    pub fn make_room(&mut self) -> Result<()> {
        if self.buffered >= self.budget.buffer_bytes { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        for (column, buffer) in (0u16..).zip(&mut self.buffers).filter(|(_, buffer)| !buffer.is_empty()) {
            let parts = [&column.to_be_bytes()[..], &self.flushes.to_be_bytes(), &std::mem::take(buffer)];
            self.sorter.push_parts(&parts)?;
        }
        (self.buffered, self.flushes) = (0, self.flushes + 1);
        Ok(())
    }

    /// A column without any value gives no field.
    pub fn write(
        mut self,
        (tree, progress): (&Tree, &Progress),
        staging: &Staging,
        names: &[String],
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<FieldInfo>> {
        let _span = tracing::info_span!("fields").entered();
        self.flush()?;
        progress.begin(Stage::Indexing, self.cells);
        let (mut sorted, mut fields) = (self.sorter.finish()?, Vec::new());
        while let Some(column) = sorted.peek().map(column_of) {
            let ((reading, doubt), name) =
                (self.evidence[column].verdict(self.numerals), names[column].clone());
            warnings.extend(doubt.map(|cause| Warning::KeptAsText { field: name.clone(), cause }));
            fields.push(write_field(
                (tree, progress),
                FieldColumns::new(staging, column),
                (name, reading),
                &mut sorted,
                &self.budget,
            )?);
        }
        Ok(fields)
    }
}

fn column_of(record: &[u8]) -> usize {
    record.first_chunk().map_or(0, |&column| u16::from_be_bytes(column).into())
}

/// Takes the records of the next column. The classes need a survey of all values, so those are spooled for them.
fn write_field(
    (tree, progress): (&Tree, &Progress),
    columns: FieldColumns,
    (name, reading): (String, Reading),
    sorted: &mut Merge,
    budget: &MemoryBudget,
) -> Result<FieldInfo> {
    let (column, mut texts) = (sorted.peek().map(column_of), columns.text());
    let (mut survey, mut spool, mut count) = (Survey::default(), Spool::new(budget), 0);
    while let Some(record) = sorted.peek().filter(|record| Some(column_of(record)) == column) {
        let (mut rest, before) = (&record[HEAD_BYTES..], count);
        while let Some((&id, after)) = rest.split_first_chunk() {
            let (cell, after) = after.split_at(memchr::memchr(0, after).unwrap_or(after.len()));
            let (id, (text, value)) =
                (NodeId(u32::from_le_bytes(id)), reading.read(str::from_utf8(cell).unwrap_or_default()));
            match value {
                Some(value) => survey.see_value(value, &text),
                None if reading == Reading::Text => survey.see_category(&text),
                None => {}
            }
            texts.push(id, text.as_bytes())?;
            spool.put(&id)?;
            match reading {
                Reading::Text => spool.put_record(cell)?,
                _ => spool.put(&value.unwrap_or(f64::NAN))?,
            }
            (rest, count) = (after.get(1..).unwrap_or_default(), count + 1);
        }
        progress.advance(count - before)?;
        sorted.advance()?;
    }
    texts.finish()?;

    let ((scale, classifier), mut spool, mut counts) =
        (survey.finish(), spool.finish()?, [0; Scale::STEPS as usize + 1]);
    let mut next = || {
        let id = spool.get::<NodeId>()?;
        let class = match reading {
            Reading::Text => classifier
                .class(str::from_utf8(spool.next_record()?.unwrap_or_default()).unwrap_or_default(), None),
            _ => classifier.class("", Some(spool.get::<f64>()?).filter(|value| !value.is_nan())),
        };
        Ok(class.inspect(|&class| counts[usize::from(class)] += 1).map(|class| (id, class)))
    };
    let mut info =
        columns.finish(tree, (name, reading.kind(), scale), (0..count).filter_map(|_| next().transpose()))?;
    if let Scale::Categories { common, others } = &mut info.scale {
        *others = counts[common.len() + 1];
        common.iter_mut().zip(&counts[1..]).for_each(|((_, count), &counted)| *count = counted);
    }
    Ok(info)
}
