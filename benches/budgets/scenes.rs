//! Scene time over a spread of views, with pages warm.

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use concertina_scene::{Canvas, Frame, Request, View, build};
use concertina_store::{Access, Layout, Reference, Store, TreeSummary};

/// For each layout: the overview, and at five places the way down to single leaves, then sideways as well, then with
/// that area held while a second one opens.
fn views(summary: &TreeSummary, canvas: &Canvas) -> Vec<View> {
    let (mut views, mut rng) = (Vec::new(), fastrand::Rng::with_seed(1));
    for layout in [Layout::Phylogram, Layout::Cladogram] {
        let even = View::new(summary, layout);
        let line = Frame::new(summary, even.clone(), canvas).line_share();
        for _ in 0..5 {
            let (mut view, [x, y, second]) = (even.clone(), [(); 3].map(|()| rng.f64()));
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

/// The median, the 95th percentile and the worst, in milliseconds.
pub fn measure(store: &Path, name: &str) -> Result<[f64; 3]> {
    let store = Store::open(store)?;
    let (tree, canvas) =
        (store.tree(&store.resolve(&Reference::parse(name))?, Access::Sparse)?, Canvas::new(1920, 1080));
    let requests: Vec<_> =
        views(tree.summary(), &canvas).into_iter().map(|view| Request::new(view, canvas)).collect();
    let pass = || {
        let time = |request: &Request| {
            let start = Instant::now();
            build(&tree, request, &|| false).map(|_| start.elapsed().as_secs_f64() * 1000.0)
        };
        requests.iter().map(time).collect::<Result<Vec<_>, _>>()
    };
    pass()?;
    let mut times = pass()?;
    times.sort_by(f64::total_cmp);
    Ok([50, 95, 100].map(|percent| times[(times.len() - 1) * percent / 100]))
}
