//! A patch: the values of the blocks of one level, in the piece of the grid that is read or counted at once.
//!
//! For small blocks that is a tile, and for stored ones a region. Blocks that are taller or wider than a region are
//! summed from the counts that each region keeps by column and by row, or for tall and wide ones by bin of columns.

use std::num::Wrapping;

use super::plane::{Plane, Tally, classes_in};
use super::shape::{BIN_LEVEL, Level, STORED_FROM};
use super::{Fold, Grid};
use crate::Result;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub grid: u64,
    pub level: Level,
    pub patch: [u32; 2],
}

pub(super) fn is_stored([i, j]: Level) -> bool {
    i + j >= STORED_FROM
}

impl Grid {
    /// Returns the level of the piece that one patch of `level` covers.
    pub(super) fn patch_level(&self, level: Level) -> Level {
        if self.tiles.implied.is_some() {
            return super::implied::patch_level(level);
        }
        let shape = self.shape();
        let piece = if is_stored(level) { shape.region_level() } else { shape.tile_level() };
        [0, 1].map(|axis| piece[axis].max(level[axis]))
    }

    /// Returns the number of rows and of columns of blocks in a patch.
    pub(super) fn patch_size(&self, key: Key) -> [usize; 2] {
        self.shape().within(key.level, (self.patch_level(key.level), key.patch)).map(|blocks| blocks.len())
    }

    /// Returns the values of a stored grid's patch, row by row. The result is empty if all are 0.
    pub(super) fn patch(&self, key: Key) -> Result<Vec<u8>> {
        if !is_stored(key.level) {
            return self.count_tile(key);
        }
        let Some(slot) = self.levels.iter().position(|&level| level == key.level) else {
            return self.sum_regions(key);
        };
        let [rows, columns] = self.patch_size(key);
        let mut values = Vec::new();
        self.coarse.unpack_exactly(self.chunk(key.patch, slot), rows * columns, &mut values)?;
        Ok(values)
    }

    fn count_tile(&self, Key { level, patch, .. }: Key) -> Result<Vec<u8>> {
        let tiles = &self.tiles;
        let width = self.shape().tile_span(patch)[1].len();
        let mut cells = Vec::new();
        if !tiles.read_classes(patch, &mut cells)? {
            return Ok(Vec::new());
        }
        let mut tally = Tally::default();
        if level == [0, 0] {
            tally.counts = cells.iter().map(|&class| Wrapping(u8::from(class > 0))).collect();
            tally.classes = cells;
        } else {
            for class in classes_in(&cells, width) {
                let plane = Plane::of_class(&cells, width, class).halved(level);
                tally.offer(class, &plane.counts, tiles.fold == Fold::Greatest);
            }
        }
        Ok(tiles.values(tally, level, |count| Wrapping(count.min(255) as u8)))
    }

    /// Calls `take` with each class and its counts in a region: by row for axis 0, and by column for axis 1, or
    /// there by bin.
    pub(super) fn counts_along(
        &self,
        (axis, is_binned): (usize, bool),
        region: [u32; 2],
        mut take: impl FnMut(usize, &[[u8; 2]]),
    ) -> Result<()> {
        let cells = self.shape().region_span(region)[axis].len();
        let mut bytes = Vec::new();
        let (side, slot) = if is_binned { (cells.div_ceil(1 << BIN_LEVEL), 2) } else { (cells, 1 - axis) };
        self.coarse.unpack(self.chunk(region, self.levels.len() + slot), &mut bytes)?;
        for numbers in bytes.as_chunks().0.chunks(side + 1) {
            let class = usize::from(u16::from_le_bytes(numbers[0]));
            if class >= 32 || numbers.len() != side + 1 {
                return Err(self.coarse.damaged());
            }
            take(class, &numbers[1..]);
        }
        Ok(())
    }

    fn sum_regions(&self, Key { level, patch, .. }: Key) -> Result<Vec<u8>> {
        let shape = self.shape();
        let mut sums = <[Vec<u64>; 32]>::default();
        let [bands, strips] = shape.within(shape.region_level(), (self.patch_level(level), patch));
        let axis = usize::from(level[0] > shape.region_level()[0]);
        let is_binned = axis == 1 && level[1] >= BIN_LEVEL && shape.has_bins();
        let halvings = level[axis] - if is_binned { BIN_LEVEL } else { 0 };
        for region in strips.flat_map(|strip| bands.clone().map(move |band| [band, strip])) {
            self.counts_along((axis, is_binned), region, |class, counts| {
                let sums = &mut sums[class];
                sums.resize(counts.len().max(sums.len()), 0);
                sums.iter_mut()
                    .zip(counts)
                    .for_each(|(sum, &count)| *sum += u64::from(u16::from_le_bytes(count)));
            })?;
        }
        let mut tally = Tally::default();
        for (class, counts) in (0..).zip(sums).filter(|(_, counts)| !counts.is_empty()) {
            let plane = Plane { width: counts.len(), counts }.halved([0, halvings]);
            tally.offer(class, &plane.counts, self.tiles.fold == Fold::Greatest);
        }
        Ok(self.tiles.values(tally, level, |count| count))
    }
}
