//! Finds a motif in every row, across gaps.
//!
//! Each band of tiles is read twice. From the right, a bit-parallel search for the reversed motif finds where the hits
//! start; from the left, the cells from each start to the motif's last residue are painted. Only a number for each row
//! goes from one tile to the next.

use std::sync::Arc;

use concertina_store::{
    Alphabet, Chunks, ChunksBuilder, Fold, Grid, NodeSet, NodeSetBuilder, Packed, Residue, RowSet, Tiles,
    Tree,
};

use super::pattern::{self, Position};
use concertina_import::{Result, Stage, TreeContext};
use concertina_import::{each_row, grid_of, in_batches};

/// The classes of the grid of hits.
const INSIDE: u8 = 1;
const START: u8 = 2;

/// The places where a motif occurs in an alignment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MotifHits {
    /// The cells of all hits, the gaps within them included.
    pub grid: Arc<Grid>,
    /// The number of hits, which may overlap.
    pub count: u64,
    /// The leaves that have a hit.
    pub leaves: NodeSet,
}

struct Motif {
    /// For each class, it has a bit for each position where the class fits, counted from the motif's end.
    fits: [u128; 32],
    /// It has a bit for each position that may be skipped.
    optional: u128,
    /// The bit of the first position.
    whole: u128,
    /// The fewest residues that a hit has. So many are painted.
    length: u8,
}

impl Motif {
    /// Compiles a motif. A residue fits a letter if all that it may stand for does, so N in a row fits nothing but N.
    fn new(text: &str, alphabet: Alphabet) -> Result<Self> {
        let positions = pattern::read(text, alphabet)?;
        let bits = |has: &dyn Fn(&Position) -> bool| {
            positions.iter().fold(0, |bits, position| bits << 1 | u128::from(has(position)))
        };
        let fits = std::array::from_fn(|class| {
            let meaning = alphabet.meaning(Residue::of_class(class as u8));
            bits(&|position| meaning != 0 && meaning & !position.residues == 0)
        });
        let optional = bits(&|position| position.is_optional);
        let length = (positions.len() - optional.count_ones() as usize) as u8;
        Ok(Self { fits, optional, whole: 1 << (positions.len() - 1), length })
    }

    /// Adds the states that can be reached by skipping optional positions. In each run of those, the borrow of a
    /// subtraction finds the lowest state that is set, and all above it are set too.
    #[inline]
    fn with_skips(&self, state: u128) -> u128 {
        let below_runs = self.optional >> 1 & !self.optional;
        let stopped = state | self.optional & !(self.optional >> 1);
        state | self.optional & (!stopped.wrapping_sub(below_runs) ^ stopped)
    }

    /// Turns a tile's classes into its starts. `states` has, for each row, the ends of the motif that match so far.
    fn find_starts(&self, cells: &[u8], states: &mut [u128]) -> Vec<u8> {
        let width = cells.len() / states.len();
        let mut starts = vec![0; cells.len()];
        let mut above = (&[][..], 0, 0);
        for (row, (classes, state)) in cells.chunks(width).zip(states).enumerate() {
            let before = *state;
            if (classes, before) == (above.0, above.1) {
                starts.copy_within((row - 1) * width..row * width, row * width);
                *state = above.2;
                continue;
            }
            for (start, &class) in starts[row * width..][..width].iter_mut().zip(classes).rev() {
                if class != Residue::GAP.class() {
                    *state = (*state << 1 | 1) & self.fits[usize::from(class & 31)];
                    if self.optional != 0 {
                        *state = self.with_skips(*state);
                    }
                    *start = START * u8::from(*state & self.whole != 0);
                }
            }
            above = (classes, before, *state);
        }
        starts
    }
}

struct Band {
    chunks: Chunks,
    /// The number of hits in each row.
    hits: Vec<u64>,
    filled: u64,
}

/// Finds a motif in every row, across gaps. The motif may have IUPAC codes and PROSITE's signs, and is read in either case.
pub fn find_motif(context: TreeContext, text: &str) -> Result<MotifHits> {
    let _span = tracing::info_span!("motif", text).entered();
    let alignment = context.tree.alignment()?;
    let budget = context.budget();
    let motif = Motif::new(text, alignment.summary.alphabet)?;
    let shape = alignment.residues.shape();
    let mut chunks = ChunksBuilder::new(&budget.scratch);
    let mut leaves = NodeSetBuilder::new(&budget.scratch);
    let [bands, strips] = shape.tiles();
    let mut count = 0;
    let mut filled = 0;
    context.progress.begin(Stage::Searching, u64::from(bands) * u64::from(strips));
    let search = |&band: &u32| search_band(context, alignment.residues.tiles(), band, &motif);
    in_batches(0..bands, (budget.batch_bytes >> 21).max(2), search, |&band, found| {
        chunks.append(&found.chunks)?;
        filled += found.filled;
        for (row, hits) in shape.tile_span([band, 0])[0].clone().zip(found.hits).filter(|&(_, hits)| hits > 0)
        {
            count += hits;
            context.tree.leaf(concertina_store::LeafRank(row)).and_then(|id| leaves.push(id..id.next()))?;
        }
        Ok(())
    })?;
    let tiles = Tiles::new(shape, Fold::Scattered { filled }, false, chunks.finish()?);
    Ok(MotifHits { grid: grid_of(tiles, &budget, context.progress)?.into(), count, leaves: leaves.finish()? })
}

