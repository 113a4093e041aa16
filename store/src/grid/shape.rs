//! How a grid is cut up. Every pair here is rows first, then columns.
//!
//! A *block* of level (i, j) is an aligned box of 2ⁱ × 2ʲ cells. A *tile* is what is compressed in one piece, and a
//! *region* is 8 × 8 tiles.

use std::ops::Range;

/// Blocks of 2 to this power of cells, or more, are stored. Smaller ones are counted from the tiles when first seen.
pub(super) const STORED_FROM: u8 = 7;

/// A region also counts its columns in bins of 2 to this power, for the blocks that are taller than it and as wide.
pub(super) const BIN_LEVEL: u8 = 4;

pub(super) type Level = [u8; 2];

/// One side of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub(super) start: u32,
    pub(super) level: u8,
}

impl Block {
    /// Returns the side that covers these cells. They must start at a multiple of their number, rounded up to a power
    /// of two, and only the grid's end may cut them short.
    pub fn of(cells: &Range<u64>) -> Self {
        Self { start: cells.start as u32, level: (cells.end - cells.start).next_power_of_two().ilog2() as u8 }
    }
}

/// The size of a grid, from which its tiles and regions follow. Every pair is rows first, then columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GridShape {
    pub(super) size: [u32; 2],
}

impl GridShape {
    /// Makes a shape of at least one row and one column.
    pub fn new(rows: u32, columns: u32) -> Self {
        Self { size: [rows.max(1), columns.max(1)] }
    }

    /// Returns the numbers of rows and columns.
    pub fn size(self) -> [u32; 2] {
        self.size
    }

    /// Returns the number of cells.
    pub fn cells(self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }

    /// Returns the level of the one block that holds everything.
    pub(super) fn top(self) -> Level {
        self.size.map(|side| u64::from(side).next_power_of_two().ilog2() as u8)
    }

    /// Returns the level of a tile. Tiles are square unless the grid is thin.
    pub(super) fn tile_level(self) -> Level {
        match self.top() {
            [_, columns @ ..8] => [(16 - columns).min(12), columns],
            [rows @ ..8, _] => [rows, (16 - rows).min(12)],
            _ => [8, 8],
        }
    }

    pub(super) fn region_level(self) -> Level {
        self.tile_level().map(|level| level + 3)
    }

    pub(super) fn count(self, level: Level) -> [u32; 2] {
        [0, 1].map(|axis| u64::from(self.size[axis]).div_ceil(1 << level[axis]) as u32)
    }

    pub(super) fn span(self, level: Level, at: [u32; 2]) -> [Range<u32>; 2] {
        [0, 1].map(|axis| {
            let edge = |index: u64| (index << level[axis]).min(self.size[axis].into()) as u32;
            edge(at[axis].into())..edge(u64::from(at[axis]) + 1)
        })
    }

    /// Returns the blocks of one level that lie in a block of a higher one.
    pub(super) fn within(self, level: Level, (outer, at): (Level, [u32; 2])) -> [Range<u32>; 2] {
        let span = self.span(outer, at);
        [0, 1].map(|axis| {
            let edge = |cell: u32| u64::from(cell).div_ceil(1 << level[axis]) as u32;
            edge(span[axis].start)..edge(span[axis].end)
        })
    }

    /// Returns how many bands of tiles lie below each other, and how many strips beside each other.
    pub fn tiles(self) -> [u32; 2] {
        self.count(self.tile_level())
    }

    /// Returns the rows and the columns of one tile.
    pub fn tile_span(self, tile: [u32; 2]) -> [Range<u32>; 2] {
        self.span(self.tile_level(), tile)
    }

    /// Returns the tile that holds a cell.
    pub fn tile_of(self, cell: [u32; 2]) -> [u32; 2] {
        [0, 1].map(|axis| cell[axis] >> self.tile_level()[axis])
    }

    /// Returns how many regions lie below each other, and how many beside each other.
    pub fn regions(self) -> [u32; 2] {
        self.count(self.region_level())
    }

    /// Returns the rows and the columns of one region.
    pub fn region_span(self, region: [u32; 2]) -> [Range<u32>; 2] {
        self.span(self.region_level(), region)
    }

    /// Returns whether blocks can be taller than a region, and a bin's count fits 16 bits.
    pub(super) fn has_bins(self) -> bool {
        self.top()[0] > self.region_level()[0] && self.region_level()[0] + BIN_LEVEL < 16
    }

    /// Returns the levels that each region stores, in their order there.
    pub(super) fn stored_levels(self) -> Vec<Level> {
        let [rows, columns] = [0, 1].map(|axis| self.top()[axis].min(self.region_level()[axis]));
        let all = (0..=columns).flat_map(|j| (0..=rows).map(move |i| [i, j]));
        all.filter(|[i, j]| i + j >= STORED_FROM).collect()
    }
}
