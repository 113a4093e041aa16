//! What the view options of `view`, `render` and `saved add` make of a dataset.

use anyhow::{Result, ensure};
use concertina_app::Opening;
use concertina_scene::{Canvas, Frame, Layer, Request, SavedView, Style, Theme, View};
use concertina_store::{Annotations, FieldKind, Layout, Node};

use super::dataset::Dataset;
use crate::args::{SequenceOptions, ThemeName, ViewOptions};
use crate::terminal::say;

/// Of the nodes that share a name given to `--focus`.
const MOST_NAMESAKES: usize = 16;
/// What `--color-by` and `--area-by` take besides fields.
const DEPTH: &str = "depth";
const LEAVES: &str = "leaves";

impl ViewOptions {
    pub fn theme(&self) -> Option<Theme> {
        self.theme.map(|name| if name == ThemeName::Dark { Theme::Dark } else { Theme::Light })
    }

    pub fn sets_stretch(&self) -> bool {
        !self.focus.is_empty() || !self.bookmark.is_empty() || self.saved.is_some()
    }

    /// These options for each of several trees. A name in focus, a field, a saved view or an option for alignments goes
    /// to those that have it; if none has, it goes to the first, which will say so.
    pub fn share_out(&self, datasets: &[Dataset]) -> Result<Vec<Self>> {
        let mut shared = vec![self.clone(); datasets.len()];
        let lacking = |has: &dyn Fn(&Dataset) -> Result<bool>| -> Result<Vec<usize>> {
            let has = datasets.iter().map(has).collect::<Result<Vec<_>>>()?;
            Ok((0..has.len()).filter(|&index| !has[index] && (index > 0 || has.contains(&true))).collect())
        };
        for name in &self.focus {
            for index in lacking(&|dataset| Ok(!dataset.tree.nodes_named(name)?.is_empty()))? {
                shared[index].focus.retain(|own| own != name);
            }
        }
        for title in &self.bookmark {
            for index in lacking(&|dataset| Ok(dataset.annotations()?.index.get(title).is_ok()))? {
                shared[index].bookmark.retain(|own| own != title);
            }
        }
        for name in self.color_by.iter().chain(&self.strip).chain(&self.label).chain(&self.styles.area_by) {
            for index in lacking(&|dataset| {
                Ok([DEPTH, LEAVES].contains(&name.as_str()) || dataset.tree.field(name).is_ok())
            })? {
                shared[index].styles.area_by.take_if(|own| own == name);
                shared[index].strip.retain(|own| own != name);
                shared[index].label.retain(|own| own != name);
                shared[index].color_by.take_if(|own| own == name);
            }
        }
        for index in lacking(&|dataset| Ok(dataset.tree.alignment().is_ok()))? {
            shared[index].sequences = SequenceOptions::default();
        }
        if let Some(name) = &self.saved {
            for index in lacking(&|dataset| Ok(dataset.annotations()?.views.contains(name)))? {
                shared[index].saved = None;
            }
        }
        Ok(shared)
    }

