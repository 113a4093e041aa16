//! Reads GCG's MSF: a list of names and lengths, `//`, and blocks. A row may end before the others do.

use super::blocks::Blocks;
use super::rows::{MAX_COLUMNS, Rows};
use super::symbols::SymbolDecoder;
use crate::error::excerpt;
use crate::input::Scanner;
use crate::{Result, Warning};

/// Padding is made up, so a wrong number in a small file must not be able to ask for gigabytes of it.
const MOST_PADDING: u64 = 1 << 28;

fn number_after(line: &str, word: &str) -> Option<u64> {
    line.split_once(word)?.1.split_whitespace().next()?.parse().ok().filter(|&number| number <= MAX_COLUMNS)
}

pub(super) fn read(scanner: &mut Scanner, rows: &mut Rows) -> Result<Vec<Warning>> {
    let mut blocks = Blocks::new(&rows.budget);
    let mut lengths = rows.budget.array::<u64>();
    let mut longest = 0;
    let mut has_numbers_as_names = false;
    loop {
        let line = scanner.rest_of_line()?;
        if let Some(rest) = line.strip_prefix("Name:") {
            let length =
                number_after(rest, "Len:").ok_or_else(|| scanner.error_at_mark("this row has no 'Len:'"))?;
            let name = rest.split_whitespace().next().unwrap_or_default();
            blocks.go_to(name, scanner)?;
            lengths.push(length)?;
            longest = longest.max(length);
            has_numbers_as_names = has_numbers_as_names || name.parse::<u64>().is_ok();
        }
        if line.starts_with("//") && blocks.count() > 0 {
            break;
        }
        if !scanner.next_line()? {
            return Err(
                scanner.error_here("an MSF file lists its rows with 'Name:', and ends the list with '//'")
            );
        }
    }
    blocks.end_names()?;
    while scanner.next_line()? {
        let name = scanner.word()?;
        let is_ruler = name.parse::<u64>().is_ok()
            && (!has_numbers_as_names || scanner.skip_blanks()?.is_none_or(|next| next.is_ascii_digit()));
        if !name.is_empty() && !is_ruler {
            blocks.go_to(&name, scanner)?;
            blocks.take_line(scanner)?;
        }
    }
    let lengths = lengths.finish()?;
    let mut padding = 0;
    blocks.write(rows, SymbolDecoder::default(), |row, record, rows| {
        let found = rows.columns();
        let declared = lengths[row];
        padding += longest.saturating_sub(found);
        if found < declared || padding > MOST_PADDING {
            let declared = if found < declared { declared } else { longest };
            return Ok(Err(format!(
                "{} has {found} columns, not {declared}; was the file cut short?",
                excerpt(&record.name)
            )));
        }
        while rows.columns() < longest {
            rows.extend(&[b'-'; 256][..(longest - rows.columns()).min(256) as usize])?;
        }
        Ok(Ok(()))
    })?;
    Ok(Vec::new())
}
