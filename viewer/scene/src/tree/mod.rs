//! The tree scene: edges, then labels where the edges leave room, then the guides around them.

mod edges;
mod guides;
mod ink;
mod labels;
mod pick;
mod shade;
mod spans;

use concertina_store::{NodeId, Result, Tree};

pub use pick::pick;

use crate::{Canvas, Frame, Scene, View};

/// What to draw.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    pub view: View,
    pub canvas: Canvas,
    /// Nodes that are drawn and labelled first, in the emphasis colour.
    pub focus: Vec<NodeId>,
}

impl Request {
    pub fn new(view: View, canvas: Canvas) -> Self {
        Self { view, canvas, focus: Vec::new() }
    }
}

/// Builds a scene. Once `hurry` answers true, what is left is blocked in without reading more.
pub fn build(tree: &Tree, request: &Request, hurry: &dyn Fn() -> bool) -> Result<Scene> {
    let _span = tracing::debug_span!("scene").entered();
    let canvas = &request.canvas;
    let frame = Frame::new(tree.summary(), request.view.clone(), canvas);
    let focus = request.focus.iter().map(|&id| tree.node(id)).collect::<Result<Vec<_>>>()?;
    let edges = edges::trace(tree, &frame, &focus, hurry)?;
    let mut scene = Scene {
        frame,
        ground: if canvas.bare { [u8::MAX; 3] } else { canvas.theme.ground() },
        rects: Vec::with_capacity(edges.spans.len() + 1024),
        labels: Vec::new(),
        nodes_visited: edges.visited,
        is_complete: edges.unfinished.is_empty(),
    };
    for [x_px, y_px] in edges.unfinished.iter().cloned() {
        scene.fill(x_px, y_px, canvas.theme.ink(0.0));
    }
    spans::paint(&edges.spans, &mut scene);
    if !canvas.bare {
        labels::place(tree, edges, &focus, hurry, &mut scene)?;
        guides::draw(&mut scene);
    }
    Ok(scene)
}
