//! Pairs the keys that name no node with the names that no key has, where one is only another spelling of the other.
//!
//! Programs put `_` for spaces, punctuation and accents, and systems differ in how they encode an accent. A pair is made
//! only where there is no other candidate for either side.

use std::borrow::Cow;

use concertina_sort::{MemoryBudget, Sorter, Spool, SpoolReader};
use unicode_normalization::UnicodeNormalization;

use crate::{Progress, Result};

/// The forms in which names are compared, one after another. Each tells fewer names apart than the one before.
pub(super) const FORMS: [fn(&str) -> String; 3] = [
    |name| composed(name).replace(char::is_whitespace, "_"),
    |name| words(name, char::is_alphanumeric),
    coarsest,
];

pub(super) fn coarsest(name: &str) -> String {
    words(name, |letter| letter.is_ascii_alphanumeric()).to_ascii_lowercase()
}

fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect::<String>().into() }
}

fn words(name: &str, is_letter: fn(char) -> bool) -> String {
    let mut joined = String::with_capacity(name.len());
    for word in composed(name).split(|sign| !is_letter(sign)).filter(|word| !word.is_empty()) {
        joined.extend([word, "_"]);
    }
    joined
}

/// Returns what stands before, between and after the runs of plain letters and digits.
fn gaps(name: &str) -> Vec<&str> {
    let mut gaps: Vec<_> = name.split(|letter: char| letter.is_ascii_alphanumeric()).collect();
    let last = gaps.pop();
    let mut is_first = true;
    gaps.retain(|gap| std::mem::take(&mut is_first) || !gap.is_empty());
    gaps.extend(last);
    gaps
}

/// Returns whether two names of the same coarsest form differ only as spellings do. `CD4+` is not `CD4-`, and `Müller`
/// is not `Möller`, though each may become a name with `_`.
fn is_respelling(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(composed);
    let [a, b] = [&a, &b].map(|name| gaps(name));
    let replaces = |new: &str, old: &str| {
        let mut old_signs = old.chars();
        match new {
            "" => old.chars().all(|sign| "'\"()[]".contains(sign)),
            _ if new.trim().is_empty() => !old.is_empty() && old.trim().is_empty(),
            _ => {
                new.contains('_')
                    && !old.is_empty()
                    && new.chars().all(|sign| sign == '_' || old_signs.any(|other| other == sign))
            }
        }
    };
    a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| a == b || replaces(a, b) || replaces(b, a))
}

/// A key or a name that has no partner yet.
#[derive(Clone, Copy)]
pub(super) struct Single<'a> {
    pub is_name: bool,
    pub text: &'a str,
    /// What the matcher keeps with it.
    pub data: &'a [u8],
}

impl<'a> Single<'a> {
    pub fn put_in(self, spool: &mut Spool) -> Result<()> {
        Ok(spool.put_record(&[&[self.is_name.into()], self.text.as_bytes(), &[0], self.data].concat())?)
    }

    pub fn of(record: &'a [u8]) -> Self {
        let (text, data) = split_at_nul(&record[1..]);
        Self { is_name: record[0] == 1, text: str::from_utf8(text).unwrap_or_default(), data }
    }
}

fn split_at_nul(record: &[u8]) -> (&[u8], &[u8]) {
    memchr::memchr(0, record).map_or((record, &[]), |at| (&record[..at], &record[at + 1..]))
}

/// Calls `paired` with each key and the nodes of the name that it is a spelling of. Returns those that stay single.
pub(super) fn pair_up(
    mut singles: SpoolReader,
    budget: &MemoryBudget,
    progress: &Progress,
    mut paired: impl FnMut(Single, &[Single]) -> Result<()>,
) -> Result<SpoolReader> {
    /// More nodes than this with one name are not held at once, and so stay single.
    const MOST_NAMESAKES: usize = 4096;
    for form in FORMS {
        let mut sorter = Sorter::new(budget);
        while let Some(record) = singles.next_record()? {
            progress.check()?;
            sorter.push_parts(&[form(Single::of(record).text).as_bytes(), &[0], record])?;
        }
        let mut sorted = sorter.finish()?;
        let mut left = Spool::new(budget);
        while let Some(first) = sorted.peek().map(<[u8]>::to_vec) {
            progress.check()?;
            let (shared, key) = split_at_nul(&first);
            let key = Single::of(key);
            let mut is_pair = !key.is_name;
            let mut names = Vec::<Vec<u8>>::new();
            sorted.advance()?;
            while let Some((_, record)) = sorted.peek().map(split_at_nul).filter(|(form, _)| *form == shared)
            {
                let next = Single::of(record);
                is_pair = is_pair
                    && next.is_name
                    && names.len() < MOST_NAMESAKES
                    && names.len() * record.len() < budget.batch_bytes
                    && names.first().map_or_else(
                        || is_respelling(key.text, next.text),
                        |name| Single::of(name).text == next.text,
                    );
                if is_pair {
                    names.push(record.to_vec())
                } else {
                    next.put_in(&mut left)?
                }
                sorted.advance()?;
            }
            let names = Vec::from_iter(names.iter().map(|name| Single::of(name)));
            if is_pair && !names.is_empty() {
                paired(key, &names)?;
            } else {
                [key].iter().chain(&names).try_for_each(|single| single.put_in(&mut left))?;
            }
        }
        singles = left.finish()?;
    }
    Ok(singles)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_change_of_spelling_is_the_same_name() {
        let is_same = |a, b| coarsest(a) == coarsest(b) && is_respelling(a, b);
        for (a, b) in [
            ("Homo sapiens", "Homo_sapiens"),
            ("Homo  sapiens", "homo sapiens"),
            ("A/USA:OR/24 (egg)", "A/USA_OR/24__egg_"),
            ("A (egg)", "A_egg"),
            ("Côte d'Ivoire", "C__te_d_Ivoire"),
            ("Co\u{302}te", "Côte"),
        ] {
            assert!(is_same(a, b) && is_same(b, a), "{a} and {b}");
        }
        for (a, b) in [
            ("CD4+", "CD4-"),
            ("CD4+", "CD4"),
            ("Müller", "Möller"),
            ("B.1", "B-1"),
            ("a_", "a"),
            ("北京1", "上海1"),
        ] {
            assert!(!is_same(a, b) && !is_same(b, a), "{a} and {b}");
        }
    }
}
