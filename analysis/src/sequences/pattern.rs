//! Reads a motif: letters and IUPAC codes, and as in PROSITE `[ST]`, `{P}`, `x(3)` and `x(2,4)`.

use concertina_import::{Error, Result};
use concertina_store::{Alphabet, Residue};

pub(super) const LONGEST: usize = u128::BITS as usize;

/// One position of a motif.
#[derive(Clone, Copy)]
pub(super) struct Position {
    /// The definite residues that may stand here, as [`Alphabet::meaning`] gives them.
    pub residues: u32,
    pub is_optional: bool,
}

/// Returns the positions, of which the first and the last are not optional.
pub(super) fn read(text: &str, alphabet: Alphabet) -> Result<Vec<Position>> {
    let meaning = |letter: char| {
        let is_known = match alphabet {
            Alphabet::Protein => letter.is_ascii_alphabetic() || "*?".contains(letter),
            Alphabet::Standard if letter.is_ascii_digit() => true,
            _ => "ACGTURYSWKMBDHVNX?".contains(letter.to_ascii_uppercase()),
        };
        match letter {
            _ if is_known => Ok(alphabet.meaning(Residue::of(letter as u8))),
            '<' | '>' => Err(Error::Query(
                "a motif cannot be tied to the end of a sequence; leave out < and >".to_owned(),
            )),
            _ => Err(Error::Query(format!("{letter:?} is no {} letter", alphabet.name()))),
        }
    };
    let any_of =
        |letters: &str| letters.chars().try_fold(0, |all, letter| meaning(letter).map(|one| all | one));
    let text: String =
        text.chars().filter(|&letter| !letter.is_whitespace() && !"-.~".contains(letter)).collect();
    let wrong_length = || Error::Query(format!("a motif has 1 to {LONGEST} letters"));
    let mut positions = Vec::new();
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let residues = match first {
            '[' => match bracketed(&mut rest, ']')? {
                letters if let Some(letters) = letters.strip_prefix('^') => meaning('?')? & !any_of(letters)?,
                letters => any_of(letters)?,
            },
            '{' => meaning('?')? & !any_of(bracketed(&mut rest, '}')?)?,
            letter => {
                rest = &rest[letter.len_utf8()..];
                meaning(letter)?
            }
        };
        let [least, most] = if rest.starts_with('(') { repeats(bracketed(&mut rest, ')')?)? } else { [1, 1] };
        if most > LONGEST - positions.len() {
            return Err(wrong_length());
        }
        positions.extend((0..most).map(|index| Position { residues, is_optional: index >= least }));
    }
    while positions.pop_if(|last| last.is_optional).is_some() {}
    let first = positions.iter().position(|position| !position.is_optional).ok_or_else(wrong_length)?;
    Ok(positions.split_off(first))
}

/// Takes a pair of brackets off the front, and returns what stands in them.
fn bracketed<'a>(rest: &mut &'a str, closing: char) -> Result<&'a str> {
    let parts = rest[1..].split_once(closing).filter(|(inside, _)| !inside.is_empty());
    let (inside, after) = parts
        .ok_or_else(|| Error::Query(format!("the motif's {:?} is empty or never closed", &rest[..1])))?;
    *rest = after;
    Ok(inside)
}

fn repeats(text: &str) -> Result<[usize; 2]> {
    let (least, most) = text.split_once(',').unwrap_or((text, text));
    match (least.parse(), most.parse()) {
        (Ok(least), Ok(most)) if least <= most => Ok([least, most]),
        _ => Err(Error::Query(format!("({text}) is no number of repeats, such as (3) or (2,4)"))),
    }
}
