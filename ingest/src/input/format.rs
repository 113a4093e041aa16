//! Telling a file's format from its first bytes.

use std::fs::File;
use std::io::{self, BufRead};
use std::path::Path;

use super::{Feed, Scanner};
use crate::naming::STDIN_PATH;
use crate::{Progress, mark_file, table};

/// What a file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    Tree,
    Alignment,
    Table,
    Marks,
}

impl FileKind {
    /// What is not known to be something else, or cannot be read twice, is left to the tree readers. Of standard
    /// input, only the first bytes are looked at, and they stay to be read.
    pub fn of(path: &Path) -> Self {
        if path == Path::new(STDIN_PATH) {
            let is_fasta =
                io::stdin().lock().fill_buf().is_ok_and(|head| Format::detect(head) == Ok(Format::Fasta));
            return if is_fasta { Self::Alignment } else { Self::Tree };
        }
        let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() else { return Self::Tree };
        match Scanner::new(Feed::new(Box::new(file), 1 << 27, &Progress::default()), "").rest() {
            Ok(head) if Format::detect(head) == Ok(Format::Fasta) => Self::Alignment,
            Ok(head) if mark_file::has_header(head) => Self::Marks,
            Ok(head) if table::starts_like_a_table(head) => Self::Table,
            _ => Self::Tree,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Newick,
    /// Aligned.
    Fasta,
}

/// How other files that biologists have at hand begin.
const OTHERS: &[(&[u8], &str)] = &[
    (b"#NEXUS", "a Nexus file"),
    (b"# STOCKHOLM", "a Stockholm alignment"),
    (b"CLUSTAL", "a Clustal alignment"),
    (b"<", "XML or a web page"),
    (b"{", "JSON"),
    (b"PK\x03\x04", "a zip archive or a spreadsheet's own file"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet's own file"),
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a PNG picture"),
    (b"{\\rtf", "rich text"),
    (b"version https://git-lfs", "a Git LFS pointer"),
];

impl Format {
    /// The error says what the file seems to be instead.
    pub(crate) fn detect(head: &[u8]) -> Result<Self, &'static str> {
        let text = head.trim_ascii_start();
        let begins =
            |start: &[u8]| text.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start));
        let mut lines = text.split(|byte| b"\r\n".contains(byte));
        let first_line = lines.find(|line| !line.is_empty() && !line.starts_with(b";"));
        match OTHERS.iter().rfind(|(start, _)| begins(start)) {
            Some((_, what)) => Err(what),
            None if head.get(257..262) == Some(b"ustar") && head.contains(&0) => Err("a tar archive"),
            None if first_line.is_some_and(|line| line.starts_with(b">")) => Ok(Self::Fasta),
            None => Ok(Self::Newick),
        }
    }
}
