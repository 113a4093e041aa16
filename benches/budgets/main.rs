//! The budgets, measured beside the peers in one run and printed as Markdown. `docs/performance.md` has the method.

mod alignments;
mod annotations;
mod pairs;
mod peer;
mod process;
mod scenes;
mod styles;
mod table;
mod trees;

use anyhow::{Context, Result, ensure};

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let leaves: u64 =
        arguments.next().map_or(Ok(10_000_000), |text| text.parse()).context("the number of leaves")?;
    ensure!(leaves >= 100_000, "give at least 100000 leaves");
    let (parts, known) =
        (Vec::from_iter(arguments), [&trees::SHAPES[..], &["pairs", "alignment", "views"]].concat());
    ensure!(parts.iter().all(|part| known.contains(&part.as_str())), "the parts are {}", known.join(", "));
    let is_wanted = |name: &&str| parts.is_empty() || parts.iter().any(|part| part == name);
    let scratch = || tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"));

    let shapes: Vec<_> = trees::SHAPES.into_iter().filter(is_wanted).collect();
    if !shapes.is_empty() {
        trees::report(scratch()?.path(), leaves, &shapes)?;
    }
    if is_wanted(&"pairs") {
        pairs::report(scratch()?.path(), leaves)?;
    }
    if is_wanted(&"alignment") {
        alignments::report(scratch()?.path(), leaves / 100)?;
    }
    if is_wanted(&"views") {
        styles::report(scratch()?.path(), leaves)?;
    }
    Ok(())
}
