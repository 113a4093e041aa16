//! Adds up the leaves of each combination of values, by numbers and not by their texts.

use std::borrow::Cow;

use concertina_import::Result;
use concertina_sort::Sorter;

use super::HashMap;
use super::grouping::Labels;

/// One key has the number of a group so far, and the codes of so many more groupings.
const CODES_PER_KEY: usize = 3;
/// About so many bytes are taken by a group, or by a value beyond its text.
const ENTRY_BYTES: usize = 64;

/// The values of one grouping. Their places are the codes in the keys.
#[derive(Default)]
struct Values<'a> {
    texts: Cow<'a, [String]>,
    /// It stays empty for a grouping whose codes are the same in all blocks.
    codes: HashMap<String, u32>,
}

/// The groups by some of the groupings.
#[derive(Default)]
struct Groups {
    keys: Vec<u128>,
    numbers: HashMap<u128, u32>,
}

#[derive(Default)]
pub(super) struct Tally<'a> {
    values: Vec<Values<'a>>,
    /// Each of these splits the groups of the one before.
    levels: Vec<Groups>,
    /// The number of leaves in each group of the last level.
    sizes: Vec<u64>,
    pub heap_bytes: usize,
}

impl<'a> Tally<'a> {
    /// Counts some leaves, given their labels by each of at least one grouping.
    pub fn add(&mut self, labels: Vec<Labels<'a>>) {
        self.values.resize_with(labels.len(), Values::default);
        self.levels.resize_with(labels.len().div_ceil(CODES_PER_KEY), Groups::default);
        let codes = Vec::from_iter((0..).zip(labels).map(|(place, labels)| self.recoded(place, labels)));
        let mut groups = vec![0; codes[0].len()];
        for (Groups { keys, numbers }, codes) in self.levels.iter_mut().zip(codes.chunks(CODES_PER_KEY)) {
            for (leaf, group) in groups.iter_mut().enumerate() {
                let key =
                    codes.iter().fold(u128::from(*group), |key, codes| key << 32 | u128::from(codes[leaf]));
                *group = numbers.get(&key).copied().unwrap_or_else(|| {
                    self.heap_bytes += ENTRY_BYTES;
                    numbers.insert(key, keys.len() as u32);
                    keys.push(key);
                    keys.len() as u32 - 1
                });
            }
            self.sizes.resize(keys.len().max(self.sizes.len()), 0);
        }
        groups.into_iter().for_each(|group| self.sizes[group as usize] += 1);
    }

    /// Turns the codes of one block into those that hold for all.
    fn recoded(&mut self, place: usize, Labels { mut codes, texts }: Labels<'a>) -> Vec<u32> {
        let known = &mut self.values[place];
        let Cow::Owned(texts) = texts else {
            known.texts = texts;
            return codes;
        };
        let code_of = |text: String| {
            *known.codes.entry(text).or_insert_with_key(|text| {
                self.heap_bytes += 2 * text.len() + ENTRY_BYTES;
                known.texts.to_mut().push(text.clone());
                known.texts.len() as u32 - 1
            })
        };
        let new = Vec::from_iter(texts.into_iter().map(code_of));
        codes.iter_mut().for_each(|code| *code = new[*code as usize]);
        codes
    }

    /// Gives the sorter a record for each group: its values, each with a NUL after it, and its number of leaves.
    pub fn spill(self, sorter: &mut Sorter) -> Result<()> {
        let mut parts = Vec::new();
        for (mut group, leaves) in self.sizes.iter().enumerate().filter(|(_, leaves)| **leaves > 0) {
            parts.clear();
            for (level, values) in self.levels.iter().zip(self.values.chunks(CODES_PER_KEY)).rev() {
                let mut key = level.keys[group];
                for values in values.iter().rev() {
                    parts.extend([&[0], values.texts[key as u32 as usize].as_bytes()]);
                    key >>= 32;
                }
                group = key as usize;
            }
            parts.reverse();
            sorter.push_parts(&[&parts.concat(), &leaves.to_be_bytes()])?;
        }
        Ok(())
    }
}
