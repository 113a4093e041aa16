//! Cells that are never stored, since a reference and the tree's mutations imply them.
//!
//! A block starts out with the reference's cells in all its rows. Each run of another state then moves its rows from one
//! class to another. So a patch costs its columns and its runs, however many cells it covers.

use std::ops::Range;
use std::sync::Arc;

use super::patch::Key;
use super::plane::Tally;
use super::shape::Level;
use super::{Fold, Grid};
use crate::mutations::RowRun;
use crate::{MutationIndex, Residue, Result};

/// A patch has two to this power of blocks each way. In the margins of a stretched view only a few blocks have the same
/// size, so most of a larger patch would be counted in vain.
const PATCH_LEVEL: u8 = 4;
const PATCH_SIDE: usize = 1 << PATCH_LEVEL;

/// What turns a grid of residues into one of differences.
pub(crate) struct Contrast {
    /// The class that each column is compared with.
    pub baseline: Vec<u8>,
    /// For each class of the baseline, it has a bit for each class that differs from it.
    pub unlike: [u32; 32],
}

impl Contrast {
    #[inline]
    pub fn cell(&self, column: u32, residue: u8) -> u8 {
        let class = Residue::of(residue).class();
        class * (self.unlike_at(column) >> class & 1) as u8
    }

    /// Returns a bit for each class that is a difference in this column.
    fn unlike_at(&self, column: u32) -> u32 {
        self.unlike[usize::from(self.baseline[column as usize])]
    }
}

pub(crate) struct Implied {
    /// The cells of a row that has no change.
    pub base: Vec<u8>,
    pub changes: Option<Arc<MutationIndex>>,
    pub contrast: Option<Contrast>,
}

pub(super) fn patch_level(level: Level) -> Level {
    level.map(|level| level + PATCH_LEVEL)
}

/// Leaves out the runs that end before this row.
#[inline]
fn from_row(runs: &[RowRun], row: u32) -> &[RowRun] {
    const NEAR: usize = 32;
    let is_above = |run: &RowRun| run.end <= row;
    &runs[match runs.get(NEAR).is_some_and(is_above) {
        true => runs.partition_point(is_above),
        false => runs.iter().take_while(|run| is_above(run)).count(),
    }..]
}

impl Implied {
    /// Visits the sites that change within these columns, each as its column and its runs.
    fn each_site(&self, columns: Range<u32>, mut visit: impl FnMut(u32, &[RowRun])) -> Result<()> {
        let Some(index) = &self.changes else { return Ok(()) };
        for place in index.nucleotides_in(columns)? {
            visit((index.entry(place)?.position - 1) as u32, index.rows_at(place)?);
        }
        Ok(())
    }

    /// Fills in the cells of a box, row by row.
    pub(super) fn read(&self, [rows, columns]: [Range<u32>; 2], cells: &mut Vec<u8>) -> Result<()> {
        cells.clear();
        rows.clone().for_each(|_| cells.extend(&self.base[columns.start as usize..columns.end as usize]));
        self.each_site(columns.clone(), |column, runs| {
            let left = (column - columns.start) as usize;
            for run in from_row(runs, rows.start).iter().take_while(|run| run.start < rows.end) {
                let cell =
                    self.contrast.as_ref().map_or(run.state, |contrast| contrast.cell(column, run.state));
                for row in rows.start.max(run.start)..rows.end.min(run.end) {
                    cells[(row - rows.start) as usize * columns.len() + left] = cell;
                }
            }
        })
    }
}

/// The cells that one class has gained or lost in one column of a patch's blocks.
#[derive(Clone, Copy, Default)]
struct Moves {
    /// The cells of the runs that reach only part of a block.
    cells: [i64; PATCH_SIDE],
    /// The change, from one block to the one below, in the number of columns in which the class fills the block.
    whole: [i64; PATCH_SIDE],
}

