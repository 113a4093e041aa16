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
use crate::{LeafRank, MutationIndex, NodeId, Residue, Result, Tree};

/// A patch has two to this power of blocks each way.
const PATCH_LEVEL: u8 = 6;
const PATCH_SIDE: usize = 1 << PATCH_LEVEL;

/// A tree's changes of nucleotides, with the shape that says which rows they reach.
#[derive(Clone)]
pub(crate) struct Changes {
    pub index: Arc<MutationIndex>,
    pub tree: Arc<Tree>,
}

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
        class * (self.unlike[usize::from(self.baseline[column as usize])] >> class & 1) as u8
    }
}

pub(crate) struct Implied {
    /// The cells of a row that has no change.
    pub base: Vec<u8>,
    pub changes: Option<Changes>,
    pub contrast: Option<Contrast>,
}

pub(super) fn patch_level(level: Level) -> Level {
    level.map(|level| level + PATCH_LEVEL)
}

impl Implied {
    /// Visits the runs within these rows and columns from the left, each as its column, its rows and its cell.
    #[inline]
    pub fn each_run(
        &self,
        [rows, columns]: [Range<u32>; 2],
        mut visit: impl FnMut(u32, Range<u32>, u8),
    ) -> Result<()> {
        let Some(Changes { index, tree }) = &self.changes else { return Ok(()) };
        let places = index.nucleotides_in(columns)?;
        if places.is_empty() {
            return Ok(());
        }
        let nodes: Range<NodeId> =
            tree.leaf(LeafRank(rows.start))?..tree.leaf(LeafRank(rows.end - 1))?.next();
        for place in places {
            let column = (index.entry(place)?.position - 1) as u32;
            for run in index.runs_at(place)?.among(nodes.clone()) {
                let state = run.state();
                let cell = self.contrast.as_ref().map_or(state, |contrast| contrast.cell(column, state));
                let cells = tree.leaf_cells(run.nodes())?;
                let within = rows.start.max(cells.start as u32)..rows.end.min(cells.end as u32);
                if cell != self.base[column as usize] && !within.is_empty() {
                    visit(column, within, cell);
                }
            }
        }
        Ok(())
    }

    /// Fills in the cells of a box, row by row.
    pub(super) fn read(&self, [rows, columns]: [Range<u32>; 2], cells: &mut Vec<u8>) -> Result<()> {
        cells.clear();
        rows.clone().for_each(|_| cells.extend(&self.base[columns.start as usize..columns.end as usize]));
        self.each_run([rows.clone(), columns.clone()], |column, run, cell| {
            let left = (column - columns.start) as usize;
            run.for_each(|row| cells[(row - rows.start) as usize * columns.len() + left] = cell);
        })
    }
}

/// The cells that one class has gained or lost in the blocks of a patch, column of blocks by column.
struct Moves {
    /// The cells of the runs that reach only part of a block.
    cells: [[i64; PATCH_SIDE]; PATCH_SIDE],
    /// The change, from one block to the one below, in the number of columns in which the class fills the block.
    whole: [[i64; PATCH_SIDE]; PATCH_SIDE],
}

impl Moves {
    fn new() -> Box<Self> {
        Box::new(Self { cells: [[0; PATCH_SIDE]; PATCH_SIDE], whole: [[0; PATCH_SIDE]; PATCH_SIDE] })
    }

    /// Adds one column of some rows, which count from the patch's top, or with a `sign` of -1 takes it away.
    #[inline]
    fn add(&mut self, x: usize, rows: &Range<u64>, level: u8, sign: i64) {
        let [first, last] = [rows.start, rows.end - 1].map(|row| (row >> level) as usize);
        if first == last {
            self.cells[x][first] += sign * (rows.end - rows.start) as i64;
            return;
        }
        self.cells[x][first] += sign * (((first as u64 + 1) << level) - rows.start) as i64;
        self.cells[x][last] += sign * (rows.end - ((last as u64) << level)) as i64;
        self.whole[x][first + 1] += sign;
        self.whole[x][last] -= sign;
    }
}

impl Grid {
    pub(super) fn implied_patch(&self, implied: &Implied, key: Key) -> Result<Vec<u8>> {
        let [i, j] = key.level;
        let [rows, columns] = self.shape().span(patch_level(key.level), key.patch);
        let fold = self.tiles.fold;
        let class_of = |cell: u8| {
            usize::from(if fold == Fold::Residues { Residue::of(cell).class() } else { cell & 31 })
        };
        let x_of = |column: u32| (u64::from(column - columns.start) >> j) as usize;
        let mut moves: [Option<Box<Moves>>; 32] = Default::default();
        for column in columns.clone() {
            if let class @ 1.. = class_of(implied.base[column as usize]) {
                moves[class].get_or_insert_with(Moves::new).whole[x_of(column)][0] += 1;
            }
        }
        implied.each_run([rows.clone(), columns.clone()], |column, run, cell| {
            let run = u64::from(run.start - rows.start)..u64::from(run.end - rows.start);
            for (cell, sign) in [(cell, 1), (implied.base[column as usize], -1)] {
                if let class @ 1.. = class_of(cell) {
                    moves[class].get_or_insert_with(Moves::new).add(x_of(column), &run, i, sign);
                }
            }
        })?;

        let [height, width] = self.patch_size(key);
        let mut tally = Tally::default();
        let mut counts = vec![0u64; height * width];
        for (class, moves) in (0..).zip(moves).filter_map(|(class, moves)| Some((class, moves?))) {
            for x in 0..width {
                let mut whole = 0;
                for y in 0..height {
                    whole += moves.whole[x][y];
                    let block_rows = (rows.len() as i64 - ((y as i64) << i)).min(1 << i);
                    counts[y * width + x] = (whole * block_rows + moves.cells[x][y]) as u64;
                }
            }
            tally.offer(class, &counts, fold == Fold::Greatest);
        }
        Ok(self.tiles.values(tally, key.level, |count| count))
    }
}
