//! Derived versions, and what follows into a new version, beside the plain model.

use std::collections::{BTreeMap, BTreeSet};

use concertina_analysis::{Derivation, compare, derive};
use concertina_import::{AddOptions, Progress};
use concertina_store::{Access, Edit, NodeId, NodeSet, Version};
use fastrand::Rng;

use crate::comparing::random_pair;
use crate::model::Model;
use crate::{Stored, for_seeds};

type Names = BTreeSet<String>;

/// Whole lengths, so that sums are exact, and on inner nodes a support that only edges with the same split share.
fn labelled(rng: &mut Rng) -> Model {
    let mut model = Model::random(rng, 250).with_numbered_leaves();
    let mut supports = BTreeMap::new();
    for (id, split) in splits_of(&model).into_iter().enumerate() {
        model.0[id].length = (id > 0).then(|| f64::from(2 * rng.u8(..9)));
        if !model.0[id].children.is_empty() {
            let next = supports.len();
            model.0[id].name = if split.len() > 1 {
                format!("0.{}", supports.entry(split).or_insert(next))
            } else {
                String::new()
            };
        }
    }
    model
}

fn names_under(model: &Model, id: usize) -> Names {
    model.0[id..model.0[id].end]
        .iter()
        .filter(|node| node.children.is_empty())
        .map(|node| node.name.clone())
        .collect()
}

/// For each node, the smaller side of the edge above it.
fn splits_of(model: &Model) -> Vec<Names> {
    let all = names_under(model, 0);
    let smaller = |id| {
        [names_under(model, id), &all - &names_under(model, id)]
            .into_iter()
            .min_by_key(|side| (side.len(), side.clone()))
    };
    (0..model.0.len()).map(|id| smaller(id).unwrap()).collect()
}

/// The unrooted tree: each split's length and supports.
fn unrooted(model: &Model) -> BTreeMap<Names, (f64, Names)> {
    let mut edges = BTreeMap::<_, (f64, Names)>::new();
    for (node, split) in model.0.iter().zip(splits_of(model)).filter(|(_, split)| !split.is_empty()) {
        let support = (split.len() > 1).then(|| node.name.clone());
        let edge = edges.entry(split).or_default();
        edge.0 += node.length.unwrap();
        edge.1.extend(support);
    }
    edges
}

/// The rooted tree over some leaves: each clade's length.
fn rooted(model: &Model, kept: &Names) -> BTreeMap<Names, f64> {
    let mut clades = BTreeMap::new();
    for (id, node) in model.0.iter().enumerate() {
        *clades.entry(&names_under(model, id) & kept).or_default() += node.length.unwrap_or(0.0);
    }
    clades.retain(|clade: &Names, _| !clade.is_empty() && clade != kept);
    clades
}

/// Also checks that marks on leaves have stayed on them.
fn derived(stored: &Stored, model: &Model, how: &Derivation, rng: &mut Rng) -> Option<Model> {
    let marked = model.random_nodes(rng);
    let mut options = AddOptions::default();
    stored
        .store
        .edit(&stored.version, vec![Edit::Mark { set: "m".to_owned(), nodes: stored.set_of(&marked) }])
        .unwrap();
    options.memory = stored.memory;
    let version = match derive(
        &stored.store,
        &stored.version,
        (how, &[]),
        &options,
        &Progress::default(),
        &mut Vec::new(),
    )
    .and_then(|transfer| transfer.publish(&|_, _| Ok(None)))
    {
        Err(concertina_ingest::Error::Refused { .. } | concertina_ingest::Error::Unsuitable { .. }) => {
            return None;
        }
        added => added.unwrap().0.version,
    };
    let new = Model::of_tree(&stored.store.tree(&version, Access::Sweep).unwrap());
    let leaves = |model: &Model, ids: &BTreeSet<usize>| -> Names {
        ids.iter()
            .map(|&id| &model.0[id])
            .filter(|node| node.children.is_empty())
            .map(|node| node.name.clone())
            .collect()
    };
    assert_eq!(leaves(&new, &marks(stored, &version)), &leaves(model, &marked) & &names_under(&new, 0));
    Some(new)
}

fn marks(stored: &Stored, version: &Version) -> BTreeSet<usize> {
    stored
        .store
        .annotations(version, None)
        .unwrap()
        .set("m")
        .unwrap()
        .nodes
        .iter()
        .map(NodeId::index)
        .collect()
}

#[test]
fn rerooting_keeps_every_split_with_its_length_and_support() {
    for_seeds(0..120, |rng| {
        let model = labelled(rng);
        let stored = Stored::new(&model.newick(), rng);
        let id = rng.usize(..model.0.len());
        let is_midpoint = rng.bool();
        let clade = NodeSet::of_range(NodeId(id as u32)..NodeId(model.0[id].end as u32));
        let how = if is_midpoint { Derivation::Midpoint } else { Derivation::Reroot(clade) };
        let Some(new) = derived(&stored, &model, &how, rng) else {
            let is_flat = stored.version.summary.max_distance == 0.0;
            return assert!(if is_midpoint {
                model.0[0].leaves == 1 || is_flat
            } else {
                model.0[id].leaves == model.0[0].leaves
            });
        };
        assert_eq!(unrooted(&new), unrooted(&model));
        let [first, second] = new.0[0].children[..] else { panic!("the root has not two children") };
        if is_midpoint {
            let reach =
                |top: usize| new.0[top..new.0[top].end].iter().map(|node| node.distance).fold(0.0, f64::max);
            assert_eq!(reach(first), reach(second));
        } else {
            assert_eq!(names_under(&new, first), names_under(&model, id));
            assert_eq!(new.0[first].length, model.0[id].length.map(|length| length / 2.0));
        }
    });
}

