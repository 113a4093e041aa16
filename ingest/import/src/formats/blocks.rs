//! Puts rows together that a file gives in blocks, a piece of each row at a time.

use concertina_store::{ArrayBuilder, Result as Stored};

use super::rows::{Rows, is_state, stray};
use super::symbols::SymbolDecoder;
use crate::attributes::Record;
use crate::error::excerpt;
use crate::input::Scanner;
use crate::{Error, Position, Result, Stage};
use concertina_sort::{Lookup, LookupBuilder, MemoryBudget, Sorter};

pub(super) struct Blocks {
    budget: MemoryBudget,
    /// Each row's name, and the line that first has it. They move to `names` when the first block ends.
    new_names: LookupBuilder,
    names: Option<Lookup>,
    first_name: String,
    /// How many rows there are, if the file says so.
    pub expected: Option<u64>,
    /// True if the first name would start a second block now. Otherwise it is that of a second row.
    pub may_start_over: bool,
    row: usize,
    residues: ArrayBuilder<u8>,
    /// Each record is a row and where a piece of it starts and ends, all big-endian.
    pieces: Sorter,
    piece_start: usize,
}

impl Blocks {
    pub fn new(budget: &MemoryBudget) -> Self {
        Self {
            budget: budget.clone(),
            new_names: LookupBuilder::new(budget),
            names: None,
            first_name: String::new(),
            expected: None,
            may_start_over: false,
            row: 0,
            residues: budget.large_array(),
            pieces: Sorter::new(budget),
            piece_start: 0,
        }
    }

    pub fn count(&self) -> usize {
        self.names.as_ref().map_or(self.new_names.len(), Lookup::len)
    }

    /// Ends the list of rows, so that no more can be added.
    pub fn end_names(&mut self) -> Stored<&Lookup> {
        let names = match self.names.take() {
            Some(names) => names,
            None => std::mem::replace(&mut self.new_names, LookupBuilder::new(&self.budget)).finish()?,
        };
        Ok(self.names.insert(names))
    }

    fn end_piece(&mut self) -> Stored<()> {
        let start = std::mem::replace(&mut self.piece_start, self.residues.pushed());
        let end = self.residues.pushed();
        let parts = [self.row, start, end].map(|number| (number as u64).to_be_bytes());
        if start < end { self.pieces.push_parts(&[parts.as_flattened()]) } else { Ok(()) }
    }

    pub fn add_row(&mut self, name: &[u8], line: u64) -> Result<()> {
        Ok(self.new_names.push(name, &line.to_le_bytes())?)
    }

    /// Makes this the row to which `extend` adds residues.
    pub fn turn_to(&mut self, row: usize) -> Result<()> {
        if row != self.row {
            self.end_piece()?;
        }
        self.row = row;
        Ok(())
    }

    /// Turns to the row of this name, which is a new one within the first block. The scanner's mark is on the name.
    pub fn go_to(&mut self, name: &str, scanner: &Scanner) -> Result<()> {
        let count = self.count();
        let starts_over = match self.expected {
            Some(expected) => count as u64 == expected,
            None => count > 0 && self.may_start_over && name == self.first_name,
        };
        if self.names.is_none() && !starts_over {
            if count == 0 {
                name.clone_into(&mut self.first_name);
            }
            self.add_row(name.as_bytes(), scanner.marked().line)?;
            return self.turn_to(count);
        }
        // Rows mostly keep their order, which is all that tells apart those that share a name.
        let next = (self.row + 1) % count.max(1);
        let names = self.end_names()?;
        let row = Some(next).filter(|&next| names.pair(next).0 == name.as_bytes());
        let unknown =
            || scanner.error_at_mark(format!("{} is none of the {count} rows before it", excerpt(name)));
        let row = row.or_else(|| names.numbers(name.as_bytes()).next()).ok_or_else(unknown)?;
        self.turn_to(row)
    }

    pub fn extend(&mut self, residues: &[u8]) -> Result<()> {
        Ok(self.residues.extend(residues)?)
    }

    /// Takes the rest of a line, in which blanks part the residues. A number at its end only counts them.
    pub fn take_line(&mut self, scanner: &mut Scanner) -> Result<()> {
        let mut is_first = true;
        while let Some(byte) = scanner.skip_blanks()? {
            if !is_state(byte) {
                return Err(stray(scanner));
            }
            if byte.is_ascii_digit() && !is_first {
                let digits = scanner.text_while(|byte| byte.is_ascii_digit())?;
                if scanner.skip_blanks()?.is_some() {
                    self.extend(digits.as_bytes())?;
                }
                continue;
            }
            scanner.take_while(is_state, |residues| self.extend(residues))?;
            is_first = false;
        }
        Ok(())
    }

    /// Hands the rows on in order. `describe` is given each row's record when its residues are done, and may add to
    /// either.
    pub fn write(
        mut self,
        rows: &mut Rows,
        mut decoder: SymbolDecoder,
        mut describe: impl FnMut(usize, &mut Record, &mut Rows) -> Result<Result<(), String>>,
    ) -> Result<()> {
        self.end_piece()?;
        let names = self.names.map_or_else(|| self.new_names.finish(), Ok)?;
        let residues = self.residues.finish()?;
        let mut pieces = self.pieces.finish()?;
        let progress = rows.progress;
        let _resume = progress.interlude(Stage::Ordering, residues.len() as u64);
        for row in 0..names.len() {
            let (name, line) = names.pair(row);
            let file = rows.file;
            let line = u64::from_le_bytes(line.try_into().unwrap_or_default());
            let at_row = |cause: String| Error::syntax(file, Position::of_line(line), cause);
            while let Some(&[piece_row, start, end]) = pieces.peek().map(|record| record.as_chunks().0)
                && let [piece_row, start, end] =
                    [piece_row, start, end].map(|number| u64::from_be_bytes(number) as usize)
                && piece_row == row
            {
                decoder.decode(&residues[start..end], rows)?;
                progress.advance((end - start) as u64)?;
                pieces.advance()?;
            }
            let mut record = Record { name: String::from_utf8_lossy(name).into(), ..Record::default() };
            decoder.end_row(&mut record)?;
            describe(row, &mut record, rows)?.map_err(at_row)?;
            rows.end_row(&record.label().map_err(at_row)?)?.map_err(at_row)?;
        }
        Ok(())
    }
}
