//! Telling a file's format from its first bytes.

use std::fs::File;
use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use super::{Format, a3m, newick, taxdump, usher, xml};
use crate::Progress;
use crate::add::naming::STDIN_PATH;
use crate::input::{ChunkReader, Scanner, is_line_end};
use crate::join::{marks, table};

/// What a file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// The file holds one tree or more.
    Tree,
    /// The file holds one alignment or more.
    Alignment,
    /// The file may hold trees, an alignment or both, and only reading it will tell.
    TreeOrAlignment,
    /// The file is a table of metadata.
    Table,
    /// The file is a table that names each node's parent, and so may be a tree.
    TreeOrTable,
    /// The file holds exported mark sets.
    Marks,
}

impl FileKind {
    /// Tells what a file is for. One that is not recognised, or cannot be read twice, counts as a tree. Of standard
    /// input, only the first bytes are looked at, and they stay to be read.
    pub fn of(path: &Path) -> Self {
        if path == Path::new(STDIN_PATH) {
            let format = io::stdin().lock().fill_buf().ok().and_then(|head| Format::detect(head).ok());
            return format.map_or(Self::Tree, Self::of_format);
        }
        Self::recognised(path).unwrap_or(Self::Tree)
    }

    fn recognised(path: &Path) -> Option<Self> {
        let file = path.is_file().then(|| File::open(path).ok())??;
        let progress = Progress::default();
        let mut scanner = Scanner::new(ChunkReader::new(Box::new(file), 1 << 27, &progress), "");
        let head = scanner.rest().ok()?;
        let has = |key: &str| memchr::memmem::find(head, key.as_bytes()).is_some();
        if marks::has_header(head) {
            return Some(Self::Marks);
        }
        if table::starts_like_a_table(head) && !newick::has_heading(head) {
            return Some(Self::Table);
        }
        match Format::detect(head) {
            // Any other text is tried as Newick, and any other JSON as Auspice's.
            Ok(Format::Newick) if !matches!(head.trim_ascii_start(), [b'(' | b'[', ..]) || !has("(") => None,
            Ok(Format::Auspice) if !has("\"meta\"") && !has("\"tree\"") => None,
            format => format.ok().map(Self::of_format),
        }
    }

    /// Returns the trees and alignments that lie directly in a small folder, with their tables, sorted by name. The
    /// list is empty unless there is a tree or an alignment.
    pub fn bundled_in(folder: &Path) -> Vec<PathBuf> {
        const MOST_ENTRIES: usize = 16;
        let entries = folder.read_dir().into_iter().flatten().flatten().take(MOST_ENTRIES + 1);
        let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
        if paths.len() > MOST_ENTRIES {
            return Vec::new();
        }
        paths.sort();
        let (kinds, paths): (Vec<_>, _) =
            paths.into_iter().filter_map(|path| Some((Self::recognised(&path)?, path))).unzip();
        let is_data = |kind: &Self| matches!(kind, Self::Tree | Self::Alignment | Self::TreeOrAlignment);
        if kinds.iter().any(is_data) { paths } else { Vec::new() }
    }

    /// Tells what each of several files is for. A table that may be a tree is one only if no other tree is among
    /// them.
    pub fn of_each(paths: &[PathBuf]) -> Vec<Self> {
        let kinds: Vec<_> = paths.iter().map(|path| Self::of(path)).collect();
        let has_tree = kinds.iter().any(|kind| matches!(kind, Self::Tree | Self::TreeOrAlignment));
        kinds
            .into_iter()
            .map(|kind| if kind == Self::TreeOrTable && has_tree { Self::Table } else { kind })
            .collect()
    }

    fn of_format(format: Format) -> Self {
        format.reader().holds
    }
}

