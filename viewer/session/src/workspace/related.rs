//! What a tree shows of those beside it: how it differs, where their marks and their selection are, and which of its
//! nodes best matches the one under the pointer.

use concertina_api::explorer::{Layers, Relation};
use concertina_api::{Combination, Job, NodeId, NodeSet, Reference, Result, Selector, Theme};
use concertina_scene::{Differences, Layer, counterpart_in_words};
use concertina_store::Counterpart;

use super::{Pane, Workspace};
use crate::document::NodeDetails;
use crate::memo::Memo;
use crate::notice::Notice;
use crate::queue::Waker;

/// The node of this tree that best matches a node of another.
pub struct BestMatch {
    /// The node and how well it matches. It is `None` if this tree has none of the other node's leaves.
    pub found: Option<(Counterpart, NodeDetails)>,
}

impl BestMatch {
    fn read((relation, id): (Relation, NodeId), _: Job) -> Result<Self> {
        let Some(counterpart) = relation.counterpart(id)? else { return Ok(Self { found: None }) };
        Ok(Self {
            found: Some((counterpart, NodeDetails::read(relation.target(), counterpart.id.into(), None)?)),
        })
    }

    /// Says how well it matches. For a file or a folder, it gives the size in this scan instead.
    pub fn in_words(&self) -> String {
        match &self.found {
            Some((_, details)) if details.bytes.is_some() => details.in_brief(),
            found => counterpart_in_words(found.as_ref().map(|(counterpart, _)| *counterpart)),
        }
    }

    pub(super) fn details(&self) -> Option<&NodeDetails> {
        self.found.as_ref().map(|(_, details)| details)
    }

    pub(super) fn tooltip_lines(&self) -> Vec<String> {
        let mut lines =
            Vec::from_iter(self.details().map(NodeDetails::in_brief).into_iter().chain([self.in_words()]));
        lines.dedup();
        lines
    }
}

/// A layer of another tree that is to be shown on this one.
#[derive(Clone, PartialEq)]
struct ForeignLayer {
    relation: Relation,
    layer: Layer,
    /// What this tree marks under the same name itself, and so need not show twice.
    shown_already: NodeSet,
}

/// Puts other trees' layers on this one. `known` has the results of the last call, so that only a layer that has
/// changed is worked through.
fn project_layers(
    foreign: Vec<ForeignLayer>,
    known: &mut Vec<(ForeignLayer, Layer)>,
    job: Job,
) -> Result<Vec<(Reference, Layer)>> {
    known.retain(|(old, _)| foreign.contains(old));
    let mut layers = Vec::new();
    for wanted in foreign {
        let source = wanted.relation.source().version().reference();
        let layer = match known.iter().find(|(old, _)| *old == wanted) {
            Some((_, layer)) => layer.clone(),
            None => {
                let mut layer = wanted.relation.project_layer(&wanted.layer, job)?;
                let scratch = wanted.relation.target().tree().scratch();
                layer.nodes = layer.nodes.combine(Combination::Difference, &wanted.shown_already, scratch)?;
                known.push_mut((wanted, layer)).1.clone()
            }
        };
        layers.extend((!layer.is_empty()).then_some((source, layer)));
    }
    Ok(layers)
}

pub struct Related {
    differences: Memo<(Vec<Relation>, f64), Differences>,
    match_of_hovered: Memo<(Relation, NodeId), BestMatch>,
    match_of_selected: Memo<(Relation, NodeId), BestMatch>,
    selection: Memo<(Relation, Selector), NodeSet>,
    shared: Memo<Vec<ForeignLayer>, Vec<(Reference, Layer)>>,
}

impl Related {
    pub fn new(waker: &Waker) -> Self {
        let mut known = Vec::new();
        Self {
            differences: Memo::new(waker, |(relations, threshold): (Vec<_>, _), _| {
                Relation::differences(&relations, threshold)
            }),
            match_of_hovered: Memo::new(waker, BestMatch::read),
            match_of_selected: Memo::new(waker, BestMatch::read),
            selection: Memo::new(waker, |(relation, selector): (Relation, _), job| {
                relation.project(&relation.source().select(&[selector], job)?, job)
            }),
            shared: Memo::new(waker, move |foreign, job| project_layers(foreign, &mut known, job)),
        }
    }

