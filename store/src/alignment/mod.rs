//! The sequences of a tree's leaves, a row for each leaf from the top.
//!
//! An alignment that stands alone is stored as a star tree of its rows, so that names, tables, search, marks and notes
//! are the same for both. One that is attached to a tree is written again in the order of that tree's leaves.

mod attachment;
mod implied;
pub(crate) mod kept;
mod residue;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::column::{Column, Folder};
use crate::{Error, Grid, GridCache, GridShape, Result, RowSet, Staging};
pub use attachment::{Attachment, NewAttachment};
pub use residue::{Alphabet, Residue};

const RESIDUES: &str = "residues";
const CONSENSUS: &str = "consensus";
const VARIATION: &str = "variation";
const EMPTINESS: &str = "emptiness";
const ABSENT: &str = "absent";
const EXTENTS: &str = "extents";
const SOURCE_ROWS: &str = "source_rows";

/// The figures of an alignment that the catalogue keeps.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AlignmentSummary {
    /// The number of columns.
    pub columns: u32,
    /// The kind of the residues.
    pub alphabet: Alphabet,
    /// True if some states are written as digits.
    #[serde(default)]
    pub has_digits: bool,
    /// True if the alignment stands alone, and its tree is only the list of its rows.
    pub is_alone: bool,
    /// The number of rows that have a sequence.
    pub sequences: u32,
    /// The number of sequences that matched no leaf.
    pub unplaced: u32,
    /// True if no cell is stored, since the tree's mutations and its reference genome imply them all.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_implied: bool,
    /// The number of the reference genome's genes. It is `None` unless its sites are this alignment's columns.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub genes: Option<u32>,
}

impl AlignmentSummary {
    pub(crate) fn implied(rows: u32, columns: u32) -> Self {
        Self {
            columns,
            alphabet: Alphabet::Dna,
            has_digits: false,
            is_alone: false,
            sequences: rows,
            unplaced: 0,
            is_implied: true,
            genes: None,
        }
    }

    /// Refuses an alignment whose columns are not the sites of a reference genome.
    pub fn check_reference(&self) -> Result<()> {
        let cause = "this needs a reference genome with as many bases as the alignment has columns";
        self.genes.map(drop).ok_or_else(|| Error::Refused(cause.to_owned()))
    }

    /// Returns what cells are compared with unless the user chooses.
    pub fn usual_baseline(&self) -> Baseline {
        if self.is_implied { Baseline::Reference } else { Baseline::Consensus }
    }

    /// Refuses a range of columns that is empty or lies beyond the last. Columns count from 0.
    pub fn check_columns(&self, columns: &[Range<u32>]) -> Result<()> {
        match columns.iter().find(|range| range.is_empty() || range.end > self.columns) {
            Some(range) => {
                Err(Error::Refused(format!("there is no column {}; the last is {}", range.end, self.columns)))
            }
            None => Ok(()),
        }
    }
}

/// What cells are compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Baseline {
    /// Cells are compared with their column's consensus.
    Consensus,
    /// Cells are compared with this row, counted from 0.
    Row(u32),
    /// Cells are compared with the reference genome.
    Reference,
}

/// The mapped sequences of a tree's leaves, with a row for each leaf from the top.
#[non_exhaustive]
pub struct Alignment {
    /// What the catalogue says of the alignment.
    pub summary: AlignmentSummary,
    /// The residues as they were read. A row without a sequence holds zeros.
    pub residues: Grid,
    /// A grid of one row that holds each column's commonest definite residue.
    pub consensus: Grid,
    /// A grid of one row. A cell is 1 plus the share of its column that is not the commonest letter, in
    /// [`Self::VARIATION_STEPS`].
    pub variation: Grid,
    /// The same for the share of a column that has no residue. An alignment of format 1 has none.
    pub emptiness: Option<Grid>,
    /// A grid of one column that holds 1 in each row without a sequence.
    pub absent: Grid,
    /// The cache that pictures of this alignment share.
    pub cache: GridCache,
    /// In an implied alignment, every row is whole and has a sequence.
    stored_rows: Option<StoredRows>,
}

struct StoredRows {
    extents: Column<[u32; 2]>,
    source_rows: Column<u32>,
}

/// An alignment that is ready to be written.
pub struct AlignmentParts<'a> {
    /// The grid for [`Alignment::residues`].
    pub residues: &'a Grid,
    /// The grid for [`Alignment::consensus`].
    pub consensus: &'a Grid,
    /// The grid for [`Alignment::variation`].
    pub variation: &'a Grid,
    /// The grid for [`Alignment::emptiness`].
    pub emptiness: &'a Grid,
    /// The grid for [`Alignment::absent`].
    pub absent: &'a Grid,
    /// The values for [`Alignment::extent`].
    pub extents: &'a [[u32; 2]],
    /// The source's row for each leaf. It is empty unless the alignment is attached to a tree.
    pub source_rows: &'a [u32],
}

