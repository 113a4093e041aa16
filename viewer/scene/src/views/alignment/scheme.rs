//! The colours of residues.

use concertina_store::{Alphabet, Residue};
use serde::{Deserialize, Serialize};

use crate::theme::mix;
use crate::{Canvas, Color};

/// A scheme is a way to colour residues.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Scheme {
    /// Each base has a colour.
    Nucleotide,
    /// Purines have one colour, and pyrimidines another.
    PurinePyrimidine,
    /// Amino acids have the groups of Clustal X, whatever the column's consensus.
    Clustal,
    /// Amino acids are grouped by their chemistry.
    Zappo,
    /// Each amino acid has a colour, after Taylor.
    Taylor,
    /// Amino acids are coloured by the scale of Kyte and Doolittle.
    Hydrophobicity,
    /// Each digit has a colour, and so has any nucleotide among them.
    States,
}

impl Scheme {
    /// Returns the schemes that suit an alphabet. The first is the default.
    pub fn all_for(alphabet: Alphabet) -> &'static [Self] {
        match alphabet {
            Alphabet::Protein => &[Self::Clustal, Self::Zappo, Self::Taylor, Self::Hydrophobicity],
            Alphabet::Standard => &[Self::States],
            _ => &[Self::Nucleotide, Self::PurinePyrimidine],
        }
    }

    /// Returns the name by which users choose the scheme.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nucleotide => "nucleotide",
            Self::PurinePyrimidine => "purine-pyrimidine",
            Self::Clustal => "clustal",
            Self::Zappo => "zappo",
            Self::Taylor => "taylor",
            Self::Hydrophobicity => "hydrophobicity",
            Self::States => "states",
        }
    }

    /// Returns the letters that share each colour.
    #[rustfmt::skip]
    pub(super) fn groups(self) -> &'static [(&'static str, Color)] {
        match self {
            Self::Nucleotide => {
                &[("A", [0, 158, 115]), ("C", [30, 115, 215]), ("G", [238, 175, 0]), ("TU", [220, 65, 50])]
            }
            Self::PurinePyrimidine => &[("AGR", [205, 85, 185]), ("CTUY", [0, 170, 175])],
            Self::Clustal => &[
                ("AILMFWV", [80, 130, 235]), ("KR", [235, 45, 30]), ("DE", [190, 70, 190]), ("NQST", [25, 180, 45]),
                ("C", [240, 125, 125]), ("G", [240, 140, 60]), ("P", [205, 195, 0]), ("HY", [20, 165, 165]),
            ],
            Self::Zappo => &[
                ("ILVAM", [250, 145, 145]), ("FWY", [250, 175, 0]), ("KRH", [95, 95, 250]), ("DE", [240, 25, 25]),
                ("STNQ", [10, 200, 10]), ("PG", [235, 20, 235]), ("C", [220, 215, 0]),
            ],
            Self::Taylor => &[
                ("V", [153, 255, 0]), ("I", [102, 255, 0]), ("L", [51, 255, 0]), ("M", [0, 255, 0]),
                ("F", [0, 255, 102]), ("Y", [0, 255, 204]), ("W", [0, 204, 255]), ("H", [0, 102, 255]),
                ("R", [0, 0, 255]), ("K", [102, 0, 255]), ("N", [204, 0, 255]), ("Q", [255, 0, 204]),
                ("E", [255, 0, 102]), ("D", [255, 0, 0]), ("S", [255, 51, 0]), ("T", [255, 102, 0]),
                ("G", [255, 153, 0]), ("P", [255, 204, 0]), ("C", [255, 255, 0]), ("A", [204, 255, 0]),
            ],
            Self::Hydrophobicity => &[
                ("IVL", [230, 35, 35]), ("FCMA", [225, 95, 110]), ("GTSWYP", [160, 115, 185]),
                ("HEQDN", [90, 130, 235]), ("KR", [35, 70, 230]),
            ],
            Self::States => &[
                ("0A", [0, 158, 115]), ("1C", [30, 115, 215]), ("2G", [238, 175, 0]), ("3TU", [220, 65, 50]),
                ("4", [190, 70, 190]), ("5", [20, 185, 205]), ("6", [150, 95, 45]), ("7", [140, 190, 30]),
                ("8", [245, 130, 175]), ("9", [110, 85, 210]),
            ],
        }
    }

    /// Returns a residue's colour at full strength, as a difference has it. Gaps and letters that the scheme
    /// leaves out are shades of grey.
    pub(super) fn color(self, residue: Residue, canvas: &Canvas) -> Color {
        let group = self
            .groups()
            .iter()
            .find(|(letters, _)| letters.bytes().any(|letter| Residue::of(letter) == residue));
        let grey = || canvas.theme.faded(if residue == Residue::GAP { 0.85 } else { 0.5 });
        group.map_or_else(grey, |&(_, color)| color)
    }

    /// Returns a paler colour for cells that are only the background of a picture, so that letters and marks
    /// stand out from them.
    pub(super) fn plain(self, residue: Residue, canvas: &Canvas, background: Color, strength: f64) -> Color {
        match residue {
            Residue::NONE => background,
            Residue::GAP => mix(background, self.color(residue, canvas), 0.12 * strength),
            _ => mix(background, self.color(residue, canvas), strength),
        }
    }
}
