//! Reads aligned FASTA. A row's name is its whole header line. A tree may follow the last row, as HyPhy has it.

use super::a3m::StructureRows;
use super::rows::{Rows, is_residue, stray};
use super::{ImportCollector, newick};
use crate::input::Scanner;
use crate::sink::{Label, MAX_NAME_BYTES};
use crate::{Position, Result, Warning};

/// Returns how many bytes at the start are residues.
#[inline]
fn leading_residues(bytes: &[u8]) -> usize {
    // This test has no branches, so that it becomes vector instructions. The rarer signs are left to the second step.
    let is_usual = |part: &&[u8; 32]| {
        let rank = |byte: u8| (byte | 32).wrapping_sub(b'a').min(byte.wrapping_sub(b'-').saturating_add(24));
        part.iter().fold(0, |most, &byte| rank(byte).max(most)) < 26
    };
    let usual = 32 * bytes.as_chunks().0.iter().take_while(is_usual).count();
    usual + bytes[usual..].iter().take_while(|&&byte| is_residue(byte)).count()
}

struct Reader<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    not_utf8: Option<Position>,
    /// The position of the first digit in the first row. If that row has none, a digit further on is an error.
    first_digit: Option<Position>,
    has_letters: bool,
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    collector.matrix(|rows| read_rows(scanner, rows))?;
    newick::read_after_rows(scanner, collector)
}

fn read_rows(scanner: &mut Scanner, rows: &mut Rows) -> Result<Vec<Warning>> {
    let mut reader = Reader { scanner, not_utf8: None, first_digit: None, has_letters: false };
    reader.residues(rows)?;
    if rows.columns() > 0 || reader.scanner.peek()? != Some(b'>') {
        return Err(reader.scanner.error_at_mark("a FASTA file starts with '>' and a name"));
    }
    let mut label = Label::default();
    let mut structure = StructureRows::default();
    while reader.scanner.peek()? == Some(b'>') {
        reader.name(&mut label.name)?;
        if structure.pass(&label.name, reader.scanner)? {
            continue;
        }
        reader.residues(rows)?;
        rows.end_row(&label)?.map_err(|cause| reader.scanner.error_at_mark(cause))?;
    }
    let digits = reader
        .first_digit
        .filter(|_| reader.has_letters)
        .map(|position| Warning::DigitsAmongLetters { position });
    let not_utf8 = reader.not_utf8.map(|position| Warning::Windows1252 { position });
    Ok([not_utf8, digits, structure.finish(rows, scanner)?].into_iter().flatten().collect())
}

impl Reader<'_, '_> {
    /// Calls `take` with each piece of the rest of this line.
    fn line(&mut self, mut take: impl FnMut(&[u8]) -> bool) -> Result<bool> {
        loop {
            let rest = self.scanner.rest()?;
            let end = memchr::memchr2(b'\n', b'\r', rest);
            let count = end.unwrap_or(rest.len());
            if !take(&rest[..count]) {
                return Ok(false);
            }
            self.scanner.advance(count);
            if end.is_some() || count == 0 {
                return Ok(true);
            }
        }
    }

    /// Reads a name, starting at the `>`, and leaves the scanner's mark there.
    fn name(&mut self, name: &mut Vec<u8>) -> Result<()> {
        self.scanner.mark();
        self.scanner.advance(1);
        let mut text = Vec::new();
        let fits = self.line(|piece| {
            text.extend_from_slice(piece);
            text.len() <= MAX_NAME_BYTES && !piece.contains(&0)
        })?;
        if !fits {
            return Err(self.scanner.error_at_mark("a name may hold 64 KiB of text"));
        }
        if str::from_utf8(&text).is_err() {
            text = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&text).0.into_owned().into_bytes();
            self.not_utf8.get_or_insert_with(|| self.scanner.marked());
        }
        text.trim_ascii().clone_into(name);
        Ok(())
    }

    /// Reads up to the next name, or up to a tree.
    fn residues(&mut self, rows: &mut Rows) -> Result<()> {
        let mut is_line_start = true;
        loop {
            let rest = self.scanner.rest()?;
            let passed = match rest.first() {
                None => return Ok(()),
                Some(b'>' | b'(') if is_line_start => return Ok(()),
                Some(b';') if is_line_start => self.line(|_| true).map(|_| 0)?,
                Some(&byte @ (b'\n' | b'\r' | b' ' | b'\t' | 0x1a)) => {
                    is_line_start |= matches!(byte, b'\n' | b'\r');
                    1
                }
                Some(&byte) if is_residue(byte) => {
                    let run = leading_residues(rest);
                    self.has_letters = self.has_letters || rest[..run].iter().any(u8::is_ascii_alphabetic);
                    rows.extend_letters(&rest[..run])?;
                    is_line_start = false;
                    run
                }
                Some(b'0'..=b'9') if rows.count() == 0 || self.first_digit.is_some() => {
                    self.digits(rows)?;
                    is_line_start = false;
                    0
                }
                Some(_) => return Err(stray(self.scanner)),
            };
            self.scanner.advance(passed);
        }
    }

    /// Reads digits as the states of characters. With a space and letters after them they number the line, which is
    /// refused.
    #[cold]
    fn digits(&mut self, rows: &mut Rows) -> Result<()> {
        let position = *self.first_digit.get_or_insert_with(|| self.scanner.position());
        let next = self.scanner.take_while(|byte| byte.is_ascii_digit(), |digits| rows.extend(digits))?;
        if next == Some(b' ') && self.scanner.skip_blanks()?.is_some_and(|next| next.is_ascii_alphabetic()) {
            return Err(self
                .scanner
                .error_at(position, "the lines are numbered, which FASTA does not allow"));
        }
        Ok(())
    }
}
