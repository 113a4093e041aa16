//! The budgets, measured beside the peers in one run and printed as Markdown. `docs/performance.md` has the method.

mod alignments;
mod annotations;
mod disk;
mod largest;
mod loaders;
mod pairs;
mod peer;
mod process;
mod questions;
mod replay;
mod scenes;
mod styles;
mod table;
mod trees;
mod window;
mod xvfb;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};

/// Takes a scratch folder and the number of leaves.
type Report = fn(&Path, u64) -> Result<()>;

const PARTS: [(&str, Report); 7] = [
    ("peers", |dir, leaves| loaders::report(dir, leaves / 10)),
    ("pairs", pairs::report),
    ("alignment", |dir, leaves| alignments::report(dir, leaves / 100)),
    ("questions", questions::report),
    ("views", styles::report),
    ("replay", replay::report),
    // With one more leaf, a binary tree has a hundred times as many nodes, and one.
    ("largest", |dir, leaves| largest::report(dir, 50 * leaves + 1, leaves / 10)),
];

/// The run ends with this status if every part was measured but a budget was missed. An error gives 1.
const BUDGET_MISSED: u8 = 3;

fn main() -> Result<ExitCode> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let leaves = match arguments.next().as_deref() {
        None | Some("quick") => 1_000_000,
        Some("full") => 10_000_000,
        Some(other) => bail!("the size is quick or full, not {other:?}"),
    };
    let parts = Vec::from_iter(arguments);
    let known = [&trees::SHAPES[..], &PARTS.map(|(name, _)| name)].concat();
    ensure!(parts.iter().all(|part| known.contains(&part.as_str())), "the parts are {}", known.join(", "));
    let is_wanted = |name: &&str| parts.is_empty() || parts.iter().any(|part| part == name);

    // `benches/run` names a folder that it removes, however the run ends.
    let scratch = std::env::var_os("CONCERTINA_BENCH_DIR").context("start this with benches/run")?;
    let in_scratch = |report: &dyn Fn(&Path) -> Result<()>| report(tempfile::tempdir_in(&scratch)?.path());
    disk::check(scratch.as_ref(), leaves)?;
    let shapes: Vec<_> = trees::SHAPES.into_iter().filter(is_wanted).collect();
    if !shapes.is_empty() {
        in_scratch(&|dir| trees::report(dir, leaves, &shapes))?;
    }
    for (_, report) in PARTS.iter().filter(|(name, _)| is_wanted(name)) {
        in_scratch(&|dir| report(dir, leaves))?;
    }
    let missed = table::missed();
    missed.iter().for_each(|line| eprintln!("missed: {line}"));
    Ok(if missed.is_empty() { ExitCode::SUCCESS } else { BUDGET_MISSED.into() })
}
