//! CompactTree, the fastest Newick loader that we know. It is fetched for the run and is no part of Concertina.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process::run;

const VERSION: &str = "1.0.1";

/// Its header at `-O3`, which is about three times as fast as its Python package.
pub fn build(dir: &Path) -> Result<PathBuf> {
    let (package, program) = (format!("compacttree-{VERSION}"), dir.join("compact_tree_load"));
    let download = ["-m", "pip", "download", "--no-deps", "--no-binary", "compacttree"];
    run(Command::new("python3").current_dir(dir).args(download).arg(format!("compacttree=={VERSION}")))?;
    let header = format!("{package}/CompactTree/compact_tree.h");
    run(Command::new("tar").current_dir(dir).args([
        "xzf",
        &format!("{package}.tar.gz"),
        "--strip-components=2",
        &header,
    ]))?;
    std::fs::write(dir.join("load.cpp"), include_str!("load.cpp"))?;
    run(Command::new("g++").current_dir(dir).args(["-O3", "load.cpp", "-o"]).arg(&program))?;
    Ok(program)
}
