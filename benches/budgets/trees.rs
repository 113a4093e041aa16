//! One tree of each shape: adding, reopening and drawing it.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::{Cost, cold_reopen, concertina, folder_bytes, median, run};
use crate::table::{self, Row};
use crate::{annotations, peer, scenes};

pub const SHAPES: [&str; 5] = ["random", "ladder", "star", "balanced", "deep"];
const ADD_RUNS: usize = 3;

/// One shape. Arrays go by size: a hundredth of the leaves, a tenth, all, and ten times as many.
struct Series {
    adds: [Cost; 4],
    peer: Cost,
    bytes_per_node: f64,
    /// For a hundredth and for all.
    cold: [Cost; 2],
    scene_ms: [[f64; 3]; 4],
    annotated: annotations::Figures,
}

impl Series {
    fn beside_plain(&self, extra: usize, percentile: usize) -> f64 {
        self.annotated.scene_ms[extra][percentile] / self.annotated.scene_ms[0][percentile]
    }
}

/// Leaves the tree in the store of its folder. With a peer, the two take turns and its cost comes too.
fn add(dir: &Path, shape: &str, leaves: u64, runs: usize, peer: Option<&Path>) -> Result<(Cost, Vec<Cost>)> {
    eprintln!("{shape}, {leaves} leaves");
    fs::create_dir(dir)?;
    let file = dir.join("tree.nwk");
    let mut adds = Vec::new();
    let mut loads = Vec::new();
    concertina(dir, &format!("generate {shape} --leaves {leaves} -o tree.nwk"))?;
    fs::File::open(&file)?.sync_all()?;
    for round in 0..runs {
        if round > 0 {
            fs::remove_dir_all(dir.join("store"))?;
        }
        loads.extend(peer.map(|peer| run(Command::new(peer).arg(&file))).transpose()?);
        adds.push(concertina(dir, "add tree.nwk")?);
    }
    fs::remove_file(file)?;
    Ok((median(adds), loads))
}

fn measure(dir: &Path, peer: &Path, shape: &str, leaves: u64) -> Result<Series> {
    let dirs = ["hundredth", "tenth", "all", "tenfold"].map(|size| dir.join(size));
    let (all, loads) = add(&dirs[2], shape, leaves, ADD_RUNS, Some(peer))?;
    let adds = [
        add(&dirs[0], shape, leaves / 100, 1, None)?.0,
        add(&dirs[1], shape, leaves / 10, ADD_RUNS, None)?.0,
        all,
        add(&dirs[3], shape, leaves * 10, 1, None)?.0,
    ];
    let peer = median(loads);
    let nodes = adds[2].number("nodes")?;
    ensure!(peer.stdout.trim().parse() == Ok(nodes), "the peer disagrees");
    let bytes_per_node = folder_bytes(&dirs[2].join("store"))? as f64 / nodes;
    let cold = [cold_reopen(&dirs[0], "tree")?, cold_reopen(&dirs[2], "tree")?];
    let open = |dir: &Path| scenes::open_tree(dir, "tree");
    let trees = [open(&dirs[0])?, open(&dirs[1])?, open(&dirs[2])?, open(&dirs[3])?];
    let scene_ms = scenes::measure(trees.each_ref().map(|tree| (tree, scenes::Extra::Nothing)))?;
    let annotated = annotations::measure(&dirs[2], leaves)?;
    Ok(Series { adds, peer, bytes_per_node, cold, scene_ms, annotated })
}

const ROWS: &[Row<Series>] = &[
    ("`add`, s", None, |series| series.adds[2].seconds),
    ("CompactTree's load, s", None, |series| series.peer.seconds),
    ("`add` ÷ CompactTree", Some(1.0), |series| series.adds[2].seconds / series.peer.seconds),
    ("`add` ÷ `add` of a tenth", Some(12.0), |series| series.adds[2].seconds / series.adds[1].seconds),
    ("`add` of ten times as many ÷ `add`", Some(12.0), |series| {
        series.adds[3].seconds / series.adds[2].seconds
    }),
    ("Heap of `add` of a tenth, MiB", None, |series| series.adds[1].heap_mib),
    ("Heap of `add`, MiB", Some(512.0), |series| series.adds[2].heap_mib),
    ("Heap of `add` of ten times as many, MiB", Some(512.0), |series| series.adds[3].heap_mib),
    ("Heap of CompactTree, MiB", None, |series| series.peer.heap_mib),
    ("Store, bytes a node", Some(48.0), |series| series.bytes_per_node),
    ("Cold reopen, ms", None, |series| series.cold[1].seconds * 1000.0),
    ("Cold reopen, MiB read", Some(32.0), |series| series.cold[1].read_mib),
    ("Cold reopen ÷ that of a hundredth", Some(2.0), |series| {
        series.cold[1].seconds / series.cold[0].seconds
    }),
    ("Scene p50, ms", None, |series| series.scene_ms[2][0]),
    ("Scene p95, ms", Some(8.0), |series| series.scene_ms[2][1]),
    ("Scene worst, ms", None, |series| series.scene_ms[2][2]),
    ("Scene p95 of a hundredth, ms", Some(8.0), |series| series.scene_ms[0][1]),
    ("Scene p95 of a tenth, ms", Some(8.0), |series| series.scene_ms[1][1]),
    ("Scene p95 of ten times as many, ms", Some(8.0), |series| series.scene_ms[3][1]),
    ("That ÷ p95 of a hundredth", Some(2.0), |series| series.scene_ms[3][1] / series.scene_ms[0][1]),
    ("Scene p50, marked leaves ÷ none", Some(2.0), |series| series.beside_plain(1, 0)),
    ("Scene p95, marked leaves ÷ none", Some(2.0), |series| series.beside_plain(1, 1)),
    ("Scene p95, marked nodes ÷ none", Some(2.0), |series| series.beside_plain(2, 1)),
    ("Scene p95, marked nodes, ms", Some(8.0), |series| series.annotated.scene_ms[2][1]),
    ("Scene p95, coloured by a field, ms", Some(8.0), |series| series.annotated.scene_ms[3][1]),
    ("`mark add --list` of those leaves, s", None, |series| series.annotated.mark_list.seconds),
    ("One more mark among them, on disk, ms", None, |series| series.annotated.one_edit_ms),
    ("Exact look-up p95, ms", Some(1.0), |series| series.annotated.exact_ms),
    ("Substring search, s", Some(1.0), |series| series.annotated.substring_s),
    ("Substring search ÷ `grep -i`", None, |series| {
        series.annotated.substring_s / series.annotated.grep.seconds
    }),
    ("Regex search, s", None, |series| series.annotated.regex_s),
    ("Joining a row to each leaf, s", None, |series| series.annotated.join.seconds),
    ("Heap of that join, MiB", Some(512.0), |series| series.annotated.join.heap_mib),
];

pub fn report(dir: &Path, leaves: u64, shapes: &[&str]) -> Result<()> {
    let peer = peer::compact_tree(dir)?;
    let mut all = Vec::new();
    for &shape in shapes {
        all.push((shape, measure(tempfile::tempdir_in(dir)?.path(), &peer, shape, leaves)?));
    }
    table::print(&format!("{leaves} leaves"), ROWS, &all);
    Ok(())
}
