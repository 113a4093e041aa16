//! A `characters` element, whose rows are either sequences or lists of cells.

use super::{add_meta, label_of};
use crate::Result;
use crate::attributes::Record;
use crate::formats::rows::{Rows, is_state, no_residue};
use crate::formats::xml::{Element, Item, Xml};
use concertina_sort::{Lookup, LookupBuilder, MemoryBudget};

/// What cells refer to.
struct Keys {
    /// The symbol of each state, by its id.
    states: Lookup,
    /// The ids of the columns, in order.
    columns: Lookup,
}

pub(super) fn read(xml: &mut Xml, otus: &[Lookup], rows: &mut Rows) -> Result<()> {
    let mut keys = None;
    while let Some(part) = xml.child()? {
        match part.name.as_str() {
            "format" => keys = Some(read_keys(xml, &rows.budget)?),
            "matrix" => {
                while let Some(row) = xml.child()? {
                    if row.name == "row" {
                        read_row(xml, &row, (otus, keys.as_ref()), rows)
                    } else {
                        xml.finish().map(drop)
                    }?;
                }
            }
            _ => drop(xml.finish()?),
        }
    }
    if rows.count() == 0 { Err(xml.error("this matrix has no rows")) } else { Ok(()) }
}

fn read_keys(xml: &mut Xml, budget: &MemoryBudget) -> Result<Keys> {
    let mut states = LookupBuilder::new(budget);
    let mut columns = LookupBuilder::new(budget);
    let mut depth = 1;
    while depth > 0 {
        let Some(Item::Start(element)) = xml.next()? else {
            depth -= 1;
            continue;
        };
        depth += 1;
        match (element.name.as_str(), element.get("symbol")) {
            ("char", _) => columns.push(element.get("id").as_bytes(), &[])?,
            (_, "") => {}
            (_, symbol) => states.push(element.get("id").as_bytes(), symbol.as_bytes())?,
        }
    }
    Ok(Keys { states: states.finish()?, columns: columns.finish()? })
}

/// Reads one row. A cell that the row does not list is unknown.
fn read_row(
    xml: &mut Xml,
    row: &Element,
    (otus, keys): (&[Lookup], Option<&Keys>),
    rows: &mut Rows,
) -> Result<()> {
    let mut record = Record::default();
    let mut cells = Vec::new();
    while let Some(part) = xml.child()? {
        let text = xml.finish()?;
        match part.name.as_str() {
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
                let found = keys.and_then(|Keys { states, columns }| {
                    cells.resize(columns.len(), b'?');
                    columns
                        .numbers(part.get("char").as_bytes())
                        .next()
                        .zip(states.get(part.get("state").as_bytes()))
                });
                match found {
                    Some((column, &[symbol])) if is_state(symbol) => cells[column] = symbol,
                    Some(_) => return Err(xml.error("this cell's state is not one letter or digit")),
                    None => return Err(xml.error("the matrix's format has no such character or state")),
                }
            }
            _ => add_meta(&part, &text, &mut record.node),
        }
    }
    rows.extend(&cells)?;
    rows.end_row(&label_of(xml, row, record, otus)?)?.map_err(|cause| xml.error(cause))
}
