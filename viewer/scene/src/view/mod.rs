//! Everything about a picture of a tree that the user controls and the store remembers.

mod linking;
mod stored;

use std::collections::BTreeMap;
use std::ops::Range;

use concertina_store::{Layout, Node, Result, Tree, TreeSummary};
use serde::{Deserialize, Serialize};

use crate::{Axis, Canvas, ColorMapping, DoiView, Frame, SequenceView, TreemapView};

/// A style is one way to draw a tree. A view keeps its state in each of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Style {
    /// The accordion shows every branch, on axes that can be stretched.
    #[default]
    Accordion,
    /// The treemap shows each leaf as an area.
    Treemap,
    /// The degree-of-interest tree shows names that can be read, around one focus or several.
    Doi,
}

/// A view is everything about a picture that the user controls and the store remembers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct View {
    /// The tree is drawn in this style.
    #[serde(default)]
    pub style: Style,
    /// This is the state of the treemap.
    #[serde(default)]
    pub treemap: TreemapView,
    /// This is the state of the degree-of-interest tree.
    #[serde(default)]
    pub doi: DoiView,
    /// The layout says how far from the root each node of the accordion lies.
    pub layout: Layout,
    /// The cells of the horizontal axis divide the tree's width evenly.
    pub x: Axis,
    /// The cells of the vertical axis are the leaves.
    pub y: Axis,
    /// This field colours the branches. It has a strip too.
    #[serde(default)]
    pub color_by: Option<String>,
    /// These mappings say how fields are coloured, by name. A field that is not listed has the default colours.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub colors: BTreeMap<String, ColorMapping>,
    /// These fields are shown as strips beside the leaves.
    #[serde(default)]
    pub strips: Vec<String>,
    /// The values of these fields are written at the branches.
    #[serde(default)]
    pub labels: Vec<String>,
    /// This is the state of the alignment, or `None` if the leaves have no sequences.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sequences: Option<SequenceView>,
}

/// A picture has up to two horizontal axes, which stretch independently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HorizontalAxis {
    /// This axis runs from the root to the tips.
    Tree,
    /// This axis runs along the columns of the alignment.
    Columns,
}

/// This many cells are fine enough to act as a continuum, and are still exact in `f64`.
pub(crate) const X_CELLS: u64 = 1 << 40;

impl View {
    /// Creates an unstretched accordion. A tree without lengths is a cladogram whatever is asked for.
    pub fn new(summary: &TreeSummary, layout: Layout) -> Self {
        Self {
            style: Style::Accordion,
            treemap: TreemapView::new(summary),
            doi: DoiView::default(),
            layout: summary.drawable(layout),
            x: Axis::uniform(X_CELLS),
            y: Axis::uniform(summary.leaves.into()),
            color_by: None,
            colors: BTreeMap::new(),
            strips: Vec::new(),
            labels: summary.main_supports().into_iter().map(str::to_owned).collect(),
            sequences: None,
        }
        .fitted(summary)
    }

    /// Fits the view to the alignment that the tree has now, which may have been attached since the view was
    /// made.
    #[must_use]
    pub fn fitted(mut self, summary: &TreeSummary) -> Self {
        self.sequences = summary
            .alignment
            .map(|alignment| SequenceView::fitted(self.sequences.take(), &alignment, summary.leaves));
        self
    }

    /// Returns the state of the alignment, if it is in the picture.
    pub fn shown_sequences(&self) -> Option<&SequenceView> {
        self.sequences.as_ref().filter(|sequences| sequences.is_shown && self.style == Style::Accordion)
    }

    /// Returns a horizontal axis and the vertical one. Without sequences, the horizontal one is always the
    /// tree's.
    pub fn axes(&self, horizontal: HorizontalAxis) -> [&Axis; 2] {
        match &self.sequences {
            Some(sequences) if horizontal == HorizontalAxis::Columns => [&sequences.columns, &self.y],
            _ => [&self.x, &self.y],
        }
    }

