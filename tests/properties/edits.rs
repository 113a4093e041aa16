//! Pruned and rerooted trees keep each leaf's sequence, each split's supports, each clade's name and every distance.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use concertina_api::{
    Dataset, Derivation, DeriveOptions, Destination, Event, ExportFormat, ExportRequest, Job, Library,
    Progress, Selector,
};
use concertina_store::{NodeId, NodeSet, Tree};
use fastrand::Rng;

use crate::model::Model;
use crate::{Stored, for_seeds};

type Leaves = BTreeSet<String>;
const REFERENCE: [u8; 12] = [b'A'; 12];

/// A stored tree with the fields that the test gives it.
struct Study {
    model: Model,
    mutations: Vec<String>,
    supports: Vec<String>,
    labels: Vec<String>,
}

impl Study {
    fn of(tree: &Tree) -> Self {
        let column = |name: &str| -> Vec<String> {
            let mut cursor = tree.field(name).ok().map(|field| field.text().cursor());
            let text = |id| cursor.as_mut().map_or("", |cursor| cursor.get(NodeId(id)).unwrap()).to_owned();
            (0..tree.summary().nodes).map(text).collect()
        };
        Self {
            model: Model::of_tree(tree),
            mutations: column("mutations"),
            supports: column("gCF"),
            labels: column("clade_label"),
        }
    }

    /// Applies the mutations from the root down. Each must find the state that it says it replaces.
    fn sequences(&self) -> BTreeMap<String, [u8; 12]> {
        let mut states = Vec::new();
        for (node, mutations) in self.model.0.iter().zip(&self.mutations) {
            let mut state = node.parent.map_or(REFERENCE, |parent| states[parent]);
            for mutation in mutations.split(',').map(str::trim).filter(|text| !text.is_empty()) {
                let site: usize = mutation[1..mutation.len() - 1].parse().unwrap();
                assert_eq!(state[site - 1], mutation.as_bytes()[0], "{mutation} in {mutations}");
                state[site - 1] = mutation.bytes().last().unwrap();
            }
            states.push(state);
        }
        self.model.leaf_ids().into_iter().map(|id| (self.model.0[id].name.clone(), states[id])).collect()
    }

    /// Gives the length of each split of these leaves in thousandths, which fixes every distance, and its supports.
    fn splits(&self, kept: &Leaves) -> BTreeMap<Leaves, (i64, BTreeSet<String>)> {
        let mut splits = BTreeMap::<_, (i64, BTreeSet<_>)>::new();
        for (id, node) in self.model.0.iter().enumerate() {
            let side = split(&self.model, id, kept);
            let length = node.length.unwrap_or(0.0);
            assert_eq!(length, (length * 2000.0).round() / 2000.0, "a sum has more digits than its terms");
            if !side.is_empty() {
                let entry = splits.entry(side).or_default();
                entry.0 += (length * 2000.0).round() as i64;
                entry.1.extend(Some(self.supports[id].clone()).filter(|support| !support.is_empty()));
            }
        }
        splits
    }

    /// Gives the leaves that each name and each label of a clade stands for.
    fn clades(&self, kept: &Leaves) -> BTreeMap<String, Leaves> {
        let mut clades = BTreeMap::new();
        for (id, node) in self.model.0.iter().enumerate() {
            let names = [&node.name, &self.labels[id]].into_iter().filter(|name| name.starts_with("clade"));
            for (name, leaves) in names.map(|name| (name.clone(), &under(&self.model, id) & kept)) {
                assert!(leaves.is_empty() || clades.insert(name, leaves).is_none(), "a name stands twice");
            }
        }
        clades
    }
}

fn under(model: &Model, id: usize) -> Leaves {
    let leaves = model.0[id..model.0[id].end].iter().filter(|node| node.children.is_empty());
    leaves.map(|node| node.name.clone()).collect()
}

/// Returns the side of a node's branch that lacks the first of the kept leaves.
fn split(model: &Model, id: usize, kept: &Leaves) -> Leaves {
    let side = &under(model, id) & kept;
    if side.first() == kept.first() { kept - &side } else { side }
}

