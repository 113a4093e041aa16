//! One tree of each shape: adding, reopening and drawing it.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use concertina_store::{Access, Reference, Store};

use crate::process::{Cost, concertina, evict, folder_bytes, median, run};
use crate::table::{self, Row};
use crate::{annotations, peer, scenes};

pub const SHAPES: [&str; 5] = ["random", "ladder", "star", "balanced", "deep"];
const ADD_RUNS: usize = 3;
const COLD_RUNS: usize = 9;

struct Figures {
    add: Cost,
    peer: Cost,
    bytes_per_node: f64,
    cold: Cost,
    scene_ms: [f64; 3],
}

/// One shape, with a hundredth and a tenth of the leaves, and with all.
struct Series {
    hundredth: Figures,
    tenth: Figures,
    full: Figures,
    annotated: annotations::Figures,
}

impl Series {
    fn beside_plain(&self, extra: usize, percentile: usize) -> f64 {
        self.annotated.scene_ms[extra][percentile] / self.annotated.scene_ms[0][percentile]
    }
}

/// Leaves the tree in the store.
fn measure(dir: &Path, peer: &Path, shape: &str, leaves: u64) -> Result<Figures> {
    eprintln!("{shape}, {leaves} leaves");
    let (file, store) = (dir.join("tree.nwk"), dir.join("store"));
    let concertina = |words: &str| concertina(dir, words);
    concertina(&format!("generate {shape} --leaves {leaves} -o tree.nwk"))?;
    let (mut adds, mut loads, mut colds) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..ADD_RUNS {
        if store.exists() {
            fs::remove_dir_all(&store)?;
        }
        loads.push(run(Command::new(peer).arg(&file))?);
        adds.push(concertina("add tree.nwk")?);
    }
    let (add, peer) = (median(adds), median(loads));
    let nodes: f64 = peer.stdout.trim().parse()?;
    ensure!(add.number("nodes")? == nodes, "the peer disagrees");
    for _ in 0..COLD_RUNS {
        evict(&store)?;
        colds.push(concertina("render tree --size 1920x1080 -o tree.png")?);
    }
    let cold = median(colds);
    ensure!(cold.read_mib > 0.0, "nothing was read from disk, so the page cache could not be emptied here");
    let (bytes_per_node, store) = (folder_bytes(&store)? as f64 / nodes, Store::open(&store)?);
    let tree = store.tree(&store.resolve(&Reference::parse("tree"))?, Access::Sparse)?;
    let [scene_ms] = scenes::measure(&tree, [scenes::Extra::Nothing])?;
    Ok(Figures { add, peer, bytes_per_node, cold, scene_ms })
}

const ROWS: &[Row<Series>] = &[
    ("`add`, s", None, |series| series.full.add.seconds),
    ("CompactTree's load, s", None, |series| series.full.peer.seconds),
    ("`add` ÷ CompactTree", Some(1.0), |series| series.full.add.seconds / series.full.peer.seconds),
    ("`add` ÷ `add` of a tenth", Some(12.0), |series| series.full.add.seconds / series.tenth.add.seconds),
    ("Heap of `add`, MiB", Some(512.0), |series| series.full.add.heap_mib),
    ("Heap of `add` of a tenth, MiB", None, |series| series.tenth.add.heap_mib),
    ("Heap of CompactTree, MiB", None, |series| series.full.peer.heap_mib),
    ("Store, bytes a node", Some(48.0), |series| series.full.bytes_per_node),
    ("Cold reopen, ms", None, |series| series.full.cold.seconds * 1000.0),
    ("Cold reopen, MiB read", Some(32.0), |series| series.full.cold.read_mib),
    ("Cold reopen ÷ that of a hundredth", Some(2.0), |series| {
        series.full.cold.seconds / series.hundredth.cold.seconds
    }),
    ("Scene p50, ms", None, |series| series.full.scene_ms[0]),
    ("Scene p95, ms", Some(8.0), |series| series.full.scene_ms[1]),
    ("Scene worst, ms", None, |series| series.full.scene_ms[2]),
    ("Scene p95 of a tenth, ms", Some(8.0), |series| series.tenth.scene_ms[1]),
    ("Scene p95 of a hundredth, ms", Some(8.0), |series| series.hundredth.scene_ms[1]),
    ("Scene p95 ÷ that of a hundredth", Some(2.0), |series| {
        series.full.scene_ms[1] / series.hundredth.scene_ms[1]
    }),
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
    let (peer, mut all) = (peer::compact_tree(dir)?, Vec::new());
    for &shape in shapes {
        let with = |leaves: u64| measure(dir, &peer, shape, leaves);
        let (hundredth, tenth, full) = (with(leaves / 100)?, with(leaves / 10)?, with(leaves)?);
        let annotated = annotations::measure(dir, leaves, &|words| concertina(dir, words))?;
        all.push((shape, Series { hundredth, tenth, full, annotated }));
    }
    table::print(&format!("{leaves} leaves"), ROWS, &all);
    Ok(())
}
