//! A matrix of bytes of any size, in compressed tiles, with a value for every aligned block of it.
//!
//! Each cell has one of 32 *classes*, of which 0 stands for nothing and is never counted. A block's value is the class
//! that leads in it. Blocks are powers of two high and wide, independently, so the two axes can be stretched apart.

mod cache;
mod chunks;
mod implied;
mod patch;
mod plane;
mod region;
mod sample;
mod shape;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::column::Folder;
use crate::{Residue, Result, Staging};
pub use cache::GridCache;
pub use chunks::{Chunks, ChunksBuilder, Packed};
pub(crate) use implied::{Contrast, Implied};
use plane::{Count, Tally};
pub use region::Region;
pub use sample::Sample;
use shape::Level;
pub use shape::{Block, GridShape};

/// What a grid's cells are, and which class leads in a block of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fold {
    /// The cells are letters as they were read, and the commonest [`Residue`] leads.
    Residues,
    /// The cells are classes, and the greatest leads.
    Greatest,
    /// The cells are classes, and most are 0. The commonest leads, and the bits above its five say, from 0 to 3, how
    /// much denser it is there than on average.
    Scattered {
        /// The number of cells that are not 0.
        filled: u64,
    },
}

/// A grid's cells, without its aggregates. Tiles go band by band from the top, or else strip by strip from the left.
pub struct Tiles {
    shape: GridShape,
    fold: Fold,
    is_by_strip: bool,
    chunks: Chunks,
    /// If this is set, the cells are worked out from it, and there are no chunks.
    implied: Option<Implied>,
}

impl Tiles {
    /// Takes a chunk for each tile. They come strip by strip if `is_by_strip`, and else band by band.
    pub fn new(shape: GridShape, fold: Fold, is_by_strip: bool, chunks: Chunks) -> Self {
        Self { shape, fold, is_by_strip, chunks, implied: None }
    }

    pub(crate) fn implied(&self) -> Option<&Implied> {
        self.implied.as_ref()
    }

    /// Returns the size of the grid, and how it is cut up.
    pub fn shape(&self) -> GridShape {
        self.shape
    }

    /// Reads a tile's cells, row by row. Returns whether any of them is not 0.
    pub fn read(&self, tile: [u32; 2], cells: &mut Vec<u8>) -> Result<bool> {
        if let Some(implied) = &self.implied {
            implied.read(self.shape.tile_span(tile), cells)?;
            return Ok(cells.iter().any(|&cell| cell != 0));
        }
        let [bands, strips] = self.shape.tiles().map(|n| n as usize);
        let [band, strip] = tile.map(|n| n as usize);
        let index = if self.is_by_strip { strip * bands + band } else { band * strips + strip };
        let size = self.shape.tile_span(tile).iter().map(ExactSizeIterator::len).product();
        let has_any = self.chunks.unpack_exactly(index, size, cells)?;
        if !has_any {
            cells.clear();
            cells.resize(size, 0);
        }
        Ok(has_any)
    }

    /// Reads a tile as [`Self::read`] does, but with each cell turned into its class.
    pub fn read_classes(&self, tile: [u32; 2], cells: &mut Vec<u8>) -> Result<bool> {
        let has_any = self.read(tile, cells)?;
        match self.fold {
            Fold::Residues => Residue::classify(cells),
            _ => cells.iter_mut().for_each(|cell| *cell &= 31),
        }
        Ok(has_any)
    }

    fn values<T: Count>(&self, tally: Tally<T>, [i, j]: Level, count: impl Fn(u64) -> T) -> Vec<u8> {
        let mut values = tally.classes;
        let Fold::Scattered { filled } = self.fold else { return values };
        let mean = filled.max(1) as f64 / self.shape.cells() as f64;
        let [a, b, c] = [1.0, 2.0, 3.0].map(|step: f64| {
            let share = mean * (0.5 / mean).clamp(1.0, 24.0).powf(step / 3.0);
            count((share * 2f64.powi((i + j).into())).ceil().max(1.0) as u64)
        });
        for (value, &block_count) in values.iter_mut().zip(&tally.counts) {
            *value |=
                (u8::from(block_count >= a) + u8::from(block_count >= b) + u8::from(block_count >= c)) << 5;
        }
        values
    }
}

/// A matrix of cells, with the leading class of every aligned block of them.
pub struct Grid {
    /// This id tells the grid's patches from those of other grids in a cache.
    id: u64,
    tiles: Tiles,
    levels: Vec<Level>,
    coarse: Chunks,
    /// `coarse` has each level's chunks side by side for so many regions.
    group: usize,
}

/// An overview takes a few bytes from each region, and in a stored grid finds them on a few pages.
const STORED_GROUP: usize = 128;