    /// Returns the same two axes as [`View::axes`], to be changed.
    pub fn axes_mut(&mut self, horizontal: HorizontalAxis) -> [&mut Axis; 2] {
        match &mut self.sequences {
            Some(sequences) if horizontal == HorizontalAxis::Columns => [&mut sequences.columns, &mut self.y],
            _ => [&mut self.x, &mut self.y],
        }
    }

    /// Returns the view with a change made to each of its axes.
    #[must_use]
    pub fn map_axes(&self, change: impl Fn(&Axis) -> Axis) -> Self {
        let mut view = self.clone();
        let columns = view.sequences.iter_mut().map(|sequences| &mut sequences.columns);
        columns.chain([&mut view.x, &mut view.y]).for_each(|axis| *axis = change(axis));
        view
    }

    /// Returns the view with the whole tree in it, in the style that it has.
    #[must_use]
    pub fn unstretched(&self) -> Self {
        self.style.kind().reset(self)
    }

    /// Returns this view with the colours of another: the field that colours it, its strips, and their colours.
    #[must_use]
    pub fn with_colors_of(self, other: &Self) -> Self {
        Self {
            color_by: other.color_by.clone(),
            strips: other.strips.clone(),
            colors: other.colors.clone(),
            ..self
        }
    }

    /// Returns this view with another's colours, strips, labels and sequences.
    #[must_use]
    pub fn with_appearance_of(self, other: &Self) -> Self {
        Self {
            labels: other.labels.clone(),
            sequences: other.sequences.clone(),
            ..self.with_colors_of(other)
        }
    }

    /// Tells whether any inner node may have a label.
    pub(crate) fn labels_inner_nodes(&self, summary: &TreeSummary) -> bool {
        summary.named_inner > 0 || !self.labels.is_empty()
    }

    /// Returns the fields that are shown, in the order of their strips.
    pub fn shown_fields(&self) -> impl Iterator<Item = &String> {
        self.color_by.iter().chain(self.strips.iter().filter(|name| Some(*name) != self.color_by.as_ref()))
    }

    /// Returns the view that a dataset opens in: the unstretched phylogram, or for a folder the treemap.
    pub fn first(summary: &TreeSummary) -> Self {
        let style = if summary.is_folder() { Style::Treemap } else { Style::Accordion };
        Self { style, ..Self::new(summary, Layout::Phylogram) }
    }

    /// Returns the view in another layout. It keeps only the vertical stretch, since the horizontal one would
    /// mean something else there.
    #[must_use]
    pub fn with_layout(&self, summary: &TreeSummary, layout: Layout) -> Self {
        let layout = summary.drawable(layout);
        if layout == self.layout {
            self.clone()
        } else {
            Self { layout, x: Axis::uniform(X_CELLS), ..self.clone() }
        }
    }

    /// Returns the view that lies a fraction `t` of the way to `other`.
    #[must_use]
    pub fn blend(&self, other: &Self, t: f64) -> Self {
        let x = if self.layout == other.layout { self.x.blend(&other.x, t) } else { other.x.clone() };
        let sequences = other.sequences.as_ref().map(|to| self.sequences.as_ref().unwrap_or(to).blend(to, t));
        let doi = if [self.style, other.style] == [Style::Doi; 2] {
            self.doi.blend(&other.doi, t)
        } else {
            other.doi.clone()
        };
        Self { x, y: self.y.blend(&other.y, t), sequences, doi, ..other.clone() }
    }

    /// Returns the view with these nodes where they can be read, in the style that it has. Without any nodes
    /// it is unchanged.
    pub fn showing(&self, tree: &Tree, canvas: &Canvas, nodes: &[Node]) -> Result<Self> {
        self.kind(tree.summary()).showing(self, tree, canvas, nodes)
    }

    /// Returns the view stretched so that these ranges of leaves can be read, with their neighbours where
    /// there is room.
    #[must_use]
    pub fn focused(&self, summary: &TreeSummary, canvas: &Canvas, areas: &[Range<u64>]) -> Self {
        let line = Frame::new(summary, self.clone(), canvas).line_share();
        Self { y: self.y.focused(areas, line), ..self.clone() }
    }
}
