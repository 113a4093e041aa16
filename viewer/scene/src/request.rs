//! What to draw.

use concertina_store::{NodeId, NodeSet, Result, Tree};

use crate::{Canvas, Layer, Scene, View};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    #[doc(hidden)]
    pub view: View,
    #[doc(hidden)]
    pub canvas: Canvas,
    /// Nodes that are drawn and labelled first, in the emphasis colour.
    #[doc(hidden)]
    pub focus: Vec<NodeId>,
    /// The one on top comes first.
    pub layers: Vec<Layer>,
    /// What a search has found. A degree-of-interest tree with a filter takes them as foci.
    #[doc(hidden)]
    pub hits: NodeSet,
}

impl Request {
    pub fn new(view: View, canvas: Canvas) -> Self {
        Self { view, canvas, focus: Vec::new(), layers: Vec::new(), hits: NodeSet::default() }
    }

    /// Does the work that its first frame would otherwise have to.
    #[doc(hidden)]
    pub fn prepare(&self, tree: &Tree) -> Result<()> {
        self.view.kind(tree.summary()).prepare(tree, self)
    }
}

/// Builds a scene. Once `hurry` answers true, an accordion's edges that are left are blocked in without reading more.
/// Marks come first and are never hurried.
pub fn build(tree: &Tree, request: &Request, hurry: &dyn Fn() -> bool) -> Result<Scene> {
    let _span = tracing::debug_span!("scene").entered();
    request.view.kind(tree.summary()).build(tree, request, hurry)
}
