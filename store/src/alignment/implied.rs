//! The alignment that a tree's mutations and their reference imply.

use std::sync::Arc;

use super::{Alignment, AlignmentSummary};
use crate::grid::{Contrast, Implied};
use crate::{Fold, Grid, GridCache, GridShape, MutationIndex, Residue, Result};

impl Alignment {
    pub(crate) fn implied(
        summary: AlignmentSummary,
        reference: &[u8],
        changes: Arc<MutationIndex>,
    ) -> Result<Self> {
        let rows = summary.sequences;
        let mut root = reference.to_vec();
        let mut consensus = root.clone();
        let mut variation = Vec::from_iter(root.iter().map(|base| u8::from(b"ACGT".contains(base))));
        let mut emptiness = vec![1; root.len()];
        for place in changes.nucleotides_in(0..summary.columns)? {
            let site = changes.entry(place)?;
            let column = site.position as usize - 1;
            root[column] = site.root;
            consensus[column] = site.consensus;
            variation[column] = Self::step_of_lack(site.leading, rows);
            emptiness[column] = Self::step_of_lack(site.occupied, rows);
        }
        let grid = |rows: u32, fold: Fold, base: Vec<u8>, changes: Option<Arc<MutationIndex>>| {
            let shape = GridShape::new(rows, base.len() as u32);
            Grid::implied(shape, fold, Implied { base, changes, contrast: None })
        };
        Ok(Self {
            summary,
            residues: grid(rows, Fold::Residues, root, Some(changes)),
            consensus: grid(1, Fold::Residues, consensus, None),
            variation: grid(1, Fold::Greatest, variation, None),
            emptiness: Some(grid(1, Fold::Greatest, emptiness, None)),
            absent: grid(rows, Fold::Greatest, vec![0], None),
            cache: GridCache::new(),
            stored_rows: None,
        })
    }

    /// Returns the cells that differ from a baseline, if the alignment is implied. `baseline` has a class for each
    /// column, and `unlike` has for each such class a bit for each class that differs from it.
    pub fn implied_differences(&self, baseline: Vec<u8>, unlike: [u32; 32]) -> Result<Option<Grid>> {
        let Some(Implied { base: root, changes: Some(changes), .. }) = self.residues.tiles().implied() else {
            return Ok(None);
        };
        let shape = self.residues.shape();
        let [rows, columns] = shape.size();
        let contrast = Contrast { baseline, unlike };
        let base = Vec::from_iter((0..).zip(root).map(|(column, &residue)| contrast.cell(column, residue)));
        let mut filled = base.iter().filter(|&&cell| cell > 0).count() as i64 * i64::from(rows);
        for place in changes.nucleotides_in(0..columns)? {
            let site = changes.entry(place)?;
            let column = site.position as usize - 1;
            let is_plain = contrast.baseline[column] == Residue::of(site.root).class()
                && b"ACGT".contains(&site.root)
                && contrast.cell(column as u32, b'N') == 0;
            if is_plain {
                filled += i64::from(site.differing);
                continue;
            }
            for run in changes.rows_at(place)? {
                let gain =
                    i64::from(contrast.cell(column as u32, run.state) > 0) - i64::from(base[column] > 0);
                filled += gain * i64::from(run.end - run.start);
            }
        }
        let implied = Implied { base, changes: Some(changes.clone()), contrast: Some(contrast) };
        Ok(Some(Grid::implied(shape, Fold::Scattered { filled: filled as u64 }, implied)))
    }
}
