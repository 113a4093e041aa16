//! Keeps a document's scene up to date with its view and its layers.

use std::time::{Duration, Instant};

use concertina_api::Theme;
use concertina_api::explorer::{self, Layers};
use concertina_scene::{Canvas, Feature, Layer, Request, View};

use super::{Change, Document, note_color};

/// A scene that is outdated and has taken this long is finished in rough.
const PATIENCE: Duration = Duration::from_millis(30);

impl Document {
    /// Gives the layers that are its own, without those that come from the trees beside it.
    pub(crate) fn layers(&self, theme: Theme) -> Layers {
        let noted = Some(&self.annotations.noted).filter(|noted| self.shows_notes && !noted.is_empty());
        let mut layers = Layers::default();
        layers.hits = self
            .search
            .found
            .as_ref()
            .map(|found| explorer::layer_of_hits(&found.hits, &self.search.text, theme));
        layers.sets = Layer::of_shown_sets(&self.annotations).collect();
        layers.notes = noted.map(|noted| Layer::new("Notes", note_color(theme), noted.clone()));
        layers.alignment_sets.clone_from(&self.alignment_sets);
        layers.residue_differences = self.residue_differences.output.clone();
        layers
    }

    /// Makes the request for a picture of this view, without its layers.
    pub(crate) fn request(&self, view: View, canvas: Canvas) -> Request {
        let filters_hits = view.kind(&self.version().summary).offers(Feature::HitsAsFoci);
        let mut request = Request::new(view, canvas);
        let selected = self.selected_node().map(|details| details.node.id);
        let focus = self.focus.iter().map(|node| node.id).filter(|&id| Some(id) != selected);
        request.focus = selected.into_iter().chain(focus).collect();
        match &self.search.found {
            Some(found) if filters_hits => request.hits = found.hits.nodes.clone(),
            // Without hits there is nothing to filter.
            _ => request.view.doi.filter = None,
        }
        request
    }

    /// Starts the work that needs to know the canvas, or that follows from what the user has typed.
    pub(crate) fn prepare(&mut self, canvas: Canvas) {
        if let Some(opening) = self.opening.take() {
            if let Some(view) = opening.view.clone() {
                self.navigation.go(view, Change::Nudge);
            }
            if !opening.focus.is_empty() || !opening.columns.is_empty() {
                let dataset = self.dataset.clone();
                self.go_later(Change::Nudge, move |_| explorer::first_view(&opening, &dataset, &canvas));
            }
        }
        self.search.update(&self.dataset);
    }

    /// Asks for a new scene if the picture should change.
    pub(crate) fn draw(&mut self, canvas: Canvas, layers: Layers) {
        let view = self.navigation.target().clone().fitted(&self.version().summary);
        let shown = view
            .shown_sequences()
            .and_then(|sequences| Some((sequences.differences?, sequences.counts_ambiguous)));
        self.residue_differences.want(shown.map(|shown| (self.dataset.clone(), shown, canvas.theme)));

        let mut request = self.request(self.navigation.shown(), canvas);
        request.layers = layers.stacked();
        // The panel on the left is the legend of the marks, so the scene needs none.
        request.layers.iter_mut().for_each(|layer| layer.name.clear());
        if self.requested.as_ref() == Some(&request) {
            return;
        }
        self.requested = Some(request.clone());
        let dataset = self.dataset.clone();
        self.scene_builder.submit(move |(), task| {
            let start = Instant::now();
            let should_hurry = || task.is_cancelled() && start.elapsed() > PATIENCE;
            Ok(concertina_scene::build(dataset.tree(), &request, &should_hurry)?)
        });
    }
}
