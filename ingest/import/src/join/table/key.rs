//! Which column holds the names.
//!
//! A table may be far larger than its tree, or far smaller. So a sample of the tree's leaves is looked for in all
//! rows, and if few turn up, the first rows are looked for in all of the tree.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use concertina_store::{LeafRank, Tree};

use super::rows::Rows;
use crate::Result;
use crate::input::SEPARATOR;
use crate::join::respelling::coarsest;

const SAMPLE_LEAVES: u32 = 2048;
const TELLING_HITS: usize = 20;

pub(super) struct KeyFinder<'a> {
    tree: &'a Tree,
    /// For each sampled name with spaces for its underscores, it holds the name's number in the sample.
    sample: HashMap<String, u16>,
    /// For each column, it holds the sampled leaves that the column names.
    hits: Vec<HashSet<u16>>,
}

pub(super) struct Key {
    pub column: usize,
    /// About how many rows name a node.
    pub estimate: f64,
    /// Another column that names as many nodes, but gives them other rows.
    pub rival: Option<usize>,
}

fn with_spaces(name: &str) -> Cow<'_, str> {
    if name.contains('_') { name.replace('_', " ").into() } else { name.into() }
}

/// Returns whether a cell names a node, perhaps with underscores for spaces or the other way round.
pub(super) fn names_a_node(tree: &Tree, cell: &str) -> Result<bool> {
    let is_name = |name: &str| tree.nodes_named(name).map(|found| !found.is_empty());
    let has_twin = |from: char, to: &str| {
        Ok::<_, crate::Error>(cell.contains(from) && is_name(&cell.replace(from, to))?)
    };
    Ok(is_name(cell)? || has_twin(' ', "_")? || has_twin('_', " ")?)
}

/// Returns whether the first column only numbers the rows, under one of the titles that R and pandas give it.
pub(super) fn has_row_numbers(rows: &Rows) -> bool {
    matches!(rows.first[0].as_str(), "" | "X" | "...1" | "Unnamed: 0")
        && rows.head_cells(0).all(|cell| cell.parse::<u64>().is_ok())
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
                sample.insert(with_spaces(name).into_owned(), number);
            }
        }
        Ok(Self { tree, sample, hits: Vec::new() })
    }

    pub fn see(&mut self, row: &str) {
        for (column, cell) in row.split(SEPARATOR).enumerate() {
            if let Some(&number) = self.sample.get(&*with_spaces(cell)) {
                self.hits.resize_with(self.hits.len().max(column + 1), Default::default);
                self.hits[column].insert(number);
            }
        }
    }

    /// Estimates how many rows name a node by this column. If the sample has not been telling, the first rows are
    /// looked for in the tree.
    fn estimate(&self, rows: &Rows, column: usize, is_telling: bool) -> Result<f64> {
        let per_sampled = f64::from(self.tree.summary().leaves.div_ceil(SAMPLE_LEAVES));
        // If all leaves are in the sample, their hits are known, and only those of inner nodes need an estimate.
        let is_counted = |cell: &str| per_sampled == 1.0 && self.sample.contains_key(&*with_spaces(cell));
        let mut found = 0.0;
        let cells = rows.head_cells(column).chain([&*rows.first[column]]);
        for cell in
            cells.filter(|cell| !is_telling && !cell.is_empty() && !is_counted(cell)).collect::<HashSet<_>>()
        {
            found += f64::from(names_a_node(self.tree, cell)?);
        }
        let per_head_row = (rows.count + 1) as f64 / (rows.head.len() + 1) as f64;
        let hits = self.hits.get(column).map_or(0, HashSet::len) as f64;
        if per_sampled == 1.0 {
            return Ok(hits + found * per_head_row);
        }
        // There are two estimates. One chance hit must not outweigh a whole head that matches.
        Ok((hits * per_sampled).min(rows.count as f64 * hits / (hits + 1.0)).max(found * per_head_row))
    }

    /// Returns the column that names the most nodes, and of equals the first. `chosen` is the user's choice.
    pub fn best(&self, rows: &Rows, chosen: Option<usize>) -> Result<Key> {
        let columns = chosen.map_or(0..rows.first.len(), |column| column..column + 1);
        let is_telling =
            self.hits.iter().take(columns.end).skip(columns.start).any(|hits| hits.len() >= TELLING_HITS);
        let estimate =
            |column| Ok(Key { column, estimate: self.estimate(rows, column, is_telling)?, rival: None });
        let mut keys = columns.map(estimate).collect::<Result<Vec<_>>>()?;
        keys.sort_by(|a, b| b.estimate.total_cmp(&a.estimate));
        // Where leaves are numbered, row numbers name them by chance, and more surely than the true keys do.
        let numbers_rows = |key: &Key| key.column == 0 && has_row_numbers(rows);
        let is_unique =
            |key: &Key| rows.head_cells(key.column).collect::<HashSet<_>>().len() == rows.head.len();
        if let [first, second, ..] = &keys[..]
            && numbers_rows(first)
            && (second.estimate == first.estimate
                || 2.0 * second.estimate >= first.estimate && is_unique(second))
            && second.estimate > 0.0
        {
            keys.swap(0, 1);
        }
        let mut best = keys.remove(0);
        let is_rival = |other: &&Key| {
            let mut pairs = rows.head_cells(best.column).zip(rows.head_cells(other.column));
            (other.estimate > best.estimate || other.estimate == best.estimate && !numbers_rows(other))
                && other.estimate > 0.0
                && pairs.any(|(a, b)| coarsest(a) != coarsest(b))
        };
        best.rival = keys.iter().find(is_rival).map(|rival| rival.column);
        Ok(best)
    }
}
