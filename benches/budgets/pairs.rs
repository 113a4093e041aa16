//! Two trees: comparing them, and drawing them side by side.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use concertina_import::Progress;
use concertina_store::{Access, Reference, Store};

use crate::process::{Cost, concertina, folder_bytes, median, run};
use crate::table::{self, Row};
use crate::{peer, scenes};

/// A title, the shape, and what is different about the second tree.
const PAIRS: [(&str, &str, &str); 5] = [
    ("random, 1%", "random", "--shuffle 1"),
    ("deep, 1%", "deep", "--shuffle 1"),
    ("ladder, 1%", "ladder", "--shuffle 1"),
    ("ladder, all", "ladder", "--shuffle 100"),
    ("unrelated", "random", "--shuffle 100 --seed 2"),
];

struct Figures {
    compare: Cost,
    /// Both trees added, then compared.
    from_files_s: f64,
    /// NaN if it was not run, or gave no answer.
    peer_s: f64,
    stored_bytes_per_node: f64,
    scene_ms: [f64; 3],
}

struct Series {
    tenth: Figures,
    full: Figures,
    is_similar: bool,
}

impl Series {
    /// The budgets are set for similar trees.
    fn if_similar(&self, is_similar: bool, figure: f64) -> f64 {
        if self.is_similar == is_similar { figure } else { f64::NAN }
    }

    fn beside_peer(&self) -> f64 {
        self.tenth.compare.seconds / self.tenth.peer_s
    }

    fn growth(&self) -> f64 {
        self.full.compare.seconds / self.tenth.compare.seconds
    }
}

const ROWS: &[Row<Series>] = &[
    ("`compare` of a tenth, s", None, |series| series.tenth.compare.seconds),
    ("The same with both `add`s, s", None, |series| series.tenth.from_files_s),
    ("rapidtrees' distance alone, s", None, |series| series.tenth.peer_s),
    ("`compare` ÷ rapidtrees, similar trees", Some(1.0), |series| {
        series.if_similar(true, series.beside_peer())
    }),
    ("The same for the others", None, |series| series.if_similar(false, series.beside_peer())),
    ("With both `add`s ÷ rapidtrees", None, |series| series.tenth.from_files_s / series.tenth.peer_s),
    ("`compare`, s", None, |series| series.full.compare.seconds),
    ("`compare` ÷ that of a tenth, similar trees", Some(15.0), |series| {
        series.if_similar(true, series.growth())
    }),
    ("The same for the others", None, |series| series.if_similar(false, series.growth())),
    ("Heap of `compare`, MiB", Some(512.0), |series| series.full.compare.heap_mib),
    ("Heap of `compare` of a tenth, MiB", None, |series| series.tenth.compare.heap_mib),
    ("Stored comparison, bytes a node", None, |series| series.full.stored_bytes_per_node),
    ("Scene of both p50, ms", None, |series| series.full.scene_ms[0]),
    ("Scene of both p95, ms", Some(8.0), |series| series.full.scene_ms[1]),
    ("Scene of both p95 of a tenth, ms", Some(8.0), |series| series.tenth.scene_ms[1]),
];

fn measure(
    dir: &Path,
    [shape, change]: [&str; 2],
    leaves: u64,
    mut peer: Option<&mut Command>,
) -> Result<Figures> {
    eprintln!("{shape} {change}, {leaves} leaves");
    let store = dir.join("store");
    let mut compares = Vec::new();
    let mut loads = Vec::new();
    let mut adds = Vec::new();
    concertina(dir, &format!("generate {shape} --leaves {leaves} -o a.nwk"))?;
    concertina(dir, &format!("generate {shape} --leaves {leaves} {change} -o b.nwk"))?;
    let mut nodes = 0.0;
    let mut tree_bytes = 0;
    for _ in 0..if peer.is_some() { 3 } else { 1 } {
        if store.exists() {
            fs::remove_dir_all(&store)?;
        }
        let added = [concertina(dir, "add a.nwk")?, concertina(dir, "add b.nwk")?];
        adds.push(added[0].seconds + added[1].seconds);
        nodes = added[0].number("nodes")? + added[1].number("nodes")?;
        tree_bytes = folder_bytes(&store)?;
        compares.push(concertina(dir, "compare a b")?);
        match peer.as_deref_mut().map(run) {
            Some(Ok(cost)) => loads.push(cost),
            Some(Err(error)) => {
                eprintln!("rapidtrees gave no answer: {error:#}");
                peer = None;
            }
            None => {}
        }
    }
    let compare = median(compares);
    let peer = (!loads.is_empty()).then(|| median(loads));
    if let Some(peer) = &peer {
        ensure!(compare.number("unrooted_rf")? == peer.stdout.trim().parse::<f64>()?, "the peer disagrees");
    }
    let stored_bytes = folder_bytes(&store)? - tree_bytes;
    let store = Store::open(&store)?;
    let versions = [&store.resolve(&Reference::parse("a"))?, &store.resolve(&Reference::parse("b"))?];
    let comparison =
        concertina_analysis::compare(&store, versions, Access::Sparse, 512 << 20, &Progress::default())?;
    Ok(Figures {
        from_files_s: scenes::percentiles(adds)[0] + compare.seconds,
        compare,
        peer_s: peer.map_or(f64::NAN, |peer| peer.seconds),
        stored_bytes_per_node: stored_bytes as f64 / nodes,
        scene_ms: scenes::measure_pair(&store, versions, &comparison)?,
    })
}

pub fn report(dir: &Path, leaves: u64) -> Result<()> {
    let mut peer = peer::rapidtrees(dir)?;
    let mut all = Vec::new();
    for (title, shape, change) in PAIRS {
        let tenth = measure(dir, [shape, change], leaves / 10, Some(&mut peer))?;
        let full = measure(dir, [shape, change], leaves, None)?;
        all.push((title, Series { tenth, full, is_similar: change == "--shuffle 1" }));
    }
    ensure!(all.iter().any(|(_, series)| !series.tenth.peer_s.is_nan()), "rapidtrees never ran");
    table::print(&format!("Two trees of {leaves} leaves"), ROWS, &all);
    Ok(())
}
