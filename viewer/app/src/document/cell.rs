//! What the window says about one cell of an alignment.

use concertina_scene::group_digits;
use concertina_store::{Alignment, Residue, Result};

use super::choice::Spot;

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// From 0, as the column is.
    pub row: u32,
    pub column: u32,
    /// As it was read; `None` if the leaf has no sequence.
    pub letter: Option<char>,
    /// How many residues the row has up to here, this one included.
    residues: u32,
    pub consensus: char,
    among: Option<(u64, char)>,
}

impl Cell {
    pub(super) fn read(
        alignment: &Alignment,
        row: u32,
        Spot { column, among, .. }: Spot,
    ) -> Result<Option<Self>> {
        let Some(column) = column.filter(|&column| column < alignment.summary.columns) else {
            return Ok(None);
        };
        let byte = alignment.residues.row(row, column..column + 1)?[0];
        let consensus = alignment.consensus.row(0, column..column + 1)?[0].into();
        let residues =
            alignment.residues_before([row, column])? + u32::from(Residue::of(byte) != Residue::GAP);
        let among = among.map(|(count, commonest)| (count, alignment.summary.alphabet.letter(commonest)));
        Ok(Some(Self { row, column, letter: (byte > 0).then_some(byte.into()), residues, consensus, among }))
    }

    fn is_gap(&self) -> bool {
        self.letter.is_some_and(|letter| Residue::of(letter as u8) == Residue::GAP)
    }

    /// In the sequence without its gaps.
    pub fn position(&self) -> Option<String> {
        self.letter?;
        Some(match (self.is_gap(), self.residues) {
            (true, 0) => "before position 1".to_owned(),
            (true, count) => format!("after position {}", group_digits(count)),
            (false, count) => format!("position {}", group_digits(count)),
        })
    }

    pub fn in_brief(&self) -> String {
        let letter = match self.letter {
            None => "no sequence".to_owned(),
            Some(_) if self.is_gap() => "gap".to_owned(),
            Some(letter) => letter.into(),
        };
        let place =
            format!("row {}  ·  column {}", group_digits(self.row + 1), group_digits(self.column + 1));
        let differs =
            self.letter.is_some_and(|letter| Residue::of(letter as u8) != Residue::of(self.consensus as u8));
        let consensus = differs.then(|| format!("consensus {}", self.consensus));
        [letter, place].into_iter().chain(self.position()).chain(consensus).collect::<Vec<_>>().join("  ·  ")
    }

    /// What its pixel shows instead.
    pub fn crowd(&self) -> Option<String> {
        let (count, commonest) = self.among?;
        Some(format!("One of {} cells here; the commonest is {}", group_digits(count), commonest))
    }
}
