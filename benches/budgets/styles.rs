//! The treemap and the degree-of-interest tree, with pages warm.

use std::path::Path;

use anyhow::Result;
use concertina_scene::{Canvas, Direction, Layer, Request, Style, Tiling, View, build};
use concertina_store::{Layout, NodeId, NodeSetBuilder, Tree};

use crate::process::concertina;
use crate::scenes::{open_tree, percentiles, time_ms};
use crate::table::{self, Row};

/// Each is the median, the 95th percentile and the worst, in milliseconds.
struct Figures {
    refocus: [f64; 3],
    squarified: [f64; 3],
    sliced: [f64; 3],
    marked: [f64; 3],
}

const ROWS: &[Row<Figures>] = &[
    ("DOI refocus, median, ms", None, |measured| measured.refocus[0]),
    ("DOI refocus, p95, ms", Some(8.0), |measured| measured.refocus[1]),
    ("DOI refocus, worst, ms", None, |measured| measured.refocus[2]),
    ("Treemap, squarified, p95, ms", Some(100.0), |measured| measured.squarified[1]),
    ("Treemap, squarified, worst, ms", None, |measured| measured.squarified[2]),
    ("Treemap, slice and dice, p95, ms", Some(100.0), |measured| measured.sliced[1]),
    ("Treemap, squarified, 1,000 marks, p95, ms", Some(100.0), |measured| measured.marked[1]),
];

fn time(tree: &Tree, requests: &[Request]) -> Result<[f64; 3]> {
    let times = requests.iter().map(|request| time_ms(|| build(tree, request, &|| false)));
    Ok(percentiles(times.collect::<Result<_>>()?))
}

fn measure(tree: &Tree) -> Result<Figures> {
    let canvas = Canvas::new(1920, 1080);
    let mut rng = fastrand::Rng::with_seed(1);
    let nodes = tree.summary().nodes;
    let mut view = View::new(tree.summary(), Layout::Phylogram);
    let mut refocuses = Vec::new();
    view.style = Style::Doi;
    // A frame of the way from one focus to the next has both layouts to make.
    for step in 0..200 {
        let before = view.clone();
        let id = NodeId(rng.u32(..nodes));
        view.doi = if step % 50 == 49 { view.doi.with_hold_toggled(id) } else { view.doi.focused(id) };
        view.doi.direction = Direction::ALL[step / 25 % 4];
        refocuses.push(Request::new(before.blend(&view, 0.3), canvas));
    }
    let treemaps = |tiling: Tiling, layers: &[Layer]| -> Result<_> {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut requests = Vec::new();
        for _ in 0..5 {
            let mut request = Request::new(View::new(tree.summary(), Layout::Phylogram), canvas);
            let point = [1800.0 * rng.f64() + 20.0, 1000.0 * rng.f64() + 40.0];
            request.view.style = Style::Treemap;
            request.view.treemap.tiling = tiling;
            request.layers = layers.to_vec();
            for _ in 0..6 {
                requests.push(request.clone());
                request.view.treemap =
                    request.view.treemap.zoomed_in(tree, &build(tree, &request, &|| false)?, point)?;
            }
        }
        time(tree, &requests)
    };
    let mut marks = NodeSetBuilder::new(tree.scratch());
    (0..nodes).step_by(nodes as usize / 1000).map(NodeId).try_for_each(|id| marks.push(id..id.next()))?;
    Ok(Figures {
        refocus: time(tree, &refocuses)?,
        squarified: treemaps(Tiling::Squarified, &[])?,
        sliced: treemaps(Tiling::SliceAndDice, &[])?,
        marked: treemaps(Tiling::Squarified, &[Layer::new("", [220, 38, 127], marks.finish()?)])?,
    })
}

pub fn report(dir: &Path, leaves: u64) -> Result<()> {
    let mut columns = Vec::new();
    for shape in ["random", "star", "ladder"] {
        eprintln!("treemap and DOI tree of {shape}, {leaves} leaves");
        concertina(dir, &format!("generate {shape} --leaves {leaves} -o tree.nwk"))?;
        concertina(dir, &format!("add tree.nwk --name {shape}"))?;
        columns.push((shape, measure(&open_tree(dir, shape)?)?));
    }
    table::print(&format!("{leaves} leaves"), ROWS, &columns);
    Ok(())
}
