//! Reads PHYLIP. A file does not say whether its names take ten characters or end at a blank, nor whether its rows are
//! interleaved. So each way is tried on the whole text, and the one is taken that gives the size in the header.

use std::hash::Hasher;

use twox_hash::XxHash3_64;

use super::ImportCollector;
use super::blocks::Blocks;
use super::rows::{Rows, is_state, no_residue};
use super::symbols::{SymbolDecoder, Symbols};
use crate::error::excerpt;
use crate::input::{Scanner, is_blank, is_line_end};
use crate::sink::MAX_NAME_BYTES;
use crate::{Error, Position, Progress, Result, Warning};

/// Reads the numbers of rows and columns, which letters for options may follow.
fn header(line: &[u8]) -> Option<[u64; 2]> {
    let mut words = str::from_utf8(line.get(..line.len().min(200))?).ok()?.split_whitespace();
    let size = [words.next()?.parse().ok()?, words.next()?.parse().ok()?];
    let is_option = |word: &str| word.len() <= 3 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
    (!size.contains(&0) && words.all(is_option)).then_some(size)
}

pub(super) fn starts_like_it(head: &[u8]) -> bool {
    let mut lines = Lines { rest: head, number: 1 };
    let Some([_, columns]) = lines.next().and_then(header) else { return false };
    // A table of numbers starts in the same way, but goes on so.
    lines.next().is_none_or(|second| {
        let mut words = second.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty());
        header(second).is_none() && !second.contains(&b'\t')
            || words.nth(1).is_none_or(|word| {
                word.len() as u64 == columns
                    || word.iter().all(|&byte| is_state(byte)) && !word.iter().all(u8::is_ascii_digit)
            })
    })
}

/// The lines of a text that are not blank.
#[derive(Clone, Copy)]
struct Lines<'a> {
    rest: &'a [u8],
    /// The number of the line that `rest` starts in.
    number: u64,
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
struct Layout {
    is_interleaved: bool,
    naming: Naming,
}

#[derive(Clone, Copy, PartialEq)]
enum Naming {
    ToBlank,
    TenCharacters,
    /// A name ends at two spaces, as in PAML and DendroPy, so it may hold one.
    ToTwoBlanks,
    ToBlankInEveryBlock,
}

/// A line, as a layout has it. Only a row's first has a name.
struct Piece<'a> {
    row: u64,
    name: Option<&'a [u8]>,
    residues: &'a [u8],
    line: u64,
}

/// Why a layout does not fit, and in which line.
type Misfit = (u64, String);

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
    fn walk<'a>(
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
        while if self.is_interleaved { row > 0 || done < columns } else { row < rows } {
            progress.check()?;
            let Some(line) = lines.next() else {
                return Ok(Err((
                    lines.number,
                    format!("the file ends short of {rows} rows of {columns} columns"),
                )));
            };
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
            Some(line) if header(line).is_none() && !starts_other(line) => Err((
                after.number,
                format!("there is more than the header's {rows} rows of {columns} columns"),
            )),
            _ => Ok(()),
        })
    }
}

/// Returns whether a line starts what may follow the rows: trees, with their number first, or PAML's notes.
fn starts_other(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    line.starts_with(b"(") || line.starts_with(b"//") || line.len() < 4 && line.iter().all(u8::is_ascii_digit)
}

pub(super) fn read(
    scanner: &mut Scanner,
    is_sequential: bool,
    collector: &mut ImportCollector,
) -> Result<()> {
    let mut text = collector.budget.large_array();
    scanner.take_while(|_| true, |piece| Ok(text.extend(piece)?))?;
    let text = text.finish()?;
    let mut lines = Lines { rest: &text, number: 1 };
    let mut is_first = true;
    while let Some(line) = lines.next() {
        let position = Position::of_line(lines.number);
        match header(line) {
            Some(size) => collector.alignment(|rows| read_one(&mut lines, size, is_sequential, rows))?,
            None if is_first => {
                return Err(scanner.error_at(position, "PHYLIP starts with its numbers of rows and columns"));
            }
            None => {
                collector.warn([Warning::LeftOut { position, what: "what follows the rows".to_owned() }]);
                break;
            }
        }
        is_first = false;
    }
    Ok(())
}

fn read_one(lines: &mut Lines, size: [u64; 2], is_sequential: bool, rows: &mut Rows) -> Result<Vec<Warning>> {
    use Naming::*;
    let mut fitting = None;
    let mut furthest = Misfit::default();
    let mut warnings = Vec::new();
    for is_interleaved in [true, false].into_iter().skip(is_sequential.into()) {
        for layout in [ToBlank, ToBlankInEveryBlock, TenCharacters, ToTwoBlanks]
            .map(|naming| Layout { is_interleaved, naming })
        {
            let mut names = XxHash3_64::new();
            let mut has_dots = [false; 2];
            let survey = |piece: Piece| {
                names.write(piece.name.unwrap_or_default());
                has_dots[usize::from(piece.row > 0)] |= piece.residues.contains(&b'.');
                Ok(())
            };
            match layout.walk(&mut lines.clone(), size, rows.progress, survey)? {
                Err(misfit) if misfit.0 > furthest.0 => furthest = misfit,
                Err(_) => {}
                Ok(()) => {
                    let (_, first, _) =
                        *fitting.get_or_insert((layout, names.finish(), has_dots == [false, true]));
                    warnings.extend((first != names.finish()).then_some(Warning::AmbiguousLayout));
                    break;
                }
            }
        }
    }
    let (layout, _, dots_match) =
        fitting.ok_or_else(|| Error::syntax(rows.file, Position::of_line(furthest.0), furthest.1))?;
    let mut blocks = Blocks::new(&rows.budget);
    let take = |Piece { row, name, residues, line }| {
        name.map_or(Ok(()), |name| blocks.add_row(name, line))?;
        blocks.turn_to(row as usize)?;
        residues.split(|&byte| is_blank(byte)).try_for_each(|group| blocks.extend(group))
    };
    layout.walk(lines, size, rows.progress, take)?.ok();
    warnings.extend(dots_match.then_some(Warning::DotsAsFirstRow));
    let decoder =
        SymbolDecoder::new(Symbols { same: dots_match.then_some(b'.'), ..Symbols::default() }, &rows.budget);
    blocks.write(rows, decoder, |_, _, _| Ok(Ok(()))).map(|()| warnings)
}