/// Makes a tree with few sites, so that changes often meet and undo each other. Attributes stand in every place.
fn random_study(rng: &mut Rng) -> Model {
    let mut model = Model::random(rng, 120).with_numbered_leaves();
    let all = under(&model, 0);
    let mut supports = BTreeMap::new();
    let mut states = Vec::new();
    let is_nhx = rng.u8(..4) == 0;
    for id in 0..model.0.len() {
        let side = split(&model, id, &all);
        let node = &mut model.0[id];
        let mut state = node.parent.map_or(REFERENCE, |parent| states[parent]);
        let mut changes = Vec::new();
        for site in (0..REFERENCE.len()).filter(|_| rng.u8(..8) == 0).collect::<Vec<_>>() {
            let to =
                rng.choice(b"ACG".iter().filter(|&&base| base != state[site]).collect::<Vec<_>>()).unwrap();
            changes.push(format!("{}{}{}", char::from(state[site]), site + 1, char::from(*to)));
            state[site] = *to;
        }
        states.push(state);
        let quote = if is_nhx { "" } else { "\"" };
        let mut pairs = Vec::from_iter(
            (!changes.is_empty()).then(|| format!("mutations={quote}{}{quote}", changes.join(","))),
        );
        node.length = (id > 0).then(|| f64::from(rng.u16(..999)) / 1000.0);
        if !node.children.is_empty() {
            let next = supports.len();
            let is_inner = side.len() > 1 && side.len() + 1 < all.len();
            pairs.extend(is_inner.then(|| format!("gCF={}", supports.entry(side).or_insert(next))));
            node.name = [format!("NODE_{id}"), format!("clade{id}x"), String::new()][rng.usize(..3)].clone();
            pairs.extend(
                (!node.name.starts_with("clade") && rng.bool()).then(|| format!("clade_label=clade{id}y")),
            );
        }
        node.comment = match is_nhx {
            _ if pairs.is_empty() => String::new(),
            true => format!("[&&NHX:{}]", pairs.join(":")),
            false => format!("[&{}]", pairs.join(",")),
        };
    }
    model
}

/// Edits the tree in one of the ways, and reads the result. It is `None` if the edit is refused.
fn edited(
    stored: &Stored,
    dataset: &Dataset,
    model: &Model,
    rng: &mut Rng,
    job: Job,
) -> Option<(Study, bool)> {
    let library = dataset.library();
    let chosen: BTreeSet<_> =
        model.random_nodes(rng).into_iter().filter(|&id| model.0[id].children.is_empty()).collect();
    let selection = vec![Selector::Nodes(stored.set_of(&chosen))];
    let top = rng.usize(..model.0.len());
    let clade = NodeSet::of_range(NodeId(top as u32)..NodeId(model.0[top].end as u32));
    let how = match rng.u8(..7) {
        0 => Derivation::Keep(selection),
        1 => Derivation::Drop(selection),
        2 => Derivation::Reroot(selection),
        3 => Derivation::Reroot(vec![Selector::Nodes(clade)]),
        4 => Derivation::Unroot,
        _ => {
            let mut request = ExportRequest::default();
            request.selection = selection;
            request.format = Some(if rng.bool() { ExportFormat::Nexus } else { ExportFormat::Newick });
            let mut text = Vec::new();
            dataset
                .export(&request, Destination::Stream(&mut text), job)
                .ok()
                .filter(|()| chosen.len() > 1)?;
            return Some((
                Study::of(library.open_version(stored.add("part", &text).version).unwrap().tree()),
                true,
            ));
        }
    };
    let added = dataset.derive(&how, &DeriveOptions::default(), job).ok()?;
    Some((Study::of(library.open_version(added.version).unwrap().tree()), false))
}

#[test]
fn every_edit_keeps_sequences_supports_clades_and_distances() {
    let checked = Cell::new([0; 2]);
    for_seeds(0..200, |rng| {
        let model = random_study(rng);
        let stored = Stored::new(&model.newick(), rng);
        let dataset = Library::from(stored.store.clone()).with_memory(stored.memory).dataset("tree").unwrap();
        let warnings = RefCell::new(String::new());
        let listener = |event| {
            if let Event::Warning(warning) = event {
                warnings.borrow_mut().push_str(&warning.to_string());
            }
        };
        let progress = Progress::default();
        let Some((new, is_export)) = edited(&stored, &dataset, &model, rng, Job::new(&progress, &listener))
        else {
            return;
        };
        let old = Study::of(dataset.tree());
        let kept = under(&new.model, 0);

        let mut sequences = old.sequences();
        sequences.retain(|name, _| kept.contains(name));
        assert_eq!(new.sequences(), sequences);

        let old_splits = old.splits(&kept);
        let new_splits = new.splits(&kept);
        assert!(new_splits.keys().eq(old_splits.keys()));
        for ((side, (length, supports)), (old_length, old_supports)) in
            new_splits.iter().zip(old_splits.values())
        {
            assert_eq!(length, old_length);
            assert!(supports.is_subset(old_supports), "{side:?} has {supports:?}, and had {old_supports:?}");
            let is_inner = side.len() > 1 && side.len() + 1 < kept.len();
            assert!(!is_inner || !supports.is_empty(), "{side:?} has lost its support");
        }

        let old_clades = old.clades(&kept);
        let new_clades = new.clades(&kept);
        new_clades.iter().for_each(|(name, leaves)| assert_eq!(*leaves, old_clades[name], "{name}"));
        // An export is a part of the tree, and says nothing of the clades around it.
        let is_missed =
            |name: &&String| !(new_clades.contains_key(*name) || is_export && old_clades[*name] == kept);
        let has_lost = old_clades.keys().filter(is_missed).count() > 0;
        let has_warned = warnings.borrow().contains("were dropped");
        assert!(has_warned == has_lost || is_export && has_warned, "{}", warnings.borrow());
        checked.update(|[all, whole]| [all + 1, whole + u32::from(!has_lost)]);
    });
    assert!(checked.get()[0] >= 70 && checked.get()[1] >= 10, "{checked:?}");
}
