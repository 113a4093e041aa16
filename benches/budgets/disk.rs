//! Whether the disk can hold a run.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub const GB: f64 = 1e9;
/// At the peak of adding a tree: its columns and the working files.
const BYTES_PER_LEAF: f64 = 105.0;
/// For the peers, and so that the disk is never quite full.
const SPARE_BYTES: f64 = 2.0 * GB;

pub fn free_bytes(dir: &Path) -> Result<f64> {
    let listing = Command::new("df").args(["--output=avail", "--block-size=1"]).arg(dir).output()?.stdout;
    String::from_utf8(listing)?.split_whitespace().last().and_then(|bytes| bytes.parse().ok()).context("df")
}

pub fn most_leaves(dir: &Path) -> Result<u64> {
    Ok(((free_bytes(dir)? - SPARE_BYTES) / BYTES_PER_LEAF) as u64)
}

/// The largest need is that of a tree with ten times the leaves, beside its file.
pub fn check(dir: &Path, leaves: u64) -> Result<()> {
    let needed = leaves as f64 * 10.0 * 2.0 * BYTES_PER_LEAF + SPARE_BYTES;
    let free = free_bytes(dir)?;
    ensure!(
        needed <= free,
        "this needs {:.0} GB in {}, which has {:.0} GB free",
        needed / GB,
        dir.display(),
        free / GB
    );
    Ok(())
}
