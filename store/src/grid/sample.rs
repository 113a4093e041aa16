//! The values of all the blocks in a picture, at a cost set by their number.

use std::ops::Range;

use super::patch::{Key, is_stored};
use super::shape::Level;
use super::{Block, Grid, GridCache};
use crate::Result;
use crate::parallel::map_in_parallel;

/// So many patches are made between two looks at whether to hurry.
const BATCH: usize = 32;
/// One task counts up to so many patches of an implied grid that lie one below the other.
const STACK: usize = 256;

/// The values of the blocks in one picture.
#[derive(Default)]
#[non_exhaustive]
pub struct Sample {
    /// The value of each block, row by row.
    pub values: Vec<u8>,
    /// False if some blocks have the value of a larger block around them.
    pub is_exact: bool,
    /// The number of patches that were read, which measures the work.
    pub patches: u64,
}

/// The places in the sample that one patch fills.
type Part = (Key, [Range<usize>; 2]);

/// Splits blocks into runs that follow on from each other at one level.
fn runs(blocks: &[Block]) -> Vec<Range<usize>> {
    let follows = |a: &Block, b: &Block| {
        a.level == b.level && u64::from(a.start) + (1 << a.level) == u64::from(b.start)
    };
    let places =
        blocks.chunk_by(follows).scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end));
    places.collect()
}

/// Cuts a run wherever a patch ends.
fn by_patch(blocks: &[Block], mut run: Range<usize>, patch_level: u8) -> Vec<(u32, Range<usize>)> {
    let mut parts = Vec::new();
    while !run.is_empty() {
        let Block { start, level } = blocks[run.start];
        let patch = u64::from(start) >> patch_level;
        let end = run
            .end
            .min(run.start + ((((patch + 1) << patch_level) - u64::from(start)) >> level).max(1) as usize);
        parts.push((patch as u32, run.start..end));
        run.start = end;
    }
    parts
}

impl Grid {
    /// Returns a value for each pair of a row block and a column block. Once `hurry` answers true, no more tiles are
    /// counted.
    pub fn sample(
        &self,
        blocks: [&[Block]; 2],
        cache: &GridCache,
        hurry: &dyn Fn() -> bool,
    ) -> Result<Sample> {
        let mut sample =
            Sample { values: vec![0; blocks[0].len() * blocks[1].len()], is_exact: true, patches: 0 };
        let mut missing = Vec::new();
        for part in self.parts(blocks) {
            sample.patches += 1;
            match cache.get(part.0) {
                Some(values) => self.copy(&values, &part, blocks, &mut sample.values),
                None => missing.push(part),
            }
        }
        if let Some(implied) = &self.tiles.implied {
            missing.sort_unstable_by_key(|(key, _)| {
                (key.level[1], key.patch[1], u64::from(key.patch[0]) << key.level[0])
            });
            let has_same_columns =
                |(a, _): &Part, (b, _): &Part| (a.level[1], a.patch[1]) == (b.level[1], b.patch[1]);
            let stacks = Vec::from_iter(missing.chunk_by(has_same_columns).flat_map(|all| all.chunks(STACK)));
            let made = map_in_parallel(&stacks, |stack| {
                self.implied_patches(implied, &Vec::from_iter(stack.iter().map(|(key, _)| *key)))
            });
            for (stack, patches) in stacks.iter().zip(made) {
                for (part, values) in stack.iter().zip(patches?) {
                    self.copy(&values, part, blocks, &mut sample.values);
                    cache.put(part.0, values);
                }
            }
            return Ok(sample);
        }
        for batch in missing.chunks_mut(BATCH) {
            if hurry() {
                for (key, _) in batch.iter_mut() {
                    let coarser = self.stored_around(*key);
                    sample.is_exact &= coarser.is_none();
                    *key = coarser.unwrap_or(*key);
                }
            }
            let made = map_in_parallel(batch, |(key, _)| cache.get(*key).ok_or_else(|| self.patch(*key)));
            for (part, values) in batch.iter().zip(made) {
                match values {
                    Ok(known) => self.copy(&known, part, blocks, &mut sample.values),
                    Err(new) => {
                        let new = new?;
                        self.copy(&new, part, blocks, &mut sample.values);
                        cache.put(part.0, new);
                    }
                }
            }
        }
        Ok(sample)
    }

    fn parts(&self, blocks: [&[Block]; 2]) -> Vec<Part> {
        let column_runs = runs(blocks[1]);
        let mut parts = Vec::new();
        for rows in runs(blocks[0]) {
            for columns in &column_runs {
                let level = [blocks[0][rows.start].level, blocks[1][columns.start].level];
                let across = by_patch(blocks[1], columns.clone(), self.patch_level(level)[1]);
                for (band, rows) in by_patch(blocks[0], rows.clone(), self.patch_level(level)[0]) {
                    parts.extend(across.iter().map(|(strip, columns)| {
                        (Key { grid: self.id, level, patch: [band, *strip] }, [rows.clone(), columns.clone()])
                    }));
                }
            }
        }
        parts
    }

    /// Returns the patch of the nearest stored level over a tile's, if there is one.
    fn stored_around(&self, key: Key) -> Option<Key> {
        let is_over =
            |level: &Level| !is_stored(key.level) && (0..2).all(|axis| level[axis] >= key.level[axis]);
        let cost = |&[i, j]: &Level| (i + j, (i - key.level[0]).max(j - key.level[1]));
        let level = self.levels.iter().copied().filter(is_over).min_by_key(cost)?;
        Some(Key { level, patch: key.patch.map(|tile| tile / 8), ..key })
    }

    fn copy(&self, patch: &[u8], (key, [rows, columns]): &Part, blocks: [&[Block]; 2], out: &mut [u8]) {
        if patch.is_empty() {
            return;
        }
        let width = self.patch_size(*key)[1];
        let patch_level = self.patch_level(key.level);
        let index = |axis: usize, place: usize| {
            let within = u64::from(blocks[axis][place].start) & ((1 << patch_level[axis]) - 1);
            (within >> key.level[axis]) as usize
        };
        for row in rows.clone() {
            let from = &patch[index(0, row) * width..][..width];
            let to = &mut out[row * blocks[1].len()..][columns.clone()];
            if blocks[1][columns.start].level == key.level[1] {
                to.copy_from_slice(&from[index(1, columns.start)..][..columns.len()]);
            } else {
                to.iter_mut().zip(columns.clone()).for_each(|(to, column)| *to = from[index(1, column)]);
            }
        }
    }

    /// Returns a cell of the block that is not 0, from where such cells are densest.
    pub fn cell_in(&self, mut block: [Block; 2], cache: &GridCache) -> Result<Option<[u32; 2]>> {
        let value = |block: [Block; 2]| -> Result<u8> {
            Ok(self.sample([&block[..1], &block[1..]], cache, &|| false)?.values[0])
        };
        if value(block)? == 0 {
            return Ok(None);
        }
        while let Some(axis) =
            (0..2).filter(|&axis| block[axis].level > 0).max_by_key(|&axis| block[axis].level)
        {
            block[axis].level -= 1;
            let mut second = block;
            let start = u64::from(block[axis].start) + (1 << block[axis].level);
            second[axis].start = start as u32;
            let weight = |block| value(block).map(|value| (value > 0, value >> 5));
            if start < self.shape().size[axis].into() && weight(second)? > weight(block)? {
                block = second;
            }
        }
        Ok(Some(block.map(|side| side.start)))
    }
}
