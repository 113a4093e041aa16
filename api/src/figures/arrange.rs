//! Works out what a figure of one tree or of several shows.

use concertina_scene::{Canvas, Layer, Request};
use concertina_store::Annotations;

use super::{Figure, annotations_of};
use crate::explorer::{self, Layers, Relation};
use crate::{Dataset, Job, Library, Result, Scope, Search, Theme, ViewOptions, Warning};

/// What a figure should look like.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FigureRequest {
    /// The width and the height in pixels. The default is 1600 by 1000.
    pub size_px: [u16; 2],
    /// The number of pixels to a point. A scale of 2 doubles the size of text and lines.
    pub scale: f64,
    /// The colours of the background, lines and text.
    pub theme: Theme,
    /// Whether to draw the data alone, in black on white, without labels or margins.
    pub is_bare: bool,
    /// How each tree is shown.
    pub view: ViewOptions,
    /// How several trees stand beside each other.
    pub beside: SideBySide,
}

/// How several trees stand beside each other.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SideBySide {
    /// Whether every second tree has its root on the right. It has not by default.
    pub is_facing: bool,
    /// Whether stretching one tree stretches the same leaves in the others. It does by default.
    pub is_linked: bool,
    /// Clades of at least this similarity are not marked as differing. The default is 1.
    pub threshold: f64,
}

impl Default for FigureRequest {
    fn default() -> Self {
        Self {
            size_px: [1600, 1000],
            scale: 1.0,
            theme: Theme::Light,
            is_bare: false,
            view: ViewOptions::default(),
            beside: SideBySide::default(),
        }
    }
}

impl Default for SideBySide {
    fn default() -> Self {
        Self { is_facing: false, is_linked: true, threshold: 1.0 }
    }
}

impl FigureRequest {
    pub(super) fn canvas(&self) -> Canvas {
        let mut canvas = Canvas::new(self.size_px[0], self.size_px[1]);
        canvas.scale = self.scale;
        canvas.theme = self.theme;
        canvas.bare = self.is_bare;
        canvas
    }
}

impl ViewOptions {
    /// Makes the request for one tree's scene, without its layers. It hides those sets among the annotations that a saved
    /// view leaves out.
    pub(super) fn request(
        &self,
        dataset: &Dataset,
        annotations: &mut Annotations,
        canvas: Canvas,
        job: Job,
    ) -> Result<Request> {
        let (opening, saved) = self.opening(dataset, annotations, job)?;
        if let Some(saved) = saved {
            saved.apply_to(annotations);
        }
        let mut request = Request::new(explorer::first_view(&opening, dataset, &canvas)?, canvas);
        request.focus = opening.focus.iter().map(|node| node.id).collect();
        Ok(request)
    }
}

/// One tree of a figure that is being arranged.
struct Draft {
    dataset: Dataset,
    options: ViewOptions,
    request: Request,
    annotations: Annotations,
    layers: Layers,
}

impl Library {
    /// Arranges a figure of these datasets, from left to right. Trees are compared with each other if they have not
    /// been. The first tree that has a focus or a saved view leads the stretch of those that have neither.
    pub fn figure(&self, datasets: &[Dataset], request: &FigureRequest, job: Job) -> Result<Figure> {
        let canvas = request.canvas();
        super::check_count(datasets.len(), &canvas)?;
        let mut drafts = Vec::new();
        let annotations = annotations_of(datasets)?;
        let options = request.view.for_each(datasets, &annotations)?;
        for (index, (options, mut annotations)) in options.into_iter().zip(annotations).enumerate() {
            let dataset = &datasets[index];
            let panel = canvas.panel(index, datasets.len(), request.beside.is_facing);
            let request = options.request(dataset, &mut annotations, panel, job)?;
            let layers = Layers { sets: Layer::of_shown_sets(&annotations).collect(), ..Layers::default() };
            drafts.push(Draft { dataset: dataset.clone(), options, request, annotations, layers });
        }
        self.relate(&mut drafts, request.beside, job)?;
        let panels = drafts.into_iter().map(|draft| draft.finish(job)).collect::<Result<_>>()?;
        Ok(Figure { canvas, panels, expects_names: true })
    }

    /// Shows each tree the marks of the others, how it differs from them, and the leader's stretch.
    fn relate(&self, drafts: &mut [Draft], beside: SideBySide, job: Job) -> Result<()> {
        // For each tree, its relations to the others, each with the other's index.
        let mut outward: Vec<Vec<(usize, Relation)>> = vec![Vec::new(); drafts.len()];
        let versions: Vec<_> = drafts.iter().map(|draft| draft.dataset.version()).collect();
        for pair @ [left, right] in explorer::pairs_among(&versions) {
            let comparison = explorer::compare_for_drawing(self, pair.map(|index| versions[index]), job)?;
            let [forward, backward] =
                Relation::both_ways(&comparison, pair.map(|index| &drafts[index].dataset));
            outward[left].push((right, forward));
            outward[right].push((left, backward));
        }
        let leader = drafts.iter().position(|draft| draft.options.sets_stretch()).unwrap_or(0);
        for (from, relations) in
            outward.into_iter().enumerate().filter(|(_, relations)| !relations.is_empty())
        {
            let marks = drafts[from].layers.clone();
            let view = drafts[from].request.view.clone();
            for (to, relation) in &relations {
                let Draft { dataset, options, request, annotations, layers } = &mut drafts[*to];
                for layer in marks.clone().shareable(annotations) {
                    layers.shared.push(relation.project_layer(&layer, job)?);
                }
                if from == leader && beside.is_linked && !options.sets_stretch() {
                    request.view = relation.linked_view(&view)?.with_appearance_of(&request.view);
                    if view.shown_fields().next().is_some() {
                        request.view = explorer::colored_like(dataset, &view, request.view.clone());
                    }
                }
            }
            let relations: Vec<_> = relations.into_iter().map(|(_, relation)| relation).collect();
            let theme = drafts[from].request.canvas.theme;
            drafts[from].layers.tree_differences =
                Relation::differences(&relations, beside.threshold)?.layers(theme);
        }
        Ok(())
    }
}

impl Draft {
    /// Adds the layers that belong to the alignment, if it is shown.
    fn finish(self, job: Job) -> Result<(Dataset, Request)> {
        let Self { dataset, options, mut request, mut layers, .. } = self;
        let theme = request.canvas.theme;
        if let Some(sequences) = request.view.shown_sequences() {
            let of_alignment = explorer::alignment_annotations(&dataset, None)?;
            layers.alignment_sets = explorer::alignment_sets(&dataset, &of_alignment)?;
            if let Some(motif) = &options.sequences.motif {
                let hits = dataset.search(&Search { scope: Scope::Sequences, ..Search::new(motif) }, job)?;
                if hits.nodes.is_empty() {
                    job.warn(Warning::MotifNotFound(motif.clone()));
                }
                layers.hits = Some(explorer::layer_of_hits(&hits, motif, theme));
            }
            if let Some(baseline) = sequences.differences {
                let differences = explorer::residue_differences(
                    &dataset,
                    baseline,
                    sequences.counts_ambiguous,
                    theme,
                    job,
                )?;
                layers.residue_differences = Some(differences);
            }
        }
        request.layers = layers.merged(&dataset)?;
        Ok((dataset, request))
    }
}
