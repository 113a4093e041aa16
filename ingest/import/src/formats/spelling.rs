//! Turns the signs that a matrix has chosen into plain residues.

use concertina_store::{Array, ArrayBuilder};

use super::rows::Rows;
use crate::Result;
use crate::attributes::Record;
use crate::sink::MAX_COMMENT_BYTES;
use concertina_sort::MemoryBudget;

/// By the bits of A, C, G and T.
const NUCLEOTIDE_CODES: &[u8; 16] = b"?ACMGRSVTWYHKDBN";

#[derive(Clone, Copy, Default)]
pub(super) struct Signs {
    pub gap: Option<u8>,
    pub missing: Option<u8>,
    /// Stands for the residue that the first row has in this column.
    pub same: Option<u8>,
    pub is_nucleic: bool,
    /// Whether `{01}` stands for one cell that has several states.
    pub has_sets: bool,
}

impl Signs {
    pub fn includes(&self, byte: u8) -> bool {
        [self.gap, self.missing, self.same].contains(&Some(byte))
    }
}

/// By default it changes nothing.
#[derive(Default)]
pub(super) struct Speller {
    signs: Signs,
    first_so_far: Option<ArrayBuilder<u8>>,
    first: Option<Array<u8>>,
    /// The states of the set that is open.
    set: Option<String>,
    /// This row's sets that no letter stands for, each after its column.
    sets: String,
    spelled: Vec<u8>,
}

impl Speller {
    pub fn new(signs: Signs, budget: &MemoryBudget) -> Self {
        Self { signs, first_so_far: signs.same.map(|_| budget.array()), ..Self::default() }
    }

    pub fn spell(&mut self, written: &[u8], rows: &mut Rows) -> Result<()> {
        if !self.signs.has_sets && self.signs.same.is_none() {
            return rows.extend(written);
        }
        for part in written.chunks(1 << 16) {
            self.spelled.clear();
            for &byte in part {
                let residue = self.residue(byte, rows.columns() as usize + self.spelled.len());
                self.spelled.extend(residue);
            }
            self.first_so_far.iter_mut().try_for_each(|first| first.extend(&self.spelled))?;
            rows.extend(&self.spelled)?;
        }
        Ok(())
    }

    #[inline]
    fn residue(&mut self, byte: u8, column: usize) -> Option<u8> {
        match (byte, &mut self.set) {
            (b'{', set) => *set = Some(String::new()),
            (b'}', _) => return Some(self.close_set(column)),
            (_, Some(set)) => set.push(byte.into()),
            _ if Some(byte) == self.signs.gap => return Some(b'-'),
            _ if Some(byte) == self.signs.missing && !(byte.is_ascii_alphabetic()) => return Some(b'?'),
            _ if Some(byte) == self.signs.same => {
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
            Some(bits) if self.signs.is_nucleic => NUCLEOTIDE_CODES[bits],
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
