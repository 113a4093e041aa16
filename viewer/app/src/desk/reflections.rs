//! What a tree shows of those beside it: how it differs, where their marks and selection are, and what corresponds to
//! the node under the cursor.

use concertina_ingest::{Error, Progress, Result, project};
use concertina_scene::{Differences, Growth, Layer, Theme, counterpart_in_words};
use concertina_store::{Combination, Counterpart, NodeId, NodeSet};

use super::Desk;
use super::pairs::Bridge;
use crate::document::{Details, Nodes};
use crate::memo::Memo;

/// What corresponds, in this tree, to a node of another.
pub struct Echo {
    /// `None` if this tree has none of the node's leaves.
    pub best: Option<(Counterpart, Details)>,
}

impl Echo {
    /// Of a file or folder, its size there.
    pub fn in_words(&self) -> String {
        match &self.best {
            Some((_, details)) if details.bytes.is_some() => details.in_brief(),
            best => counterpart_in_words(best.as_ref().map(|(counterpart, _)| *counterpart)),
        }
    }

    /// For the tag at its node.
    pub fn lines(&self) -> Vec<String> {
        let mut lines =
            Vec::from_iter(self.best.iter().map(|(_, details)| details.in_brief()).chain([self.in_words()]));
        lines.dedup();
        lines
    }
}

/// Another tree's layer, with what this tree has under the same name and so need not show twice.
#[derive(Clone, PartialEq)]
struct Guest {
    bridge: Bridge,
    layer: Layer,
    own: NodeSet,
}

pub struct Reflections {
    pub differences: Memo<(Vec<Bridge>, f64), Differences>,
    pub of_hovered: Memo<(Bridge, NodeId), Echo>,
    pub of_selected: Memo<(Bridge, NodeId), Echo>,
    selection: Memo<(Bridge, Nodes), NodeSet>,
    guests: Memo<Vec<Guest>, Vec<Layer>>,
}

fn echo((bridge, id): (Bridge, NodeId), _: &Progress) -> Result<Echo> {
    let with_details =
        |best: Counterpart| Details::read(&bridge.to, best.id.into(), None).map(|found| (best, found));
    let by_path =
        bridge.from.tree.same_path_in(&bridge.to.tree, id)?.map(|id| Counterpart { id, overlap: None });
    Ok(Echo { best: by_path.or(bridge.side.get(id)?).map(with_details).transpose()? })
}

fn across(bridge: &Bridge, nodes: &NodeSet, progress: &Progress) -> Result<NodeSet> {
    project(nodes, bridge.trees(), &bridge.side, bridge.to.memory, progress)
}

/// `known` has what became of the guests of the last call, so that only a set that has changed is worked through.
fn admit(guests: Vec<Guest>, known: &mut Vec<(Guest, NodeSet)>, progress: &Progress) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    known.retain(|(old, _)| guests.contains(old));
    for guest in guests {
        let Guest { bridge, layer, own } = &guest;
        let nodes = match known.iter().find(|(old, _)| *old == guest) {
            Some((_, nodes)) => nodes.clone(),
            None => {
                let nodes = across(bridge, &layer.nodes, progress)?;
                let nodes = nodes.combine(Combination::Difference, own, bridge.to.tree.scratch())?;
                known.push_mut((guest.clone(), nodes)).1.clone()
            }
        };
        let name = format!("{}, from {}", layer.name, bridge.from.version.reference());
        layers.extend((!nodes.is_empty()).then(|| Layer::new(name, layer.color, nodes)));
    }
    Ok(layers)
}

impl Reflections {
    pub(super) fn new(context: &egui::Context) -> Self {
        let mut known = Vec::new();
        Self {
            differences: Memo::spawn(context, |(bridges, threshold): (Vec<Bridge>, f64), _| {
                let sides = bridges.iter().map(|bridge| &*bridge.side);
                let mut differences = Differences::of(&bridges[0].from.tree, sides, threshold)?;
                if let [bridge] = &bridges[..] {
                    differences.growth = Growth::of(bridge.trees(), &bridge.side, bridge.is_from_earlier)?;
                }
                Ok(differences)
            }),
            of_hovered: Memo::spawn(context, echo),
            of_selected: Memo::spawn(context, echo),
            selection: Memo::spawn(context, |(bridge, nodes): (Bridge, Nodes), progress| {
                across(&bridge, &nodes.resolve(&bridge.from.tree)?, progress)
            }),
            guests: Memo::spawn(context, move |guests, progress| admit(guests, &mut known, progress)),
        }
    }

    pub(super) fn receive(&mut self) -> impl Iterator<Item = Error> + use<> {
        let Self { differences, of_hovered, of_selected, selection, guests } = self;
        [
            differences.receive(),
            of_hovered.receive(),
            of_selected.receive(),
            selection.receive(),
            guests.receive(),
        ]
        .into_iter()
        .flatten()
    }

    pub(super) fn is_busy(&self) -> bool {
        let Self { differences, of_hovered, of_selected, selection, guests } = self;
        [
            differences.is_busy(),
            of_hovered.is_busy(),
            of_selected.is_busy(),
            selection.is_busy(),
            guests.is_busy(),
        ]
        .contains(&true)
    }

    /// The marks of other trees that this one does not have itself.
    pub fn guests(&self) -> &[Layer] {
        self.guests.output.as_deref().unwrap_or_default()
    }

    /// The selection has its lane even while it is empty, so that a click does not make the tree jump.
    pub(super) fn layers(&self, theme: Theme, has_colors: bool) -> Vec<Layer> {
        let Some(differences) = &self.differences.output else { return Vec::new() };
        let selected = self.selection.output.clone().unwrap_or_default();
        // Among a field's colours, its usual one would be read as a category.
        let selection =
            Layer::new("Selection", if has_colors { theme.text() } else { theme.emphasis() }, selected);
        self.guests().iter().cloned().chain([selection]).chain(differences.layers(theme)).collect()
    }
}

impl Desk {
    pub(super) fn reflect(&mut self, index: usize, theme: Theme) {
        let document = &self.panes[index].document;
        let (mut hovered, mut selected, mut selection, mut guests) = (None, None, None, Vec::new());
        let own = document.layers(theme);
        for (other, bridge) in
            (0..self.panes.len()).filter_map(|other| Some((other, self.bridge(other, index)?)))
        {
            let from = &self.panes[other].document;
            let with_bridge = |details: &Details| (bridge.clone(), details.node.id);
            hovered = from.hovered.as_ref().map(with_bridge).or(hovered);
            if other == self.active {
                selected = from.selected_node().map(with_bridge);
                selection = from.selected_nodes().map(|nodes| (bridge.clone(), nodes));
            }
            let is_hidden =
                |layer: &Layer| document.annotations.set(&layer.name).is_ok_and(|set| set.is_hidden);
            for layer in from.layers(theme).into_iter().filter(|layer| self.shares_marks && !is_hidden(layer))
            {
                let own = own.iter().find(|own| own.name == layer.name).map(|own| own.nodes.clone());
                guests.push(Guest { bridge: bridge.clone(), layer, own: own.unwrap_or_default() });
            }
        }
        let outward: Vec<_> = (0..self.panes.len()).filter_map(|other| self.bridge(index, other)).collect();
        let reflections = &mut self.panes[index].reflections;
        reflections.differences.want((!outward.is_empty()).then_some((outward, self.threshold)));
        reflections.of_hovered.want(hovered);
        reflections.of_selected.want(selected);
        reflections.selection.want(selection);
        reflections.guests.want((!guests.is_empty()).then_some(guests));
    }
}
