//! What another process costs, as Linux counts it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

const BINARY: &str = env!("CARGO_BIN_EXE_concertina");
pub const MIB: f64 = (1 << 20) as f64;

pub struct Cost {
    pub seconds: f64,
    /// The most anonymous memory seen, looking every 5 ms. Mapped files are not in it.
    pub heap_mib: f64,
    /// From the disk, past the page cache.
    pub read_mib: f64,
    pub stdout: String,
}

impl Cost {
    /// From the JSON that the process printed.
    pub fn number(&self, key: &str) -> Result<f64> {
        serde_json::from_str::<serde_json::Value>(&self.stdout)?[key].as_f64().context(key.to_owned())
    }
}

pub fn counter(file: &str, key: &str) -> Option<f64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

pub fn run(command: &mut Command) -> Result<Cost> {
    // A child's reads are added to its parent's when it has been waited for.
    let bytes_read = || counter("/proc/self/io", "read_bytes:").context("this system does not count reads");
    let read_before = bytes_read()?;
    let start = Instant::now();
    let has_ended = AtomicBool::new(false);
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .with_context(|| format!("{command:?}"))?;
    let status_file = format!("/proc/{}/status", child.id());
    let mut heap_kib = 0.0f64;
    let (output, seconds) = thread::scope(|scope| {
        scope.spawn(|| {
            while !has_ended.load(Relaxed) {
                heap_kib = heap_kib.max(counter(&status_file, "RssAnon:").unwrap_or(0.0));
                thread::sleep(Duration::from_millis(5));
            }
        });
        let output = child.wait_with_output();
        has_ended.store(true, Relaxed);
        (output, start.elapsed().as_secs_f64())
    });
    let output = output?;
    ensure!(
        output.status.success(),
        "{command:?}: {}: {}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    let heap_mib = heap_kib / 1024.0;
    let read_mib = (bytes_read()? - read_before) / MIB;
    Ok(Cost { seconds, heap_mib, read_mib, stdout: String::from_utf8(output.stdout)? })
}

/// With its heap capped, on the store in `dir`.
pub fn capped(dir: &Path, words: &str) -> Command {
    let mut command = Command::new("prlimit");
    command.args(["--data=1073741824", BINARY, "--json", "--store", "store"]);
    command.args(words.split(' ')).current_dir(dir);
    command
}

pub fn concertina(dir: &Path, words: &str) -> Result<Cost> {
    run(&mut capped(dir, words))
}

/// The cost of the second command, which reads what the first writes.
pub fn piped(dir: &Path, first: &str, second: &str) -> Result<Cost> {
    let mut source = Command::new(BINARY).args(first.split(' ')).stdout(Stdio::piped()).spawn()?;
    let cost = run(capped(dir, second).stdin(source.stdout.take().context("a pipe")?));
    ensure!(source.wait()?.success(), "{first} failed");
    cost
}

/// A whole process that makes the first picture of a dataset, none of which is in the page cache.
pub fn cold_reopen(dir: &Path, name: &str) -> Result<Cost> {
    let once = |_| {
        evict(&dir.join("store"))?;
        concertina(dir, &format!("render {name} --size 1920x1080 -o cold.png"))
    };
    let cold = median((0..9).map(once).collect::<Result<_>>()?);
    ensure!(cold.read_mib > 0.0, "nothing was read from disk, so the page cache could not be emptied here");
    Ok(cold)
}

/// The run of median time.
pub fn median(mut costs: Vec<Cost>) -> Cost {
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    costs.swap_remove(costs.len() / 2)
}

fn files(dir: &Path) -> Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for entry in dir.read_dir()? {
        let path = entry?.path();
        all.extend(if path.is_dir() { files(&path)? } else { vec![path] });
    }
    Ok(all)
}

pub fn folder_bytes(dir: &Path) -> Result<u64> {
    files(dir)?.iter().map(|path| Ok(path.metadata()?.len())).sum()
}

/// Drops a folder's files from the page cache.
pub fn evict(dir: &Path) -> Result<()> {
    for path in files(dir)? {
        run(Command::new("dd").args(["iflag=nocache", "count=0"]).stdin(fs::File::open(path)?))?;
    }
    Ok(())
}
