//! Branches that can be told apart are lines at their true positions, and crowded ones are merged.

use concertina_scene::display::{Line, Shape};
use concertina_scene::{Canvas, Request, Scene, View, build};

use crate::model::Model;
use crate::stretches::random_request;
use crate::{Stored, for_seeds};

fn branches(scene: &Scene) -> impl Iterator<Item = &Shape> {
    scene
        .display_list()
        .groups
        .iter()
        .filter(|group| group.name == "branches")
        .flat_map(|group| &group.shapes)
}

/// Returns how far a position in pixels lies from the middle of a level or upright line.
fn distance_px(line: &Line, scale: f64, point_px: [f64; 2]) -> f64 {
    // A stroke of several pixels starts in the pixel that its position lies in.
    let shift = (f64::from(line.width) * scale - 1.0) / 2.0;
    let gap = |axis: usize| {
        let [from, to] = [line.from[axis], line.to[axis]].map(|points| f64::from(points) * scale - shift);
        (from.min(to) - point_px[axis]).max(point_px[axis] - from.max(to)).max(0.0)
    };
    gap(0).max(gap(1))
}

#[test]
fn every_branch_of_a_tree_with_room_is_a_line_at_its_true_position() {
    let exact = std::cell::Cell::new(0);
    let all = std::cell::Cell::new(0);
    for_seeds(0..60, |rng| {
        let model = Model::random(rng, 120);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        let mut canvas = Canvas::new(rng.u16(600..1400), rng.u16(600..1000));
        canvas.scale = [1.0, 1.5, 2.0][rng.usize(..3)];
        let view = View::first(tree.summary());
        let xs = model.xs(view.layout);
        let scene = build(tree, &Request::new(view, canvas), &|| false).unwrap();
        let as_line =
            |shape: &Shape| if let Shape::Line(line) = shape { *line } else { panic!("{shape:?} is merged") };
        let lines: Vec<_> = branches(&scene).map(as_line).collect();
        for (id, node) in model.0.iter().enumerate() {
            for x in [xs[node.parent.unwrap_or(id)], xs[id]] {
                let end = scene.frame.px(x, node.y);
                let nearest =
                    lines.iter().map(|line| distance_px(line, canvas.scale, end)).fold(f64::MAX, f64::min);
                // Branches that lie within one pixel of each other may share a line.
                assert!(nearest <= 0.52, "node {id} is {nearest} px off");
                exact.update(|count| count + u32::from(nearest <= 0.02));
                all.update(|count| count + 1);
            }
        }
    });
    assert!(all.get() > 1000 && 100 * exact.get() >= 95 * all.get(), "{exact:?} of {all:?} are exact");
}

#[test]
fn a_crowded_tree_has_shapes_in_proportion_to_its_pixels() {
    let crowded = std::cell::Cell::new(0);
    for_seeds(100..130, |rng| {
        let model = Model::random(rng, 60_000);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        let scene = build(tree, &random_request(tree, Canvas::new(300, 150), rng), &|| false).unwrap();
        assert!(branches(&scene).count() < 40 * 150, "{} shapes", branches(&scene).count());
        crowded.update(|count| count + u32::from(model.0.len() > 40 * 150));
    });
    assert!(crowded.get() >= 3, "{crowded:?}");
}
