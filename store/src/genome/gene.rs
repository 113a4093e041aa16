//! A coding sequence of a reference genome, and the genetic codes.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{Alphabet, Error, Residue, Result};

/// The standard code, with the bases of a codon in the order T, C, A, G.
const STANDARD: &[u8; 64] = b"FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

/// The codes by their numbers at NCBI, each with the codons that it reads differently and their amino acids.
const CODES: [(u8, &[&[u8; 4]]); 13] = [
    (1, &[]),
    (2, &[b"AGA*", b"AGG*", b"ATAM", b"TGAW"]),
    (3, &[b"ATAM", b"CTTT", b"CTCT", b"CTAT", b"CTGT", b"TGAW"]),
    (4, &[b"TGAW"]),
    (5, &[b"AGAS", b"AGGS", b"ATAM", b"TGAW"]),
    (6, &[b"TAAQ", b"TAGQ"]),
    (9, &[b"AAAN", b"AGAS", b"AGGS", b"TGAW"]),
    (10, &[b"TGAC"]),
    (11, &[]),
    (12, &[b"CTGS"]),
    (13, &[b"AGAG", b"AGGG", b"ATAM", b"TGAW"]),
    (14, &[b"AAAN", b"AGAS", b"AGGS", b"TAAY", b"TGAW"]),
    (25, &[b"TGAG"]),
];

/// Translates a codon by the code with this number. Three gaps give a gap. A codon with an ambiguous base gives the
/// amino acid on which all its readings agree, and anything else gives X.
pub fn translate(codon: [u8; 3], code: u8) -> u8 {
    let residues = codon.map(Residue::of);
    if residues == [Residue::GAP; 3] {
        return b'-';
    }
    let exceptions = CODES.iter().find(|(number, _)| *number == code).map_or(&[][..], |(_, list)| list);
    let readings = |place: usize| {
        let meaning = Alphabet::Dna.meaning(residues[place]);
        (0..).zip(*b"TCAG").filter(move |&(_, base)| meaning >> Residue::of(base).class() & 1 == 1)
    };
    let mut found = None;
    for (i, a) in readings(0) {
        for (j, b) in readings(1) {
            for (k, c) in readings(2) {
                let exception = exceptions.iter().find(|entry| entry[..3] == [a, b, c]);
                let amino = exception.map_or(STANDARD[16 * i + 4 * j + k], |entry| entry[3]);
                if *found.get_or_insert(amino) != amino {
                    return b'X';
                }
            }
        }
    }
    found.unwrap_or(b'X')
}

/// One coding sequence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gene {
    /// Its name, which no other gene of the genome has.
    pub name: String,
    /// Its columns, counted from 0, in the order of reading and from the first whole codon on. Parts overlap where the
    /// ribosome slips back.
    pub parts: Vec<Range<u32>>,
    /// True if it lies on the reverse strand, so that each part is read from its end.
    pub is_reverse: bool,
    /// The number of its genetic code at NCBI.
    pub code: u8,
}

impl Gene {
    /// Returns whether the genetic code with this number is known.
    pub fn knows_code(code: u8) -> bool {
        CODES.iter().any(|(number, _)| *number == code)
    }

    /// Returns the base that pairs with this one, in upper case. Gaps and other signs stay as they are.
    pub fn complement(base: u8) -> u8 {
        let place = b"ACGTURYKMBVDH".iter().position(|&known| known == base.to_ascii_uppercase());
        place.map_or(base, |place| b"TGCAAYRMKVBHD"[place])
    }

    /// Finds a gene by its name, in any case unless one has exactly that name.
    pub fn named<'a>(name: &str, genes: &'a [Self]) -> Result<&'a Self> {
        let name = Self::spelling(name, &Vec::from_iter(genes.iter().map(|gene| gene.name.as_str())))?;
        genes.iter().find(|gene| gene.name == name).ok_or_else(|| Error::missing("gene", name))
    }

    pub(crate) fn spelling<'a>(name: &str, known: &[&'a str]) -> Result<&'a str> {
        const LISTED: usize = 20;
        let exact = known.iter().find(|known| **known == name);
        let found = exact.or_else(|| known.iter().find(|known| known.eq_ignore_ascii_case(name)));
        found.copied().ok_or_else(|| {
            let names = std::collections::BTreeSet::from_iter(known.iter().copied());
            let more = (names.len() > LISTED).then_some("…");
            let names = Vec::from_iter(names.into_iter().take(LISTED).chain(more)).join(", ");
            Error::Refused(format!("there is no gene {name:?}; the genes are {names}"))
        })
    }

    /// Returns the columns from its first to its last.
    pub fn span(&self) -> Range<u32> {
        let start = self.parts.iter().map(|part| part.start).min().unwrap_or(0);
        start..self.parts.iter().map(|part| part.end).max().unwrap_or(0)
    }

    /// Returns the number of its whole codons, with the stop codon.
    pub fn codons(&self) -> u32 {
        (self.parts.iter().map(ExactSizeIterator::len).sum::<usize>() / 3) as u32
    }

    /// Returns the columns of one codon in the order of reading. Codons count from 0 here.
    pub fn codon(&self, number: u32) -> Option<[u32; 3]> {
        let column = |place: u32| {
            let mut offset = number.checked_mul(3)?.checked_add(place)?;
            for part in &self.parts {
                match offset.checked_sub(part.end - part.start) {
                    Some(rest) => offset = rest,
                    None => {
                        return Some(if self.is_reverse {
                            part.end - 1 - offset
                        } else {
                            part.start + offset
                        });
                    }
                }
            }
            None
        };
        Some([column(0)?, column(1)?, column(2)?])
    }

    /// Translates the bases that stand in the columns of a codon.
    pub fn translate(&self, bases: [u8; 3]) -> u8 {
        translate(if self.is_reverse { bases.map(Self::complement) } else { bases }, self.code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codons_are_read_by_their_code_and_as_far_as_they_are_certain() {
        let read = |text: &str, code| {
            String::from_iter(
                text.as_bytes().as_chunks().0.iter().map(|&codon| char::from(translate(codon, code))),
            )
        };
        assert_eq!(read("ATGaugTGAAGAGGNAAYANT---A-T", 1), "MM*RGNX-X");
        assert_eq!(read("TGAAGAATA", 2), "W*M");
    }

    #[test]
    fn a_codon_may_span_two_parts_of_the_reverse_strand() {
        let gene = Gene { name: "g".into(), parts: vec![20..24, 10..13], is_reverse: true, code: 1 };
        assert_eq!(
            [0, 1, 2].map(|number| gene.codon(number)),
            [Some([23, 22, 21]), Some([20, 12, 11]), None]
        );
        assert_eq!(gene.translate(*b"TAC"), b'M');
    }
}
