//! The steps from a stretched layout to a scene: trace the tree on its plane, draw it there with its tracks, project it,
//! and add the tracks that stand in the picture itself.

use concertina_store::{Node, Result, Tree};

use super::branches::{self, TracedBranches};
use super::row_classes::{self, Block, RowClasses};
use super::traced_marks::TracedMarks;
use super::{guides, marks, shade, spans};
use crate::colors::FieldColors;
use crate::tracks::{Content, Surface, TrackLayout};
use crate::views::alignment::Sequences;
use crate::{Frame, Layer, Request, Scene, Sketch};

/// All that has been read of a tree for one picture. Tracks draw from this.
pub(crate) struct TracedTree<'a> {
    pub tree: &'a Tree,
    pub layers: &'a [Layer],
    /// The marks of each layer.
    pub marks: Vec<TracedMarks>,
    /// The fields that are shown, in the order of their strips.
    pub fields: Vec<RowClasses>,
    pub focus: Vec<Node>,
    pub branches: TracedBranches,
    pub sequences: Option<Sequences<'a>>,
    pub hurry: &'a dyn Fn() -> bool,
    /// The blocks of leaves that the fields were sampled in.
    blocks: Vec<Block>,
}

pub(super) fn build(tree: &Tree, request: &Request, hurry: &dyn Fn() -> bool) -> Result<Scene> {
    let Request { view, canvas, layers, .. } = request;
    let fields =
        view.shown_fields().filter_map(|name| FieldColors::new(tree, view, name, canvas.theme).transpose());
    let fields = fields.collect::<Result<Vec<_>>>()?;
    let tracks = TrackLayout::new(&Content { canvas, fields: fields.len(), layers });
    let frame = Frame::new(tree.summary(), view.clone(), &tracks.reserve(canvas));

    let mut sketch = Sketch::new(frame.plane());
    let traced = TracedTree::new(tree, request, [&sketch.frame, &frame], fields, hurry)?;
    traced.draw_branches(&mut sketch)?;
    tracks.draw(Surface::Plane, &traced, &mut sketch)?;
    if !canvas.bare {
        guides::draw(tree, &mut sketch)?;
        sketch.end_group("guides");
    }
    for (layer, marks) in layers.iter().zip(&traced.marks).rev() {
        marks.draw(layer, &mut sketch);
    }
    sketch.end_group("marks");

    frame.projection().project(&frame.canvas, &mut sketch);
    sketch.frame = frame;
    tracks.draw(Surface::Picture, &traced, &mut sketch)?;
    Ok(sketch.finish())
}

impl<'a> TracedTree<'a> {
    /// Marks are traced first, since they are never hurried.
    fn new(
        tree: &'a Tree,
        request: &'a Request,
        [plane, picture]: [&Frame; 2],
        fields: Vec<FieldColors>,
        hurry: &'a dyn Fn() -> bool,
    ) -> Result<Self> {
        let layers = &request.layers;
        let mut marks =
            layers.iter().map(|layer| marks::trace(tree, plane, layer)).collect::<Result<Vec<_>>>()?;
        let sequences = Sequences::read(tree, picture, layers, hurry)?;
        for (index, marks) in marks.iter_mut().enumerate() {
            if let Some(sequences) = &sequences {
                sequences.add_to_lane(index, &mut marks.lane);
            }
            if !plane.has_tree {
                marks.keep_only_lanes();
            }
        }
        let blocks = if fields.is_empty() { Vec::new() } else { row_classes::blocks(plane) };
        let fields = fields.into_iter().map(|field| RowClasses::new(field, plane, &blocks));
        let fields = fields.collect::<Result<Vec<_>>>()?;
        let focus = request.focus.iter().map(|&id| tree.node(id)).collect::<Result<Vec<_>>>()?;
        let branches = match plane.has_tree {
            true => branches::trace(tree, plane, &focus, branch_classes(&fields, plane), hurry)?,
            false => TracedBranches::none(plane),
        };
        Ok(Self { tree, layers, marks, fields, focus, branches, sequences, hurry, blocks })
    }

    fn draw_branches(&self, sketch: &mut Sketch) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let classes = branch_classes(&self.fields, &sketch.frame);
        sketch.nodes_visited =
            self.branches.visited + self.marks.iter().map(|marks| marks.visited).sum::<u64>();
        sketch.is_complete = self.branches.unfinished.is_empty();
        for [x_px, y_px] in self.branches.unfinished.iter().cloned() {
            sketch.fill(x_px, y_px, canvas.theme.ink(0.0));
        }
        let key = classes.map(|classes| &classes.field.key);
        spans::draw(&self.branches.spans, sketch, |paint| shade::color(&canvas, key, paint));
        sketch.end_group("branches");
        if let Some(classes) = classes.filter(|_| sketch.is_complete && sketch.frame.has_tree) {
            classes.draw_tips(self.tree, &self.blocks, sketch)?;
            sketch.end_group("tips");
        }
        Ok(())
    }
}

/// Returns the field that colours the branches. If there is one, it has the first strip.
fn branch_classes<'a>(fields: &'a [RowClasses], frame: &Frame) -> Option<&'a RowClasses> {
    fields.first().filter(|classes| frame.view.color_by.as_ref() == Some(&classes.field.key.title))
}
