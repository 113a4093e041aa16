//! A scratch folder with a store of its own, and no display.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_concertina");

pub struct Shell(tempfile::TempDir);

pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Finds the folder of real files, which is not part of the project. CI must have it.
pub fn shared_data(test: &str) -> Option<PathBuf> {
    let folder = in_project("../shared/data");
    has(folder.is_dir(), test, &folder.to_string_lossy()).then_some(folder)
}

/// True if a command can have mounts that only it sees.
pub fn can_mount(test: &str) -> bool {
    let tried = Shell::new().run("mkdir disk && unshare -rm mount -t tmpfs none disk");
    has(tried.status == Some(0), test, "user namespaces")
}

/// Passes on whether a test has something that it needs. If not, the test is skipped aloud, or in CI fails.
fn has(is_there: bool, test: &str, what: &str) -> bool {
    if !is_there {
        assert!(std::env::var_os("CI").is_none(), "{test} needs {what}, and CI skips nothing");
        tell(&format!("SKIPPED {test}: it needs {what}"));
    }
    is_there
}

/// Prints past the test harness, which hides what passing tests print.
pub fn tell(line: &str) {
    std::io::stderr().write_all(format!("{line}\n").as_bytes()).unwrap();
}

impl Shell {
    pub fn new() -> Self {
        Self::within(env!("CARGO_TARGET_TMPDIR").as_ref())
    }

    pub fn within(folder: &Path) -> Self {
        Self(tempfile::tempdir_in(folder).unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Prepares to run any program, in the scratch folder and cut off from the user's store and desktop.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("CONCERTINA_STORE", "store").stdin(Stdio::null());
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "RUST_LOG"] {
            command.env_remove(name);
        }
        command.env("XDG_RUNTIME_DIR", self.0.path()).env("CONCERTINA", BINARY);
        command
    }

    /// Runs a line of `sh`, in which `concertina` is the binary under test.
    pub fn run(&self, line: &str) -> Outcome {
        let script = format!("concertina() {{ \"$CONCERTINA\" \"$@\"; }}; {line}");
        let output = self.program("sh").args(["-c", &script]).output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Outcome { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Outcome {
        let outcome = self.run(line);
        assert_eq!(outcome.status, Some(0), "{line}\n{}", outcome.stderr);
        outcome
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --json")).stdout).unwrap()
    }

    #[track_caller]
    pub fn fails(&self, line: &str, status: i32, words: &str) {
        let outcome = self.run(line);
        assert_eq!(
            (outcome.status, outcome.stdout.as_str()),
            (Some(status), ""),
            "{line}\n{}",
            outcome.stderr
        );
        assert!(outcome.stderr.contains(words), "{line}: no {words:?} in\n{}", outcome.stderr);
    }

    /// Lists every file in the store with its size and time. Any write changes it.
    pub fn store_listing(&self) -> String {
        self.ok("find store -printf '%p %s %T@\\n' | sort").stdout
    }

    /// Lists the store's column files, each with its size and when it was written.
    pub fn column_files(&self) -> BTreeSet<(PathBuf, u64, SystemTime)> {
        let entries = |folder: PathBuf| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        let described = |path: PathBuf| {
            let metadata = path.metadata().unwrap();
            (path, metadata.len(), metadata.modified().unwrap())
        };
        entries(self.path("store/columns")).flat_map(entries).map(described).collect()
    }

    /// Reads the columns of `export --format tsv`, by title.
    pub fn node_table(&self, reference: &str) -> BTreeMap<String, Vec<String>> {
        let table = self.ok(&format!("concertina export {reference} --format tsv")).stdout;
        let mut rows = table.lines().map(|line| line.split('\t').map(str::to_owned));
        let mut columns: Vec<_> = rows.next().unwrap().map(|title| (title, Vec::new())).collect();
        rows.for_each(|row| columns.iter_mut().zip(row).for_each(|((_, cells), cell)| cells.push(cell)));
        columns.into_iter().collect()
    }

    /// Joins the cells of one of those columns with `|`.
    pub fn column(&self, reference: &str, title: &str) -> String {
        self.node_table(reference)[title].join("|")
    }

    pub fn svg_texts(&self, name: &str) -> Vec<String> {
        let svg = String::from_utf8(self.read(name)).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let texts = document.descendants().filter(|node| node.has_tag_name("text"));
        texts.map(|node| node.text().unwrap().to_owned()).collect()
    }

    pub fn picture(&self, name: &str) -> Picture {
        Picture::decode(self.read(name))
    }
}

/// Quotes a path as one word of `sh`.
pub fn quoted(path: &Path) -> String {
    format!("'{}'", path.to_str().unwrap().replace('\'', r"'\''"))
}

#[derive(PartialEq)]
pub struct Picture {
    pub width: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub fn decode(png: Vec<u8>) -> Self {
        let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut bytes).unwrap().width as usize;
        Self { width, pixels: bytes.as_chunks().0.to_vec() }
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[y * self.width + x]
    }
}