impl Grid {
    /// Makes a grid from its tiles and their aggregates. Each [`Region`] of the tiles must have been added to
    /// `coarse`.
    pub fn new(tiles: Tiles, coarse: Chunks) -> Self {
        static IDS: AtomicU64 = AtomicU64::new(0);
        Self { id: IDS.fetch_add(1, Relaxed), levels: tiles.shape.stored_levels(), tiles, coarse, group: 1 }
    }

    pub(crate) fn implied(shape: GridShape, fold: Fold, implied: Implied) -> Self {
        let tiles = Tiles { implied: Some(implied), ..Tiles::new(shape, fold, false, Chunks::empty()) };
        Self { levels: Vec::new(), ..Self::new(tiles, Chunks::empty()) }
    }

    pub(crate) fn open(folder: &Folder, name: &str, shape: GridShape) -> Result<Self> {
        let facts = folder.column::<u64>(name)?;
        facts.verify()?;
        let fold = match *facts.get(0)? {
            0 => Fold::Residues,
            1 => Fold::Greatest,
            _ => Fold::Scattered { filled: *facts.get(2)? },
        };
        let [tiles, coarse] = ["tiles", "coarse"].map(|part| Chunks::open(folder, &format!("{name}.{part}")));
        Ok(Self {
            group: STORED_GROUP,
            ..Self::new(Tiles::new(shape, fold, *facts.get(1)? == 1, tiles?), coarse?)
        })
    }

    pub(crate) fn save(&self, staging: &Staging, name: &str) -> Result<()> {
        let fold =
            [Fold::Residues, Fold::Greatest].iter().take_while(|&&fold| fold != self.tiles.fold).count();
        staging.write_column(name, &[fold as u64, self.tiles.is_by_strip.into(), self.filled()])?;
        self.tiles.chunks.save(staging, &format!("{name}.tiles"))?;
        let (regions, slots) = self.regions_and_slots();
        let order = (0..regions).step_by(STORED_GROUP).flat_map(|first| {
            let group = first..regions.min(first + STORED_GROUP);
            (0..slots).flat_map(move |slot| group.clone().map(move |region| self.chunk_at(region, slot)))
        });
        self.coarse.save_in(order, staging, &format!("{name}.coarse"))
    }

    /// Returns the number of regions and of chunks in each: one for each level, and three for its counts.
    fn regions_and_slots(&self) -> (usize, usize) {
        (self.shape().regions().iter().map(|&count| count as usize).product(), self.levels.len() + 3)
    }

    fn chunk_at(&self, region: usize, slot: usize) -> usize {
        let (regions, slots) = self.regions_and_slots();
        let first = region - region % self.group;
        first * slots + slot * self.group.min(regions - first) + (region - first)
    }

    fn chunk(&self, [band, strip]: [u32; 2], slot: usize) -> usize {
        self.chunk_at(strip as usize * self.shape().regions()[0] as usize + band as usize, slot)
    }

    pub(crate) fn verify(&self) -> Result<()> {
        let changes = self.tiles.implied.iter().flat_map(|implied| &implied.changes);
        changes.into_iter().try_for_each(|changes| changes.verify())?;
        self.tiles.chunks.verify().and(self.coarse.verify())
    }

    /// Returns the cells.
    pub fn tiles(&self) -> &Tiles {
        &self.tiles
    }

    /// Returns the size of the grid, and how it is cut up.
    pub fn shape(&self) -> GridShape {
        self.tiles.shape
    }

    /// Returns how many cells of a scattered grid are not 0.
    pub fn filled(&self) -> u64 {
        if let Fold::Scattered { filled } = self.tiles.fold { filled } else { 0 }
    }

    /// Returns the cells of one row in these columns.
    pub fn row(&self, row: u32, columns: Range<u32>) -> Result<Vec<u8>> {
        let shape = self.shape();
        let mut cells = Vec::new();
        if let Some(implied) = &self.tiles.implied {
            let end = columns.end.min(shape.size[1]);
            return implied.read([row..row + 1, columns.start.min(end)..end], &mut cells).map(|()| cells);
        }
        let mut found = Vec::new();
        let mut next = columns.start;
        while next < columns.end.min(shape.size[1]) {
            let tile = shape.tile_of([row, next]);
            let [rows, tile_columns] = shape.tile_span(tile);
            self.tiles.read(tile, &mut cells)?;
            let part = (next - tile_columns.start) as usize
                ..(columns.end.min(tile_columns.end) - tile_columns.start) as usize;
            found.extend_from_slice(&cells[(row - rows.start) as usize * tile_columns.len()..][part]);
            next = tile_columns.end;
        }
        Ok(found)
    }

