//! Layers of marks, which must be seen however squeezed they are: mark sets, search hits and differences.

use std::sync::Arc;

use concertina_store::{
    Alignment, Annotations, Baseline, Cells, Combination, Grid, LeafRank, MarkSet, NodeSet, Result, Tree,
};

use crate::theme::mix;
use crate::{Color, Theme, counted};

/// Room for the lanes of this many layers is always kept, so that the picture does not jump when a search begins.
pub(crate) const RESERVED_LANES: usize = 2;

/// A layer is a set of nodes and cells that shows in its colour however squeezed it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// The legend shows this name. A layer without a name is left out of it.
    pub name: String,
    /// The marks have this colour.
    pub color: Color,
    /// These nodes are marked.
    pub nodes: NodeSet,
    /// These cells of the alignment are marked.
    pub cells: Cells,
    /// These nodes matter most. If there are any, the others are pale unless they have room.
    pub(crate) salient: Option<NodeSet>,
    /// If this is true, the sequences of the layer's leaves take its colour too.
    pub(crate) fills_rows: bool,
    pub(crate) found: Option<Found>,
}

/// These cells were found by a search. There may be billions of them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Found {
    pub grid: Arc<Grid>,
    /// A layer of differences has a caption, and its cells keep the colours of their residues.
    pub caption: Option<String>,
}

impl Layer {
    /// Creates a layer of nodes.
    pub fn new(name: impl Into<String>, color: Color, nodes: NodeSet) -> Self {
        Self {
            name: name.into(),
            color,
            nodes,
            cells: Cells::default(),
            salient: None,
            fills_rows: true,
            found: None,
        }
    }

    /// Adds the hits of a motif to a layer whose nodes are the leaves that have any.
    #[must_use]
    pub fn with_hits(self, grid: Arc<Grid>) -> Self {
        Self { fills_rows: false, found: Some(Found { grid, caption: None }), ..self }
    }

    /// Creates a layer of the cells that differ from a baseline.
    pub fn of_differences(tree: &Tree, baseline: Baseline, grid: Arc<Grid>, theme: Theme) -> Result<Self> {
        let from = match baseline {
            Baseline::Row(row) => tree.names().get(tree.leaf(LeafRank(row))?)?.chars().take(60).collect(),
            Baseline::Reference => "the reference".to_owned(),
            _ => "the consensus".to_owned(),
        };
        let caption = Some(format!("{} from {from}", counted(grid.filled(), "difference", "differences")));
        Ok(Self {
            found: Some(Found { grid, caption }),
            ..Self::new("", theme.faded(0.55), NodeSet::default())
        })
    }

    /// Returns a layer for each mark set that is not hidden, with the one on top first.
    pub fn of_shown_sets(annotations: &Annotations) -> impl Iterator<Item = Self> {
        annotations.sets.iter().filter(|set| !set.is_hidden).map(Self::of_set)
    }

    /// Creates the layer of a mark set.
    pub fn of_set(set: &MarkSet) -> Self {
        Self { cells: set.cells.clone(), ..Self::new(&set.name, set.color, set.nodes.clone()) }
    }

    /// Tells whether the layer has nothing to show.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.cells.is_empty() && self.found.is_none()
    }

    /// Returns each of the layer's colours with its meaning.
    pub fn key(&self, theme: Theme) -> Vec<(Color, String)> {
        let Some(salient) = &self.salient else { return vec![(self.color, self.name.clone())] };
        vec![
            (self.pale(theme.background()), self.name.clone()),
            (self.color, format!("the {} largest", salient.len())),
        ]
    }

    /// Does the work that the layer's first frame would otherwise have to do.
    pub(crate) fn prepare(&self, tree: &Tree) -> Result<()> {
        self.salient.iter().chain([&self.nodes]).try_for_each(|nodes| nodes.size_classes(tree).map(drop))
    }

    pub(crate) fn pale(&self, background: Color) -> Color {
        mix(background, self.color, if self.salient.is_some() { 0.36 } else { 0.45 })
    }

    pub(crate) fn lane_background(&self, background: Color) -> Color {
        mix(background, self.color, 0.09)
    }

    /// Returns the layer's found cells, unless they are from before another alignment was attached.
    pub(crate) fn found_in(&self, alignment: &Alignment) -> Option<&Grid> {
        self.found
            .as_ref()
            .map(|found| &*found.grid)
            .filter(|grid| grid.shape() == alignment.residues.shape())
    }

    /// Adds this layer to others of the same tree, as part of the one with its name if there is one.
    pub fn add_to(self, layers: &mut Vec<Self>, tree: &Tree) -> Result<()> {
        match layers.iter_mut().find(|layer| layer.name == self.name) {
            Some(namesake) => {
                namesake.nodes = namesake.nodes.combine(Combination::Union, &self.nodes, tree.scratch())?;
                namesake.cells = namesake.cells.combine(Combination::Union, &self.cells, tree.scratch())?;
            }
            None => layers.extend((!self.is_empty()).then_some(self)),
        }
        Ok(())
    }
}
