//! What is selected: a node, a cell of the alignment, or a rectangle over either.

use std::ops::Range;

use concertina_scene::{Frame, HorizontalAxis};
use concertina_store::{Cells, Layout, NodeSet, RowSet};

use super::{Details, Document, Nodes};

/// Cells of a horizontal axis and of the vertical one.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    pub across: HorizontalAxis,
    pub x: Range<u64>,
    pub y: Range<u64>,
}

impl Area {
    /// A node's clade, or the cell of its row that is meant.
    pub fn of(details: &Details, frame: &Frame) -> Self {
        let (reach, y) = (details.reach(frame.view.layout), details.node.leaf_cells());
        let cell = details.cell.as_ref().map(|cell| u64::from(cell.column));
        match cell.map(|column| Self { across: HorizontalAxis::Columns, x: column..column + 1, y: y.clone() })
        {
            Some(area) if area.lies_in(frame) => area,
            _ if frame.has_tree => {
                Self { across: HorizontalAxis::Tree, x: frame.x_cells(reach.from_x..reach.far_x), y }
            }
            _ => Self::of_rows(y, frame),
        }
    }

    pub fn of_rows(y: Range<u64>, frame: &Frame) -> Self {
        Self { across: HorizontalAxis::Columns, x: 0..frame.view.axes(HorizontalAxis::Columns)[0].cells(), y }
    }

    pub fn of_columns(x: Range<u64>, frame: &Frame) -> Self {
        Self { across: HorizontalAxis::Columns, x, y: 0..frame.view.y.cells() }
    }

    /// Sequences may have been hidden or replaced.
    fn lies_in(&self, frame: &Frame) -> bool {
        frame.view.shown_sequences().is_some_and(|sequences| self.x.end <= sequences.columns.cells())
    }
}

pub enum Selection {
    Node(Box<Details>),
    /// Over a tree, its horizontal cells hold only in the layout that it was drawn in.
    Rectangle(Area, Layout),
}

fn narrowed(cells: &Range<u64>) -> Range<u32> {
    cells.start as u32..cells.end as u32
}

impl Document {
    pub fn selected_node(&self) -> Option<&Details> {
        if let Some(Selection::Node(details)) = &self.selection { Some(details) } else { None }
    }

    pub fn selected_area(&self, frame: &Frame) -> Option<Area> {
        match self.selection.as_ref().filter(|_| frame.view.style == concertina_scene::Style::Accordion)? {
            Selection::Node(details) => Some(Area::of(details, frame)),
            Selection::Rectangle(area, _) if area.across == HorizontalAxis::Columns => {
                area.lies_in(frame).then(|| area.clone())
            }
            Selection::Rectangle(area, layout) => (*layout == frame.view.layout).then(|| area.clone()),
        }
    }

    pub fn selected_nodes(&self) -> Option<Nodes> {
        Some(match self.selection.as_ref()? {
            Selection::Node(details) => Nodes::Set(NodeSet::of_range(details.node.nodes())),
            Selection::Rectangle(area, _) => Nodes::Rows(area.y.clone()),
        })
    }

    /// `None` unless the selection leaves out some columns.
    pub fn selected_cells(&self) -> Option<Cells> {
        let frame = self.target_frame()?;
        let area = self.selected_area(&frame).filter(|area| area.across == HorizontalAxis::Columns)?;
        let is_part = area != Area::of_rows(area.y.clone(), &frame);
        is_part.then(|| Cells::of(narrowed(&area.x), RowSet::of_range(narrowed(&area.y))))
    }

    pub fn select_area(&mut self, area: Area) {
        self.deselect();
        self.selection = Some(Selection::Rectangle(area, self.navigation.target().layout));
    }
}
