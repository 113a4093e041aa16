//! Applies view options to one dataset.

use std::ops::Range;

use concertina_scene::{Feature, SavedView, View};
use concertina_store::{Annotations, Baseline, FieldKind, Layout};

use super::options::{DEPTH, LEAVES};
use crate::{
    Dataset, Error, Job, Node, Result, Scheme, SequenceOptions, Style, Version, ViewOptions, Warning,
};

/// So many of the nodes that share a name are put in focus.
const MOST_NAMESAKES: usize = 16;

/// A version to show, and how to show it at first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opening {
    /// The version.
    pub version: Version,
    /// Its view, before anything is stretched for the focus. Without one it is shown as it was left.
    pub view: Option<View>,
    /// The nodes to stretch until they can be read.
    pub focus: Vec<Node>,
    /// The columns to stretch until they can be read, counted from 0.
    pub columns: Vec<Range<u32>>,
    /// A motif to search its sequences for.
    pub motif: Option<String>,
}

impl Opening {
    /// Shows a version as it was left.
    pub fn new(version: Version) -> Self {
        Self { version, view: None, focus: Vec::new(), columns: Vec::new(), motif: None }
    }
}

impl ViewOptions {
    /// Also returns the saved view that it starts from, which says which mark sets are shown.
    pub(super) fn opening(
        &self,
        dataset: &Dataset,
        annotations: &Annotations,
        job: Job,
    ) -> Result<(Opening, Option<SavedView>)> {
        let saved = self.saved.as_ref().map(|name| dataset.saved_view(name)).transpose()?;
        let mut view = match &saved {
            Some(saved) => saved.view.clone(),
            None if self.starts_as_left => dataset.last_view()?,
            None => View::first(&dataset.version().summary),
        };
        self.apply_layout(&mut view, dataset)?;
        self.apply_fields(&mut view, dataset)?;
        self.apply_sequences(&mut view, dataset)?;
        let opening = Opening {
            version: dataset.version().clone(),
            view: Some(view),
            focus: self.focus_nodes(dataset, annotations, job)?,
            columns: self.sequences.columns.clone(),
            motif: self.sequences.motif.clone(),
        };
        Ok((opening, saved))
    }

    fn apply_layout(&self, view: &mut View, dataset: &Dataset) -> Result<()> {
        if self.is_cladogram {
            *view = view.with_layout(&dataset.version().summary, Layout::Cladogram);
        }
        view.style = self.chosen_style().unwrap_or(view.style);
        if view.style != Style::Accordion && dataset.version().is_alignment() {
            return Err(Error::Refused("an alignment has only the accordion layout".to_owned()));
        }
        let within = |value: Option<f64>, Range { start, end }: Range<f64>, what: &str| match value {
            Some(value) if !(start..=end).contains(&value) => {
                Err(Error::Refused(format!("the cushions' {what} must be from {start} to {end}")))
            }
            _ => Ok(value),
        };
        let View { treemap, doi, .. } = view;
        treemap.tiling = self.tiling.unwrap_or(treemap.tiling);
        treemap.height =
            within(self.cushion_height, Self::CUSHION_HEIGHTS, "height")?.unwrap_or(treemap.height);
        treemap.falloff =
            within(self.cushion_falloff, Self::CUSHION_FALLOFFS, "falloff")?.unwrap_or(treemap.falloff);
        doi.direction = self.direction.unwrap_or(doi.direction);
        doi.filter = self.filter.or(doi.filter);
        Ok(())
    }

