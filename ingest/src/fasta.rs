//! Reads aligned FASTA. A row's name is its whole header line.

use crate::alignment::Sequences;
use crate::input::Scanner;
use crate::sink::{Label, MAX_NAME_BYTES, Sink};
use crate::{Position, Result, Warning};

const MAX_COLUMNS: u64 = 4_000_000_000;

#[inline(always)]
fn is_residue(byte: u8) -> bool {
    ((byte | 32).wrapping_sub(b'a') < 26) | matches!(byte, b'-' | b'.' | b'~' | b'*' | b'?')
}

/// How many bytes at the start are residues.
#[inline]
pub(crate) fn leading_residues(bytes: &[u8]) -> usize {
    // Without branches, so that it becomes vector instructions. The rarer signs are left to the second step.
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
}

/// Gives `rows` a star tree with a leaf for each sequence.
pub(crate) fn read(
    scanner: &mut Scanner,
    rows: &mut impl Sink,
    sequences: &mut Sequences,
) -> Result<Vec<Warning>> {
    let (mut reader, mut label) = (Reader { scanner, not_utf8: None }, Label::default());
    if reader.residues(0, sequences)? > 0 || reader.scanner.peek()?.is_none() {
        return Err(reader.scanner.error_at_mark("a FASTA file starts with '>' and a name"));
    }
    let (mut first, mut number) = (None, 0u64);
    rows.open(&[])?;
    while reader.scanner.peek()?.is_some() {
        reader.name(&mut label.name)?;
        let count =
            reader.residues(first.as_ref().map_or(MAX_COLUMNS, |&(_, columns)| columns), sequences)?;
        let name = || String::from_utf8_lossy(&label.name).chars().take(100).collect::<String>();
        let (first_name, columns) = first.get_or_insert_with(|| (name(), count));
        number += 1;
        let cause = match count {
            _ if count != *columns => format!(
                "row {number}, {:?}, has {count} columns, but the first, {first_name:?}, has {columns}; the file may \
                 not be aligned",
                name()
            ),
            0 => format!("the first row, {:?}, has no residues", name()),
            1..=MAX_COLUMNS => {
                sequences.end_row()?;
                rows.leaf(&label)?;
                continue;
            }
            _ => format!("an alignment may have at most {MAX_COLUMNS} columns"),
        };
        return Err(reader.scanner.error_at_mark(cause));
    }
    rows.close(&Label::default())?;
    Ok(Vec::from_iter(reader.not_utf8.map(|position| Warning::Windows1252 { position })))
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

    /// Starts at the `>`, and leaves the scanner's mark there.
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

    /// Reads up to the next name, and returns how many residues there were. Those beyond `most` are only counted.
    fn residues(&mut self, most: u64, sequences: &mut Sequences) -> Result<u64> {
        let (mut count, mut is_line_start) = (0, true);
        loop {
            let rest = self.scanner.rest()?;
            let passed = match rest.first() {
                None => return Ok(count),
                Some(b'>') if is_line_start => return Ok(count),
                Some(b';') if is_line_start => self.line(|_| true).map(|_| 0)?,
                Some(&byte @ (b'\n' | b'\r' | b' ' | b'\t')) => {
                    is_line_start |= matches!(byte, b'\n' | b'\r');
                    1
                }
                Some(&byte) if !is_residue(byte) => {
                    let shown = String::from_utf8_lossy(&rest[..rest.len().min(4)])
                        .chars()
                        .next()
                        .unwrap_or_default();
                    return Err(self.scanner.error_here(format!("{shown:?} is no residue or gap")));
                }
                Some(_) => {
                    let run = leading_residues(rest);
                    (count, is_line_start) = (count + run as u64, false);
                    if count <= most {
                        sequences.extend(&rest[..run])?;
                    }
                    run
                }
            };
            self.scanner.advance(passed);
        }
    }
}
