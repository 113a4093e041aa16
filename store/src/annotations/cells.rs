//! Marks on the cells of an alignment: for each range of columns, the rows that are marked there.

use std::ops::Range;

use crate::{Combination, LeafRank, NodeId, NodeSet, NodeSetBuilder, Result, Scratch, Tree};

/// Sorts ranges, and joins those that touch.
pub fn merge_ranges<T: Copy + Ord>(ranges: &mut Vec<Range<T>>) {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, range| {
        let touches = next.start <= range.end;
        range.end = if touches { range.end.max(next.end) } else { range.end };
        touches
    });
}

/// A set of leaves, by their ranks, so that a clade is one range and holds nothing else.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RowSet(pub(super) NodeSet);

impl RowSet {
    /// Makes the set of one range of rows.
    pub fn of_range(rows: Range<u32>) -> Self {
        Self(NodeSet::of_range(NodeId(rows.start)..NodeId(rows.end)))
    }

    /// Makes a set from ranges of rows. No range may start before an earlier one.
    pub fn of_ranges(
        ranges: impl IntoIterator<Item = Result<Range<u32>>>,
        scratch: &Scratch,
    ) -> Result<Self> {
        let mut rows = NodeSetBuilder::new(scratch);
        for range in ranges {
            range.and_then(|range| rows.push(NodeId(range.start)..NodeId(range.end)))?;
        }
        rows.finish().map(Self)
    }

    /// Returns the leaves among some nodes.
    pub fn of_nodes(tree: &Tree, nodes: &NodeSet) -> Result<Self> {
        let rows = |range| tree.leaf_cells(range).map(|cells| cells.start as u32..cells.end as u32);
        Self::of_ranges(nodes.ranges().map(rows), tree.scratch())
    }

    /// Returns these leaves as nodes, together with the clades that have no other leaves.
    pub fn nodes(&self, tree: &Tree) -> Result<NodeSet> {
        let mut nodes = NodeSetBuilder::new(tree.scratch());
        self.ranges()
            .try_for_each(|rows| tree.clades_within(LeafRank(rows.start)..LeafRank(rows.end), &mut nodes))?;
        nodes.finish()
    }

    /// Returns the number of rows in the set.
    pub fn len(&self) -> u32 {
        self.0.len()
    }

    /// Returns whether the set has no rows.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the set's ranges in order.
    pub fn ranges(&self) -> impl Iterator<Item = Range<u32>> {
        self.0.ranges().map(|range| range.start.0..range.end.0)
    }

    /// Returns the set's first or last row within `rows`.
    pub fn end_within(&self, rows: Range<u32>, is_first: bool) -> Option<u32> {
        let found = if is_first {
            self.0.first_from(NodeId(rows.start))
        } else {
            self.0.last_before(NodeId(rows.end))
        };
        found.map(|id| id.0).filter(|row| rows.contains(row))
    }

    /// Returns how many of these rows are in the set.
    pub fn count(&self, rows: Range<u32>) -> u32 {
        self.0.count(NodeId(rows.start)..NodeId(rows.end))
    }
}

/// A set of cells of an alignment. Its ranges of columns are sorted and disjoint, and two that touch have different
/// rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cells(pub(super) Vec<(Range<u32>, RowSet)>);

impl Cells {
    /// Makes the set of these rows in one range of columns.
    pub fn of(columns: Range<u32>, rows: RowSet) -> Self {
        Self(Vec::from_iter((!columns.is_empty() && !rows.is_empty()).then_some((columns, rows))))
    }

    /// Makes the set of these rows in all these columns. The ranges must be sorted and disjoint.
    pub fn of_all(columns: &[Range<u32>], rows: &RowSet) -> Self {
        let mut cells = Self::default();
        columns.iter().for_each(|columns| cells.push(columns.clone(), rows.clone()));
        cells
    }

    /// Returns the ranges of columns that have a marked cell, sorted and disjoint.
    pub fn columns(&self) -> Vec<Range<u32>> {
        let mut columns = self.0.iter().map(|(columns, _)| columns.clone()).collect();
        merge_ranges(&mut columns);
        columns
    }

    /// Returns each range of columns with its marked rows.
    pub fn bands(&self) -> &[(Range<u32>, RowSet)] {
        &self.0
    }

    /// Returns whether no cell is marked.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the number of marked cells.
    pub fn count(&self) -> u64 {
        self.0.iter().map(|(columns, rows)| columns.len() as u64 * u64::from(rows.len())).sum()
    }

    fn push(&mut self, columns: Range<u32>, rows: RowSet) {
        match self.0.last_mut() {
            _ if rows.is_empty() => {}
            Some((last, last_rows)) if last.end == columns.start && *last_rows == rows => {
                last.end = columns.end
            }
            _ => self.0.push((columns, rows)),
        }
    }

    /// Returns the same columns with other rows.
    pub fn map_rows<E>(&self, mut map: impl FnMut(&RowSet) -> Result<RowSet, E>) -> Result<Self, E> {
        let mut mapped = Self::default();
        for (columns, rows) in &self.0 {
            mapped.push(columns.clone(), map(rows)?);
        }
        Ok(mapped)
    }

    /// Returns the union, the intersection or the difference of two sets.
    pub fn combine(&self, how: Combination, other: &Self, scratch: &Scratch) -> Result<Self> {
        let bands = self.0.iter().chain(&other.0);
        let mut edges: Vec<_> = bands.flat_map(|(columns, _)| [columns.start, columns.end]).collect();
        edges.sort_unstable();
        edges.dedup();
        let mut result = Self::default();
        for pair in edges.windows(2) {
            let rows = match ([self, other].map(|cells| cells.rows_at(pair[0])), how) {
                ([Some(a), Some(b)], _) => RowSet(a.0.combine(how, &b.0, scratch)?),
                ([Some(only), None], Combination::Union | Combination::Difference)
                | ([None, Some(only)], Combination::Union) => only.clone(),
                _ => continue,
            };
            result.push(pair[0]..pair[1], rows);
        }
        Ok(result)
    }

    /// Returns the rows that are marked in one column.
    pub fn rows_at(&self, column: u32) -> Option<&RowSet> {
        let (columns, rows) = self.0.get(self.0.partition_point(|(columns, _)| columns.end <= column))?;
        columns.contains(&column).then_some(rows)
    }
}
