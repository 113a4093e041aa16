//! Comparison beside brute force over all pairs of nodes.

use std::collections::{BTreeSet, HashMap, HashSet};

use concertina_analysis::{compare, project};
use concertina_import::Progress;
use concertina_scene::View;
use concertina_store::{Access, Counterparts, Layout, NodeId};
use fastrand::Rng;

use crate::model::Model;
use crate::{Stored, for_seeds};

/// Two trees that are alike, unrelated or anything between, with lone, unnamed and duplicate leaves or without.
pub fn random_pair(rng: &mut Rng, most_nodes: usize) -> [Model; 2] {
    let a = Model::random(rng, most_nodes).with_numbered_leaves();
    let mut b = match rng.u8(..4) {
        0 => Model::random(rng, most_nodes).with_numbered_leaves(),
        _ => a.rearranged(rng),
    };
    // Names trade places with near or far neighbours.
    let leaves = b.leaf_ids();
    let reach = 1 << rng.u8(..12);
    let chance = rng.f64().powi(3) * f64::from(rng.u8(..2));
    for at in 0..leaves.len() {
        if rng.f64() < chance {
            let here = leaves[at];
            let there = leaves[rng.usize(at..leaves.len().min(at + reach + 1))];
            let name = b.0[there].name.clone();
            b.0[there].name = std::mem::replace(&mut b.0[here].name, name);
        }
    }
    let mut pair = [a, b];
    for (side, model) in pair.iter_mut().enumerate() {
        let chance = rng.f64().powi(3) * f64::from(rng.u8(..2));
        for id in model.leaf_ids() {
            if rng.f64() < chance {
                model.0[id].name =
                    [String::new(), format!("t{}", rng.u8(..)), format!("{side}.{id}"), format!("T{id}")]
                        [rng.usize(..4)]
                    .clone();
            }
        }
    }
    if rng.bool() {
        pair.reverse();
    }
    pair
}

/// Each node's shared leaves, as bits.
fn shared_sets(models: &[Model; 2]) -> ([Vec<Vec<u64>>; 2], usize) {
    let counts = models.each_ref().map(|model| {
        let mut counts = HashMap::new();
        model
            .leaf_ids()
            .into_iter()
            .for_each(|id| *counts.entry(model.0[id].name.as_str()).or_insert(0) += 1);
        counts
    });
    let is_shared =
        |name: &&&str| !name.is_empty() && counts.iter().all(|counts| counts.get(**name) == Some(&1));
    let bits: HashMap<&str, usize> = counts[0].keys().filter(is_shared).copied().zip(0..).collect();
    let sets = models.each_ref().map(|model| {
        let mut sets = vec![vec![0u64; bits.len().div_ceil(64)]; model.0.len()];
        for (id, node) in model.0.iter().enumerate().rev() {
            if let Some(bit) = bits.get(node.name.as_str()).filter(|_| node.children.is_empty()) {
                sets[id][bit / 64] |= 1 << (bit % 64);
            }
            for &child in &node.children {
                (0..sets[id].len()).for_each(|word| sets[id][word] |= sets[child][word]);
            }
        }
        sets
    });
    (sets, bits.len())
}

