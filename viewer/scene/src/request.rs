//! The request for a scene, and the function that builds one.

use concertina_store::{NodeId, NodeSet, Result, Tree};

use crate::{Canvas, Layer, Scene, View};

/// A request holds all that a scene depends on, besides the tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// The scene shows this view.
    pub view: View,
    /// The scene fills this canvas.
    pub canvas: Canvas,
    /// These nodes are drawn and labelled first, in the emphasis colour.
    pub focus: Vec<NodeId>,
    /// These layers of marks are drawn over the tree. The one on top comes first.
    pub layers: Vec<Layer>,
    /// A search has found these nodes. A degree-of-interest tree with a filter takes them as foci.
    pub hits: NodeSet,
}

impl Request {
    /// Creates a request with no focus, layers or hits.
    pub fn new(view: View, canvas: Canvas) -> Self {
        Self { view, canvas, focus: Vec::new(), layers: Vec::new(), hits: NodeSet::default() }
    }

    /// Does the work that the request's first scene would otherwise have to do.
    pub fn prepare(&self, tree: &Tree) -> Result<()> {
        for name in self.view.shown_fields() {
            self.view.color_key(tree, name, self.canvas.theme)?;
        }
        self.view.kind(tree.summary()).prepare(tree, self)
    }
}

/// Builds a scene. Once `hurry` answers true, the branches of an accordion that are left are blocked in
/// without reading more. Marks come first and are never hurried.
pub fn build(tree: &Tree, request: &Request, hurry: &dyn Fn() -> bool) -> Result<Scene> {
    let _span = tracing::debug_span!("scene").entered();
    let mut scene = request.view.kind(tree.summary()).build(tree, request, hurry)?;
    scene.names = crate::NameCounts::of(tree, scene.labels())?;
    Ok(scene)
}
