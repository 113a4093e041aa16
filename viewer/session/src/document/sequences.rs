//! What the user does with the alignment.

use std::ops::Range;

use concertina_scene::{Area, Feature, SequenceView};
use concertina_store::Baseline;

use super::{Change, Document};
use crate::command::SequenceAction;

impl Document {
    /// Says how the sequences are shown. It is `None` if the leaves have none.
    pub fn sequences(&self) -> Option<SequenceView> {
        self.navigation.target().clone().fitted(&self.version().summary).sequences
    }

    /// Changes how the sequences are shown.
    pub fn show_sequences(&mut self, sequences: SequenceView) {
        let mut view = self.navigation.target().clone();
        view.sequences = Some(sequences);
        self.navigation.go(view, Change::Step);
    }

    /// Gives the selected leaf's row, if it has a sequence.
    fn selected_row(&self) -> Option<u32> {
        self.selected_node().filter(|details| details.has_sequence).map(|details| details.node.first_leaf.0)
    }

    pub(super) fn allows_on_sequences(&self, action: SequenceAction) -> bool {
        let Some(sequences) = self.sequences().filter(|_| self.offers(Feature::Stretching)) else {
            return false;
        };
        match action {
            SequenceAction::CompareWithRow => self.selected_row().is_some(),
            SequenceAction::ToggleAmbiguous => sequences.differences.is_some(),
            SequenceAction::Toggle | SequenceAction::ToggleDifferences => true,
        }
    }

    pub(super) fn act_on_sequences(&mut self, action: SequenceAction) {
        let Some(mut sequences) = self.sequences() else { return };
        match action {
            SequenceAction::ToggleDifferences => {
                sequences.differences = sequences
                    .differences
                    .xor(self.version().summary.alignment.map(|alignment| alignment.usual_baseline()));
            }
            SequenceAction::CompareWithRow => sequences.differences = self.selected_row().map(Baseline::Row),
            SequenceAction::ToggleAmbiguous => sequences.counts_ambiguous ^= true,
            SequenceAction::Toggle => return,
        }
        sequences.is_shown = true;
        self.show_sequences(sequences);
    }

    /// Selects these columns, and stretches them until they can be read.
    pub fn go_to_columns(&mut self, columns: Range<u32>) {
        let Some(frame) = self.target_frame() else { return };
        self.select_area(Area::of_columns(columns.start.into()..columns.end.into(), &frame));
        self.navigation.go(frame.with_columns_open(&[columns]), Change::Step);
    }
}
