//! Labels keep apart and inside, and a leaf that has room has one.

use concertina_scene::{Canvas, build};
use concertina_store::NodeId;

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
