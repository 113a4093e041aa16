//! The fastest other tools that we know. They are fetched for the run and are no part of Concertina.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process::run;

pub const COMPACT_TREE: &str = "1.0.1";
const RAPIDTREES: &str = "0.11.0";

/// Its header at `-O3`, which is about three times as fast as its Python package.
pub fn compact_tree(dir: &Path) -> Result<PathBuf> {
    let package = format!("compacttree-{COMPACT_TREE}");
    let program = dir.join("compact_tree_load");
    let download = ["-m", "pip", "download", "--no-deps", "--no-binary", "compacttree"];
    run(Command::new("python3").current_dir(dir).args(download).arg(format!("compacttree=={COMPACT_TREE}")))?;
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

/// Installs a package, and gives the command that runs a script with it for at most so many seconds.
pub fn python(dir: &Path, [package, version]: [&str; 2], script: &str, seconds: &str) -> Result<Command> {
    let folder = format!("with-{package}");
    let file = format!("run-{package}.py");
    let install = ["-m", "pip", "install", "--target", &folder, &format!("{package}=={version}")];
    run(Command::new("python3").current_dir(dir).args(install))?;
    std::fs::write(dir.join(&file), script)?;
    // The limits keep a shape that it cannot handle from holding up the run, or from taking the whole machine.
    let mut command = Command::new("prlimit");
    command.args(["--data=8589934592", "--core=0", &format!("--cpu={seconds}"), "python3", &file]);
    command.current_dir(dir).env("PYTHONPATH", folder);
    Ok(command)
}

/// The command that prints the unrooted RF of `a.nwk` and `b.nwk`.
pub fn rapidtrees(dir: &Path) -> Result<Command> {
    let mut command = python(dir, ["rapidtrees", RAPIDTREES], include_str!("distance.py"), "120")?;
    command.args(["a.nwk", "b.nwk"]);
    Ok(command)
}