    /// Returns how many cells of each class a row of residues has before a column.
    pub(crate) fn counts_before(&self, [row, column]: [u32; 2]) -> Result<[u32; 32]> {
        let shape = self.shape();
        let mut all = [0; 32];
        let [band, strip] = shape.tile_of([row, column]);
        let within = (row - shape.region_span([band / 8, 0])[0].start) as usize;
        let counted = if self.tiles.implied.is_some() { 0 } else { strip / 8 };
        for region in 0..counted {
            let add = |class: usize, counts: &[[u8; 2]]| {
                all[class] += u32::from(u16::from_le_bytes(counts[within]))
            };
            self.counts_along((0, false), [band / 8, region], add)?;
        }
        for byte in self.row(row, shape.region_span([0, counted])[1].start..column)? {
            all[usize::from(Residue::of(byte).class())] += 1;
        }
        Ok(all)
    }
}

impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl std::fmt::Debug for Grid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Grid").field("shape", &self.shape()).field("fold", &self.tiles.fold).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Access, Store};

    #[test]
    fn blocks_taller_than_a_region_have_their_commonest_residue() {
        let dir = tempfile::tempdir().unwrap();
        let shape = GridShape::new(4500, 2090);
        let scratch = Store::open(dir.path()).unwrap().scratch();
        let cell = |row: u32, column: u32| {
            b"ACGT"[((row / 500 + 3) * (column / 7 + 5) % 61 * (row / 900 + column / 90) % 4) as usize]
        };
        let mut chunks = ChunksBuilder::new(&scratch);
        let mut coarse = ChunksBuilder::new(&scratch);
        let cells = |[rows, columns]: [Range<u32>; 2]| -> Vec<u8> {
            rows.flat_map(|row| columns.clone().map(move |column| cell(row, column))).collect()
        };
        let all = |[down, across]: [u32; 2]| (0..down).flat_map(move |y| (0..across).map(move |x| [y, x]));
        all(shape.tiles()).for_each(|tile| chunks.push(&Packed::of(&cells(shape.tile_span(tile)))).unwrap());
        let tiles = Tiles::new(shape, Fold::Residues, false, chunks.finish().unwrap());
        let [bands, strips] = shape.regions();
        all([strips, bands])
            .for_each(|[strip, band]| tiles.summarize([band, strip]).unwrap().add_to(&mut coarse).unwrap());
        let grid = Grid::new(tiles, coarse.finish().unwrap());
        let cache = GridCache::new();
        for level in [[12, 3], [12, 4], [13, 6], [12, 12]] {
            for at in all(shape.count(level)) {
                let [rows, columns] =
                    [0, 1].map(|axis| Block { start: at[axis] << level[axis], level: level[axis] });
                let mut counts = [0; 32];
                cells(shape.span(level, at))
                    .into_iter()
                    .for_each(|byte| counts[usize::from(Residue::of(byte).class())] += 1);
                let value = grid.sample([&[rows], &[columns]], &cache, &|| false).unwrap().values[0];
                assert_eq!(Some(&counts[usize::from(value)]), counts.iter().max(), "{level:?} at {at:?}");
            }
        }
    }

    #[test]
    fn a_stored_grid_finds_each_chunk_in_whole_groups_and_in_the_last() {
        let dir = tempfile::tempdir().unwrap();
        let staging = Store::open(dir.path()).unwrap().stage().unwrap();
        let shape = GridShape::new(200_000, 5000);
        let builder = || ChunksBuilder::new(&staging.scratch());
        let [bands, strips] = shape.regions();
        let slots = shape.stored_levels().len() + 3;
        let mut coarse = builder();
        assert!((bands * strips) as usize > 2 * STORED_GROUP);
        let regions = (0..strips).flat_map(|strip| (0..bands).map(move |band| [band, strip]));
        let places: Vec<_> = regions.flat_map(|region| (0..slots).map(move |slot| (region, slot))).collect();
        places.iter().for_each(|place| coarse.push(&Packed::of(format!("{place:?}").as_bytes())).unwrap());
        let tiles = Tiles::new(shape, Fold::Residues, false, builder().finish().unwrap());
        Grid::new(tiles, coarse.finish().unwrap()).save(&staging, "grid").unwrap();

        let stored = Grid::open(&staging.folder(&staging.entries(), Access::Sparse), "grid", shape).unwrap();
        for place @ (region, slot) in places {
            let mut bytes = Vec::new();
            stored.coarse.unpack(stored.chunk(region, slot), &mut bytes).unwrap();
            assert_eq!(bytes, format!("{place:?}").as_bytes());
        }
    }
}