impl AlignmentParts<'_> {
    /// Writes the alignment's columns. `unplaced` counts the sequences without a leaf, and is `None` for an alignment
    /// that stands alone.
    pub fn write(
        &self,
        staging: &Staging,
        (alphabet, has_digits): (Alphabet, bool),
        unplaced: Option<u32>,
    ) -> Result<AlignmentSummary> {
        let grids = [self.residues, self.consensus, self.variation, self.emptiness, self.absent];
        for (grid, name) in grids.into_iter().zip([RESIDUES, CONSENSUS, VARIATION, EMPTINESS, ABSENT]) {
            grid.save(staging, name)?;
        }
        staging.write_column(EXTENTS, self.extents)?;
        staging.write_column(SOURCE_ROWS, self.source_rows)?;
        let [rows, columns] = self.residues.shape().size();
        let sequences =
            rows - self.source_rows.iter().filter(|&&row| row == Alignment::NO_ROW).count() as u32;
        let is_alone = unplaced.is_none();
        let unplaced = unplaced.unwrap_or(0);
        Ok(AlignmentSummary {
            columns,
            alphabet,
            has_digits,
            is_alone,
            sequences,
            unplaced,
            is_implied: false,
            genes: None,
        })
    }
}

impl Alignment {
    /// The number of steps in which a column's variation is measured.
    pub const VARIATION_STEPS: u8 = 20;
    /// The source row of a leaf that has no sequence.
    pub const NO_ROW: u32 = u32::MAX;

    pub(crate) fn open(folder: &Folder, rows: u32, summary: AlignmentSummary) -> Result<Self> {
        let grid =
            |name: &str, rows: u32, columns: u32| Grid::open(folder, name, GridShape::new(rows, columns));
        let extents = folder.column(EXTENTS)?;
        if extents.len() < rows as usize {
            return Err(extents.damaged("a reference points past its end"));
        }
        let has_emptiness = folder.entries.get(EMPTINESS).is_some();
        Ok(Self {
            summary,
            residues: grid(RESIDUES, rows, summary.columns)?,
            consensus: grid(CONSENSUS, 1, summary.columns)?,
            variation: grid(VARIATION, 1, summary.columns)?,
            emptiness: has_emptiness.then(|| grid(EMPTINESS, 1, summary.columns)).transpose()?,
            absent: grid(ABSENT, rows, 1)?,
            cache: GridCache::new(),
            stored_rows: Some(StoredRows { extents, source_rows: folder.column(SOURCE_ROWS)? }),
        })
    }

    /// Returns the cell of [`Self::variation`] or [`Self::emptiness`] for a column in which so many rows count.
    pub fn step_of_lack(count: u32, rows: u32) -> u8 {
        (1.5 + f64::from(Self::VARIATION_STEPS) * f64::from(rows.saturating_sub(count)) / f64::from(rows))
            as u8
    }

    /// Compares the alignment's columns with their checksums.
    pub fn verify(&self) -> Result<()> {
        let grids = [&self.residues, &self.consensus, &self.variation, &self.absent];
        grids.into_iter().chain(&self.emptiness).try_for_each(Grid::verify)?;
        self.stored_rows.iter().try_for_each(|rows| rows.extents.verify().and(rows.source_rows.verify()))
    }

    /// Returns the column of a row's first residue and the one after its last. The gaps beyond those are missing data.
    #[inline]
    pub fn extent(&self, row: u32) -> Result<[u32; 2]> {
        let stored = self.stored_rows.as_ref();
        stored.map_or(Ok([0, self.summary.columns]), |rows| rows.extents.get(row as usize).copied())
    }

    /// Returns each leaf's row in the alignment that was attached, or [`Self::NO_ROW`]. It is empty for any other
    /// alignment.
    pub fn source_rows(&self) -> Result<&[u32]> {
        self.stored_rows.as_ref().map_or(Ok(&[]), |rows| rows.source_rows.all())
    }

    /// Returns whether the leaf in this row has a sequence.
    pub fn has_sequence(&self, row: u32) -> Result<bool> {
        let sources = self.stored_rows.as_ref().map(|rows| &rows.source_rows).filter(|rows| rows.len() > 0);
        sources.map_or(Ok(true), |rows| Ok(*rows.get(row as usize)? != Self::NO_ROW))
    }

    /// Returns how many of these rows have a sequence.
    pub fn sequences_among(&self, rows: &RowSet) -> Result<usize> {
        rows.ranges().flatten().map(|row| self.has_sequence(row).map(usize::from)).sum()
    }

    /// Returns how many residues a row has before a column, gaps not counted.
    pub fn residues_before(&self, cell: [u32; 2]) -> Result<u32> {
        Ok(self.residues.counts_before(cell)?[1..usize::from(Residue::GAP.class())].iter().sum())
    }
}
