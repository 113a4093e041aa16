//! Which column holds the names.
//!
//! A table may be far larger than its tree, or far smaller. So a sample of the tree's leaves is looked for in all
//! rows, and if few turn up, the first rows are looked for in all of the tree.

use std::collections::{HashMap, HashSet};

use concertina_store::{LeafRank, Tree};

use super::rows::Rows;
use crate::Result;
use crate::input::SEPARATOR;
use crate::join::matcher::comparable;

const SAMPLE_LEAVES: u32 = 2048;
const TELLING_HITS: usize = 20;

pub(super) struct KeyFinder<'a> {
    tree: &'a Tree,
    /// For each sampled name in its loose form, it holds the name's number in the sample and the name as it is.
    sample: HashMap<String, (u16, String)>,
    /// For each column, it holds the sampled leaves that the column names exactly, and those that it names at least
    /// loosely.
    hits: Vec<[HashSet<u16>; 2]>,
}

pub(super) struct Key {
    pub column: usize,
    /// True if more rows match if blanks and underscores count as the same.
    pub is_loose: bool,
}

/// Returns whether a cell names a node exactly, and whether at least loosely.
pub(super) fn names_a_node(tree: &Tree, cell: &str) -> Result<[bool; 2]> {
    let is_name = |name: &str| tree.nodes_named(name).map(|found| !found.is_empty());
    let is_exact = is_name(cell)?;
    let has_twin = |from: char, to: &str| {
        Ok::<_, crate::Error>(cell.contains(from) && is_name(&cell.replace(from, to))?)
    };
    Ok([is_exact, is_exact || has_twin(' ', "_")? || has_twin('_', " ")?])
}

impl<'a> KeyFinder<'a> {
    pub fn new(tree: &'a Tree) -> Result<Self> {
        let leaves = tree.summary().leaves;
        let mut names = tree.names();
        let mut sample = HashMap::new();
        for (number, rank) in (0..).zip((0..leaves).step_by(leaves.div_ceil(SAMPLE_LEAVES) as usize)) {
            if let name = names.get(tree.leaf(LeafRank(rank))?)?.trim()
                && (1..1000).contains(&name.len())
            {
                sample.insert(comparable(name, true).into_owned(), (number, name.to_owned()));
            }
        }
        Ok(Self { tree, sample, hits: Vec::new() })
    }

    pub fn see(&mut self, row: &str) {
        for (column, cell) in row.split(SEPARATOR).enumerate() {
            if let Some((number, name)) = self.sample.get(&*comparable(cell, true)) {
                self.hits.resize_with(self.hits.len().max(column + 1), Default::default);
                let [exact, loose] = &mut self.hits[column];
                exact.extend((name == cell).then_some(*number));
                loose.insert(*number);
            }
        }
    }

    /// Returns the column that names the most nodes, and of equals the first. `chosen` is the user's choice.
    pub fn best(&self, rows: &Rows, chosen: Option<usize>) -> Result<Key> {
        let columns = chosen.map_or(0..rows.first.len(), |column| column..column + 1);
        let sampled =
            |column: usize| self.hits.get(column).map_or([0; 2], |hits| hits.each_ref().map(HashSet::len));
        let is_telling = columns.clone().any(|column| sampled(column)[1] >= TELLING_HITS);
        let per_sampled = f64::from(self.tree.summary().leaves.div_ceil(SAMPLE_LEAVES));
        let mut best = (columns.start, [0.0; 2]);
        for column in columns {
            let mut found = [0.0f64; 2];
            let cells = rows
                .head
                .iter()
                .filter_map(|row| row.split(SEPARATOR).nth(column))
                .chain([&*rows.first[column]]);
            for cell in cells.filter(|cell| !is_telling && !cell.is_empty()).collect::<HashSet<_>>() {
                let names = names_a_node(self.tree, cell)?;
                (0..2).for_each(|way| found[way] += f64::from(names[way]));
            }
            let per_head_row = (rows.count + 1) as f64 / (rows.head.len() + 1) as f64;
            // There are two estimates of the rows that match. One chance hit must not outweigh a whole head that matches.
            let estimate = |way: usize| {
                let hits = sampled(column)[way] as f64;
                (hits * per_sampled)
                    .min(rows.count as f64 * hits / (hits + 1.0))
                    .max(found[way] * per_head_row)
            };
            if estimate(1) > best.1[1] {
                best = (column, [estimate(0), estimate(1)]);
            }
        }
        let (column, [exact, loose]) = best;
        Ok(Key { column, is_loose: loose > exact })
    }
}
