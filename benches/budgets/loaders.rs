//! One tree, read by each of the tools that biologists use for large ones.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::peer;
use crate::process::{Cost, concertina, median, run};
use crate::table::{self, Row};

/// A title, and the package with its version.
const PACKAGES: [(&str, &str, &str); 4] = [
    ("CompactTree, Python", "compacttree", peer::COMPACT_TREE),
    ("TreeSwift", "treeswift", "1.1.51"),
    ("ETE 4", "ete4", "4.4.0"),
    ("taxoniumtools", "taxoniumtools", "2.1.24"),
];

/// A tool's cost, and the time of our `add` in turn with it.
const ROWS: &[Row<(Cost, f64)>] = &[
    ("Its time, s", None, |(peer, _)| peer.seconds),
    ("`add`, s", None, |(_, ours)| *ours),
    ("`add` ÷ its time", Some(1.0), |(peer, ours)| ours / peer.seconds),
    ("Its heap, MiB", None, |(peer, _)| peer.heap_mib),
];

pub fn report(dir: &Path, leaves: u64) -> Result<()> {
    concertina(dir, &format!("generate random --leaves {leaves} -o tree.nwk"))?;
    let mut header = Command::new(peer::compact_tree(dir)?);
    header.arg(dir.join("tree.nwk"));
    let mut peers = vec![("CompactTree, C++", header)];
    let mut columns = Vec::new();
    for (title, package, version) in PACKAGES {
        let mut python = peer::python(dir, [package, version], include_str!("load.py"), "600")?;
        python.args([package, "tree.nwk"]);
        peers.push((title, python));
    }
    for (title, mut command) in peers {
        eprintln!("{title}, {leaves} leaves");
        let mut loads = Vec::<Cost>::new();
        let mut adds = Vec::new();
        while loads.len() < 3 && loads.first().is_none_or(|first| first.seconds < 10.0) {
            loads.push(run(&mut command)?);
            adds.push(concertina(dir, "add tree.nwk")?);
            std::fs::remove_dir_all(dir.join("store"))?;
        }
        let load = median(loads);
        let add = median(adds);
        let nodes = load.stdout.lines().last().and_then(|line| line.parse().ok());
        ensure!(nodes == Some(add.number("nodes")?), "{title} disagrees");
        columns.push((title, (load, add.seconds)));
    }
    table::print(&format!("{leaves} leaves"), ROWS, &columns);
    Ok(())
}
