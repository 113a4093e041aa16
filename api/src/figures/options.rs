//! What a user can ask of a view. Whatever is left unset stays as it is in the view that is started from.

use std::ops::Range;

use concertina_store::Annotations;

use crate::{Dataset, Direction, Filter, Result, Scheme, Style, Tiling};

/// A treemap takes this word for its colours, unless the tree has a field of that name.
pub(super) const DEPTH: &str = "depth";
/// A treemap takes this word for its areas, unless the tree has a field of that name.
pub(super) const LEAVES: &str = "leaves";

/// How a tree is shown, in a figure, in the explorer or in a saved view.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ViewOptions {
    /// The saved view to start from.
    pub saved: Option<String>,
    /// Without a saved view, whether to start from the view in which the explorer was left.
    pub starts_as_left: bool,
    /// The kind of picture. Without one, an option of the treemap or of the DOI tree chooses that kind.
    pub style: Option<Style>,
    /// Whether branch lengths are ignored.
    pub is_cladogram: bool,
    /// The names of leaves and clades to stretch until they can be read.
    pub focus: Vec<String>,
    /// The titles of bookmarks whose nodes are put in focus too.
    pub bookmarks: Vec<String>,
    /// The field or the site, such as `site:S:501`, that colours the tree. A treemap also takes `depth`.
    pub color_by: Option<String>,
    /// The fields that are shown as strips beside the leaves.
    pub strips: Vec<String>,
    /// The fields whose values are written at the branches. An empty list writes none.
    pub labels: Option<Vec<String>>,
    /// How a treemap divides its areas.
    pub tiling: Option<Tiling>,
    /// The field of numbers that gives a treemap its areas, or `leaves`.
    pub area_by: Option<String>,
    /// The height of a treemap's largest cushions, within [`ViewOptions::CUSHION_HEIGHTS`].
    pub cushion_height: Option<f64>,
    /// What is left of that height with each level, within [`ViewOptions::CUSHION_FALLOFFS`].
    pub cushion_falloff: Option<f64>,
    /// Where a DOI tree grows from its root.
    pub direction: Option<Direction>,
    /// What a DOI tree shows besides its foci.
    pub filter: Option<Filter>,
    /// Whether a tree is shown without its alignment.
    pub hides_sequences: bool,
    /// How the alignment is shown.
    pub sequences: SequenceOptions,
}

/// How an alignment is shown. Setting any of these is an error for a tree that has none.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SequenceOptions {
    /// Whether only the cells that are unlike the consensus are coloured.
    pub shows_differences: bool,
    /// The row to show differences from instead: a name, or a number from 1.
    pub reference: Option<String>,
    /// Whether ambiguous and missing residues count as differences too.
    pub counts_ambiguous: bool,
    /// A motif whose hits are shown. It may have IUPAC codes.
    pub motif: Option<String>,
    /// The columns to stretch until they can be read, counted from 0.
    pub columns: Vec<Range<u32>>,
    /// The colours of the residues.
    pub scheme: Option<Scheme>,
}

impl ViewOptions {
    /// The lowest and the highest height of a cushion.
    pub const CUSHION_HEIGHTS: Range<f64> = concertina_scene::TreemapView::HEIGHTS;
    /// The lowest and the highest falloff of the cushions.
    pub const CUSHION_FALLOFFS: Range<f64> = concertina_scene::TreemapView::FALLOFFS;

    /// True if they say where the tree is stretched, so that it does not follow a tree beside it.
    pub(super) fn sets_stretch(&self) -> bool {
        !self.focus.is_empty() || !self.bookmarks.is_empty() || self.saved.is_some()
    }

    pub(super) fn chosen_style(&self) -> Option<Style> {
        let has_cushions = self.cushion_height.or(self.cushion_falloff).is_some();
        let is_treemap = self.tiling.is_some() || self.area_by.is_some() || has_cushions;
        let is_doi = self.direction.is_some() || self.filter.is_some();
        self.style.or(is_treemap.then_some(Style::Treemap)).or(is_doi.then_some(Style::Doi))
    }

    /// Makes the options for each of several trees. A name, a field, a saved view or an option for alignments goes to
    /// the trees that have such a thing. If none has, it goes to the first, which will then say so.
    pub(super) fn for_each(&self, datasets: &[Dataset], annotations: &[Annotations]) -> Result<Vec<Self>> {
        let mut shared = vec![self.clone(); datasets.len()];
        let mut drop_where_lacking = |has: &dyn Fn(usize) -> Result<bool>, drop: &dyn Fn(&mut Self)| {
            let has = (0..datasets.len()).map(has).collect::<Result<Vec<_>>>()?;
            for (index, options) in shared.iter_mut().enumerate() {
                if !has[index] && (index > 0 || has.contains(&true)) {
                    drop(options);
                }
            }
            Ok::<(), crate::Error>(())
        };
        for name in &self.focus {
            drop_where_lacking(
                &|index| Ok(!datasets[index].tree().nodes_called(name)?.is_empty()),
                &|options| {
                    options.focus.retain(|other| other != name);
                },
            )?;
        }
        for title in &self.bookmarks {
            drop_where_lacking(&|index| Ok(annotations[index].index.get(title).is_ok()), &|options| {
                options.bookmarks.retain(|other| other != title);
            })?;
        }
        let labels = self.labels.iter().flatten();
        for name in self.color_by.iter().chain(&self.strips).chain(labels).chain(&self.area_by) {
            let is_word = [DEPTH, LEAVES].contains(&name.as_str());
            drop_where_lacking(
                &|index| Ok(is_word || datasets[index].check_colorable(name).is_ok()),
                &|options| {
                    options.drop_field(name);
                },
            )?;
        }
        drop_where_lacking(&|index| Ok(datasets[index].tree().alignment().is_ok()), &|options| {
            options.sequences = SequenceOptions::default();
        })?;
        if let Some(name) = &self.saved {
            drop_where_lacking(&|index| Ok(annotations[index].views.contains(name)), &|options| {
                options.saved = None;
            })?;
        }
        Ok(shared)
    }

    fn drop_field(&mut self, name: &str) {
        self.area_by.take_if(|field| field == name);
        self.color_by.take_if(|field| field == name);
        self.strips.retain(|field| field != name);
        // A tree that has none of the labels keeps its usual ones.
        self.labels.take_if(|labels| !labels.is_empty() && labels.iter().all(|field| field == name));
        self.labels.iter_mut().for_each(|labels| labels.retain(|field| field != name));
    }
}
