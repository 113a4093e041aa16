//! What every alignment reader feeds: the residues of one row after another, each followed by its label.

use concertina_store::{Residue, Staging, TreeSummary};

use crate::TreeBuilder;
use crate::build::alignment::Sequences;
use crate::error::excerpt;
use crate::input::Scanner;
use crate::sink::{Label, Sink};
use crate::{Error, Progress, Result, Stage, Warning};
use concertina_sort::MemoryBudget;

pub(super) const MAX_COLUMNS: u64 = 4_000_000_000;

/// Returns whether a byte is a residue or a gap, as MACSE's frameshift `!` is. Digits are not, since some formats use them to count.
#[inline(always)]
pub(super) fn is_residue(byte: u8) -> bool {
    ((byte | 32).wrapping_sub(b'a') < 26) | matches!(byte, b'-' | b'.' | b'~' | b'*' | b'?' | b'!')
}

#[inline(always)]
pub(super) fn is_state(byte: u8) -> bool {
    is_residue(byte) | byte.is_ascii_digit()
}

pub(super) fn no_residue(shown: char) -> String {
    format!("{shown:?} is no residue or gap")
}

/// Returns the error for the character that comes next.
#[cold]
pub(super) fn stray(scanner: &mut Scanner) -> Error {
    match scanner.shown() {
        Ok(shown) => scanner.error_here(no_residue(shown)),
        Err(error) => error,
    }
}

pub(super) struct Rows<'a> {
    pub file: &'a str,
    pub budget: MemoryBudget,
    pub progress: &'a Progress,
    /// A star tree with a leaf for each row.
    star: TreeBuilder<'a>,
    sequences: Sequences,
    /// True if the rows are to be stored. Otherwise they are only checked.
    is_wanted: bool,
    /// The name and the length of the first row.
    first: Option<(String, u64)>,
    number: u64,
    /// The number of columns so far in the row that is being read.
    columns: u64,
}

impl<'a> Rows<'a> {
    pub fn new(
        file: &'a str,
        budget: &MemoryBudget,
        progress: &'a Progress,
        is_wanted: bool,
    ) -> Result<Self> {
        let mut star = TreeBuilder::new(file, budget.clone());
        let sequences = Sequences::new(budget);
        star.open(&[])?;
        Ok(Self {
            file,
            budget: budget.clone(),
            progress,
            star,
            sequences,
            is_wanted,
            first: None,
            number: 0,
            columns: 0,
        })
    }

    pub fn title(&mut self, title: &str) {
        self.star.title(title);
    }

    /// Returns the number of rows that have been ended.
    pub fn count(&self) -> u64 {
        self.number
    }

    /// Returns the number of columns so far in the current row.
    pub fn columns(&self) -> u64 {
        self.columns
    }

    /// Adds residues, which may have digits among them.
    pub fn extend(&mut self, residues: &[u8]) -> Result<()> {
        self.sequences.has_digits |= Residue::any_digit(residues);
        self.extend_letters(residues)
    }

    /// Adds residues without digits. What goes beyond the length of the first row is only counted.
    #[inline]
    pub fn extend_letters(&mut self, residues: &[u8]) -> Result<()> {
        self.columns += residues.len() as u64;
        let most = self.first.as_ref().map_or(MAX_COLUMNS, |&(_, columns)| columns);
        if self.is_wanted && self.columns <= most { self.sequences.extend(residues) } else { Ok(()) }
    }

    /// Ends the current row. The inner error is only the cause, to which the reader adds the position.
    pub fn end_row(&mut self, label: &Label) -> Result<Result<(), String>> {
        let count = std::mem::take(&mut self.columns);
        let name = || excerpt(&String::from_utf8_lossy(&label.name));
        let (first_name, columns) = self.first.get_or_insert_with(|| (name(), count));
        self.number += 1;
        Ok(Err(match count {
            _ if count != *columns => format!(
                "row {}, {}, has {count} columns, but the first, {first_name}, has {columns}; the file may not be aligned",
                self.number,
                name()
            ),
            0 => format!("the first row, {}, has no residues", name()),
            1..=MAX_COLUMNS => {
                if self.is_wanted {
                    self.sequences.end_row()?;
                    self.star.leaf(label)?;
                }
                return Ok(Ok(()));
            }
            _ => format!("an alignment may have at most {MAX_COLUMNS} columns"),
        }))
    }

    pub fn write(mut self, staging: &Staging) -> Result<(TreeSummary, Option<Warning>)> {
        self.star.close(&Label::default())?;
        self.progress.begin(Stage::Indexing, self.star.work());
        let (mut summary, duplicates) = self.star.write_columns(staging, self.progress)?;
        summary.alignment = Some(self.sequences.write(staging, &self.budget, self.progress)?);
        Ok((summary, duplicates))
    }
}
