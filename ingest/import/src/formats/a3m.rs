//! Reads A3M, and A2M without its dots: FASTA in which lower case is inserted between the columns. A row's insertions
//! become its field `insertions`, each after the number of the column that it follows.

use super::rows::{Rows, is_state, stray};
use crate::attributes::Record;
use crate::input::{Scanner, is_blank, is_line_end};
use crate::sink::MAX_COMMENT_BYTES;
use crate::{Position, Result, Warning};

/// Passes over the rows in which HH-suite keeps secondary structure and solvent accessibility.
#[derive(Default)]
pub(super) struct StructureRows {
    first: Option<Position>,
}

fn is_structure(name: &[u8]) -> bool {
    const NAMES: [&[u8]; 6] = [b"ss_pred", b"ss_conf", b"ss_dssp", b"sa_dssp", b"aa_pred", b"aa_dssp"];
    NAMES.contains(&name.split(|&byte| is_blank(byte)).next().unwrap_or_default())
}

impl StructureRows {
    /// Goes on to the next name if the one that has just been read is that of such a row, and returns whether it is.
    pub fn pass(&mut self, name: &[u8], scanner: &mut Scanner) -> Result<bool> {
        if !is_structure(name) {
            return Ok(false);
        }
        self.first.get_or_insert(Position::of_line(scanner.marked().line));
        while scanner.next_line()? && scanner.peek()? != Some(b'>') {}
        Ok(true)
    }

    pub fn finish(self, rows: &Rows, scanner: &Scanner) -> Result<Option<Warning>> {
        if rows.count() == 0 {
            return Err(
                scanner.error_here("the file has only HH-suite's rows for the structure, and no sequence")
            );
        }
        let what = "HH-suite's rows for the structure, such as ss_pred".to_owned();
        Ok(self.first.map(|position| Warning::LeftOut { position, what }))
    }
}

fn is_column(byte: u8) -> bool {
    is_state(byte) && !byte.is_ascii_lowercase() && byte != b'.'
}

/// Returns whether the rows at the start of a file differ in length, but not in their columns.
pub(super) fn has_insertions(head: &[u8]) -> bool {
    let mut sizes: Vec<[usize; 2]> = Vec::new();
    let mut is_passed = false;
    for line in head.split(|&byte| is_line_end(byte)) {
        is_passed = line.strip_prefix(b">").map_or(is_passed || line.starts_with(b"("), is_structure);
        match sizes.last_mut() {
            _ if is_passed => {}
            _ if line.starts_with(b">") => sizes.push([0; 2]),
            Some([all, columns]) => {
                *all += line.iter().filter(|&&byte| is_state(byte)).count();
                *columns += line.iter().filter(|&&byte| is_column(byte)).count();
            }
            None => {}
        }
    }
    // The last row may go on beyond these bytes.
    let Some((last, whole @ [first, ..])) = sizes.split_last() else { return false };
    first[1] > 0
        && whole.iter().all(|size| size[1] == first[1])
        && whole.iter().chain([last]).any(|size| size[1] == first[1] && size[0] != first[0])
}

pub(super) fn read(scanner: &mut Scanner, rows: &mut Rows) -> Result<Vec<Warning>> {
    while matches!(scanner.skip_space()?, Some(b'#' | b';')) {
        scanner.next_line()?;
    }
    if scanner.peek()? != Some(b'>') {
        return Err(scanner.error_here("an A3M file starts with '>' and a name"));
    }
    let mut structure = StructureRows::default();
    while scanner.peek()?.is_some() {
        let position = scanner.position();
        let mut record = Record::default();
        scanner.advance(1);
        record.name = scanner.rest_of_line()?;
        if structure.pass(record.name.as_bytes(), scanner)? {
            continue;
        }
        record.node.add("insertions", &read_row(scanner, rows)?);
        let label = record.label().map_err(|cause| scanner.error_at(position, cause))?;
        rows.end_row(&label)?.map_err(|cause| scanner.error_at(position, cause))?;
    }
    Ok(Vec::from_iter(structure.finish(rows, scanner)?))
}

/// Reads a row's columns, and returns its insertions.
fn read_row(scanner: &mut Scanner, rows: &mut Rows) -> Result<String> {
    let mut insertions = Vec::new();
    let mut inserted_after = None;
    let mut is_line_start = false;
    loop {
        match scanner.peek()? {
            None => break,
            Some(b'>') if is_line_start => break,
            Some(b'#') if is_line_start => drop(scanner.next_line()?),
            // Search programs part their results with NUL.
            Some(byte) if is_line_end(byte) || is_blank(byte) || matches!(byte, b'.' | 0) => {
                is_line_start |= is_line_end(byte);
                scanner.advance(1);
            }
            Some(byte) if is_column(byte) => {
                is_line_start = false;
                scanner.take_while(is_column, |columns| rows.extend(columns))?;
            }
            Some(b'a'..=b'z') => {
                is_line_start = false;
                if inserted_after.replace(rows.columns()) != Some(rows.columns())
                    && insertions.len() <= MAX_COMMENT_BYTES
                {
                    insertions.extend(format!(",{}:", rows.columns()).bytes());
                }
                scanner.keep_while(
                    |byte| byte.is_ascii_lowercase(),
                    &mut insertions,
                    MAX_COMMENT_BYTES + 2,
                )?;
            }
            Some(_) => return Err(stray(scanner)),
        }
    }
    Ok(String::from_utf8_lossy(insertions.get(1..).unwrap_or_default()).into())
}
