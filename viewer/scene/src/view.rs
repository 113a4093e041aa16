//! Everything about a picture of a tree that the user controls and the store remembers.

use std::ops::Range;

use concertina_store::{Baseline, Layout, LeafRank, Node, NodeId, Result, Store, Tree, TreeSummary, Version};
use serde::{Deserialize, Serialize};

use crate::{Axis, Canvas, DoiView, Frame, SequenceView, TreemapView};

/// Which of the three pictures. A view keeps its state in each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Style {
    #[default]
    Accordion,
    Treemap,
    /// A degree-of-interest tree.
    Doi,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct View {
    #[serde(default)]
    #[doc(hidden)]
    pub style: Style,
    #[serde(default)]
    #[doc(hidden)]
    pub treemap: TreemapView,
    #[serde(default)]
    #[doc(hidden)]
    pub doi: DoiView,
    #[doc(hidden)]
    pub layout: Layout,
    /// Its cells divide the tree's width evenly.
    #[doc(hidden)]
    pub x: Axis,
    /// Its cells are the leaves.
    #[doc(hidden)]
    pub y: Axis,
    /// The field that colours the edges. It has a strip too.
    #[serde(default)]
    #[doc(hidden)]
    pub color_by: Option<String>,
    /// Fields that are shown as strips beside the leaves.
    #[serde(default)]
    #[doc(hidden)]
    pub strips: Vec<String>,
    /// Fields whose values are written at the branches.
    #[serde(default)]
    #[doc(hidden)]
    pub labels: Vec<String>,
    /// `None` if the leaves have no sequences.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub sequences: Option<SequenceView>,
}

/// Which of the two horizontal axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HorizontalAxis {
    Tree,
    Columns,
}

/// Fine enough to act as a continuum, and still exact in `f64`.
pub(crate) const X_CELLS: u64 = 1 << 40;

/// The supports that its file has, by the first of the names that programs give them.
fn usual_labels(summary: &TreeSummary) -> Vec<String> {
    let names = || summary.fields.iter().map(|field| &field.name);
    let is_plain =
        |name: &&String| name.strip_prefix("support").is_some_and(|rest| matches!(rest, "" | "_2" | "_3"));
    let mut plain: Vec<_> = names().filter(is_plain).cloned().collect();
    plain.sort();
    let others = ["posterior", "prob", "probability", "bootstrap", "B", "pp1"];
    plain.extend(
        others.iter().find_map(|own| names().find(|name| name == own)).filter(|_| plain.is_empty()).cloned(),
    );
    plain
}

impl View {
    /// Unstretched. A tree without lengths is a cladogram whatever is asked for.
    #[doc(hidden)]
    pub fn new(summary: &TreeSummary, layout: Layout) -> Self {
        Self {
            style: Style::Accordion,
            treemap: TreemapView::new(summary),
            doi: DoiView::default(),
            layout: summary.drawable(layout),
            x: Axis::uniform(X_CELLS),
            y: Axis::uniform(summary.leaves.into()),
            color_by: None,
            strips: Vec::new(),
            labels: usual_labels(summary),
            sequences: None,
        }
        .fitted(summary)
    }

    /// The same for the alignment that the tree has now, which may have been attached since.
    #[must_use]
    #[doc(hidden)]
    pub fn fitted(mut self, summary: &TreeSummary) -> Self {
        self.sequences = summary
            .alignment
            .map(|alignment| SequenceView::fitted(self.sequences.take(), &alignment, summary.leaves));
        self
    }

    #[doc(hidden)]
    pub fn shown_sequences(&self) -> Option<&SequenceView> {
        self.sequences.as_ref().filter(|sequences| sequences.is_shown && self.style == Style::Accordion)
    }

    /// A horizontal axis and the vertical one. Without sequences, the former is the tree's.
    #[doc(hidden)]
    pub fn axes(&self, across: HorizontalAxis) -> [&Axis; 2] {
        match &self.sequences {
            Some(sequences) if across == HorizontalAxis::Columns => [&sequences.columns, &self.y],
            _ => [&self.x, &self.y],
        }
    }

    #[doc(hidden)]
    pub fn axes_mut(&mut self, across: HorizontalAxis) -> [&mut Axis; 2] {
        match &mut self.sequences {
            Some(sequences) if across == HorizontalAxis::Columns => [&mut sequences.columns, &mut self.y],
            _ => [&mut self.x, &mut self.y],
        }
    }

    /// The same with each axis changed.
    #[must_use]
    #[doc(hidden)]
    pub fn map_axes(&self, change: impl Fn(&Axis) -> Axis) -> Self {
        let mut view = self.clone();
        let columns = view.sequences.iter_mut().map(|sequences| &mut sequences.columns);
        columns.chain([&mut view.x, &mut view.y]).for_each(|axis| *axis = change(axis));
        view
    }

    /// With the whole tree in view, in the style that it has.
    #[must_use]
    #[doc(hidden)]
    pub fn unstretched(&self) -> Self {
        self.style.kind().reset(self)
    }

    /// Returns this view with the colours of another: the field that colours it, its strips, and their colours.
    #[must_use]
    pub fn with_colors_of(self, other: &Self) -> Self {
        Self { color_by: other.color_by.clone(), strips: other.strips.clone(), ..self }
    }

    /// Returns this view with another's sequences and labels, and with its colours if this one shows no field.
    #[must_use]
    pub fn with_appearance_of(self, other: &Self) -> Self {
        let view = if self.shown_fields().next().is_some() { self } else { self.with_colors_of(other) };
        Self { labels: other.labels.clone(), sequences: other.sequences.clone(), ..view }
    }

