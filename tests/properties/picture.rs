//! The culled picture against the brute-force one, the GPU's against the CPU's, and picking against both.

use concertina_scene::{Request, Scene, Theme, build, pick};
use concertina_store::Tree;
use fastrand::Rng;

use crate::drawing::{Drawing, by_cpu, by_gpu, lines};
use crate::model::Model;
use crate::stretches::{random_canvas, random_request};
use crate::{Stored, for_seeds};

fn bare_scene(tree: &Tree, rng: &mut Rng) -> (Request, Scene) {
    let mut canvas = random_canvas(rng);
    canvas.bare = true;
    let request = random_request(tree, canvas, rng);
    let scene = build(tree, &request, &|| false).unwrap();
    (request, scene)
}

#[test]
fn the_culled_picture_equals_the_brute_force_one_within_a_pixel() {
    let culled_scenes = std::cell::Cell::new(0);
    for_seeds(0..120, |rng| {
        let model = Model::random(rng, 60_000);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        for round in 0..8 {
            let (request, scene) = bare_scene(tree, rng);
            let culled = Drawing::of_scene(&request, &scene);
            let whole = Drawing::of_lines(&request, lines(&model, &request).into_iter().flatten());
            let missing = whole.inked().find(|&pixel| !culled.has_ink_within_a_pixel(pixel));
            let invented = culled.inked().find(|&pixel| !whole.has_ink_within_a_pixel(pixel));
            assert_eq!((missing, invented), (None, None), "round {round}: {request:?}");
            culled_scenes.update(|count| count + u32::from(scene.nodes_visited < model.0.len() as u64 / 4));
        }
    });
    assert!(culled_scenes.get() > 100, "only {} scenes left out most nodes", culled_scenes.get());
}

#[test]
fn every_inked_pixel_picks_a_node_drawn_there() {
    for_seeds(1000..1060, |rng| {
        let model = Model::random(rng, 30_000);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        for _ in 0..3 {
            let (request, scene) = bare_scene(tree, rng);
            let lines = lines(&model, &request);
            let drawing = Drawing::of_scene(&request, &scene);
            let mut pixels: Vec<_> = drawing.inked().collect();
            rng.shuffle(&mut pixels);
            for &pixel in pixels.iter().take(4000) {
                let picked = pick(tree, &scene.frame, pixel.map(|at| at as f64 + 0.5), 1.0).unwrap();
                let picked = picked.unwrap_or_else(|| panic!("nothing at {pixel:?} in {request:?}"));
                let picked_lines = lines[picked.index()];
                assert!(
                    picked_lines.iter().any(|line| line.distance(pixel) <= 1),
                    "{pixel:?} picks {picked}: {picked_lines:?}"
                );
            }
        }
    });
}

#[test]
fn a_pick_finds_something_exactly_when_a_line_is_within_the_fuzz() {
    for_seeds(2000..2030, |rng| {
        let model = Model::random(rng, 5000);
        let Stored { tree, .. } = &Stored::new(&model.newick(), rng);
        let (request, scene) = bare_scene(tree, rng);
        let lines = lines(&model, &request);
        for _ in 0..200 {
            let pixel = [request.canvas.width_px, request.canvas.height_px]
                .map(|side| rng.usize(..usize::from(side)));
            let nearest = lines.iter().flatten().map(|line| line.distance(pixel)).min().unwrap();
            let picked = pick(tree, &scene.frame, pixel.map(|at| at as f64), 4.0).unwrap();
            // A line on the border of two pixels may be rounded into either.
            assert!(if picked.is_some() { nearest <= 5 } else { nearest >= 4 }, "{picked:?} at {nearest} px");
        }
    });
}

#[test]
fn a_mirrored_picture_picks_what_the_plain_one_does() {
    for_seeds(2100..2120, |rng| {
        let Stored { tree, .. } = &Stored::new(&Model::random(rng, 5000).newick(), rng);
        let mut request = random_request(tree, random_canvas(rng), rng);
        let [plain, mirrored] = [false, true].map(|is_mirrored| {
            request.canvas.is_mirrored = is_mirrored;
            build(tree, &request, &|| false).unwrap().frame
        });
        let width = request.canvas.width_px;
        let height = request.canvas.height_px;
        for _ in 0..200 {
            let x = f64::from(rng.u16(..width)) + 0.5;
            let y = f64::from(rng.u16(..height)) + 0.5;
            let wanted = pick(tree, &plain, [x, y], 4.0).unwrap();
            assert_eq!(pick(tree, &mirrored, [f64::from(width) - x, y], 4.0).unwrap(), wanted, "{x}, {y}");
        }
    });
}

#[test]
fn wgpu_and_the_cpu_paint_the_same_pixels() {
    for_seeds(3000..3024, |rng| {
        let Stored { tree, .. } = &Stored::new(&Model::random(rng, 20_000).newick(), rng);
        let mut canvas = random_canvas(rng);
        canvas.bare = rng.u8(..3) == 0;
        canvas.scale = if rng.bool() { 1.0 } else { 2.0 };
        canvas.theme = if rng.bool() { Theme::Light } else { Theme::Dark };
        let scene = build(tree, &random_request(tree, canvas, rng), &|| false).unwrap();

        let list = scene.display_list();
        assert!(by_cpu(list) == by_gpu(list), "{canvas:?}");
    });
}
