//! What the store says of a tree is what the file said.

use std::collections::BTreeMap;

use concertina_ingest::{ExportFormat, Progress};
use concertina_store::{Comments, Layout, LeafRank, NodeId, Tree};
use fastrand::Rng;

use crate::model::Model;
use crate::{Stored, for_seeds};

fn id(index: usize) -> NodeId {
    NodeId(index as u32)
}

fn assert_same_nodes(tree: &Tree, model: &Model) {
    let mut names = tree.names();
    let mut comments = tree.comments();
    assert_eq!(tree.summary().nodes as usize, model.0.len());
    for (index, wanted) in model.0.iter().enumerate() {
        let node = tree.node(id(index)).unwrap();
        assert_eq!(
            (node.end, node.first_leaf.0, node.leaves),
            (id(wanted.end), wanted.first_leaf, wanted.leaves)
        );
        assert!((node.y - wanted.y).abs() < 1e-3, "{} for {}", node.y, wanted.y);
        assert_eq!(tree.parent(node.id).unwrap(), wanted.parent.map(id));
        assert_eq!((tree.depth(node.id).unwrap(), tree.length(node.id)), (wanted.depth, wanted.length));
        assert_eq!(names.get(node.id).unwrap(), wanted.name);
        assert_eq!(Comments::from_stored(comments.get(node.id).unwrap()).after_name, wanted.comment);
        if node.is_leaf() {
            assert_eq!(tree.leaf(LeafRank(wanted.first_leaf)).unwrap(), node.id);
        }
    }
}

fn assert_same_relatives(tree: &Tree, model: &Model, rng: &mut Rng) {
    let layout = tree.summary().drawable(Layout::Phylogram);
    let xs = model.xs(layout);
    for index in (0..60).map(|_| rng.usize(..model.0.len())) {
        let siblings = model.0[index].parent.map_or(&[0][..], |parent| &model.0[parent].children);
        let place = siblings.iter().position(|&sibling| sibling == index).unwrap();
        let sibling = |place: usize| siblings.get(place).copied().map(id);
        assert_eq!(tree.previous_sibling(id(index)).unwrap(), sibling(place.wrapping_sub(1)));
        assert_eq!(tree.next_sibling(id(index)).unwrap(), sibling(place + 1));
        let far_x = xs[index..model.0[index].end].iter().copied().fold(0.0, f64::max);
        assert_eq!(tree.far_x(layout, &tree.node(id(index)).unwrap()).unwrap(), far_x);
    }
}

#[test]
fn columns_equal_the_model() {
    for_seeds(0..60, |rng| {
        let model = Model::random(rng, 8000);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        tree.verify().unwrap();
        assert_same_nodes(tree, &model);
        assert_same_relatives(tree, &model, rng);

        let summary = tree.summary();
        assert_eq!(summary.leaves, model.0[0].leaves);
        assert_eq!(Some(summary.max_depth), model.0.iter().map(|node| node.depth).max());
        let total = model.0[1..].iter().filter_map(|node| node.length).reduce(|sum, length| sum + length);
        assert_eq!(summary.total_length.is_some(), total.is_some());
        let found = summary.total_length.unwrap_or(0.0);
        let total = total.unwrap_or(0.0);
        assert!((found - total).abs() <= 1e-9 * total.abs(), "{found} for {total}");
    });
}

#[test]
fn names_are_found_exactly() {
    for_seeds(100..120, |rng| {
        let model = Model::random(rng, 6000);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        let mut named = BTreeMap::<&str, Vec<NodeId>>::new();
        for (index, node) in model.0.iter().enumerate().filter(|(_, node)| !node.name.is_empty()) {
            named.entry(&node.name).or_default().push(id(index));
        }
        for (name, ids) in named {
            assert_eq!(tree.nodes_named(name).unwrap(), ids, "{name:?}");
            assert_eq!(tree.nodes_named(&format!("{name}?")).unwrap(), []);
        }
    });
}

#[test]
fn export_reads_back_as_the_same_tree() {
    for_seeds(200..230, |rng| {
        let model = Model::random(rng, 5000);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        let mut exported = Vec::new();
        concertina_ingest::export(tree, None, ExportFormat::Newick, &mut exported, &Progress::default())
            .unwrap();
        assert_same_nodes(&Stored::new(&exported, rng).tree, &model);
    });
}
