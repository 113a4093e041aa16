//! In a degree-of-interest tree nothing overlaps or leaves the picture, every focus can be reached, and no mark is lost.

use std::collections::BTreeSet;

use concertina_scene::{Canvas, Direction, Filter, Layer, Request, Scene, Style, Target, View, build};
use concertina_store::{Layout, NodeId};
use fastrand::Rng;

use crate::model::Model;
use crate::stretches::random_canvas;
use crate::{Stored, for_seeds};

fn random_request(stored: &Stored, model: &Model, canvas: Canvas, rng: &mut Rng) -> Request {
    let mut view = View::new(stored.tree.summary(), Layout::Phylogram);
    let count = model.0.len() as u32;
    view.style = Style::Doi;
    view.doi.direction = Direction::ALL[rng.usize(..4)];
    view.doi.filter =
        [None, None, Some(Filter::Fisheye), Some(Filter::Ancestors), Some(Filter::CommonAncestors)]
            [rng.usize(..5)];
    for _ in 0..rng.u8(..4) * rng.u8(..6) {
        view.doi = view.doi.with_hold_toggled(NodeId(rng.u32(..count)));
    }
    view.doi = view.doi.focused(NodeId(rng.u32(..count))).turned(NodeId(rng.u32(..count)), rng.bool());
    let mut request = Request::new(view, canvas);
    request.hits = stored.set_of(&model.random_nodes(rng));
    request.layers.push(Layer::new("", [255, 0, 255], request.hits.clone()));
    request
}

fn shown(scene: &Scene) -> BTreeSet<NodeId> {
    scene
        .regions()
        .iter()
        .filter_map(|place| if let Target::Node(id) = place.target { Some(id) } else { None })
        .collect()
}

#[test]
fn nothing_overlaps_or_leaves_the_bounds() {
    for_seeds(0..60, |rng| {
        let model = Model::random(rng, 8000);
        let stored = Stored::new(&model.newick(), rng);
        for _ in 0..8 {
            let mut canvas = if rng.bool() {
                random_canvas(rng)
            } else {
                Canvas::new(rng.u16(500..2000), rng.u16(300..1200))
            };
            canvas.scale = [1.0, 1.25, 2.0][rng.usize(..3)];
            let request = random_request(&stored, &model, canvas, rng);
            let scene = build(&stored.tree, &request, &|| false).unwrap();
            let is_roomy = f64::from(canvas.width_px.min(canvas.height_px)) >= 200.0 * canvas.scale;
            let boxes: Vec<_> = scene
                .regions()
                .iter()
                .filter(|region| is_roomy || !matches!(region.target, Target::Breadcrumb(_)))
                .map(|region| region.box_px)
                .collect();
            for (index, box_px) in boxes.iter().enumerate() {
                assert!(
                    box_px[2] <= canvas.width_px && box_px[3] <= canvas.height_px,
                    "{box_px:?} in {canvas:?}"
                );
                let meets = |other: &&[u16; 4]| {
                    (0..2).all(|axis| box_px[axis].max(other[axis]) < box_px[axis + 2].min(other[axis + 2]))
                };
                assert_eq!(boxes[..index].iter().find(meets), None, "{box_px:?} in {canvas:?}");
            }
            assert!(shown(&scene).contains(&request.view.doi.focus()), "{canvas:?}");
            assert!(scene.nodes_visited < 20_000);
            if is_roomy {
                assert_eq!(scene.pixels().concat().contains(&[255, 0, 255]), !request.hits.is_empty());
            }
        }
    });
}

#[test]
fn every_focus_is_visible_or_reached_through_the_breadcrumbs() {
    for_seeds(100..160, |rng| {
        let model = Model::random(rng, 8000);
        let stored = Stored::new(&model.newick(), rng);
        let mut request =
            random_request(&stored, &model, Canvas::new(rng.u16(300..1600), rng.u16(200..900)), rng);
        let mut unseen = BTreeSet::from_iter(request.view.doi.held());
        for _ in 0..=2 * unseen.len() {
            let scene = build(&stored.tree, &request, &|| false).unwrap();
            unseen = &unseen - &shown(&scene);
            let crumbs = scene
                .regions()
                .iter()
                .filter_map(|place| if let Target::Breadcrumb(id) = place.target { Some(id) } else { None });
            let crumbs: Vec<_> = crumbs.collect();
            assert!(shown(&scene).contains(&NodeId::ROOT) || crumbs.contains(&NodeId::ROOT));
            // The last of the other foci stands for those that have no room.
            let last_focus = crumbs.last().filter(|&&id| request.view.doi.held().any(|held| held == id));
            if let Some(&id) = crumbs.iter().find(|id| unseen.contains(id)).or(last_focus) {
                request.view.doi = request.view.doi.focused(id);
            }
        }
        assert_eq!(unseen, BTreeSet::new());
    });
}

#[test]
fn aggregates_lead_to_every_child() {
    for_seeds(200..208, |rng| {
        let leaves = rng.u32(2..400);
        let stored = Stored::new(
            format!("({});", Vec::from_iter((0..leaves).map(|leaf| format!("t{leaf}"))).join(",")).as_bytes(),
            rng,
        );
        let mut request =
            Request::new(View::new(stored.tree.summary(), Layout::Phylogram), Canvas::new(900, 500));
        request.view.style = Style::Doi;
        request.view.doi.direction = Direction::ALL[rng.usize(..4)];
        request.view.doi = request.view.doi.focused(NodeId(rng.u32(..=leaves)));
        let mut seen = BTreeSet::new();
        for is_onward in [true, false] {
            for _ in 0..leaves {
                let scene = build(&stored.tree, &request, &|| false).unwrap();
                seen.extend(shown(&scene));
                let turns = scene.regions().iter().filter_map(|place| match place.target {
                    Target::More { from, is_after } if is_after == is_onward => Some(from),
                    _ => None,
                });
                let turns: Vec<_> = turns.collect();
                let Some(&from) = (if is_onward { turns.last() } else { turns.first() }) else { break };
                request.view.doi = request.view.doi.turned(from, is_onward);
            }
        }
        assert_eq!(seen.len() as u32, leaves + 1);
    });
}