    /// Whether any inner node may have a label.
    pub(crate) fn labels_forks(&self, summary: &TreeSummary) -> bool {
        summary.named_inner > 0 || !self.labels.is_empty()
    }

    /// In the order of their strips.
    #[doc(hidden)]
    pub fn shown_fields(&self) -> impl Iterator<Item = &String> {
        self.color_by.iter().chain(self.strips.iter().filter(|name| Some(*name) != self.color_by.as_ref()))
    }

    /// The unstretched phylogram, or for a folder the treemap.
    pub fn first(summary: &TreeSummary) -> Self {
        let style = if summary.is_folder() { Style::Treemap } else { Style::Accordion };
        Self { style, ..Self::new(summary, Layout::Phylogram) }
    }

    /// The view in which a version was left, or else the first.
    #[doc(hidden)]
    pub fn as_left(store: &Store, version: &Version) -> Result<Self> {
        Ok(Self::restored(store.last_view(version)?, &version.summary))
    }

    /// A view that makes no sense here, such as one in a later release's style, must not keep its tree from opening.
    fn restored(stored: Option<serde_json::Value>, summary: &TreeSummary) -> Self {
        let view = stored.and_then(|json| serde_json::from_value::<Self>(json).ok());
        view.filter(|view| view.suits(summary)).unwrap_or_else(|| Self::first(summary)).fitted(summary)
    }

    /// Whether a view that was read from disk can show this tree.
    pub(crate) fn suits(&self, summary: &TreeSummary) -> bool {
        summary.drawable(self.layout) == self.layout
            && self.treemap.suits(summary)
            && self.doi.suits(summary)
            && self.x.is_sound(X_CELLS)
            && self.y.is_sound(summary.leaves.into())
            && self.sequences.as_ref().is_none_or(SequenceView::is_sound)
    }

    /// Keeps the vertical stretch. The horizontal one would mean something else in another layout.
    #[must_use]
    #[doc(hidden)]
    pub fn with_layout(&self, summary: &TreeSummary, layout: Layout) -> Self {
        let layout = summary.drawable(layout);
        if layout == self.layout {
            self.clone()
        } else {
            Self { layout, x: Axis::uniform(X_CELLS), ..self.clone() }
        }
    }

    /// This view of the first tree as one of the second, in which the same leaves are stretched. `partner` leads from a
    /// node of the first to the one that corresponds to it in the second.
    #[doc(hidden)]
    pub fn linked(
        &self,
        [from, to]: [&Tree; 2],
        partner: &dyn Fn(NodeId) -> Result<Option<NodeId>>,
    ) -> Result<Self> {
        let pair = |row: u64| -> Result<_> {
            let id = from.leaf(LeafRank(row as u32))?;
            partner(id)?.map(|other| Ok([from.node(id)?, to.node(other)?])).transpose()
        };
        let row = |row: u64| -> Result<_> { Ok(pair(row)?.map(|[_, leaf]| leaf.leaf_cells().start)) };
        let mut view = self.with_layout(to.summary(), self.layout);
        (view.treemap, view.doi) = (self.treemap.linked(partner)?, self.doi.linked(partner)?);
        view.y = self.y.transferred(to.summary().leaves.into(), row)?;
        if let Some(SequenceView { differences: Some(baseline), .. }) = &mut view.sequences
            && let Baseline::Row(own) = *baseline
        {
            *baseline = row(own.into())?.map_or(Baseline::Consensus, |row| Baseline::Row(row as u32));
        }
        if !view.x.is_uniform() {
            // The leaves in the focus may branch off nearer to the root in one tree than in the other.
            let fork = |tree: &Tree, leaf: &Node| -> Result<_> {
                let width = tree.summary().width(self.layout).max(f64::MIN_POSITIVE);
                Ok((tree.edge_x(self.layout, leaf)?.0 / width * X_CELLS as f64) as i64)
            };
            let (focus, mut shifts) = (self.y.peak().0, Vec::new());
            for row in focus.clone().step_by((focus.end - focus.start).div_ceil(16) as usize) {
                if let Some([own, other]) = pair(row)? {
                    shifts.push(fork(to, &other)? - fork(from, &own)?);
                }
            }
            shifts.sort_unstable();
            view.x = view.x.shifted(shifts.get(shifts.len() / 2).copied().unwrap_or(0));
        }
        Ok(view)
    }

    /// The view a part `t` of the way to `other`.
    #[must_use]
    #[doc(hidden)]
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

    /// With these nodes where they can be read, in the style that it has. Without any it stays as it is.
    #[doc(hidden)]
    pub fn showing(&self, tree: &Tree, canvas: &Canvas, nodes: &[Node]) -> Result<Self> {
        self.kind(tree.summary()).showing(self, tree, canvas, nodes)
    }

    /// Stretched so that these ranges of leaves can be read, with their neighbours where there is room.
    #[must_use]
    #[doc(hidden)]
    pub fn focused(&self, summary: &TreeSummary, canvas: &Canvas, areas: &[Range<u64>]) -> Self {
        let line = Frame::new(summary, self.clone(), canvas).line_share();
        Self { y: self.y.focused(areas, line), ..self.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_last_view_that_cannot_be_read_gives_way_to_the_first() {
        let mut summary = TreeSummary::default();
        (summary.nodes, summary.leaves) = (199, 100);
        let first = View::first(&summary);
        let left = View { y: first.y.stretch(0.5, 4.0, 0.5), ..first.clone() };
        let mut json = serde_json::to_value(&left).unwrap();
        json["unknown_key"] = true.into();
        assert_ne!(left, first);
        assert_eq!(View::restored(Some(json.clone()), &summary), left);
        json["style"] = "unknown".into();
        assert_eq!(View::restored(Some(json), &summary), first);
    }
}
