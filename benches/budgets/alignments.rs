//! An alignment of related genomes: adding it, by itself and to a tree, and drawing it.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use concertina_import::{Progress, TreeContext};
use concertina_scene::{Canvas, Frame, HorizontalAxis, Layer, Request, View, build};
use concertina_store::{Access, Baseline, Layout, Reference, Store, Tree};

use crate::process::{Cost, concertina, folder_bytes, median, run};
use crate::scenes::percentiles;
use crate::table::{self, Row};

pub const COLUMNS: u64 = 30_000;
const MEMORY: u64 = 512 << 20;

struct Adding {
    fasta_bytes: f64,
    add: Cost,
    lz4_s: f64,
    stored_bytes: f64,
    attach: Cost,
    differences: Cost,
    motif: Cost,
    export: Cost,
}

const ADDING: &[Row<Adding>] = &[
    ("FASTA, MB", None, |measured| measured.fasta_bytes / 1e6),
    ("`add`, s", None, |measured| measured.add.seconds),
    ("`add`, ms for each MB (200 MB/s is 5)", Some(5.0), |measured| {
        1e9 * measured.add.seconds / measured.fasta_bytes
    }),
    ("`add` ÷ `lz4` and `sync`", None, |measured| measured.add.seconds / measured.lz4_s),
    ("Heap of `add`, MiB", Some(512.0), |measured| measured.add.heap_mib),
    ("Store, % of the FASTA", Some(33.3), |measured| 100.0 * measured.stored_bytes / measured.fasta_bytes),
    ("Attaching to a tree, s", None, |measured| measured.attach.seconds),
    ("Heap of that, MiB", Some(512.0), |measured| measured.attach.heap_mib),
    ("First `render --differences`, s", None, |measured| measured.differences.seconds),
    ("`find --motif`, s", None, |measured| measured.motif.seconds),
    ("`export`, s", None, |measured| measured.export.seconds),
];

/// Milliseconds: over all views and for the hard one, each with an empty cache and again.
pub struct Scenes {
    all: [[f64; 3]; 2],
    hard: [[f64; 3]; 2],
}

pub const SCENES: &[Row<Scenes>] = &[
    ("Cached p50, ms", None, |measured| measured.all[1][0]),
    ("Cached p95, ms", Some(16.0), |measured| measured.all[1][1]),
    ("Cached worst, ms", None, |measured| measured.all[1][2]),
    ("Uncached p95, ms", Some(250.0), |measured| measured.all[0][1]),
    ("Uncached worst, ms", Some(250.0), |measured| measured.all[0][2]),
    ("Hard view cached, ms", Some(16.0), |measured| measured.hard[1][0]),
    ("Hard view uncached, ms", Some(250.0), |measured| measured.hard[0][0]),
];

fn add(dir: &Path, rows: u64) -> Result<Adding> {
    eprintln!("{rows} genomes");
    concertina(dir, &format!("generate genomes --rows {rows} --columns {COLUMNS} --shuffle 100 -o g.fasta"))?;
    concertina(dir, &format!("generate balanced --leaves {rows} -o t.nwk"))?;
    let store = dir.join("store");
    let mut adds = Vec::new();
    let mut packs = Vec::new();
    for _ in 0..3 {
        if store.exists() {
            fs::remove_dir_all(&store)?;
        }
        adds.push(concertina(dir, "add g.fasta")?);
        packs.push(run(Command::new("sh")
            .args(["-c", "lz4 -qf g.fasta g.lz4 && sync g.lz4"])
            .current_dir(dir))?);
    }
    let fasta_bytes = dir.join("g.fasta").metadata()?.len() as f64;
    let stored_bytes = folder_bytes(&store)? as f64;
    ["g.fasta", "g.lz4"].iter().try_for_each(|name| fs::remove_file(dir.join(name)))?;
    concertina(dir, "add t.nwk")?;
    Ok(Adding {
        fasta_bytes,
        add: median(adds),
        lz4_s: median(packs).seconds,
        stored_bytes,
        attach: concertina(dir, "add g --to t")?,
        differences: concertina(dir, "render t --differences -o t.png")?,
        motif: concertina(dir, "find t --motif ACGRTTYA --count")?,
        export: concertina(dir, "export g -o /dev/null")?,
    })
}

/// Every pairing of a stretch of the rows with one of the columns, from none to readable, fourfold at each step.
fn views(tree: &Tree, canvas: &Canvas) -> Vec<Vec<View>> {
    let even = View::new(tree.summary(), Layout::Phylogram);
    let mut rng = fastrand::Rng::with_seed(1);
    let frame = Frame::new(tree.summary(), even.clone(), canvas);
    let most = [frame.letter_share(), frame.line_share()];
    let steps = [0, 1].map(|axis| {
        (most[axis] * even.axes(HorizontalAxis::Columns)[axis].cells() as f64).log(4.0).ceil() as i32
    });
    let mut view = |steps: [i32; 2]| {
        let mut view = even.clone();
        for (index, axis) in view.axes_mut(HorizontalAxis::Columns).into_iter().enumerate() {
            *axis = axis.stretch(rng.f64(), 4f64.powi(steps[index]), most[index]);
        }
        view
    };
    let mut all: Vec<Vec<_>> =
        (0..=steps[0]).map(|x| (0..=steps[1]).map(|y| view([x, y])).collect()).collect();
    // The hard view: all rows squeezed, and columns at full size.
    all.push((0..5).map(|_| view([steps[0], 0])).collect());
    all
}

pub fn scenes(store: &Store, name: &str, differences: Option<Baseline>) -> Result<Scenes> {
    let version = store.resolve(&Reference::parse(name))?;
    let canvas = Canvas::new(1920, 1080);
    let progress = Progress::default();
    let tree = store.tree(&version, Access::Sparse)?;
    let mut layers = Vec::new();
    if let Some(baseline) = differences {
        let context = TreeContext::new(store, &version, &tree, MEMORY, &progress);
        let grid = concertina_analysis::differences(context, baseline, false)?;
        layers.push(Layer::of_differences(&tree, baseline, Arc::new(grid), canvas.theme)?);
    }
    let mut all = [Vec::new(), Vec::new()];
    let mut last = [Vec::new(), Vec::new()];
    for series in views(&tree, &canvas) {
        last = Default::default();
        for view in series {
            let mut request = Request::new(view, canvas);
            request.layers.clone_from(&layers);
            build(&tree, &request, &|| false)?;
            tree.alignment()?.cache.reset(MEMORY);
            for (all, last) in all.iter_mut().zip(&mut last) {
                let start = Instant::now();
                build(&tree, &request, &|| false)?;
                all.push(*last.push_mut(start.elapsed().as_secs_f64() * 1000.0));
            }
        }
    }
    Ok(Scenes { all: all.map(percentiles), hard: last.map(percentiles) })
}

pub fn report(dir: &Path, rows: u64) -> Result<()> {
    let sizes = [("a tenth", add(dir, rows / 10)?), ("all", add(dir, rows)?)];
    table::print(&format!("{rows} × {COLUMNS} cells"), ADDING, &sizes);
    let store = Store::open(&dir.join("store"))?;
    let mut all = Vec::new();
    for (title, name, shows_differences) in [
        ("alone", "g", false),
        ("with differences", "g", true),
        ("beside its tree", "t", false),
        ("with both", "t", true),
    ] {
        all.push((title, scenes(&store, name, shows_differences.then_some(Baseline::Consensus))?));
    }
    table::print("Its scenes", SCENES, &all);
    Ok(())
}
