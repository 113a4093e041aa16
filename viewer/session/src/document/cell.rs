//! What the explorer says about one cell of an alignment.

use concertina_api::Result;
use concertina_api::text::group_digits;
use concertina_scene::Picked;
use concertina_store::{Alignment, Residue};

/// All that is said about one cell, read in the background.
#[derive(Clone, Debug, PartialEq)]
pub struct CellDetails {
    /// The row, counted from 0.
    pub row: u32,
    /// The column, counted from 0.
    pub column: u32,
    /// The letter as it was read. It is `None` if the leaf has no sequence.
    pub letter: Option<char>,
    /// How many residues the row has up to here, this one included.
    residues: u32,
    /// The commonest letter in the column.
    pub consensus: char,
    /// If the cell shares its pixel, the number of cells there and their commonest letter.
    among: Option<(u64, char)>,
}

impl CellDetails {
    pub(super) fn read(alignment: &Alignment, row: u32, picked: Picked) -> Result<Option<Self>> {
        let Some(column) = picked.column.filter(|&column| column < alignment.summary.columns) else {
            return Ok(None);
        };
        let byte = alignment.residues.row(row, column..column + 1)?[0];
        let consensus = alignment.consensus.row(0, column..column + 1)?[0].into();
        let residues =
            alignment.residues_before([row, column])? + u32::from(Residue::of(byte) != Residue::GAP);
        let among =
            picked.among.map(|(count, commonest)| (count, alignment.summary.alphabet.letter(commonest)));
        Ok(Some(Self { row, column, letter: (byte > 0).then_some(byte.into()), residues, consensus, among }))
    }

    fn is_gap(&self) -> bool {
        self.letter.is_some_and(|letter| Residue::of(letter as u8) == Residue::GAP)
    }

    /// Says where the cell lies in its sequence without the gaps.
    pub fn position(&self) -> Option<String> {
        self.letter?;
        Some(match (self.is_gap(), self.residues) {
            (true, 0) => "before position 1".to_owned(),
            (true, count) => format!("after position {}", group_digits(count)),
            (false, count) => format!("position {}", group_digits(count)),
        })
    }

    pub(super) fn in_brief(&self) -> String {
        let letter = match self.letter {
            None => "no sequence".to_owned(),
            Some(_) if self.is_gap() => "gap".to_owned(),
            Some(letter) => letter.into(),
        };
        let cell = format!("row {}  ·  column {}", group_digits(self.row + 1), group_digits(self.column + 1));
        let differs =
            self.letter.is_some_and(|letter| Residue::of(letter as u8) != Residue::of(self.consensus as u8));
        let consensus = differs.then(|| format!("consensus {}", self.consensus));
        [letter, cell].into_iter().chain(self.position()).chain(consensus).collect::<Vec<_>>().join("  ·  ")
    }

    /// Says what the cell's pixel shows, if it stands for several cells.
    pub(super) fn shared_pixel(&self) -> Option<String> {
        let (count, commonest) = self.among?;
        Some(format!("One of {} cells here; the commonest is {}", group_digits(count), commonest))
    }
}