/// How other files that biologists have at hand begin.
const OTHERS: &[(&[u8], &str)] = &[
    (b"#mega", "MEGA's own format"),
    (b">P1;", "PIR"),
    (b">F1;", "PIR"),
    (b">DL;", "PIR"),
    (b">RL;", "PIR"),
    (b">N1;", "PIR"),
    (b">XX;", "PIR"),
    (b"HMMER3", "a profile HMM"),
    (b"##fileformat=VCF", "a VCF file"),
    (b"LOCUS  ", "a GenBank record"),
    (b"PK\x03\x04", "a zip archive or a spreadsheet's own file"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet's own file"),
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a PNG picture"),
    (b"{\\rtf", "rich text"),
    (b"version https://git-lfs", "a Git LFS pointer"),
];

impl Format {
    /// Tells the format from a file's first bytes, or says what the file seems to be instead. A file without any
    /// other sign is left to the Newick reader.
    pub(crate) fn detect(head: &[u8]) -> Result<Self, &'static str> {
        let text = head.trim_ascii_start();
        let lines =
            || text.split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
        let first_line = lines().next().unwrap_or_default();
        let has = |line: &[u8], words: &str| memchr::memmem::find(line, words.as_bytes()).is_some();
        if usher::starts_like_it(head) {
            return Ok(Self::Usher);
        }
        if let Some((_, what)) = OTHERS.iter().find(|(start, _)| begins(text, start)) {
            return Err(what);
        }
        if head.get(257..262) == Some(b"ustar") && head.contains(&0) {
            return Err("a tar archive, which has to be unpacked");
        }
        let has_its_start =
            |format: Self| format.reader().starts.iter().any(|start| begins(text, start.as_bytes()));
        if let Some(&(format, ..)) = Self::ALL.iter().find(|(format, ..)| has_its_start(*format)) {
            return Ok(format);
        }
        Ok(match text.first() {
            Some(b'<') => xml::format_of(text).ok_or("a web page or XML of another kind")?,
            Some(b'{') if has(text, "\"placements\"") || has_text_tree(text) => Self::Jplace,
            Some(b'{') => Self::Auspice,
            Some(b'[') if lines().take(100).any(|line| begins(line, b"#NEXUS")) => Self::Nexus,
            Some(b'(' | b'[') => Self::Newick,
            _ if lines().find(|line| !b";#".contains(&line[0])).is_some_and(|line| line[0] == b'>') => {
                if text[0] == b'#' || a3m::has_insertions(text) { Self::A3m } else { Self::Fasta }
            }
            _ if begins(text, b"begin ") && first_line.ends_with(b";") => Self::Nexus,
            _ if lines().take(100).any(|line| has(line, "MSF:") && has(line, "Check:")) => Self::Msf,
            _ if begins(text, b"CLUSTAL") && !first_line.iter().any(|byte| b",;\t".contains(byte)) => {
                Self::Clustal
            }
            _ if newick::has_heading(text) => Self::Newick,
            _ if begins(text, taxdump::OPEN_TREE.as_bytes()) => Self::Taxdump,
            _ if has(first_line, "multiple sequence alignment") && !has(first_line, "\t") => Self::Clustal,
            Some(b'0'..=b'9') if has(first_line, "\t|\t") => {
                let second = first_line.split(|&byte| byte == b'|').nth(1).unwrap_or_default().trim_ascii();
                let is_nodes = second.iter().all(u8::is_ascii_digit);
                is_nodes.then_some(Self::Taxdump).ok_or("a part of a taxonomy other than its nodes.dmp")?
            }
            _ => {
                let mut formats = Self::ALL.iter().map(|&(format, ..)| format);
                formats.rfind(|format| (format.reader().guess)(text)).unwrap_or(Self::Newick)
            }
        })
    }
}

fn begins(text: &[u8], start: &[u8]) -> bool {
    text.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start))
}

fn has_text_tree(json: &[u8]) -> bool {
    let after = memchr::memmem::find(json, b"\"tree\"").map(|at| json[at + 6..].trim_ascii_start());
    after
        .and_then(|after| after.strip_prefix(b":"))
        .is_some_and(|value| value.trim_ascii_start().starts_with(b"\"("))
}
