//! The budgets, measured beside the peer in one run and printed as Markdown. `docs/performance.md` has the method.

mod annotations;
mod peer;
mod process;
mod scenes;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use concertina_store::{Access, Reference, Store};

use process::{Cost, evict, median, run};

const SHAPES: [&str; 5] = ["random", "ladder", "star", "balanced", "deep"];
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

fn concertina(dir: &Path, words: &str) -> Result<Cost> {
    let mut command = Command::new("prlimit");
    command.args(["--data=1073741824", env!("CARGO_BIN_EXE_concertina"), "--json", "--store", "store"]);
    run(command.args(words.split(' ')).current_dir(dir))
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
    ensure!(serde_json::from_str::<serde_json::Value>(&add.stdout)?["nodes"] == nodes, "the peer disagrees");
    for _ in 0..COLD_RUNS {
        evict(&store)?;
        colds.push(concertina("render tree --size 1920x1080 -o tree.png")?);
    }
    let cold = median(colds);
    ensure!(cold.read_mib > 0.0, "nothing was read from disk, so the page cache could not be emptied here");
    let (bytes_per_node, store) = (evict(&store)? as f64 / nodes, Store::open(&store)?);
    let tree = store.tree(&store.resolve(&Reference::parse("tree"))?, Access::Sparse)?;
    let [scene_ms] = scenes::measure(&tree, [scenes::Extra::Nothing])?;
    Ok(Figures { add, peer, bytes_per_node, cold, scene_ms })
}

/// A title, the most that the budget allows, and the figure.
type Row = (&'static str, Option<f64>, fn(&Series) -> f64);

const ROWS: &[Row] = &[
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

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let leaves: u64 =
        arguments.next().map_or(Ok(10_000_000), |text| text.parse()).context("the number of leaves")?;
    let shapes = Some(Vec::from_iter(arguments))
        .filter(|shapes| !shapes.is_empty())
        .unwrap_or(SHAPES.map(Into::into).into());
    ensure!(leaves >= 100_000, "give at least 100000 leaves");
    let scratch = tempfile::tempdir_in(PathBuf::from(env!("CARGO_TARGET_TMPDIR")))?;
    let (dir, mut all) = (scratch.path(), Vec::new());
    let peer = peer::build(dir)?;
    for shape in &shapes {
        let with = |leaves: u64| measure(dir, &peer, shape, leaves);
        let (hundredth, tenth, full) = (with(leaves / 100)?, with(leaves / 10)?, with(leaves)?);
        let annotated = annotations::measure(dir, leaves, &|words| concertina(dir, words))?;
        all.push(Series { hundredth, tenth, full, annotated });
    }
    println!(
        "| {leaves} leaves | Budget | {} |\n|---|--:|{}",
        shapes.join(" | "),
        "--:|".repeat(shapes.len())
    );
    for (title, budget, figure) in ROWS {
        let cell = |value: f64| {
            let digits = [10.0, 100.0].iter().filter(|&&limit| value < limit).count();
            let verdict = if budget.is_some_and(|budget| value > budget) { " (missed)" } else { "" };
            format!("{value:.digits$}{verdict}")
        };
        let cells: Vec<_> = all.iter().map(figure).map(cell).collect();
        let budget = budget.map(|budget| format!("≤ {budget}")).unwrap_or_default();
        println!("| {title} | {budget} | {} |", cells.join(" | "));
    }
    Ok(())
}
