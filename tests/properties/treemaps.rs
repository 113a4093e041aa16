//! A treemap's areas are proportional and tile their parent, its work is bounded, and every mark shows.

use std::fmt::Write;

use concertina_scene::display::raster::{self, PixelCushion, Snapped};
use concertina_scene::{Canvas, Layer, Region, Request, Scene, Style, Target, Tiling, View, build};
use concertina_store::{Layout, NodeId};
use fastrand::Rng;

use crate::drawing::{by_cpu, by_gpu, largest_difference, rects};
use crate::model::Model;
use crate::stretches::random_canvas;
use crate::{Stored, for_seeds};

/// With each leaf's weight, which may be 0 or far from the others.
fn weighted(rng: &mut Rng) -> (Model, Stored, Vec<f64>, Request) {
    let mut model = Model::random(rng, 20_000);
    let kind = rng.u8(..3);
    let mut weight = || match kind {
        0 => 1.0,
        1 => f64::from(rng.u8(..3)),
        _ => (rng.f64().powi(30) * 1e9).round(),
    };
    let mut weights: Vec<_> = model.leaf_ids().iter().map(|_| weight()).collect();
    weights[0] += 1.0;
    for (id, weight) in model.leaf_ids().into_iter().zip(&mut weights) {
        *weight = if kind == 0 { 1.0 } else { *weight };
        write!(model.0[id].comment, "[&w={weight}]").unwrap();
    }
    let stored = Stored::new(&model.newick(), rng);
    let mut view = View::new(stored.tree.summary(), Layout::Phylogram);
    view.style = Style::Treemap;
    view.treemap.area_by = (kind > 0).then(|| "w".to_owned());
    view.treemap.tiling = if rng.bool() { Tiling::Squarified } else { Tiling::SliceAndDice };
    let mut canvas = random_canvas(rng);
    canvas.bare = rng.bool();
    (model, stored, weights, Request::new(view, canvas))
}

fn sides(place: &Region) -> [f64; 2] {
    [0, 1].map(|axis| f64::from(place.box_px[axis + 2] - place.box_px[axis]))
}

fn assert_tiled(scene: &Scene, model: &Model, weights: &[f64]) {
    let whole = &scene.regions()[0];
    let mut sums = vec![0.0];
    weights.iter().for_each(|weight| sums.push(sums[sums.len() - 1] + weight));
    let weight = |place: &Region| sums[place.leaves.end as usize] - sums[place.leaves.start as usize];
    let area = |place: &Region| sides(place)[0] * sides(place)[1];
    // The places that are open, each with the area and the leaves of its parts so far.
    let mut open: Vec<(&Region, f64, usize)> = Vec::new();
    for place in scene
        .regions()
        .iter()
        .filter(|place| !matches!(place.target, Target::Breadcrumb(_)) && !place.leaves.is_empty())
    {
        let share = if weight(whole) > 0.0 {
            weight(place) / weight(whole)
        } else {
            place.leaves.len() as f64 / whole.leaves.len() as f64
        };
        // Each side is rounded to a pixel.
        assert!(
            (area(place) - share * area(whole)).abs() <= sides(place)[0] + sides(place)[1] + 1.001,
            "{place:?}, {share}"
        );
        if let Target::Node(id) = place.target {
            let clade = &model.0[id.index()];
            let shown = clade.first_leaf.max(whole.leaves.start)
                ..(clade.first_leaf + clade.leaves).min(whole.leaves.end);
            assert_eq!(place.leaves, shown);
        }
        while let Some((done, covered, leaves)) = open.pop_if(|(outer, ..)| {
            place.leaves.start < outer.leaves.start || outer.leaves.end < place.leaves.end
        }) {
            assert!(leaves == 0 || (covered, leaves) == (area(done), done.leaves.len()), "{done:?}");
        }
        if let Some((parent, covered, leaves)) = open.last_mut() {
            assert!((0..2).all(|axis| parent.box_px[axis] <= place.box_px[axis]
                && place.box_px[axis + 2] <= parent.box_px[axis + 2]));
            *covered += area(place);
            *leaves += place.leaves.len();
        }
        open.push((place, 0.0, 0));
    }
    let width = usize::from(scene.frame.canvas.width_px);
    let mut covers = vec![0; width * usize::from(scene.frame.canvas.height_px)];
    for shape in raster::snap(scene.display_list(), scene.display_list().shapes()) {
        let Snapped::Cushion(PixelCushion { rect, .. }) = shape else { continue };
        for y in usize::from(rect.y)..usize::from(rect.y + rect.height) {
            covers[y * width + usize::from(rect.x)..][..rect.width.into()]
                .iter_mut()
                .for_each(|count| *count += 1);
        }
    }
    assert!(covers.iter().all(|&count| count <= 1) && covers.iter().sum::<u32>() == area(whole) as u32);
}

