//! A field's values as numbers or as codes, so that a query or a sum parses no text.
//!
//! A bitmap says which nodes have a value, and the values follow each other in preorder without gaps. So a field
//! that few nodes have costs little, and a sweep reads each column from start to end.

use std::ops::Range;

use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::info::Encoding;
use super::{FieldInfo, FieldKind, file_name};
use crate::column::{Column, DecimalColumn, Folder, IntegerColumn};
use crate::values::{Date, Quantity};
use crate::{Error, NodeId, Result, TextColumn};

pub(super) const PRESENT: &str = "present";
pub(super) const VALUES: &str = "values";
pub(super) const LIST_ENDS: &str = "ends";
pub(super) const DICTIONARY: &str = "dictionary";
/// One part of a sweep covers so many words of the bitmap.
const WORDS_PER_PART: usize = 256;

/// Says which of 32 consecutive nodes have a value.
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(super) struct Presence {
    pub bits: u32,
    /// The number of nodes before these that have a value.
    pub before: u32,
}

pub(super) struct TypedValues {
    kind: FieldKind,
    present: Column<Presence>,
    values: Values,
}

enum Values {
    Decimals(DecimalColumn),
    Codes(Box<Codes>),
}

struct Codes {
    codes: IntegerColumn,
    /// For a list, it says where each node's codes end.
    list_ends: Option<IntegerColumn>,
    /// It has the text of each code, in the place of a node's id.
    texts: TextColumn,
}

impl TypedValues {
    pub fn open(folder: &Folder, info: &FieldInfo) -> Result<Option<Self>> {
        let name = |part: &str| file_name(info.column, part);
        let codes = |distinct: u32, items: Option<u32>| -> Result<_> {
            Ok(Values::Codes(Box::new(Codes {
                codes: IntegerColumn::open(folder, &name(VALUES), distinct)?,
                list_ends: items
                    .map(|items| IntegerColumn::open(folder, &name(LIST_ENDS), items))
                    .transpose()?,
                texts: TextColumn::open(folder, &name(DICTIONARY))?,
            })))
        };
        let values = match info.encoding {
            None => return Ok(None),
            Some(Encoding::Decimals) => Values::Decimals(DecimalColumn::open(folder, &name(VALUES))?),
            Some(Encoding::Codes { distinct }) => codes(distinct, None)?,
            Some(Encoding::CodeLists { distinct, items }) => codes(distinct, Some(items))?,
        };
        Ok(Some(Self { kind: info.kind, present: folder.column(&name(PRESENT))?, values }))
    }

    pub fn verify(&self) -> Result<()> {
        self.present.verify()?;
        match &self.values {
            Values::Decimals(numbers) => numbers.verify(),
            Values::Codes(columns) => {
                columns.list_ends.iter().chain([&columns.codes]).try_for_each(IntegerColumn::verify)?;
                columns.texts.verify()
            }
        }
    }

    pub fn parts(&self) -> usize {
        self.present.len().div_ceil(WORDS_PER_PART)
    }

    pub fn parts_among(&self, nodes: Range<NodeId>) -> Range<usize> {
        let nodes_per_part = WORDS_PER_PART * u32::BITS as usize;
        nodes.start.index() / nodes_per_part..nodes.end.index().div_ceil(nodes_per_part).min(self.parts())
    }

    /// Returns the nodes of one part that have a value, and where their values are among all.
    fn part(&self, part: usize) -> Result<(Vec<NodeId>, Range<usize>)> {
        let first = part * WORDS_PER_PART;
        let words = self.present.slice(first..self.present.len().min(first + WORDS_PER_PART))?;
        let mut nodes = Vec::with_capacity(words.len() * u32::BITS as usize);
        for (index, word) in (first as u32..).zip(words) {
            let mut bits = word.bits;
            while bits != 0 {
                nodes.push(NodeId(index * u32::BITS + bits.trailing_zeros()));
                bits &= bits - 1;
            }
        }
        let start = words.first().map_or(0, |word| word.before as usize);
        let end = start + nodes.len();
        Ok((nodes, start..end))
    }

    pub fn each_quantity<E: From<Error>>(
        &self,
        part: usize,
        mut visit: impl FnMut(NodeId, Quantity) -> Result<(), E>,
    ) -> Result<(), E> {
        let Values::Decimals(column) = &self.values else { return Ok(()) };
        let (nodes, entries) = self.part(part)?;
        let width = if self.kind == FieldKind::Range { 2 } else { 1 };
        let mut numbers = Vec::new();
        column.read(width * entries.start..width * entries.end, &mut numbers)?;
        for (id, numbers) in nodes.into_iter().zip(numbers.chunks_exact(width)) {
            let quantity = match self.kind {
                FieldKind::Range => Quantity::Range([numbers[0], numbers[1]]),
                FieldKind::Date => Quantity::Date(Date::from_packed(numbers[0] as u32)),
                _ => Quantity::Number(numbers[0]),
            };
            visit(id, quantity)?;
        }
        Ok(())
    }

    pub fn dictionary(&self) -> Option<Dictionary<'_>> {
        let Values::Codes(columns) = &self.values else { return None };
        Some(Dictionary { typed: self, columns })
    }
}

/// The distinct values of a category, or the distinct items of a list, and the nodes that have each.
///
/// A question is put to each distinct value once, with [`Self::map`], and [`Self::each_code`] hands the answers to the nodes.
#[derive(Clone, Copy)]
pub struct Dictionary<'a> {
    typed: &'a TypedValues,
    columns: &'a Codes,
}

impl Dictionary<'_> {
    /// Returns an answer for each distinct value, in the order of their codes.
    pub fn map<T>(self, mut answer: impl FnMut(&[u8]) -> T) -> Result<Vec<T>> {
        let mut answers = Vec::new();
        let take = |_, text: &[u8]| {
            answers.push(answer(text));
            Ok::<_, Error>(())
        };
        self.columns.texts.scan(0..self.columns.texts.blocks(), |_| true, take)?;
        Ok(answers)
    }

    /// Visits the nodes in one of the field's [parts](super::Field::parts), in preorder, each with the answer for its
    /// value. A node with a list is visited once for each item.
    pub fn each_code<T, E: From<Error>>(
        self,
        part: usize,
        answers: &[T],
        mut visit: impl FnMut(NodeId, &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let (nodes, entries) = self.typed.part(part)?;
        let damaged = || self.typed.present.damaged("a value is not in its dictionary");
        let mut take = |id: NodeId, code: u32| visit(id, answers.get(code as usize).ok_or_else(damaged)?);
        let mut codes = Vec::new();
        let Some(list_ends) = &self.columns.list_ends else {
            self.columns.codes.read(entries, &mut codes)?;
            return nodes.into_iter().zip(codes).try_for_each(|(id, code)| take(id, code));
        };
        let mut ends = if entries.start == 0 { vec![0] } else { Vec::new() };
        list_ends.read(entries.start.saturating_sub(1)..entries.end, &mut ends)?;
        for (id, list) in nodes.into_iter().zip(ends.windows(2)) {
            codes.clear();
            self.columns.codes.read(list[0] as usize..list[1] as usize, &mut codes)?;
            codes.iter().try_for_each(|&code| take(id, code))?;
        }
        Ok(())
    }
}
