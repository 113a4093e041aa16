//! The stored aggregates of one region: the leading class of its blocks at every level, from true counts.

use std::num::Wrapping;

use super::plane::{Plane, Small, Tally, classes_in};
use super::shape::{BIN_LEVEL, STORED_FROM};
use super::{ChunksBuilder, Fold, Packed, Tiles};
use crate::Result;

/// The number of cells in the rows that are counted at once, chosen so that they stay in the processor's cache.
const SLAB_CELLS: usize = 1 << 17;

/// The counted aggregates of one region of 8 × 8 tiles.
pub struct Region {
    /// The chunks of the levels, and then those of the counts by column, by row and by bin of columns.
    chunks: Vec<Packed>,
    /// Each class that occurs, with its count in each column.
    pub column_counts: Vec<(u8, Vec<u16>)>,
}

impl Region {
    /// Appends the region's chunks. Regions must come strip by strip, each strip from the top.
    pub fn add_to(&self, coarse: &mut ChunksBuilder) -> Result<()> {
        self.chunks.iter().try_for_each(|chunk| coarse.push(chunk))
    }
}

/// One class's counts in the smallest stored blocks, from the tallest shape to the flattest.
type Bases = [Plane<Small>; STORED_FROM as usize + 1];

/// Packs counts so that each class is a number followed by its counts.
fn pack_counts(counts: &[(u8, Vec<u16>)]) -> Packed {
    let numbers =
        counts.iter().flat_map(|(class, counts)| [u16::from(*class)].into_iter().chain(counts.clone()));
    Packed::of(&numbers.flat_map(u16::to_le_bytes).collect::<Vec<_>>())
}

impl Tiles {
    /// Counts the blocks of one region.
    pub fn summarize(&self, region: [u32; 2]) -> Result<Region> {
        let shape = self.shape;
        let levels = self.shape.stored_levels();
        let last = levels.last().copied().unwrap_or_default();
        let top = shape.top();
        let mut tallies: Vec<_> = levels.iter().map(|_| Tally::default()).collect();
        let mut column_counts = Vec::new();
        let mut row_counts = Vec::new();
        let mut bin_counts = Vec::new();
        let narrowed =
            |plane: &Plane<Wrapping<i32>>| plane.counts.iter().map(|count| count.0 as u16).collect();
        for (class, bases) in self.bases(region)? {
            let mut flat = bases[usize::from(STORED_FROM)].widened();
            for j in 0..=last[1] {
                if j > STORED_FROM {
                    flat = flat.halve_columns();
                }
                let mut i = STORED_FROM.saturating_sub(j);
                let mut plane = if i > 0 { bases[usize::from(j)].widened() } else { flat.clone() };
                loop {
                    if let Some(slot) = levels.iter().position(|&level| level == [i, j]) {
                        tallies[slot].offer(class, &plane.counts, self.fold == Fold::Greatest);
                    }
                    if i >= last[0] {
                        break;
                    }
                    plane = plane.halve_rows();
                    i += 1;
                }
                if j == 0 {
                    column_counts.push((class, narrowed(&plane)));
                } else if j == BIN_LEVEL && shape.has_bins() {
                    bin_counts.push((class, narrowed(&plane)));
                }
            }
            row_counts.extend((top[1] > shape.region_level()[1]).then(|| (class, narrowed(&flat))));
        }
        let values = |(tally, &level): (Tally<Wrapping<i32>>, _)| {
            Packed::of(&self.values(tally, level, |count| Wrapping(count.min(i32::MAX as u64) as i32)))
        };
        let mut chunks: Vec<_> = tallies.into_iter().zip(&levels).map(values).collect();
        chunks.push(pack_counts(if top[0] > shape.region_level()[0] { &column_counts } else { &[] }));
        chunks.push(pack_counts(&row_counts));
        chunks.push(pack_counts(&bin_counts));
        Ok(Region { chunks, column_counts })
    }

    fn bases(&self, region: [u32; 2]) -> Result<impl Iterator<Item = (u8, Bases)>> {
        let shape = self.shape;
        let [bands, strips] = shape.within(shape.tile_level(), (shape.region_level(), region));
        let [rows, columns] = shape.region_span(region);
        let width = columns.len();
        let mut all = <[Option<Bases>; 32]>::default();
        let slab_rows = (SLAB_CELLS / width).next_power_of_two().max(1 << STORED_FROM);
        let blank = |j: usize| {
            let height = rows.len().div_ceil(1 << (usize::from(STORED_FROM) - j));
            let width = width.div_ceil(1 << j);
            Plane { width, counts: vec![Small::default(); height * width] }
        };
        let mut cells = Vec::new();
        let mut tile = Vec::new();
        let mut done = 0;
        for band in bands {
            cells.resize(shape.tile_span([band, 0])[0].len() * width, 0);
            let mut has_any = false;
            for strip in strips.clone() {
                let [_, tile_columns] = shape.tile_span([band, strip]);
                has_any |= self.read_classes([band, strip], &mut tile)?;
                for (to, from) in cells.chunks_mut(width).zip(tile.chunks(tile_columns.len())) {
                    to[(tile_columns.start - columns.start) as usize..][..tile_columns.len()]
                        .copy_from_slice(from);
                }
            }
            for slab in cells.chunks(slab_rows * width) {
                for class in classes_in(if has_any { slab } else { &[] }, width) {
                    let bases = all[usize::from(class)].get_or_insert_with(|| std::array::from_fn(blank));
                    let mut plane = Plane::of_class(slab, width, class);
                    for (i, j) in (0..=STORED_FROM).zip((0..=STORED_FROM).rev()) {
                        let narrow = (j > 0).then(|| plane.halve_columns().halved([0, j - 1]));
                        let counts = &narrow.as_ref().unwrap_or(&plane).counts;
                        let base = &mut bases[usize::from(j)];
                        base.counts[(done >> i) * base.width..][..counts.len()].copy_from_slice(counts);
                        plane = plane.halve_rows();
                    }
                }
                done += slab.len() / width;
            }
        }
        Ok((0..).zip(all).filter_map(|(class, bases)| Some((class, bases?))))
    }
}