    /// The view before any focus is opened in it, and the saved one that it came from.
    fn view(&self, dataset: &Dataset, as_left: bool) -> Result<(View, Option<SavedView>)> {
        let Dataset { store, version, tree, .. } = dataset;
        let saved = self.saved.as_ref().map(|name| SavedView::load(store, version, name)).transpose()?;
        let mut view = match &saved {
            Some(saved) => saved.view.clone(),
            None if as_left || self.last_view => View::as_left(store, version)?,
            None => View::first(&version.summary),
        };
        if self.cladogram {
            view = view.with_layout(&version.summary, Layout::Cladogram);
        }
        let named = self.layout.map(|name| [Style::Accordion, Style::Treemap, Style::Doi][name as usize]);
        view.style = named.or(self.styles.implied()).unwrap_or(view.style);
        ensure!(
            view.style == Style::Accordion || !version.is_alignment(),
            "an alignment has only the accordion layout"
        );
        let is_word = |name: &String, word: &str| name == word && tree.field(name).is_err();
        let by_depth =
            view.style == Style::Treemap && self.color_by.as_ref().is_some_and(|name| is_word(name, DEPTH));
        let color_by = self.color_by.as_ref().filter(|_| !by_depth);
        let area_by = self.styles.area_by.as_ref().filter(|name| !is_word(name, LEAVES));
        for name in color_by.into_iter().chain(&self.strip).chain(&self.label).chain(area_by) {
            let kind = tree.field(name).map_err(|error| dataset.explain(error))?.info.kind;
            ensure!(
                Some(name) != area_by || kind == FieldKind::Number,
                "{name:?} is not a field of numbers, so it cannot give areas"
            );
        }
        if self.color_by.is_some() {
            (view.color_by, view.treemap.colors_by_depth) = (color_by.cloned(), by_depth);
        }
        if self.styles.area_by.is_some() {
            view.treemap.area_by = area_by.cloned();
        }
        self.styles.apply_to(&mut view);
        if !self.strip.is_empty() {
            view.strips.clone_from(&self.strip);
        }
        if self.no_labels || !self.label.is_empty() {
            view.labels.clone_from(&self.label);
        }
        self.sequences.apply_to(&mut view, dataset)?;
        Ok((view, saved))
    }

    fn focus_nodes(&self, dataset: &Dataset) -> Result<Vec<Node>> {
        let (Dataset { version, tree, .. }, mut ids) = (dataset, Vec::new());
        for title in &self.bookmark {
            let own = dataset.annotations()?.index.nodes(title)?;
            ensure!(!own.is_empty(), "the bookmark {title:?} leads to no node");
            ids.extend(own);
        }
        for name in &self.focus {
            let found = tree.nodes_named(name)?;
            ensure!(!found.is_empty(), "{} has no node named {name:?}", version.reference());
            if found.len() > MOST_NAMESAKES {
                say(
                    "warning",
                    format_args!("only the first {MOST_NAMESAKES} nodes named {name:?} are in focus"),
                );
            }
            ids.extend(found.iter().copied().take(MOST_NAMESAKES));
        }
        ids.sort_unstable();
        ids.dedup();
        Ok(ids.into_iter().map(|id| tree.node(id)).collect::<Result<_, _>>()?)
    }

    /// For a picture. The annotations have the sets hidden that it leaves out.
    pub fn request(
        &self,
        dataset: &Dataset,
        canvas: Canvas,
        as_left: bool,
    ) -> Result<(Request, Annotations)> {
        let ((view, saved), focus, mut annotations) =
            (self.view(dataset, as_left)?, self.focus_nodes(dataset)?, dataset.annotations()?);
        if let Some(saved) = saved {
            saved.apply_to(&mut annotations);
        }
        let mut request = Request::new(view.showing(&dataset.tree, &canvas, &focus)?, canvas);
        request.focus = focus.iter().map(|node| node.id).collect();
        request.layers = Layer::of_shown_sets(&annotations).collect();
        request.view = Frame::new(&dataset.version.summary, request.view, &canvas)
            .with_columns_open(&self.sequences.columns);
        Ok((request, annotations))
    }

    /// For the window, which shows the sets that are not hidden in the store.
    pub fn opening(&self, dataset: &Dataset) -> Result<Opening> {
        let ((view, saved), mut opening) = (self.view(dataset, true)?, Opening::new(dataset.version.clone()));
        (opening.view, opening.focus) = (Some(view), self.focus_nodes(dataset)?);
        (opening.columns, opening.motif) = (self.sequences.columns.clone(), self.sequences.motif.clone());
        if let Some(saved) = saved
            && let edits @ [_, ..] = &saved.apply_to(&mut dataset.annotations()?)[..]
            && let Err(error) = dataset.edit(edits.to_vec())
        {
            say("warning", format_args!("the saved view's choice of mark sets is left out: {error}"));
        }
        Ok(opening)
    }
}
