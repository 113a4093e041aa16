//! What is selected: a node, a cell of the alignment, or a rectangle over either.

use std::ops::Range;

use concertina_api::{NodeSet, Selector};
use concertina_scene::{Area, Feature, Frame, HorizontalAxis};
use concertina_store::Layout;

use super::{Document, NodeDetails, Pick};

/// What is selected in a document.
pub enum Selection {
    /// A node with its clade, or one cell in a leaf's row.
    Node(Box<NodeDetails>),
    /// A rectangle. Over a tree, its width means something only in the layout that it was drawn in.
    Rectangle(Area, Layout),
}

/// How the view moves once it is known what has been selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AfterSelecting {
    /// It stays as it is.
    Stay,
    /// The stretched part slides until it holds the selection.
    Reveal,
    /// The selection is stretched until it can be read.
    Show,
    /// The selection gets most of the room.
    Grow,
}

fn narrowed(cells: &Range<u64>) -> Range<u32> {
    cells.start as u32..cells.end as u32
}

impl Document {
    /// Selects something, once the background has found out what it is.
    pub fn select(&mut self, pick: Pick, after: AfterSelecting) {
        let dataset = self.dataset.clone();
        self.picker.submit(move |picker, _| {
            let picked = picker.pick(&dataset, pick)?;
            Ok((picked.map(|picked| NodeDetails::read(&dataset, picked, None)).transpose()?, after))
        });
    }

    pub(crate) fn deselect(&mut self) {
        self.selection = None;
        self.focus.clear();
        self.select(Pick::Nothing, AfterSelecting::Stay);
    }

    pub(super) fn select_area(&mut self, area: Area) {
        self.deselect();
        self.selection = Some(Selection::Rectangle(area, self.navigation.target().layout));
    }

    /// The selected node or cell.
    pub fn selected_node(&self) -> Option<&NodeDetails> {
        if let Some(Selection::Node(details)) = &self.selection { Some(details) } else { None }
    }

    /// Gives the selection's area in a picture, if it has one there.
    pub fn selected_area(&self, frame: &Frame) -> Option<Area> {
        match self.selection.as_ref().filter(|_| frame.kind().offers(Feature::Stretching))? {
            Selection::Node(details) => Some(details.area(frame)),
            Selection::Rectangle(area, _) if area.axis == HorizontalAxis::Columns => {
                area.lies_in(frame).then(|| area.clone())
            }
            Selection::Rectangle(area, layout) => (*layout == frame.view.layout).then(|| area.clone()),
        }
    }

    /// Names the selected nodes for the API.
    pub(crate) fn selector(&self) -> Option<Selector> {
        Some(match self.selection.as_ref()? {
            Selection::Node(details) => Selector::Nodes(NodeSet::of_range(details.node.nodes())),
            Selection::Rectangle(area, _) => Selector::Rows(narrowed(&area.y)),
        })
    }

    /// Gives the selected columns. The list is empty unless the selection leaves some columns out.
    pub(crate) fn selected_columns(&self) -> Vec<Range<u32>> {
        let Some(frame) = self.target_frame() else { return Vec::new() };
        let area = self.selected_area(&frame).filter(|area| area.axis == HorizontalAxis::Columns);
        let part = area.filter(|area| *area != Area::of_rows(area.y.clone(), &frame));
        Vec::from_iter(part.map(|area| narrowed(&area.x)))
    }
}
