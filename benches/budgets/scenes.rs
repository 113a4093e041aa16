//! Scene time over a spread of views, with pages warm.

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use concertina_scene::{
    Canvas, Differences, Frame, Layer, Panel, Request, Scene, View, build, build_side_by_side,
};
use concertina_store::{Access, Comparison, Layout, NodeSet, Reference, Store, Tree, TreeSummary, Version};

/// From the store in `dir`.
pub fn open_tree(dir: &Path, name: &str) -> Result<Tree> {
    let store = Store::open(&dir.join("store"))?;
    Ok(store.tree(&store.resolve(&Reference::parse(name))?, Access::Sparse)?)
}

/// For each layout: the overview, and at five places the way down to single leaves, then sideways as well, then with
/// that area held while a second one opens.
fn views(summary: &TreeSummary, canvas: &Canvas) -> Vec<View> {
    let mut views = Vec::new();
    let mut rng = fastrand::Rng::with_seed(1);
    for layout in [Layout::Phylogram, Layout::Cladogram] {
        let even = View::new(summary, layout);
        let line = Frame::new(summary, even.clone(), canvas).line_share();
        for _ in 0..5 {
            let mut view = even.clone();
            let [x, y, second] = [(); 3].map(|()| rng.f64());
            for _ in 0..(line * f64::from(summary.leaves)).log2().ceil() as u32 {
                views.push(view.clone());
                view.y = view.y.stretch(y, 2.0, 1.5 * line);
            }
            for _ in 0..4 {
                view.x = view.x.stretch(x, 5.0, 1.0);
                views.push(view.clone());
            }
            view.y = view.y.place(view.y.peak().0, 0.35..0.65);
            for _ in 0..4 {
                view.y = view.y.stretch(second, 8.0, line);
                views.push(view.clone());
            }
        }
    }
    views
}

/// What a scene shows besides the tree.
pub enum Extra<'a> {
    Nothing,
    Marks(&'a NodeSet),
    ColorBy(&'a str),
}

/// The middle one of three builds, after one that warms the pages.
pub fn time_ms(build: impl Fn() -> concertina_store::Result<Scene>) -> Result<f64> {
    build()?;
    let once = |_| {
        let start = Instant::now();
        build().map(|_| start.elapsed().as_secs_f64() * 1000.0)
    };
    Ok(percentiles((0..3).map(once).collect::<Result<_, _>>()?)[0])
}

/// For each subject: the median, the 95th percentile and the worst, in milliseconds. They take turns, so that a change in
/// the machine's speed meets them alike.
pub fn measure<const N: usize>(subjects: [(&Tree, Extra); N]) -> Result<[[f64; 3]; N]> {
    let canvas = Canvas::new(1920, 1080);
    let mut times = [(); N].map(|()| Vec::new());
    let views = subjects.each_ref().map(|(tree, _)| views(tree.summary(), &canvas));
    let turns = views.iter().map(Vec::len).max().unwrap_or(0);
    for turn in 0..turns {
        for (((tree, extra), views), times) in subjects.iter().zip(&views).zip(&mut times) {
            let Some(view) = views.get(times.len()).filter(|_| times.len() * turns <= turn * views.len())
            else {
                continue;
            };
            let mut request = Request::new(view.clone(), canvas);
            match extra {
                Extra::Nothing => {}
                Extra::Marks(nodes) => request.layers.push(Layer::new("", [220, 38, 127], (*nodes).clone())),
                Extra::ColorBy(field) => request.view.color_by = Some((*field).to_owned()),
            }
            times.push(time_ms(|| build(tree, &request, &|| false))?);
        }
    }
    Ok(times.map(percentiles))
}

/// The same figures for two trees in one picture: linked, and with their differences.
pub fn measure_pair(store: &Store, versions: [&Version; 2], comparison: &Comparison) -> Result<[f64; 3]> {
    let canvas = Canvas::new(1920, 1080);
    let mut times = Vec::new();
    let mut panels = Vec::new();
    let trees = [&store.tree(versions[0], Access::Sparse)?, &store.tree(versions[1], Access::Sparse)?];
    for (index, side) in comparison.sides.iter().enumerate() {
        let view = View::new(trees[index].summary(), Layout::Phylogram);
        let mut request = Request::new(view, canvas.panel(index, 2, false));
        request.layers = Differences::of(trees[index], [&**side], 1.0)?.layers(canvas.theme);
        panels.push(Panel::new(trees[index], versions[index], request));
    }
    for view in views(trees[0].summary(), &canvas) {
        panels[1].request.view = view.linked(trees, &|id| comparison.sides[0].best(id))?;
        panels[0].request.view = view;
        times.push(time_ms(|| build_side_by_side(&canvas, &panels))?);
    }
    Ok(percentiles(times))
}

/// The median, the 95th percentile and the greatest.
pub fn percentiles(mut values: Vec<f64>) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    [50, 95, 100].map(|percent| values[(values.len() - 1) * percent / 100])
}
