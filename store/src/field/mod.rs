//! Fields: one column of a joined table each, or one attribute of the nodes.
//!
//! A field keeps each node's value as text. For colouring, each leaf also has a one-byte [`Class`], and a pyramid
//! holds the typical class of every aligned block of 16, 32, 64, … leaves. So a pixel's colour is one look-up.

mod writer;

use std::ops::Range;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::column::{Column, Folder};
use crate::text::TextColumn;
use crate::{Array, NodeId, Result};
pub use writer::FieldColumns;

/// 0 for no value. From 1 on, a category in the order of [`Scale::Categories`] and then one for all others, or a
/// step of [`Scale::Steps`].
pub type Class = u8;
/// The first level of the pyramid has blocks of two to this power.
const FIRST_LEVEL: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FieldKind {
    Category,
    Number,
    /// Its text starts with the year, as in ISO 8601. On a scale it is a decimal year.
    Date,
}

impl FieldKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Category => "category",
            Self::Number => "number",
            Self::Date => "date",
        }
    }
}

/// What the classes of a field mean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scale {
    /// The commonest values with their counts, and how many nodes have another.
    Categories { common: Vec<(String, u32)>, others: u32 },
    /// [`Scale::STEPS`] equal steps between two values, given as text. If it is clipped, a few lie outside.
    Steps { low: String, high: String, is_clipped: [bool; 2] },
}

impl Scale {
    pub const STEPS: Class = 32;
    pub const MOST_CATEGORIES: usize = 20;
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldInfo {
    pub name: String,
    pub kind: FieldKind,
    pub scale: Scale,
    /// The leaves that have a class.
    pub leaves: u32,
    /// Names its files within its table's or its tree's folder.
    column: usize,
}

impl FieldInfo {
    /// Whether programs use this name for a branch's support. Such values move with their branch.
    pub fn names_a_support(name: &str) -> bool {
        const WORDS: [&str; 10] = [
            "support",
            "posterior",
            "prob",
            "probability",
            "bootstrap",
            "ufboot",
            "alrt",
            "pp1",
            "pp2",
            "pp3",
        ];
        let word = name.split(['_', '(', '+']).next().unwrap_or_default();
        name == "B" || WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
    }
}

pub struct Field {
    pub info: FieldInfo,
    text: TextColumn,
    classes: Column<Class>,
    /// The levels from coarse to fine.
    pyramid: Column<Class>,
    /// By node id, up to the last inner node that has a value.
    inner_classes: Column<Class>,
    /// See [`crate::Tree::sums`].
    pub(crate) sums: OnceLock<Array<f64>>,
}

fn file_name(column: usize, part: &str) -> String {
    format!("{column}.{part}")
}

/// The pyramid's levels from coarse to fine, each with its number of blocks. The coarsest has one.
fn levels(leaves: usize) -> impl Iterator<Item = (u32, usize)> {
    (FIRST_LEVEL..=leaves.next_power_of_two().ilog2())
        .rev()
        .map(move |level| (level, leaves.div_ceil(1 << level)))
}

/// How many leaves have each class.
#[derive(Clone, Copy)]
struct Tally([u32; Scale::STEPS as usize + 1]);

impl Tally {
    const EMPTY: Self = Self([0; _]);

    fn of(classes: &[Class]) -> Self {
        let mut tally = Self::EMPTY;
        classes.iter().for_each(|&class| tally.0[usize::from(class.min(Scale::STEPS))] += 1);
        tally
    }

    /// Of the leaves that have one: the commonest category, or the median step. Ties go to the lower class.
    fn typical(&self, kind: FieldKind) -> Class {
        let (mut classes, total) = ((1..=Scale::STEPS).zip(&self.0[1..]), self.0[1..].iter().sum::<u32>());
        let mut seen = 0;
        let found = match kind {
            _ if total == 0 => None,
            FieldKind::Category => classes.min_by_key(|&(_, &count)| std::cmp::Reverse(count)),
            FieldKind::Number | FieldKind::Date => classes.find(|&(_, &count)| {
                seen += count;
                seen >= total.div_ceil(2)
            }),
        };
        found.map_or(0, |(class, _)| class)
    }
}

impl Field {
    pub(crate) fn open(folder: &Folder, info: FieldInfo) -> Result<Self> {
        let name = |part: &str| file_name(info.column, part);
        Ok(Self {
            text: TextColumn::open(folder, &name("text"))?,
            classes: folder.column(&name("classes"))?,
            pyramid: folder.column(&name("pyramid"))?,
            inner_classes: folder.column(&name("inner"))?,
            sums: OnceLock::new(),
            info,
        })
    }

    /// Compares its columns with their checksums.
    pub fn verify(&self) -> Result<()> {
        self.text.verify()?;
        [&self.classes, &self.pyramid, &self.inner_classes].into_iter().try_for_each(Column::verify)
    }

    pub fn text(&self) -> &TextColumn {
        &self.text
    }

    /// The typical class of a block of leaf ranks. The block must start at a multiple of the power of two that its
    /// size rounds up to, and be of that size unless it is the last.
    pub fn typical(&self, leaves: Range<u64>) -> Result<Class> {
        let (start, end) = (leaves.start as usize, leaves.end as usize);
        let level = (end - start).next_power_of_two().ilog2();
        if level < FIRST_LEVEL {
            return Ok(Tally::of(self.classes.slice(start..end)?).typical(self.info.kind));
        }
        let coarser = levels(self.classes.items().len()).take_while(|&(other, _)| other > level);
        let index = coarser.map(|(_, blocks)| blocks).sum::<usize>() + (start >> level);
        Ok(Scale::STEPS.min(*self.pyramid.get(index)?))
    }

    /// The typical class of an aligned block that has at least a quarter of these leaves, of which there are some.
    pub fn typical_within(&self, leaves: Range<u64>) -> Result<Class> {
        let size = 1 << (leaves.end - leaves.start).div_ceil(2).ilog2();
        let start = leaves.start.next_multiple_of(size);
        self.typical(start..start + size)
    }

    /// The class of an inner node's own value.
    #[inline]
    pub fn inner_class(&self, id: NodeId) -> Class {
        self.inner_classes.items().get(id.index()).map_or(0, |&class| class.min(Scale::STEPS))
    }
}