    pub fn receive(&mut self, notices: &mut Vec<Notice>) {
        self.differences.receive(notices);
        self.match_of_hovered.receive(notices);
        self.match_of_selected.receive(notices);
        self.selection.receive(notices);
        self.shared.receive(notices);
    }

    pub fn is_busy(&self) -> bool {
        let is_matching = self.match_of_hovered.is_busy() || self.match_of_selected.is_busy();
        is_matching || self.differences.is_busy() || self.selection.is_busy() || self.shared.is_busy()
    }

    /// The selection has its lane even while it is empty, so that a click does not make the tree jump.
    pub fn add_layers(&self, layers: &mut Layers, theme: Theme, has_colors: bool) {
        let Some(differences) = &self.differences.output else { return };
        // Among a field's colours, the selection's usual one would be read as a category.
        let color = if has_colors { theme.text() } else { theme.emphasis() };
        layers.shared = self.shared.output.iter().flatten().map(|(_, layer)| layer.clone()).collect();
        layers.selection =
            Some(Layer::new("Selection", color, self.selection.output.clone().unwrap_or_default()));
        layers.tree_differences = differences.layers(theme);
    }
}

impl Pane {
    /// The node here that best matches the one under the pointer in another pane.
    pub fn match_of_hovered(&self) -> Option<&BestMatch> {
        self.related.match_of_hovered.output.as_ref()
    }

    /// The node here that best matches the one that is selected in another pane.
    pub fn match_of_selected(&self) -> Option<&BestMatch> {
        self.related.match_of_selected.output.as_ref()
    }

    /// The marks of other trees that this one does not have itself, each with the version that it comes from.
    pub fn shared_marks(&self) -> &[(Reference, Layer)] {
        self.related.shared.output.as_deref().unwrap_or_default()
    }

    /// Gives the colours of its differences from the other trees, each with its meaning.
    pub fn key(&self, theme: Theme) -> Vec<([u8; 3], String)> {
        let layers = self.related.differences.output.iter().flat_map(|differences| differences.layers(theme));
        layers.flat_map(|layer| layer.key(theme)).collect()
    }
}

impl Workspace {
    /// Tells one pane what the others show now.
    pub(super) fn relate(&mut self, index: usize, theme: Theme) {
        let document = &self.panes[index].document;
        let mut hovered = None;
        let mut selected = None;
        let mut selection = None;
        let mut foreign = Vec::new();
        for (other, pane) in self.panes.iter().enumerate() {
            let Some(relation) = self.relation(other, index) else { continue };
            let with_relation = |details: &NodeDetails| (relation.clone(), details.node.id);
            hovered = pane.document.hovered.as_ref().map(with_relation).or(hovered);
            if other == self.active {
                selected = pane.document.selected_node().map(with_relation);
                selection = pane.document.selector().map(|selector| (relation.clone(), selector));
            }
            if self.shares_marks {
                let shown = document.layers(theme).shareable(&document.annotations);
                for layer in pane.document.layers(theme).shareable(&document.annotations) {
                    let namesake = shown.iter().find(|shown| shown.name == layer.name);
                    let shown_already = namesake.map(|namesake| namesake.nodes.clone()).unwrap_or_default();
                    foreign.push(ForeignLayer { relation: relation.clone(), layer, shown_already });
                }
            }
        }
        let outward: Vec<_> = (0..self.panes.len()).filter_map(|other| self.relation(index, other)).collect();
        let related = &mut self.panes[index].related;
        related.differences.want((!outward.is_empty()).then_some((outward, self.beside.threshold)));
        related.match_of_hovered.want(hovered);
        related.match_of_selected.want(selected);
        related.selection.want(selection);
        related.shared.want((!foreign.is_empty()).then_some(foreign));
    }
}
