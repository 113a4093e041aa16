//! Reads PIR, as ClustalW and Modeller write it. A record is `>P1;name`, a line that describes it, and residues up to a
//! `*`.

use super::rows::{Rows, is_residue, stray};
use crate::attributes::Record;
use crate::input::{Scanner, is_blank, is_line_end};
use crate::{Result, Warning};

/// The kinds of sequence that may stand before a name.
const CODES: [&[u8]; 10] = [b"P1", b"F1", b"D1", b"DL", b"DC", b"RL", b"RC", b"N1", b"N3", b"XX"];

fn is_remark(line: &[u8]) -> bool {
    line.starts_with(b"C;") || line.starts_with(b"R;")
}

/// A name in FASTA may start in the same way, as `>P1;size=3` does, so the end of the first record counts too.
pub(super) fn starts_like_it(head: &[u8]) -> bool {
    let lines = head.split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii);
    let mut lines = lines.filter(|line| !line.is_empty() && !is_remark(line));
    let has_code = matches!(lines.next(), Some([b'>', a, b, b';', ..]) if CODES.contains(&&[*a, *b][..]));
    let record = || lines.clone().take_while(|line| !line.starts_with(b">"));
    has_code
        && (record().count() == lines.clone().count()
            || record().last().is_some_and(|line| line.ends_with(b"*")))
}

pub(super) fn read(scanner: &mut Scanner, rows: &mut Rows) -> Result<Vec<Warning>> {
    let mut has_breaks = false;
    while scanner.skip_space()?.is_some() {
        let position = scanner.position();
        let header = scanner.rest_of_line()?;
        if is_remark(header.as_bytes()) {
            continue;
        }
        let Some((_, name)) = header.strip_prefix('>').and_then(|rest| rest.split_once(';')) else {
            return Err(scanner.error_at(position, "a record of PIR starts like '>P1;name'"));
        };
        let mut record = Record { name: name.trim().to_owned(), ..Record::default() };
        scanner.next_line()?;
        record.node.add("description", &scanner.rest_of_line()?);
        has_breaks |= read_row(scanner, rows)?;
        let label = record.label().map_err(|cause| scanner.error_at(position, cause))?;
        rows.end_row(&label)?.map_err(|cause| scanner.error_at(position, cause))?;
    }
    if rows.count() == 0 {
        return Err(scanner.error_here("the file has no record of PIR"));
    }
    let how = || "the chain breaks, '/', were read as gaps".to_owned();
    Ok(Vec::from_iter(has_breaks.then(|| Warning::Interpreted { how: how() })))
}

/// Reads a row, of which only the last `*` is the end and no stop. Returns whether it has one of Modeller's chain breaks.
fn read_row(scanner: &mut Scanner, rows: &mut Rows) -> Result<bool> {
    let mut has_breaks = false;
    let mut is_ended = false;
    loop {
        scanner.skip_while(|byte| is_blank(byte) || is_line_end(byte))?;
        let rest = scanner.at_least(2)?;
        let Some(&next) = rest.first().filter(|&&next| next != b'>' && !is_remark(rest)) else {
            let cause = "the record before this does not end with '*'; was the file cut short?";
            return if is_ended { Ok(has_breaks) } else { Err(scanner.error_here(cause)) };
        };
        if std::mem::replace(&mut is_ended, next == b'*') {
            rows.extend_letters(b"*")?;
        }
        match next {
            b'*' => scanner.advance(1),
            b'/' => {
                has_breaks = true;
                scanner.advance(1);
                rows.extend_letters(b"-")?;
            }
            _ if is_residue(next) => {
                scanner
                    .take_while(|byte| is_residue(byte) && byte != b'*', |part| rows.extend_letters(part))?;
            }
            _ => return Err(stray(scanner)),
        }
    }
}
