//! The ways in which a PHYLIP file may lay out its rows.

use super::header;
use crate::error::excerpt;
use crate::formats::rows::{is_state, no_residue};
use crate::input::{is_blank, is_line_end};
use crate::sink::MAX_NAME_BYTES;
use crate::{Progress, Result};

/// The lines of a text that are not blank.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    pub rest: &'a [u8],
    /// The number of the line that `rest` starts in.
    pub number: u64,
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        while !self.rest.is_empty() {
            if is_line_end(self.rest[0]) {
                self.rest = &self.rest[1 + usize::from(self.rest.starts_with(b"\r\n"))..];
                self.number += 1;
            }
            let line;
            (line, self.rest) =
                self.rest.split_at(memchr::memchr2(b'\n', b'\r', self.rest).unwrap_or(self.rest.len()));
            if !line.iter().copied().all(is_blank) {
                return Some(line);
            }
        }
        None
    }
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub is_interleaved: bool,
    pub naming: Naming,
    /// True if other text may follow the rows, and a number may stand over each block, as PAML allows.
    pub has_notes: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    ToBlank,
    TenCharacters,
    /// A name ends at two spaces, as in PAML and DendroPy, so it may hold one.
    ToTwoBlanks,
    ToBlankInEveryBlock,
}

/// A line, as a layout has it. Only a row's first has a name.
pub(super) struct Piece<'a> {
    pub row: u64,
    pub name: Option<&'a [u8]>,
    pub residues: &'a [u8],
    pub line: u64,
}

/// Why a layout does not fit, and in which line.
pub(super) type Misfit = (u64, String);

impl Layout {
    fn split(self, line: &[u8]) -> (&[u8], &[u8]) {
        let line = if self.naming == Naming::TenCharacters { line } else { line.trim_ascii_start() };
        let end = match self.naming {
            Naming::TenCharacters => (0..line.len()).filter(|&at| line[at] & 0xc0 != 0x80).nth(10),
            Naming::ToTwoBlanks => line.windows(2).position(|pair| pair == b"  " || pair[0] == b'\t'),
            Naming::ToBlank | Naming::ToBlankInEveryBlock => line.iter().position(|&byte| is_blank(byte)),
        };
        let (name, residues) = line.split_at(end.unwrap_or(line.len()));
        (name.trim_ascii(), residues)
    }

    /// Visits the lines of one alignment, if they fit.
    pub fn walk<'a>(
        self,
        lines: &mut Lines<'a>,
        [rows, columns]: [u64; 2],
        progress: &Progress,
        mut visit: impl FnMut(Piece<'a>) -> Result<()>,
    ) -> Result<Result<(), Misfit>> {
        // In an interleaved file, all lines of a block are as long as its first.
        let mut row = 0;
        let mut done = 0;
        let mut in_block = 0;
        let mut is_named = true;
        let mut is_used = [false; 256];
        while if self.is_interleaved { row > 0 || done < columns } else { row < rows } {
            progress.check()?;
            let Some(line) = lines.next() else {
                return Ok(Err((
                    lines.number,
                    format!("the file ends short of {rows} rows of {columns} columns"),
                )));
            };
            if self.has_notes && self.is_interleaved && row == 0 && !is_named && is_number(line, done + 1) {
                continue;
            }
            let has_name = is_named || self.is_interleaved && self.naming == Naming::ToBlankInEveryBlock;
            let (name, residues) = if has_name { self.split(line) } else { (&[][..], line) };
            let count = residues.iter().filter(|&&byte| is_state(byte)).count() as u64;
            let cause = match residues.iter().position(|&byte| !is_state(byte) && !is_blank(byte)) {
                Some(at) => {
                    no_residue(String::from_utf8_lossy(&residues[at..]).chars().next().unwrap_or_default())
                }
                None if is_named && (!(1..=MAX_NAME_BYTES).contains(&name.len()) || name.contains(&0)) => {
                    "a row starts with its name, which may hold 64 KiB of text".to_owned()
                }
                None if done + count > columns => format!("row {} has more than {columns} columns", row + 1),
                None if self.is_interleaved && row > 0 && count != in_block => {
                    let name = if is_named {
                        format!(", {},", excerpt(&String::from_utf8_lossy(name)))
                    } else {
                        String::new()
                    };
                    format!(
                        "row {}{name} has {count} columns in this block, and the first {in_block}",
                        row + 1
                    )
                }
                None => String::new(),
            };
            if !cause.is_empty() {
                return Ok(Err((lines.number, cause)));
            }
            if self.has_notes {
                residues.iter().for_each(|&byte| is_used[usize::from(byte)] = true);
            }
            visit(Piece { row, name: is_named.then_some(name), residues, line: lines.number })?;
            (row, done, in_block, is_named) = match self.is_interleaved {
                true if row + 1 == rows => (0, done + count, 0, false),
                true => (row + 1, done, count, is_named),
                false if done + count == columns => (row + 1, 0, 0, true),
                false => (row, done + count, 0, false),
            };
        }
        let mut after = *lines;
        Ok(match after.next() {
            Some(line) if self.has_notes && !may_be_rows(line, after, &is_used) => Ok(()),
            Some(line) if header(line).is_none() && !starts_other(line) => Err((
                after.number,
                format!("there is more than the header's {rows} rows of {columns} columns"),
            )),
            _ => Ok(()),
        })
    }
}

fn is_number(line: &[u8], number: u64) -> bool {
    line.trim_ascii() == number.to_string().as_bytes()
}

/// Tells further rows from notes. Rows end in the residues that were used so far, on the line of the name or the next.
fn may_be_rows(line: &[u8], mut after: Lines, is_used: &[bool; 256]) -> bool {
    let ends_in_residues = |line: &[u8]| {
        let last_word = line.trim_ascii().iter().rev().take_while(|&&byte| !is_blank(byte));
        last_word.take(10).all(|&byte| is_used[usize::from(byte)])
    };
    let is_one_word = !line.trim_ascii().iter().copied().any(is_blank);
    ends_in_residues(line) || is_one_word && after.next().is_some_and(ends_in_residues)
}

/// Returns whether a line starts what may follow the rows: trees, with their number first, or PAML's notes.
fn starts_other(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    line.starts_with(b"(") || line.starts_with(b"//") || line.len() < 4 && line.iter().all(u8::is_ascii_digit)
}
