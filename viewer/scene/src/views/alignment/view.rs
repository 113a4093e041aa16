//! The state of an alignment's view.

use std::ops::Range;

use concertina_store::{AlignmentSummary, Baseline};
use serde::{Deserialize, Serialize};

use super::Scheme;
use super::genes::GENES_POINTS;
use super::header::HEADER_POINTS;
use crate::Axis;

/// This holds what the user controls about the picture of an alignment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SequenceView {
    /// The cells of this axis are the alignment's columns.
    pub columns: Axis,
    /// This is false while the sequences beside a tree are hidden.
    pub is_shown: bool,
    /// Beside a tree, the sequences take this share of the width.
    pub(crate) share: f64,
    /// If differences are shown, the cells are compared with this baseline.
    pub differences: Option<Baseline>,
    /// If this is true, ambiguous and missing residues count as differences.
    pub counts_ambiguous: bool,
    /// This scheme colours the residues.
    pub scheme: Scheme,
    /// If this is true, the header has room for the genes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) has_genes: bool,
}

const SHARES: Range<f64> = 0.15..0.9;

impl SequenceView {
    /// Returns a view for an alignment, which keeps as much of an older view as still applies.
    pub(crate) fn fitted(old: Option<Self>, alignment: &AlignmentSummary, rows: u32) -> Self {
        let columns = Axis::uniform(alignment.columns.into());
        let scheme = Scheme::all_for(alignment.alphabet)[0];
        let has_genes = alignment.genes.is_some_and(|genes| genes > 0);
        let Some(mut view) = old else {
            return Self {
                columns,
                is_shown: true,
                share: 0.6,
                // Nearly all cells of an implied alignment are the reference's, and would hide the others.
                differences: alignment.is_implied.then_some(Baseline::Reference),
                counts_ambiguous: false,
                scheme,
                has_genes,
            };
        };
        if view.columns.cells() != columns.cells() {
            view.columns = columns;
        }
        if !Scheme::all_for(alignment.alphabet).contains(&view.scheme) {
            view.scheme = scheme;
        }
        view.differences.take_if(|baseline| matches!(baseline, Baseline::Row(row) if *row >= rows));
        view.differences.take_if(|baseline| *baseline == Baseline::Reference && alignment.genes.is_none());
        view.has_genes = has_genes;
        view.is_shown |= alignment.is_alone;
        view
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.columns.is_sound(self.columns.cells().max(1))
            && (SHARES.start..=SHARES.end).contains(&self.share)
    }

    pub(crate) fn blend(&self, other: &Self, t: f64) -> Self {
        let from = if self.columns.cells() == other.columns.cells() { self } else { other };
        let share = self.share + (other.share - self.share) * t;
        Self { columns: from.columns.blend(&other.columns, t), share, ..other.clone() }
    }

    /// Returns the height of all that stands above the columns.
    pub(crate) fn header_points(&self) -> f64 {
        HEADER_POINTS + if self.has_genes { GENES_POINTS } else { 0.0 }
    }

    /// Takes this much more of the width from the tree.
    pub(crate) fn widen(&mut self, by: f64) {
        self.share = (self.share + by).clamp(SHARES.start, SHARES.end);
    }
}