    fn apply_fields(&self, view: &mut View, dataset: &Dataset) -> Result<()> {
        let is_word = |name: &String, word: &str| name == word && dataset.tree().field(name).is_err();
        let by_depth = view.kind(&dataset.version().summary).offers(Feature::DepthColors)
            && self.color_by.as_ref().is_some_and(|name| is_word(name, DEPTH));
        let color_by = self.color_by.as_ref().filter(|_| !by_depth);
        let area_by = self.area_by.as_ref().filter(|name| !is_word(name, LEAVES));
        color_by.into_iter().chain(&self.strips).try_for_each(|name| dataset.check_colorable(name))?;
        for name in self.labels.iter().flatten() {
            dataset.field(name)?;
        }
        if let Some(name) = area_by
            && dataset.field(name)?.info.kind != FieldKind::Number
        {
            return Err(Error::Refused(format!(
                "{name:?} is not a field of numbers, so it cannot give areas"
            )));
        }
        if self.color_by.is_some() {
            view.color_by = color_by.cloned();
            view.treemap.colors_by_depth = by_depth;
        }
        if self.area_by.is_some() {
            view.treemap.area_by = area_by.cloned();
        }
        if !self.strips.is_empty() {
            view.strips.clone_from(&self.strips);
        }
        if let Some(labels) = &self.labels {
            view.labels.clone_from(labels);
        }
        Ok(())
    }

    fn apply_sequences(&self, view: &mut View, dataset: &Dataset) -> Result<()> {
        let options = &self.sequences;
        if self.hides_sequences || *options == SequenceOptions::default() {
            let hides = self.hides_sequences && !dataset.version().is_alignment();
            view.sequences.iter_mut().for_each(|sequences| sequences.is_shown &= !hides);
            return Ok(());
        }
        let summary = dataset.tree().alignment()?.summary;
        summary.check_columns(&options.columns)?;
        let Some(sequences) = &mut view.sequences else { return Ok(()) };
        sequences.is_shown = true;
        sequences.scheme = options.scheme.unwrap_or(sequences.scheme);
        let suited = Scheme::all_for(summary.alphabet);
        if !suited.contains(&sequences.scheme) {
            let names: Vec<_> = suited.iter().map(|scheme| scheme.name()).collect();
            let alphabet = summary.alphabet.name();
            return Err(Error::Refused(format!("the schemes for {alphabet} are {}", names.join(", "))));
        }
        if options.shows_differences || options.counts_ambiguous || options.reference.is_some() {
            let row = options.reference.as_ref().map(|text| row_named(dataset, text)).transpose()?;
            sequences.differences = Some(row.map_or(summary.usual_baseline(), Baseline::Row));
            sequences.counts_ambiguous = options.counts_ambiguous;
        }
        Ok(())
    }

    fn focus_nodes(&self, dataset: &Dataset, annotations: &Annotations, job: Job) -> Result<Vec<Node>> {
        let mut ids = Vec::new();
        for title in &self.bookmarks {
            let nodes = annotations.index.nodes(title)?;
            if nodes.is_empty() {
                return Err(Error::Refused(format!("the bookmark {title:?} leads to no node")));
            }
            ids.extend(nodes);
        }
        for name in &self.focus {
            let found = dataset.tree().nodes_called(name)?;
            if found.is_empty() {
                let reference = dataset.version().reference();
                return Err(Error::Refused(format!("{reference} has no node named {name:?}")));
            }
            if found.len() > MOST_NAMESAKES {
                job.warn(Warning::ManyNamesakes { name: name.clone(), kept: MOST_NAMESAKES });
            }
            ids.extend(found.iter().take(MOST_NAMESAKES));
        }
        ids.sort_unstable();
        ids.dedup();
        ids.into_iter().map(|id| Ok(dataset.tree().node(id)?)).collect()
    }
}

/// Finds a row by its name, or else by its number from 1.
fn row_named(dataset: &Dataset, text: &str) -> Result<u32> {
    let tree = dataset.tree();
    for &id in tree.nodes_named(text)? {
        if let (rank, true) = tree.leaves_before(id)? {
            return Ok(rank.0);
        }
    }
    match text.parse() {
        Ok(number) if (1..=tree.summary().leaves).contains(&number) => Ok(number - 1),
        _ => {
            let reference = dataset.version().reference();
            Err(Error::Refused(format!("{reference} has no row with the name or number {text:?}")))
        }
    }
}