fn search_band(context: TreeContext, tiles: &Tiles, band: u32, motif: &Motif) -> Result<Band> {
    let rows = tiles.shape().tile_span([band, 0])[0].len();
    let strips = tiles.shape().tiles()[1];
    let mut starts = ChunksBuilder::new(context.tree.scratch());
    let mut painted = ChunksBuilder::new(context.tree.scratch());
    let mut states = vec![0; rows];
    let mut cells = Vec::new();
    for strip in (0..strips).rev() {
        tiles.read_classes([band, strip], &mut cells)?;
        starts.push(&Packed::of(&motif.find_starts(&cells, &mut states)))?;
        context.progress.advance(1)?;
    }
    // `left` has how many residues of a hit are still to come in each row.
    let starts = starts.finish()?;
    let mut left = vec![0u8; rows];
    let mut hits = vec![0; rows];
    let mut filled = 0;
    for strip in 0..strips {
        context.progress.check()?;
        let mut paint = Vec::new();
        if starts.unpack((strips - 1 - strip) as usize, &mut paint)? || left.iter().any(|&left| left > 0) {
            tiles.read_classes([band, strip], &mut cells)?;
            paint.resize(cells.len(), 0);
            let width = cells.len() / rows;
            for (row, (classes, paint)) in cells.chunks(width).zip(paint.chunks_mut(width)).enumerate() {
                let from = if left[row] > 0 { 0 } else { memchr::memchr(START, paint).unwrap_or(width) };
                for (&class, paint) in classes.iter().zip(paint).skip(from) {
                    if *paint == START {
                        left[row] = motif.length;
                        hits[row] += 1;
                    }
                    if left[row] > 0 {
                        *paint = INSIDE.max(*paint);
                        filled += 1;
                        left[row] -= u8::from(class != Residue::GAP.class());
                    }
                }
            }
        }
        painted.push(&Packed::of(&paint))?;
    }
    Ok(Band { chunks: painted.finish()?, hits, filled })
}

/// Calls `visit` with the row and the first column of each hit, in reading order.
pub fn each_hit(
    context: TreeContext,
    hits: &MotifHits,
    mut visit: impl FnMut([u32; 2]) -> Result<()>,
) -> Result<()> {
    let rows = RowSet::of_nodes(context.tree, &hits.leaves)?;
    let columns = 0..hits.grid.shape().size()[1];
    each_row(hits.grid.tiles(), (&rows, &[columns]), (&context.budget(), context.progress), |row, parts| {
        let mut before = 0;
        for part in parts {
            memchr::memchr_iter(START, part).try_for_each(|at| visit([row, (before + at) as u32]))?;
            before += part.len();
        }
        Ok(())
    })
}

impl MotifHits {
    /// Returns the first cell of the hit that comes next in reading order, or before. After the last comes the first.
    pub fn step(
        &self,
        tree: &Tree,
        from: Option<[u32; 2]>,
        is_forward: bool,
    ) -> concertina_store::Result<Option<[u32; 2]>> {
        let rows = RowSet::of_nodes(tree, &self.leaves)?;
        let shape = self.grid.shape();
        let [height, width] = shape.size();
        let in_row = |row: u32, columns: std::ops::Range<u32>| -> concertina_store::Result<_> {
            let mut strips = shape.tile_of([0, columns.start])[1]..shape.tile_of([0, columns.end])[1] + 1;
            while let Some(strip) = if is_forward { strips.next() } else { strips.next_back() } {
                let [_, tile_columns] = shape.tile_span([0, strip]);
                let part = columns.start.max(tile_columns.start)..columns.end.min(tile_columns.end);
                let cells = self.grid.row(row, part.clone())?;
                if let Some(at) =
                    if is_forward { memchr::memchr(START, &cells) } else { memchr::memrchr(START, &cells) }
                {
                    return Ok(Some([row, part.start + at as u32]));
                }
            }
            Ok(None)
        };
        let mut others = 0..height;
        if let Some([row, column]) = from {
            if let found @ Some(_) = in_row(row, if is_forward { column + 1..width } else { 0..column })? {
                return Ok(found);
            }
            others = if is_forward { row + 1..height } else { 0..row };
        }
        let row = rows.end_within(others, is_forward).or(rows.end_within(0..height, is_forward));
        row.map_or(Ok(None), |row| in_row(row, 0..width))
    }
}
