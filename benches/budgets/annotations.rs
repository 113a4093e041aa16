//! Marks, search and a joined table, on a stored tree whose leaves are `t1`, `t2` and so on.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use concertina_analysis::{Mode, Query, Scope, search};
use concertina_import::{Progress, TreeContext};
use concertina_store::{Access, Edit, NodeId, NodeSetBuilder, Reference, Store};
use fastrand::Rng;

use crate::process::{Cost, concertina, run};
use crate::scenes::{self, Extra, percentiles};

pub struct Figures {
    /// Plain, with scattered leaves marked, with scattered nodes of any kind marked, and coloured by a field.
    pub scene_ms: [[f64; 3]; 4],
    pub mark_list: Cost,
    pub one_edit_ms: f64,
    pub join: Cost,
    pub exact_ms: f64,
    pub substring_s: f64,
    pub regex_s: f64,
    pub grep: Cost,
}

fn write_lines(path: &Path, lines: impl Iterator<Item = String>) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    lines.into_iter().try_for_each(|line| writeln!(out, "{line}"))?;
    Ok(out.flush()?)
}

/// A tenth of the leaves are marked.
pub fn measure(dir: &Path, leaves: u64) -> Result<Figures> {
    let mut rng = Rng::with_seed(2);
    let lone = leaves / 7;
    concertina(dir, &format!("mark add lone tree --leaf t{lone} --color #fa0102"))?;
    for flags in ["", " --cladogram", " --focus t3"] {
        concertina(dir, &format!("render tree --bare -o lone.svg{flags}"))?;
        ensure!(
            std::fs::read_to_string(dir.join("lone.svg"))?.contains("#fa0102"),
            "one mark is not to be seen"
        );
    }
    write_lines(
        &dir.join("list.txt"),
        (0..leaves / 10).map(|tenth| format!("t{}", 10 * tenth + rng.u64(1..=10))),
    )?;
    let mark_list = concertina(dir, "mark add scattered tree --list list.txt")?;
    // Multiplying by a prime scatters the rows.
    let row = |index: u64| {
        format!("t{},place {},{}", index * 7_368_787 % leaves + 1, rng.u8(..30), rng.u32(..100_000))
    };
    write_lines(
        &dir.join("table.csv"),
        ["name,place,size".to_owned()].into_iter().chain((0..leaves).map(row)),
    )?;
    let join = concertina(dir, "add table.csv --to tree")?;
    concertina(dir, "export tree --format names -o list.txt")?;
    let grep = run(std::process::Command::new("grep").args(["-ic", "4711", "list.txt"]).current_dir(dir))?;

    let store = Store::open(&dir.join("store"))?;
    let progress = Progress::default();
    let version = store.resolve(&Reference::parse("tree"))?;
    let tree = store.tree(&version, Access::Sparse)?;
    let annotations = store.annotations(&version, None)?;
    let marked_leaves = &annotations.set("scattered")?.nodes;
    let mut any = NodeSetBuilder::new(tree.scratch());
    let stride = tree.summary().nodes / marked_leaves.len();
    (0..marked_leaves.len())
        .map(|part| NodeId(part * stride + rng.u32(..stride)))
        .try_for_each(|id| any.push(id..id.next()))?;
    let extras =
        [Extra::Nothing, Extra::Marks(marked_leaves), Extra::Marks(&any.finish()?), Extra::ColorBy("place")];
    let scene_ms = scenes::measure(extras.map(|extra| (&tree, extra)))?;

    let context = TreeContext::new(&store, &version, &tree, 512 << 20, &progress);
    let seconds = |text: String, mode: Mode, wanted: u32| {
        let start = Instant::now();
        let hits = search(context, &Query::new(&text, mode, Scope::Names), &mut |_| {})?;
        ensure!(hits.len() == wanted, "{} hits for {text}, not {wanted}", hits.len());
        Ok(start.elapsed().as_secs_f64())
    };
    let scan = |text: &str, mode: Mode| {
        let times = (0..3).map(|_| seconds(text.to_owned(), mode, grep.stdout.trim().parse()?));
        times.collect::<Result<_>>().map(|times| percentiles(times)[0])
    };
    let substring_s = scan("4711", Mode::Contains)?;
    let regex_s = scan(r"^t\d*471{2}", Mode::Regex)?;
    tree.verify()?;
    let exact = (0..1000)
        .map(|_| seconds(format!("t{}", rng.u64(1..=leaves)), Mode::Exact, 1))
        .collect::<Result<_>>()?;
    let mut edit = || {
        let id = NodeId(rng.u32(..tree.summary().nodes));
        let start = Instant::now();
        let nodes = concertina_store::NodeSet::of_range(id..id.next());
        store.edit(&version, vec![Edit::Mark { set: "scattered".to_owned(), nodes }])?;
        Ok(start.elapsed().as_secs_f64() * 1000.0)
    };
    let one_edit_ms = percentiles((0..21).map(|_| edit()).collect::<Result<_>>()?)[0];
    Ok(Figures {
        scene_ms,
        mark_list,
        one_edit_ms,
        join,
        exact_ms: percentiles(exact)[1] * 1000.0,
        substring_s,
        regex_s,
        grep,
    })
}