impl Moves {
    /// Adds one column of some rows, which count from the patch's top, or with a `sign` of -1 takes it away.
    #[inline]
    fn add(&mut self, rows: &Range<u64>, level: u8, sign: i64) {
        let [first, last] = [rows.start, rows.end - 1].map(|row| (row >> level) as usize % PATCH_SIDE);
        if first == last {
            self.cells[first] += sign * (rows.end - rows.start) as i64;
            return;
        }
        self.cells[first] += sign * (((first as u64 + 1) << level) - rows.start) as i64;
        self.cells[last] += sign * (rows.end - ((last as u64) << level)) as i64;
        self.whole[first + 1] += sign;
        self.whole[last] -= sign;
    }
}

impl Grid {
    /// Returns the values of some patches that have the same columns, and are in the order of their first rows. That
    /// takes one pass over the runs of those columns.
    pub(super) fn implied_patches(&self, implied: &Implied, keys: &[Key]) -> Result<Vec<Vec<u8>>> {
        let Some(&first) = keys.first() else { return Ok(Vec::new()) };
        let span = |key: &Key| self.shape().span(patch_level(key.level), key.patch);
        let patches = Vec::from_iter(keys.iter().map(|key| (span(key)[0].clone(), key.level[0])));
        let [_, width] = self.patch_size(first);
        let fold = self.tiles.fold;
        let of_letter: [u8; 256] = std::array::from_fn(|letter| Residue::of(letter as u8).class());
        let class_of = |cell: u8| {
            usize::from(if fold == Fold::Residues { of_letter[usize::from(cell)] } else { cell } & 31)
        };
        let blank = |key: &Key| {
            let blocks = self.patch_size(*key)[0] * width;
            Tally { counts: vec![0u64; blocks], classes: vec![0; blocks] }
        };
        let mut tallies = Vec::from_iter(keys.iter().map(blank));
        // For each class, it has the moves in each patch.
        let mut moves = vec![Moves::default(); 32 * keys.len()];
        for x in 0..width {
            let [_, columns] =
                self.shape().span(first.level, [0, (first.patch[1] << PATCH_LEVEL) + x as u32]);
            let mut in_base = [0; 32];
            columns.clone().for_each(|column| in_base[class_of(implied.base[column as usize])] += 1);
            let mut moved_to = 0u32;
            implied.each_site(columns, |column, mut runs| {
                let base = class_of(implied.base[column as usize]);
                let shown = implied.contrast.as_ref().map_or(u32::MAX, |contrast| contrast.unlike_at(column));
                for (patch, (rows, level)) in patches.iter().enumerate() {
                    runs = from_row(runs, rows.start);
                    for run in runs.iter().take_while(|run| run.start < rows.end) {
                        let class = usize::from(of_letter[usize::from(run.state)]);
                        let class = class * (shown >> class & 1) as usize;
                        let within = |row: u32| u64::from(row.clamp(rows.start, rows.end) - rows.start);
                        let moved = within(run.start)..within(run.end);
                        if !moved.is_empty() {
                            moves[class * keys.len() + patch].add(&moved, *level, 1);
                            moves[base * keys.len() + patch].add(&moved, *level, -1);
                            moved_to |= 1 << class;
                        }
                    }
                }
            })?;
            for class in (1..32).filter(|&class| moved_to >> class & 1 == 1 || in_base[class] > 0) {
                for (((rows, level), tally), moves) in
                    patches.iter().zip(&mut tallies).zip(&mut moves[class * keys.len()..])
                {
                    let moves = std::mem::take(moves);
                    let mut whole = in_base[class];
                    for (y, block) in (x..tally.counts.len()).step_by(width).enumerate() {
                        whole += moves.whole[y];
                        let height = (rows.len() as i64 - ((y as i64) << level)).min(1 << level);
                        let count = (whole * height + moves.cells[y]) as u64;
                        if count > if fold == Fold::Greatest { 0 } else { tally.counts[block] } {
                            tally.counts[block] = count;
                            tally.classes[block] = class as u8;
                        }
                    }
                }
            }
        }
        Ok(keys
            .iter()
            .zip(tallies)
            .map(|(key, tally)| self.tiles.values(tally, key.level, |count| count))
            .collect())
    }
}
