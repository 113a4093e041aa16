//! The `format` of a NeXML matrix: its columns, and the states that they can have.

use concertina_sort::{Lookup, LookupBuilder, MemoryBudget};

use crate::Result;
use crate::formats::rows::is_state;
use crate::formats::xml::{Element, Item, Xml};

/// Sets may be members of sets, but real files have few states and hardly any nesting.
const MOST_MEMBERS: usize = 256;

pub(super) struct States {
    /// For the id of each state, it holds the symbol and then the ids of any members, with a NUL after each.
    by_id: Lookup,
    /// For the id of a list of states, a NUL and a symbol, it holds the id of that state.
    by_symbol: Lookup,
    /// For the id of each column in order, it holds the id of its list of states.
    pub columns: Lookup,
}

/// Returns the sign for a state. As in Nexus, the states from 10 on are letters.
pub(super) fn sign_of(symbol: &[u8]) -> Option<u8> {
    match symbol {
        &[sign] => is_state(sign).then_some(sign),
        _ => match str::from_utf8(symbol).ok()?.parse::<u8>().ok()? {
            number @ 10..36 => Some(b'A' + number - 10),
            _ => None,
        },
    }
}

impl States {
    /// Reads to the end of the `format` element.
    pub fn read(xml: &mut Xml, budget: &MemoryBudget) -> Result<Self> {
        let mut by_id = LookupBuilder::new(budget);
        let mut by_symbol = LookupBuilder::new(budget);
        let mut columns = LookupBuilder::new(budget);
        let mut list = String::new();
        // Each open element has the ids of the members that were found in it.
        let mut open = Vec::<(Element, String)>::new();
        loop {
            if let Some(Item::Start(element)) = xml.next()? {
                match element.name.as_str() {
                    "states" => element.get("id").clone_into(&mut list),
                    "char" => columns.push(element.get("id").as_bytes(), element.get("states").as_bytes())?,
                    _ => {}
                }
                if open.len() < MOST_MEMBERS {
                    open.push((element, String::new()));
                } else {
                    xml.finish()?;
                }
                continue;
            }
            let Some((element, members)) = open.pop() else { break };
            let id = element.get(if element.name == "member" { "state" } else { "id" });
            if let Some((_, outer)) = open.last_mut().filter(|(outer, _)| outer.name.ends_with("_set"))
                && element.name != "meta"
                && outer.len() < 1 << 16
            {
                outer.extend([id, "\0"]);
            }
            if let symbol = element.get("symbol")
                && !symbol.is_empty()
            {
                by_id.push(id.as_bytes(), format!("{symbol}\0{members}").as_bytes())?;
                by_symbol.push(format!("{list}\0{symbol}").as_bytes(), id.as_bytes())?;
            }
        }
        Ok(Self { by_id: by_id.finish()?, by_symbol: by_symbol.finish()?, columns: columns.finish()? })
    }

    /// Returns the id of the state that has this symbol in this column.
    pub fn id_of(&self, column: usize, symbol: &[u8]) -> Option<&[u8]> {
        self.by_symbol.get(&[self.columns.pair(column).1, b"\0", symbol].concat())
    }

    /// Returns the symbols that a state stands for. That is its own, unless it is a set that has a mere number.
    pub fn symbols<'a>(&'a self, id: &'a [u8]) -> Option<Vec<&'a [u8]>> {
        let mut symbols = Vec::new();
        let mut ids = vec![id];
        let mut next = 0;
        while let Some(id) = ids.get(next).filter(|_| next < MOST_MEMBERS) {
            let mut parts =
                self.by_id.get(id)?.split(|&byte| byte == 0).filter(|part| !part.is_empty()).peekable();
            let symbol = parts.next()?;
            if parts.peek().is_some() && (symbol.len() > 1 || symbol[0].is_ascii_digit()) {
                ids.extend(parts.take(MOST_MEMBERS));
            } else if !symbols.contains(&symbol) {
                symbols.push(symbol);
            }
            next += 1;
        }
        Some(symbols)
    }
}
