//! Reads PHYLIP. A file does not say whether its names take ten characters or end at a blank, nor whether its rows are
//! interleaved. So each way is tried on the whole text, and the one is taken that gives the size in the header.

mod layout;

use std::hash::Hasher;

use twox_hash::XxHash3_64;

use super::ImportCollector;
use super::blocks::Blocks;
use super::rows::{Rows, is_state};
use super::symbols::{SymbolDecoder, Symbols};
use crate::input::{Scanner, is_blank};
use crate::{Error, Position, Result, Warning};
use layout::{Layout, Lines, Misfit, Naming, Piece};

/// Reads the numbers of rows and columns, which letters for options may follow.
fn header(line: &[u8]) -> Option<[u64; 2]> {
    let mut words = str::from_utf8(line.get(..line.len().min(200))?).ok()?.split_whitespace();
    let size = [words.next()?.parse().ok()?, words.next()?.parse().ok()?];
    let is_option = |word: &str| word.len() <= 4 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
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
    collector.forgives_rest = true;
    while let Some(line) = lines.next() {
        let position = Position::of_line(lines.number);
        match header(line) {
            Some(size) => {
                let options = line.to_ascii_uppercase();
                let is_sequential = is_sequential || options.contains(&b'S');
                let genes = options.contains(&b'G').then(|| pass_genes(&mut lines, size[1])).flatten();
                collector.alignment(|rows| read_one(&mut lines, size, is_sequential, rows))?;
                let how =
                    "its columns are PAML's site patterns, each of which stands for many sites".to_owned();
                collector.warn(
                    genes.into_iter().chain(options.contains(&b'P').then_some(Warning::Interpreted { how })),
                );
            }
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

/// Passes the lines of PAML's option G: the number of genes, and then their lengths or the gene of each site.
fn pass_genes(lines: &mut Lines, columns: u64) -> Option<Warning> {
    let is_digits = |text: &[u8]| text.iter().all(|&byte| byte.is_ascii_digit() || is_blank(byte));
    let mut after = *lines;
    let first = after.next()?.trim_ascii().strip_prefix(b"G")?;
    let count = first.trim_ascii().split(|&byte| is_blank(byte)).next()?;
    if !is_blank(*first.first()?) || !is_digits(count) {
        return None;
    }
    let position = Position::of_line(after.number);
    let mut marks = 0;
    loop {
        *lines = after;
        // A row that is named by a number may come next. By then each codon or each site has had its mark.
        let is_complete = marks == columns || 3 * marks == columns;
        match after.next().filter(|line| is_digits(line) && (!is_complete || line.trim_ascii().len() > 9)) {
            Some(line) => marks += line.iter().filter(|byte| byte.is_ascii_digit()).count() as u64,
            None => {
                return Some(Warning::LeftOut {
                    position,
                    what: "which gene each site belongs to".to_owned(),
                });
            }
        }
    }
}

fn read_one(lines: &mut Lines, size: [u64; 2], is_sequential: bool, rows: &mut Rows) -> Result<Vec<Warning>> {
    use Naming::*;
    let mut fitting = None;
    let mut furthest = Misfit::default();
    let mut warnings = Vec::new();
    for (has_notes, is_interleaved) in [(false, true), (false, false), (true, true), (true, false)] {
        if is_interleaved && is_sequential
            || fitting.is_some_and(|(layout, ..): (Layout, _, _)| layout.has_notes != has_notes)
        {
            continue;
        }
        for layout in [ToBlank, ToBlankInEveryBlock, TenCharacters, ToTwoBlanks].map(|naming| Layout {
            is_interleaved,
            naming,
            has_notes,
        }) {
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
