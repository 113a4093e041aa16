//! Turns the signs that a matrix has chosen into plain residues.

use concertina_store::{Array, ArrayBuilder};

use super::rows::Rows;
use crate::Result;
use crate::attributes::Record;
use crate::sink::MAX_COMMENT_BYTES;
use concertina_sort::MemoryBudget;

/// The IUPAC code of each set of nucleotides, indexed by the bits of A, C, G and T.
const NUCLEOTIDE_CODES: &[u8; 16] = b"?ACMGRSVTWYHKDBN";

#[derive(Clone, Copy, Default)]
pub(super) struct Symbols {
    pub gap: Option<u8>,
    pub missing: Option<u8>,
    /// The sign that stands for the residue that the first row has in the same column.
    pub same: Option<u8>,
    pub is_nucleic: bool,
    /// True if `{01}` stands for one cell that has several states.
    pub has_sets: bool,
}

impl Symbols {
    pub fn includes(&self, byte: u8) -> bool {
        [self.gap, self.missing, self.same].contains(&Some(byte))
    }
}

/// Replaces a matrix's own signs with plain residues. By default it changes nothing.
#[derive(Default)]
pub(super) struct SymbolDecoder {
    symbols: Symbols,
    first_so_far: Option<ArrayBuilder<u8>>,
    first: Option<Array<u8>>,
    /// The states of the set that is open.
    set: Option<String>,
    /// This row's sets that no letter stands for, each after its column.
    sets: String,
    decoded: Vec<u8>,
}

impl SymbolDecoder {
    pub fn new(symbols: Symbols, budget: &MemoryBudget) -> Self {
        Self { symbols, first_so_far: symbols.same.map(|_| budget.array()), ..Self::default() }
    }

    pub fn decode(&mut self, written: &[u8], rows: &mut Rows) -> Result<()> {
        if !self.symbols.has_sets && self.symbols.same.is_none() {
            return rows.extend(written);
        }
        for part in written.chunks(1 << 16) {
            self.decoded.clear();
            for &byte in part {
                let residue = self.residue(byte, rows.columns() as usize + self.decoded.len());
                self.decoded.extend(residue);
            }
            self.first_so_far.iter_mut().try_for_each(|first| first.extend(&self.decoded))?;
            rows.extend(&self.decoded)?;
        }
        Ok(())
    }

    #[inline]
    fn residue(&mut self, byte: u8, column: usize) -> Option<u8> {
        match (byte, &mut self.set) {
            (b'{', set) => *set = Some(String::new()),
            (b'}', _) => return Some(self.close_set(column)),
            (_, Some(set)) => set.push(byte.into()),
            _ if Some(byte) == self.symbols.gap => return Some(b'-'),
            _ if Some(byte) == self.symbols.missing && !(byte.is_ascii_alphabetic()) => return Some(b'?'),
            _ if Some(byte) == self.symbols.same => {
                return Some(
                    self.first.as_ref().and_then(|first| first.get(column).copied()).unwrap_or(b'?'),
                );
            }
            _ => return Some(byte),
        }
        None
    }

    fn close_set(&mut self, column: usize) -> u8 {
        let set = self.set.take().unwrap_or_default();
        let bit = |state: char| "ACGTU".find(state.to_ascii_uppercase()).map(|rank| 1 << rank.min(3));
        match set.chars().try_fold(0, |bits, state| Some(bits | bit(state)?)) {
            Some(bits) if self.symbols.is_nucleic => NUCLEOTIDE_CODES[bits],
            _ if set.len() == 1 => set.as_bytes()[0],
            _ => {
                if self.sets.len() <= MAX_COMMENT_BYTES {
                    self.sets +=
                        &format!("{}{}:{set}", if self.sets.is_empty() { "" } else { "," }, column + 1);
                }
                b'?'
            }
        }
    }

    pub fn end_row(&mut self, record: &mut Record) -> Result<()> {
        if let Some(first) = self.first_so_far.take() {
            self.first = Some(first.finish()?);
        }
        record.node.add("polymorphisms", &std::mem::take(&mut self.sets));
        Ok(())
    }
}
