//! A `characters` element, whose rows are either sequences or lists of cells.

use super::states::{States, sign_of};
use super::{add_meta, label_of};
use crate::attributes::Record;
use crate::error::excerpt;
use crate::formats::rows::{Rows, is_state, no_residue};
use crate::formats::xml::{Element, Xml};
use crate::{Result, Warning};
use concertina_sort::Lookup;

struct Matrix {
    states: Option<States>,
    /// True if a sequence may be a list of numbers, with spaces between them.
    is_standard: bool,
    /// True once a state from 10 on has become a letter.
    has_letters_for_numbers: bool,
}

pub(super) fn read(xml: &mut Xml, kind: &str, otus: &[Lookup], rows: &mut Rows) -> Result<Vec<Warning>> {
    let mut matrix =
        Matrix { states: None, is_standard: kind.contains("Standard"), has_letters_for_numbers: false };
    while let Some(part) = xml.child()? {
        match part.name.as_str() {
            "format" => matrix.states = Some(States::read(xml, &rows.budget)?),
            "matrix" => {
                while let Some(row) = xml.child()? {
                    if row.name == "row" {
                        matrix.read_row(xml, &row, otus, rows)
                    } else {
                        xml.finish().map(drop)
                    }?;
                }
            }
            _ => drop(xml.finish()?),
        }
    }
    if rows.count() == 0 {
        return Err(xml.error("this matrix has no rows"));
    }
    let how = "the states from 10 on are stored as the letters from A on".to_owned();
    Ok(Vec::from_iter(matrix.has_letters_for_numbers.then_some(Warning::Interpreted { how })))
}

/// Returns the sign of a cell that has these symbols. A set is unknown, and its states go to the row's `polymorphisms`.
fn cell(symbols: &[&[u8]], column: usize, record: &mut Record) -> Result<u8, String> {
    let sign = |symbol: &&[u8]| {
        sign_of(symbol).ok_or_else(|| {
            format!(
                "the state {} is no letter, and no number below 36",
                excerpt(&String::from_utf8_lossy(symbol))
            )
        })
    };
    let signs = symbols.iter().map(sign).collect::<Result<Vec<_>, _>>()?;
    if let [sign] = signs[..] {
        return Ok(sign);
    }
    record.node.add("polymorphisms", &format!("{}:{}", column + 1, String::from_utf8_lossy(&signs)));
    Ok(b'?')
}

impl Matrix {
    /// Reads one row. A cell that the row does not list is unknown.
    fn read_row(&mut self, xml: &mut Xml, row: &Element, otus: &[Lookup], rows: &mut Rows) -> Result<()> {
        let mut record = Record::default();
        let mut cells = Vec::new();
        while let Some(part) = xml.child()? {
            let text = xml.finish()?;
            match part.name.as_str() {
                "seq" if self.is_standard => {
                    self.read_states(&text, &mut cells, &mut record).map_err(|cause| xml.error(cause))?
                }
                "seq" => {
                    let is_other = |&character: &char| {
                        !character.is_whitespace() && !u8::try_from(character).is_ok_and(is_state)
                    };
                    if let Some(other) = text.chars().find(is_other) {
                        return Err(xml.error(no_residue(other)));
                    }
                    text.split_whitespace().try_for_each(|group| rows.extend(group.as_bytes()))?;
                }
                "cell" => {
                    let found = self.states.as_ref().and_then(|states| {
                        cells.resize(states.columns.len(), b'?');
                        let column = states.columns.numbers(part.get("char").as_bytes()).next();
                        column.zip(states.symbols(part.get("state").as_bytes()))
                    });
                    let (column, symbols) = found
                        .ok_or_else(|| xml.error("the matrix's format has no such character or state"))?;
                    self.has_letters_for_numbers |= symbols.iter().any(|symbol| symbol.len() > 1);
                    cells[column] = cell(&symbols, column, &mut record).map_err(|cause| xml.error(cause))?;
                }
                _ => add_meta(&part, &text, &mut record.node),
            }
        }
        rows.extend(&cells)?;
        rows.end_row(&label_of(xml, row, record, otus)?)?.map_err(|cause| xml.error(cause))
    }

    /// Reads a sequence of states. The standard has spaces between them, but some programs write digits in a row.
    fn read_states(&mut self, text: &str, cells: &mut Vec<u8>, record: &mut Record) -> Result<(), String> {
        let words = || text.split_whitespace().map(str::as_bytes);
        let is_spaced = match self.states.as_ref().map_or(0, |states| states.columns.len()) {
            0 => words().nth(1).is_some() && words().all(|word| word.len() <= 2),
            columns => words().count() == columns,
        };
        for symbol in words().flat_map(|word| word.chunks(if is_spaced { word.len() } else { 1 })) {
            let column = cells.len();
            let declared =
                self.states.as_ref().and_then(|states| states.symbols(states.id_of(column, symbol)?));
            let symbols = declared.unwrap_or_else(|| vec![symbol]);
            self.has_letters_for_numbers |= symbols.iter().any(|symbol| symbol.len() > 1);
            cells.push(cell(&symbols, column, record)?);
        }
        Ok(())
    }
}
