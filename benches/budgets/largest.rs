//! A tree and an alignment that are larger than RAM: piped in under a limit on the heap, then used in the window.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::disk::{self, GB};
use crate::process::{Cost, cold_reopen, concertina, folder_bytes, piped};
use crate::table::{self, Row};
use crate::{alignments, replay, scenes};

struct Figures {
    /// Nodes or cells.
    items: f64,
    add: Cost,
    /// With the working files.
    disk_bytes: f64,
    stored_bytes: f64,
    cold: Cost,
    look_up: Cost,
    scene_ms: [f64; 3],
}

const ROWS: &[Row<Figures>] = &[
    ("Nodes or cells, millions", None, |measured| measured.items / 1e6),
    ("`generate \\| add`, s", None, |measured| measured.add.seconds),
    ("Heap of `add`, MiB", Some(512.0), |measured| measured.add.heap_mib),
    ("Most disk in use, GB", None, |measured| measured.disk_bytes / GB),
    ("Store, GB", None, |measured| measured.stored_bytes / GB),
    ("Cold reopen, ms", None, |measured| measured.cold.seconds * 1000.0),
    ("Cold reopen, MiB read", Some(32.0), |measured| measured.cold.read_mib),
    ("Cold `find --exact`, ms", None, |measured| measured.look_up.seconds * 1000.0),
    ("Scene p50, ms", None, |measured| measured.scene_ms[0]),
    ("Scene p95, ms", Some(8.0), |measured| measured.scene_ms[1]),
    ("Scene worst, ms", None, |measured| measured.scene_ms[2]),
];

/// Also returns how far the free disk fell meanwhile.
fn add(dir: &Path, generate: &str, name: &str) -> Result<(Cost, f64)> {
    let free = disk::free_bytes(dir)?;
    let has_ended = AtomicBool::new(false);
    thread::scope(|scope| {
        let least = scope.spawn(|| {
            let mut least = free;
            while !has_ended.load(Relaxed) {
                thread::sleep(Duration::from_millis(500));
                least = least.min(disk::free_bytes(dir).unwrap_or(free));
            }
            least
        });
        let cost = piped(dir, generate, &format!("add - --name {name}"));
        has_ended.store(true, Relaxed);
        Ok((cost?, free - least.join().unwrap_or(free)))
    })
}

fn measure(dir: &Path, generate: &str, name: &str, corner: &str) -> Result<Figures> {
    eprintln!("{corner}");
    let (add, disk_bytes) = add(dir, generate, name)?;
    let store_dir = dir.join("store");
    let items = add.number("nodes").or_else(|_| anyhow::Ok(add.number("rows")? * add.number("columns")?))?;
    let stored_bytes = folder_bytes(&store_dir)? as f64;
    let cold = cold_reopen(dir, name)?;
    let look_up = concertina(dir, &format!("find {name} t4711 --exact --count"))?;
    ensure!(look_up.number("count")? == 1.0, "t4711 was not found once");
    replay::report_on(dir, name, corner)?;
    let [scene_ms] = scenes::measure([(&scenes::open_tree(dir, name)?, scenes::Extra::Nothing)])?;
    fs::remove_dir_all(store_dir)?;
    Ok(Figures { items, add, disk_bytes, stored_bytes, cold, look_up, scene_ms })
}

/// The tree has as many of these leaves as the disk can hold.
pub fn report(dir: &Path, wanted_leaves: u64, rows: u64) -> Result<()> {
    let leaves = wanted_leaves.min(disk::most_leaves(dir)?);
    if leaves < wanted_leaves {
        println!(
            "The free disk holds a tree of {leaves} leaves, not the {wanted_leaves} that were asked for.\n"
        );
    }
    let columns = alignments::COLUMNS;
    let tree = format!("generate random --leaves {leaves}");
    let genomes = format!("generate genomes --rows {rows} --columns {columns}");
    let both = [
        ("tree", measure(dir, &tree, "largest", &format!("{} nodes", 2 * leaves - 1))?),
        ("alignment", measure(dir, &genomes, "genomes", &format!("{rows} × {columns} cells"))?),
    ];
    table::print("The largest", ROWS, &both);
    Ok(())
}