#[test]
fn areas_are_proportional_and_tile_their_parent_at_any_zoom() {
    for_seeds(0..80, |rng| {
        let (model, Stored { tree, .. }, weights, request) = &mut weighted(rng);
        for _ in 0..4 {
            let scene = build(tree, request, &|| false).unwrap();
            assert_tiled(&scene, model, weights);
            let pixels = u64::from(request.canvas.width_px) * u64::from(request.canvas.height_px);
            assert!(scene.nodes_visited < 2000 + 2 * pixels, "{} visits", scene.nodes_visited);
            let point =
                [request.canvas.width_px, request.canvas.height_px].map(|side| rng.f64() * f64::from(side));
            let node = tree.node(NodeId(rng.u32(..tree.summary().nodes))).unwrap();
            match rng.u8(..3) {
                0 => request.view = request.view.showing(tree, &request.canvas, &[node]).unwrap(),
                1 => request.view.treemap = request.view.treemap.zoomed_in(tree, &scene, point).unwrap(),
                _ => request.view.treemap = request.view.treemap.zoomed_out(tree).unwrap(),
            }
        }
    });
}

#[test]
fn every_mark_shows_where_its_node_is() {
    const COLOR: [u8; 3] = [255, 0, 255];
    for_seeds(100..160, |rng| {
        let (model, stored, _, mut request) = weighted(rng);
        let marked = model.random_nodes(rng);
        request.layers.push(Layer::new("", COLOR, stored.set_of(&marked)));
        let scene = build(&stored.tree, &request, &|| false).unwrap();
        let rects: Vec<_> = rects(&scene)
            .into_iter()
            .filter(|rect| rect.color == COLOR && rect.x < scene.regions()[0].box_px[2])
            .collect();
        assert_eq!(rects.is_empty(), marked.is_empty());
        // Within a clade that is marked whole, its top stands for all.
        let is_whole = |id: usize| marked.range(id..model.0[id].end).count() == model.0[id].end - id;
        for &id in marked
            .iter()
            .step_by(marked.len() / 40 + 1)
            .filter(|&&id| !model.0[id].parent.is_some_and(is_whole))
        {
            let node = stored.tree.node(NodeId(id as u32)).unwrap();
            // A crowd that is marked whole is outlined as one.
            let holds = |place: &&Region| {
                place.leaves.contains(&node.first_leaf.0) && !matches!(place.target, Target::Breadcrumb(_))
            };
            let region = scene.region_of(&node).unwrap();
            let is_near = |[left, top, right, bottom]: [u16; 4]| {
                rects.iter().any(|rect| {
                    rect.x <= right
                        && left <= rect.x + rect.width
                        && rect.y <= bottom
                        && top <= rect.y + rect.height
                })
            };
            let mut crowds =
                scene.regions().iter().filter(holds).filter(|place| place.target == Target::SmallLeaves);
            assert!(
                is_near(region.box_px) || crowds.any(|place| is_near(place.box_px)),
                "node {id} in {region:?}"
            );
        }
    });
}

#[test]
fn the_shader_and_the_processor_shade_alike() {
    for_seeds(200..204, |rng| {
        let (_, stored, _, mut request) = weighted(rng);
        request.canvas = Canvas::new(400, 300);
        let scene = build(&stored.tree, &request, &|| false).unwrap();
        let by_cpu = by_cpu(scene.display_list());
        assert!(largest_difference(&by_cpu, &by_gpu(scene.display_list())) <= 2);
        assert!(std::collections::BTreeSet::from_iter(by_cpu).len() > 30, "nothing is shaded");
    });
}
