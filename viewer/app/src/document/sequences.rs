//! What the user does with the alignment, and the differences that are found for it.

use std::ops::Range;
use std::sync::Arc;

use concertina_ingest::Progress;
use concertina_scene::{Layer, SequenceView, Theme};
use concertina_store::Baseline;

use super::{Area, Change, Document};
use crate::command::Sequences;
use crate::memo::Memo;
use crate::subject::Subject;

pub(super) type Differences = Memo<(Arc<Subject>, Baseline, bool, Theme), Layer>;

pub(super) fn differences(context: &egui::Context) -> Differences {
    Memo::spawn(context, |(subject, baseline, counts_ambiguous, theme): (Arc<Subject>, _, _, _), progress| {
        let grid = subject.bench(progress).differences(baseline, counts_ambiguous)?;
        Ok(Layer::of_differences(&subject.tree, baseline, Arc::new(grid), theme)?)
    })
}

impl Document {
    /// `None` if the leaves have none.
    pub fn sequences(&self) -> Option<SequenceView> {
        self.navigation.target().clone().fitted(&self.version().summary).sequences
    }

    pub fn show_sequences(&mut self, sequences: SequenceView, now: f64) {
        let mut view = self.navigation.target().clone();
        view.sequences = Some(sequences);
        self.navigation.go(view, Change::Step, now);
    }

    /// The selected leaf's row, if it has a sequence.
    fn selected_row(&self) -> Option<u32> {
        let details = self.selected_node().filter(|details| details.has_sequence)?;
        Some(details.node.first_leaf.0)
    }

    pub(super) fn allows_on_sequences(&self, action: Sequences) -> bool {
        self.sequences().is_some_and(|sequences| match action {
            Sequences::Toggle => !self.version().is_alignment(),
            Sequences::ToggleDifferences => true,
            Sequences::CompareWithRow => self.selected_row().is_some(),
            Sequences::ToggleAmbiguous => sequences.differences.is_some(),
        })
    }

    pub(super) fn act_on_sequences(&mut self, action: Sequences, now: f64) {
        let Some(mut own) = self.sequences() else { return };
        match action {
            Sequences::Toggle => {}
            Sequences::ToggleDifferences => own.differences = own.differences.xor(Some(Baseline::Consensus)),
            Sequences::CompareWithRow => own.differences = self.selected_row().map(Baseline::Row),
            Sequences::ToggleAmbiguous => own.counts_ambiguous ^= true,
        }
        own.is_shown = action != Sequences::Toggle || !own.is_shown;
        self.show_sequences(own, now);
    }

    /// Selects them, and stretches them until they can be read.
    pub fn go_to_columns(&mut self, columns: Range<u32>, now: f64) {
        let Some(frame) = self.target_frame() else { return };
        self.select_area(Area::of_columns(columns.start.into()..columns.end.into(), &frame));
        self.navigation.go(frame.with_columns_open(&[columns]), Change::Step, now);
    }

    pub(super) fn find_differences(&mut self, theme: Theme) {
        let shown = self.sequences().filter(|own| own.is_shown);
        let wanted =
            shown.and_then(|own| Some((self.subject.clone(), own.differences?, own.counts_ambiguous, theme)));
        self.differences.want(wanted);
    }

    /// What is being worked out for the picture.
    pub fn work(&self) -> Option<(&'static str, &Progress)> {
        let differences = self.differences.progress().map(|progress| ("Differences", progress));
        self.search.motif_progress().map(|progress| ("Motif", progress)).or(differences)
    }
}
