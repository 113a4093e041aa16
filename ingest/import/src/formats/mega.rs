//! Reads the sequences in MEGA's own format: commands that start with `!`, and rows that start with `#`, each in one
//! piece or in blocks.

use super::blocks::Blocks;
use super::nexus::Words;
use super::rows::{Rows, is_state, stray};
use super::symbols::{SymbolDecoder, Symbols};
use crate::input::Scanner;
use crate::{Result, Warning};

pub(super) fn read(scanner: &mut Scanner, rows: &mut Rows) -> Result<Vec<Warning>> {
    let mut words = Words::new(scanner);
    let mut symbols = Symbols { same: Some(b'.'), ..Symbols::default() };
    let mut blocks = Blocks::new(&rows.budget);
    blocks.may_start_over = true;
    words.skip()?;
    words.scanner.next_line()?;
    while let Some(next) = words.skip()? {
        words.comments.clear();
        match next {
            b'!' => read_command(words.scanner, &mut symbols, rows)?,
            b'#' => {
                words.scanner.advance(1);
                let name = words.scanner.word()?;
                blocks.go_to(&name, words.scanner)?;
            }
            // The format's first version has its remarks in quotes, and its title on a line without signs.
            b'"' => drop(words.text(b"")?),
            _ if blocks.count() == 0 => drop(words.scanner.next_line()?),
            _ if is_state(next) || symbols.includes(next) => {
                let is_cell = |byte: u8| byte != b'!' && (is_state(byte) || symbols.includes(byte));
                words.scanner.take_while(is_cell, |cells| blocks.extend(cells))?;
            }
            _ => return Err(stray(words.scanner)),
        }
    }
    if blocks.count() == 0 {
        return Err(words.scanner.error_here("no row follows the MEGA header"));
    }
    let decoder = SymbolDecoder::new(symbols, &rows.budget);
    blocks.write(rows, decoder, |_, record, _| {
        if let Some((name, group)) = record.name.strip_suffix('}').and_then(|rest| rest.rsplit_once('{')) {
            record.node.add("group", group);
            record.name = name.strip_suffix('_').unwrap_or(name).to_owned();
        }
        Ok(Ok(()))
    })?;
    Ok(Vec::new())
}

/// Reads a command up to its semicolon. Only the title and the format say anything of the rows.
fn read_command(scanner: &mut Scanner, symbols: &mut Symbols, rows: &mut Rows) -> Result<()> {
    const MOST_BYTES: usize = 4096;
    let position = scanner.position();
    let mut text = Vec::new();
    if scanner.keep_while(|byte| byte != b';', &mut text, MOST_BYTES)?.is_none() {
        return Err(scanner.error_at(position, "this command does not end with ';'"));
    }
    scanner.advance(1);
    let text = String::from_utf8_lossy(&text[1..]);
    let (command, rest) = text.split_at(text.find(|sign: char| !sign.is_alphabetic()).unwrap_or(text.len()));
    if command.eq_ignore_ascii_case("title") {
        rows.title(rest.trim_start_matches(':'));
    } else if command.eq_ignore_ascii_case("format") {
        let settings = rest.replace('=', " ");
        let settings: Vec<_> = settings.split_whitespace().collect();
        for pair in settings.windows(2) {
            let sign = pair[1].bytes().next().filter(|&sign| sign.is_ascii_graphic() && sign != b'!');
            match pair[0].to_ascii_lowercase().as_str() {
                "indel" | "gap" => symbols.gap = sign,
                "missing" => symbols.missing = sign,
                "identical" | "matchchar" => symbols.same = sign,
                "datatype" if pair[1].eq_ignore_ascii_case("distance") => {
                    return Err(scanner.error_at(position, "this MEGA file holds distances, not sequences"));
                }
                _ => {}
            }
        }
    }
    Ok(())
}
