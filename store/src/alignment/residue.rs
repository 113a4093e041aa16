//! The letters of an alignment, and what they can stand for.

use serde::{Deserialize, Serialize};

/// A letter in either case, a digit, or one of the signs. Its class decides ties: letters by the alphabet, then the
/// signs. There are 32 classes, so the digits from 2 on share theirs with letters that no nucleotide has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Residue(u8);

impl Residue {
    /// The value of every cell in the row of a leaf that has no sequence.
    pub const NONE: Self = Self(0);
    const STOP: Self = Self(27);
    const UNKNOWN: Self = Self(28);
    /// A gap, which files write as `-`, `.` or `~`. MACSE's `!` is one too, which shifts the reading frame.
    pub const GAP: Self = Self(29);

    const DIGITS: [u8; 10] = [30, 31, 5, 6, 9, 10, 15, 16, 17, 26];

    /// Returns the residue that a byte of a file stands for.
    #[inline]
    pub fn of(byte: u8) -> Self {
        let digit = Self::DIGITS.get(usize::from(byte.wrapping_sub(b'0')));
        digit.map_or_else(|| Self::of_no_digit(byte), |&class| Self(class))
    }

    /// Turns bytes into classes.
    pub fn classify(cells: &mut [u8]) {
        if Self::any_digit(cells) {
            cells.iter_mut().for_each(|cell| *cell = Self::of(*cell).0);
        } else {
            cells.iter_mut().for_each(|cell| *cell = Self::of_no_digit(*cell).0);
        }
    }

    /// Returns whether any of these bytes is a digit.
    pub fn any_digit(cells: &[u8]) -> bool {
        cells.iter().fold(u8::MAX, |least, cell| cell.wrapping_sub(b'0').min(least)) < 10
    }

    /// Classifies a byte that is not a digit. It has no branches or tables, so that a loop over it uses vector
    /// instructions.
    #[inline(always)]
    fn of_no_digit(byte: u8) -> Self {
        let class = if (byte | 32).wrapping_sub(b'a') < 26 { byte & 31 } else { Self::GAP.0 };
        let class = if byte == b'*' { Self::STOP.0 } else { class };
        let class = if byte == b'?' { Self::UNKNOWN.0 } else { class };
        Self(if byte == 0 { 0 } else { class })
    }

    /// Returns the residue that a grid's value stands for.
    #[inline]
    pub fn of_class(value: u8) -> Self {
        Self(value & 31)
    }

    /// Returns the residue's class, from 0 to 31.
    #[inline(always)]
    pub fn class(self) -> u8 {
        self.0
    }

    /// Returns the residue's letter in upper case.
    pub fn letter(self) -> char {
        char::from(b" ABCDEFGHIJKLMNOPQRSTUVWXYZ*?-01"[usize::from(self.0)])
    }
}

/// The kind of an alignment's residues.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Alphabet {
    /// The residues are nucleotides, with T.
    Dna,
    /// The residues are nucleotides, with U.
    Rna,
    /// The residues are amino acids.
    Protein,
    /// States written as digits, as in morphology, with or without nucleotides.
    Standard,
}

fn bits(letters: &str) -> u32 {
    letters.bytes().fold(0, |bits, letter| bits | 1 << Residue::of(letter).0)
}

impl Alphabet {
    /// Guesses the alphabet from the count of each class among the letters. X, which masks both kinds, is ignored.
    pub fn guess(counts: &[u64; 32], has_digits: bool) -> Self {
        let count =
            |letters: &str| letters.bytes().map(|letter| counts[usize::from(letter & 31)]).sum::<u64>();
        let bases = count("ACGTUN");
        let codes = count("RYSWKMBDHV");
        let others = count("EFIJLOPQZ");
        match () {
            () if others * 25 > bases + codes || codes > 3 * bases => Self::Protein,
            () if has_digits => Self::Standard,
            () if count("U") > count("T") => Self::Rna,
            () => Self::Dna,
        }
    }

    /// Returns the alphabet's name, as reports show it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dna => "DNA",
            Self::Rna => "RNA",
            Self::Protein => "protein",
            Self::Standard => "standard",
        }
    }

    /// Returns the upper-case letter or the digit that a residue has in this alphabet.
    pub fn letter(self, residue: Residue) -> char {
        let digit =
            ('0'..).zip(Residue::DIGITS).find(|&(_, class)| self == Self::Standard && class == residue.0);
        digit.map_or_else(|| residue.letter(), |(digit, _)| digit)
    }

    /// Returns the definite residues that a residue may stand for, as a bit for each class. U is T among nucleotides.
    pub fn meaning(self, residue: Residue) -> u32 {
        match (self == Self::Protein, self.letter(residue)) {
            (_, ' ') => 0,
            (_, '0'..='9') => 1 << residue.0,
            (false, '?') if self == Self::Standard => bits("ACGT0123456789"),
            (true, 'B') => bits("DN"),
            (true, 'Z') => bits("EQ"),
            (true, 'J') => bits("IL"),
            (true, 'X' | '?') => bits("ACDEFGHIKLMNOPQRSTUVWY"),
            (true, _) | (false, 'A' | 'C' | 'G' | 'T' | '-') => 1 << residue.0,
            (false, letter) => bits(match letter {
                'U' => "T",
                'R' => "AG",
                'Y' => "CT",
                'S' => "CG",
                'W' => "AT",
                'K' => "GT",
                'M' => "AC",
                'B' => "CGT",
                'D' => "AGT",
                'H' => "ACT",
                'V' => "ACG",
                _ => "ACGT",
            }),
        }
    }

    /// Returns whether a residue is unambiguous or a gap.
    pub fn is_definite(self, residue: Residue) -> bool {
        self.meaning(residue).is_power_of_two()
    }
}
