//! Labels keep apart and inside, a leaf that has room has one, and each stands at its own tip.

use concertina_scene::{Canvas, Request, View, build};
use concertina_store::{Layout, NodeId};

use crate::model::Model;
use crate::stretches::random_request;
use crate::{Stored, for_seeds};

#[test]
fn labels_never_overlap_and_appear_wherever_there_is_room() {
    let roomy_leaves = std::cell::Cell::new(0);
    let inner_labels = std::cell::Cell::new(0);
    for_seeds(0..80, |rng| {
        let model = Model::random(rng, 5000);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        for _ in 0..6 {
            let mut canvas = Canvas::new(rng.u16(600..1400), rng.u16(300..1000));
            canvas.scale = [1.0, 1.5, 2.0][rng.usize(..3)];
            let mut request = random_request(tree, canvas, rng);
            request.focus =
                (0..rng.u8(..8).saturating_sub(4)).map(|_| NodeId(rng.u32(..tree.summary().nodes))).collect();
            let scene = build(tree, &request, &|| false).unwrap();

            for (index, label) in scene.labels().iter().enumerate() {
                let x = &label.x_px;
                let y = &label.y_px;
                assert!(x.start >= 0.0 && x.end <= canvas.width_px.into(), "{label:?}");
                assert!(y.start >= 0.0 && y.end <= canvas.height_px.into(), "{label:?}");
                for other in &scene.labels()[..index] {
                    let meets = x.start < other.x_px.end && other.x_px.start < x.end;
                    assert!(
                        !(meets && y.start < other.y_px.end && other.y_px.start < y.end),
                        "{label:?} {other:?}"
                    );
                }
                let Some(node) = label.node.map(|id| &model.0[id.index()]) else { continue };
                assert!(
                    node.name.replace('\t', " ").starts_with(label.text.trim_end_matches('…')),
                    "{label:?}"
                );
                inner_labels.update(|count| count + u32::from(!node.children.is_empty()));
            }
            // Names in focus may take the place of others.
            if !request.focus.is_empty() {
                continue;
            }
            for (id, node) in model.0.iter().enumerate().filter(|(_, node)| node.children.is_empty()) {
                let cells = u64::from(node.first_leaf)..u64::from(node.first_leaf) + 1;
                if !node.name.is_empty() && request.view.y.share(&cells) >= scene.frame.line_share() {
                    let is_shown = scene.labels().iter().any(|label| label.node == Some(NodeId(id as u32)));
                    assert!(is_shown, "{:?} has room in {request:?}", node.name);
                    roomy_leaves.update(|count| count + 1);
                }
            }
        }
    });
    assert!(roomy_leaves.get() > 500 && inner_labels.get() > 200, "{roomy_leaves:?} {inner_labels:?}");
}

#[test]
fn among_crowded_leaves_a_name_stands_at_its_own_tip_and_the_longest_branch_is_named() {
    let samples = std::cell::Cell::new(0);
    for_seeds(0..60, |rng| {
        let model = Model::random(rng, 20_000).with_numbered_leaves();
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        if tree.summary().drawable(Layout::Phylogram) != Layout::Phylogram || model.0[0].leaves < 500 {
            return;
        }
        let canvas = Canvas::new(rng.u16(600..1400), rng.u16(300..1000));
        let scene =
            build(tree, &Request::new(View::new(tree.summary(), Layout::Phylogram), canvas), &|| false)
                .unwrap();
        let tip_of = |id: usize| scene.frame.px(model.0[id].distance, model.0[id].y);
        let tips: Vec<_> = model.leaf_ids().into_iter().map(tip_of).collect();
        let mut furthest_named = 0.0f64;
        let mut named = 0;
        for label in scene.labels() {
            let Some(id) = label.node.map(NodeId::index).filter(|&id| model.0[id].children.is_empty()) else {
                continue;
            };
            let [x, y] = tip_of(id);
            assert!(
                label.y_px.contains(&y) && (0.0..24.0).contains(&(label.x_px.start - x)),
                "{label:?} at {x}, {y}"
            );
            let is_hidden_by =
                |[other_x, other_y]: &[f64; 2]| (other_y - y).abs() < 0.1 && *other_x > x + 5.0;
            assert!(!tips.iter().any(is_hidden_by) || y.fract() < 0.1 || y.fract() > 0.9, "{label:?}");
            furthest_named = furthest_named.max(x);
            named += 1;
        }
        let furthest = tips.iter().map(|[x, _]| *x).fold(0.0, f64::max);
        assert!(furthest - furthest_named < 2.0, "{furthest_named} of {furthest}");
        assert_eq!(scene.names.hidden, u64::from(model.0[0].leaves) - named);
        samples.update(|count| count + named);
    });
    assert!(samples.get() > 300, "{samples:?}");
}