#[test]
fn pruning_keeps_every_clade_and_distance_of_the_leaves_that_stay() {
    for_seeds(0..80, |rng| {
        let model = labelled(rng);
        let stored = Stored::new(&model.newick(), rng);
        let chosen = model.random_nodes(rng);
        let keeps = rng.bool();
        let names = |is_chosen: bool| -> Names {
            model
                .leaf_ids()
                .into_iter()
                .filter(|id| chosen.contains(id) == is_chosen)
                .map(|id| model.0[id].name.clone())
                .collect()
        };
        let how = if keeps { Derivation::Keep } else { Derivation::Drop }(stored.set_of(&chosen));
        let Some(new) = derived(&stored, &model, &how, rng) else {
            return assert!(names(true).is_empty() || names(keeps).is_empty());
        };
        assert_eq!(
            (names_under(&new, 0), rooted(&new, &names(keeps))),
            (names(keeps), rooted(&model, &names(keeps)))
        );
        let only_children = |model: &Model| model.0.iter().filter(|node| node.children.len() == 1).count();
        assert!(only_children(&new) <= only_children(&model));
    });
}

#[test]
fn reordering_changes_nothing_but_the_order() {
    for_seeds(0..60, |rng| {
        let model = labelled(rng);
        let stored = Stored::new(&model.newick(), rng);
        let mirrored = model.mirrored();
        let kind = rng.u8(..3);
        let how = match kind {
            0 => Derivation::OrderLike(stored.add("mirrored.nwk", &mirrored.newick()).version.into()),
            _ => Derivation::Ladderize { largest_first: kind == 1 },
        };
        let new = derived(&stored, &model, &how, rng).unwrap();
        let all = names_under(&model, 0);
        assert_eq!(
            (new.0.len(), rooted(&new, &all), unrooted(&new)),
            (model.0.len(), rooted(&model, &all), unrooted(&model))
        );
        let sizes = new.0.iter().map(|node| node.children.iter().map(|&child| new.0[child].leaves));
        match kind {
            0 => assert_eq!(new.newick(), mirrored.newick()),
            1 => assert!(sizes.into_iter().all(|sizes| sizes.rev().is_sorted())),
            _ => assert!(sizes.into_iter().all(Iterator::is_sorted)),
        }
    });
}

#[test]
fn marks_follow_leaves_by_name_and_clades_by_their_best_node() {
    for_seeds(0..60, |rng| {
        let [old, new] = random_pair(rng, 400);
        let stored = Stored::new(&old.newick(), rng);
        let marked = old.random_nodes(rng);
        stored
            .store
            .edit(&stored.version, vec![Edit::Mark { set: "m".to_owned(), nodes: stored.set_of(&marked) }])
            .unwrap();
        // The comment makes it another file even where it is the same tree.
        let added = stored.add("tree.nwk", &[b"[new]", &new.newick()[..]].concat());
        let versions = [&stored.version, &added.version];
        assert!(stored.store.comparison(versions, Access::Sweep).unwrap().is_some());
        let comparison =
            compare(&stored.store, versions, Access::Sweep, stored.memory, &Progress::default()).unwrap();

        let is_whole = |id: usize| (id..old.0[id].end).all(|id| marked.contains(&id));
        let shared_under = |id: usize| {
            let is_shared = |&id: &usize| comparison.sides[1].best(NodeId(id as u32)).unwrap().is_some();
            Vec::from_iter((id..new.0[id].end).filter(|&id| new.0[id].children.is_empty()).filter(is_shared))
        };
        let mut wanted = BTreeSet::new();
        let mut broken = 0;
        let mut grown = 0;
        for &id in marked.iter().filter(|&&id| !old.0[id].parent.is_some_and(is_whole)) {
            if let Some(best) = comparison.sides[0].get(NodeId(id as u32)).unwrap() {
                let is_named_clade = !old.0[id].name.is_empty() && !old.0[id].children.is_empty();
                let namesakes =
                    (0..new.0.len()).filter(|&other| is_named_clade && new.0[other].name == old.0[id].name);
                let image = match Vec::from_iter(namesakes)[..] {
                    [only] if shared_under(only) == shared_under(best.id.index()) => only,
                    _ => best.id.index(),
                };
                wanted.extend(image..if is_whole(id) { new.0[image].end } else { image + 1 });
                let has_lost = best.overlap.is_some_and(|overlap| overlap.left > 0);
                broken += u64::from(has_lost);
                grown += u64::from(best.similarity() < 1.0 && !has_lost);
            }
        }
        let is_gone = |&&id: &&usize| {
            old.0[id].children.is_empty() && comparison.sides[0].best(NodeId(id as u32)).unwrap().is_none()
        };
        let followed = added.followed.unwrap();
        assert_eq!(
            (marks(&stored, &added.version), marks(&stored, &stored.version)),
            (wanted, marked.clone())
        );
        assert_eq!(
            (
                followed.broken_clades.count,
                followed.grown_clades.count,
                followed.gone_leaves.count + followed.unmatched_leaves.count
            ),
            (broken, grown, marked.iter().filter(is_gone).count() as u64)
        );
    });
}