fn size(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

/// The sizes of the intersection and the union.
fn overlap(a: &[u64], b: &[u64]) -> (u64, u64) {
    a.iter().zip(b).fold((0, 0), |(both, any), (a, b)| {
        (both + u64::from((a & b).count_ones()), any + u64::from((a | b).count_ones()))
    })
}

fn check_side(side: &Counterparts, [by_node, other]: [&Vec<Vec<u64>>; 2], [model, other_model]: [&Model; 2]) {
    let threshold = 0.75;
    let mut below = Vec::new();
    let mut unshared = Vec::new();
    for (id, set) in by_node.iter().enumerate() {
        let Some(found) = side.get(NodeId(id as u32)).unwrap() else {
            assert_eq!(size(set), 0, "node {id}");
            unshared.push(NodeId(id as u32));
            continue;
        };
        let (both, any) = overlap(set, &other[found.id.index()]);
        assert_eq!(found.similarity(), both as f64 / any as f64, "node {id}");
        assert_eq!(found.overlap.is_none(), both == any, "node {id}");
        for rival in other {
            let (rival_both, rival_any) = overlap(set, rival);
            let theirs = rival_both * any;
            let ours = both * rival_any;
            assert!(
                theirs < ours || theirs == ours && size(rival) >= size(&other[found.id.index()]),
                "node {id}"
            );
        }
        assert!(!model.0[id].children.is_empty() || other_model.0[found.id.index()].children.is_empty());
        below.extend((found.similarity() < threshold).then_some(NodeId(id as u32)));
    }
    let (nodes, clades) = side.below(threshold).unwrap();
    assert_eq!(nodes.iter().collect::<Vec<_>>(), below);
    assert_eq!(clades as usize, below.iter().map(|id| &by_node[id.index()]).collect::<HashSet<_>>().len());
    assert_eq!(side.unshared().unwrap().iter().collect::<Vec<_>>(), unshared);
    assert_eq!(side.summary.changes.is_empty(), unshared.is_empty() && side.summary.differing_clades == 0);
    for change in &side.summary.changes {
        assert_eq!(side.get(NodeId(change.id)).unwrap().map(|found| found.overlap), change.overlap.map(Some));
    }
}

#[test]
fn every_similarity_and_both_distances_agree_with_brute_force() {
    for_seeds(0..250, |rng| {
        let most_nodes = if rng.u8(..8) == 0 { 2500 } else { 300 };
        let models = random_pair(rng, most_nodes);
        let (sets, shared) = shared_sets(&models);
        let stored = Stored::new(&models[0].newick(), rng);
        let b = stored.add("b.nwk", &models[1].newick()).version;
        let memory = if rng.bool() { 1 << 15 } else { 1 << 29 };
        let compared =
            |versions| compare(&stored.store, versions, Access::Sweep, memory, &Progress::default()).unwrap();
        let comparison = compared([&stored.version, &b]);
        check_side(&comparison.sides[0], [&sets[0], &sets[1]], [&models[0], &models[1]]);
        // This one is read from the store, the other way round.
        check_side(&compared([&b, &stored.version]).sides[0], [&sets[1], &sets[0]], [&models[1], &models[0]]);

        let all = &sets[0][0];
        let distance = |most: usize, normal: &dyn Fn(&Vec<u64>) -> Vec<u64>| {
            let counts = |set: &&Vec<u64>| (2..=most).contains(&(size(set) as usize));
            let [a, b] =
                sets.each_ref().map(|sets| sets.iter().filter(counts).map(normal).collect::<HashSet<_>>());
            a.symmetric_difference(&b).count() as u64
        };
        let without_first = |set: &Vec<u64>| {
            set.iter().zip(all).map(|(word, all)| if set[0] & 1 == 1 { word ^ all } else { *word }).collect()
        };
        assert_eq!(comparison.distances.shared_leaves as usize, shared);
        assert_eq!(comparison.distances.rooted_rf, distance(shared.saturating_sub(1), &Vec::clone));
        assert_eq!(comparison.distances.unrooted_rf, distance(shared.saturating_sub(2), &without_first));
        for (side, model) in comparison.sides.iter().zip(&models) {
            assert_eq!(side.summary.only as usize, model.leaf_ids().len() - shared);
        }
    });
}

#[test]
fn each_node_of_a_tree_corresponds_to_itself() {
    for_seeds(0..30, |rng| {
        let model = Model::random(rng, 500).with_numbered_leaves();
        let stored = Stored::new(&model.newick(), rng);
        let progress = Progress::default();
        let comparison =
            compare(&stored.store, [&stored.version; 2], Access::Sweep, stored.memory, &progress).unwrap();
        for id in (0..model.0.len() as u32).map(NodeId) {
            assert_eq!(comparison.sides[0].best(id).unwrap(), Some(id));
        }
    });
}

#[test]
fn a_clade_is_projected_as_its_members_and_the_clades_that_they_fill() {
    for_seeds(0..40, |rng| {
        let models = random_pair(rng, 600);
        let progress = Progress::default();
        let sets = shared_sets(&models).0;
        let stored = Stored::new(&models[0].newick(), rng);
        let b = stored.add("b.nwk", &models[1].newick()).version;
        let comparison =
            compare(&stored.store, [&stored.version, &b], Access::Sweep, stored.memory, &progress).unwrap();
        let other = stored.store.tree(&b, Access::Sparse).unwrap();
        let top = rng.usize(..models[0].0.len()) >> rng.u8(..8);
        let clade = stored.set_of(&(top..models[0].0[top].end).collect());
        let found =
            project(&clade, [&stored.tree, &other], &comparison.sides[0], stored.memory, &progress).unwrap();
        let is_filled =
            |&id: &usize| overlap(&sets[1][id], &sets[0][top]).0 == u64::from(models[1].0[id].leaves);
        assert_eq!(
            found.iter().map(NodeId::index).collect::<BTreeSet<_>>(),
            (0..models[1].0.len()).filter(is_filled).collect()
        );
    });
}

#[test]
fn leaves_that_are_open_in_one_tree_are_open_in_the_linked_one() {
    for_seeds(0..40, |rng| {
        let models = random_pair(rng, 6000);
        let progress = Progress::default();
        let stored = Stored::new(&models[0].newick(), rng);
        let b = stored.add("b.nwk", &models[1].newick()).version;
        let comparison =
            compare(&stored.store, [&stored.version, &b], Access::Sweep, stored.memory, &progress).unwrap();
        let other = stored.store.tree(&b, Access::Sparse).unwrap();
        let mut view = View::new(&stored.version.summary, Layout::Phylogram);
        let link =
            |view: &View| view.linked([&stored.tree, &other], &|id| comparison.sides[0].best(id)).unwrap();
        assert!(link(&view).y.is_uniform());
        view.y = view.y.stretch(rng.f64(), 1e9, 0.025);
        let linked = link(&view);
        let (focus, magnification) = view.y.peak();
        assert_eq!(linked.y.cells(), u64::from(b.summary.leaves));
        for (row, id) in
            (0..).zip(models[0].leaf_ids()).filter(|(row, _)| focus.contains(row) && magnification > 4.0)
        {
            if let Some(partner) = comparison.sides[0].best(NodeId(id as u32)).unwrap() {
                let share = linked.y.share(&other.node(partner).unwrap().leaf_cells());
                assert!(share > 0.6 * view.y.share(&(row..row + 1)), "row {row} has {share}");
            }
        }
    });
}
