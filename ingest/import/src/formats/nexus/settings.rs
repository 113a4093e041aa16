//! What the commands `DIMENSIONS` and `FORMAT` say of a matrix.

use std::collections::BTreeMap;

use super::words::{Word, Words};
use crate::error::excerpt;
use crate::formats::rows::is_state;
use crate::formats::symbols::Symbols;
use crate::{Position, Result};

#[derive(Default)]
pub(super) struct Settings {
    pub rows: Option<u64>,
    pub columns: Option<u64>,
    /// The first count that is no number, and where it stands.
    pub bad_count: Option<(Position, String)>,
    pub is_interleaved: bool,
    /// True if the rows have no names, and come in the order of the taxa.
    pub has_no_labels: bool,
    pub symbols: Symbols,
    /// What kind of matrix this is, if it is no alignment.
    pub other_kind: Option<&'static str>,
    is_protein: bool,
    respects_case: bool,
    /// The value of `SYMBOLS`.
    states: String,
    /// The value of `EQUATE`.
    equations: String,
}

/// The cells that some signs of a matrix stand for: one state, or several in braces.
#[derive(Default)]
pub(super) struct Substitutes {
    pub cells: BTreeMap<u8, Vec<u8>>,
    /// The states whose own signs no alignment can hold, each with the digit or letter that it gets.
    pub renamed: Vec<(u8, u8)>,
}

impl Settings {
    /// Reads the settings after the word `DIMENSIONS` or `FORMAT`.
    pub fn read(&mut self, words: &mut Words) -> Result<()> {
        while let Some(word) = words.in_command()? {
            let Word::Text(key) = word else { continue };
            let mut value = String::new();
            if words.skip()? == Some(b'=') {
                words.scanner.advance(1);
                words.skip()?;
                value = words.text(b";[")?;
            }
            let mut count = || {
                let count = value.parse().ok().filter(|&count: &u64| count > 0);
                if count.is_none() {
                    self.bad_count =
                        Some((words.scanner.marked(), format!("{} is no count", excerpt(&value))));
                }
                count
            };
            let sign = value.bytes().next().filter(u8::is_ascii_graphic);
            let lower = value.to_ascii_lowercase();
            match (key.to_ascii_lowercase().as_str(), lower.as_str()) {
                ("ntax", _) => self.rows = count(),
                ("nchar", _) => self.columns = count(),
                ("gap", _) => self.symbols.gap = sign,
                ("missing", _) => self.symbols.missing = sign,
                ("matchchar", _) => self.symbols.same = sign,
                ("symbols", _) => self.states = value,
                ("equate", _) => self.equations = value,
                ("respectcase", _) => self.respects_case = lower != "no",
                ("interleave" | "interleaved", _) => self.is_interleaved = lower != "no",
                ("nolabels", _) | ("labels", "no") => self.has_no_labels = true,
                ("datatype", "continuous") => self.other_kind = Some("a matrix of continuous characters"),
                ("datatype", _) => {
                    self.is_protein = lower == "protein";
                    self.symbols.is_nucleic =
                        ["dna", "rna", "nucleotide"].iter().any(|word| lower.contains(word))
                }
                ("transpose", "" | "yes") => self.other_kind = Some("a transposed matrix"),
                ("tokens", "" | "yes") => self.other_kind = Some("a matrix whose states are words"),
                _ => {}
            }
        }
        Ok(())
    }

    /// Works out what `SYMBOLS` and `EQUATE` make of the signs in the matrix.
    pub fn substitutes(&self) -> Substitutes {
        let renamed = self.renamed_states();
        let state = |sign: u8| match renamed.iter().find(|(own, _)| *own == sign) {
            Some(&(_, given)) => Some(given),
            None => (is_state(sign) || self.symbols.includes(sign)).then_some(sign),
        };
        let mut cells = BTreeMap::from_iter(renamed.iter().map(|&(own, given)| (own, vec![given])));
        let mut rest = self.equations.as_str();
        while let Some((before, after)) = rest.split_once('=') {
            let after = after.trim_start();
            let is_set = after.starts_with(['{', '(']);
            let end = if is_set { after.find(['}', ')']) } else { after.chars().next().map(char::len_utf8) };
            let value;
            (value, rest) = after.split_at(end.unwrap_or(after.len()));
            let states: Vec<_> = value.bytes().filter_map(state).collect();
            let Some(sign) = before.trim_end().bytes().last().filter(u8::is_ascii_graphic) else { continue };
            // Amino acids have letters of their own for these sets, and MrBayes and Mesquite only repeat them.
            if states.is_empty() || is_set && self.is_protein && b"BJXZ".contains(&sign.to_ascii_uppercase())
            {
                continue;
            }
            let cell = if is_set { [b"{", &states[..], b"}"].concat() } else { states };
            let cases = [sign, sign.to_ascii_lowercase(), sign.to_ascii_uppercase()];
            cells.extend(
                cases
                    .into_iter()
                    .take(if self.respects_case { 1 } else { 3 })
                    .map(|sign| (sign, cell.clone())),
            );
        }
        Substitutes { cells, renamed }
    }

    /// Gives a free digit or letter to each state that would be taken for a gap or for another state, or be refused.
    fn renamed_states(&self) -> Vec<(u8, u8)> {
        let mut declared = Vec::new();
        let written: Vec<_> = self.states.bytes().filter(u8::is_ascii_graphic).collect();
        for (at, &sign) in written.iter().enumerate() {
            match (sign, at.checked_sub(1).map(|before| written[before]), written.get(at + 1)) {
                (b'~', Some(first), Some(&last)) if first.is_ascii_alphanumeric() && first < last => {
                    declared.extend(first..last)
                }
                _ => declared.push(sign),
            }
        }
        declared.sort_unstable();
        declared.dedup();
        let is_molecular = self.symbols.is_nucleic || self.is_protein;
        let needs_another = |&sign: &u8| match sign {
            _ if self.symbols.includes(sign) || is_molecular && is_state(sign) => false,
            b'a'..=b'z' => self.respects_case && declared.contains(&sign.to_ascii_uppercase()),
            // Many files list the gap among their states without calling it one.
            b'-' => self.symbols.gap.is_some() || declared.contains(&b'+'),
            _ => !sign.is_ascii_alphanumeric() && !b"?*(){}[];".contains(&sign),
        };
        let is_free = |sign: &u8| !declared.iter().any(|other| other.eq_ignore_ascii_case(sign));
        let free =
            (b'0'..=b'9').chain(b'A'..=b'Z').filter(is_free).filter(|&sign| !self.symbols.includes(sign));
        declared.iter().copied().filter(needs_another).zip(free).collect()
    }
}
