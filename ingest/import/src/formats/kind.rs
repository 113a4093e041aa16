//! What a file is for, so that files which are opened together can be matched up before they are read.

use std::fs::File;
use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use super::{Format, newick};
use crate::add::naming::STDIN_PATH;
use crate::input::{ChunkReader, Scanner};
use crate::join::{marks, table, variants};
use crate::{AddOptions, Progress};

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
    /// The file is a table with a column of lineages, and so is a tree if it has none to go with.
    Lineages,
    /// The file annotates a reference genome, as GenBank or GFF3.
    Genome,
    /// The file has the genotypes of samples, as VCF.
    Variants,
}

impl FileKind {
    /// Tells what a file is for. One that is not recognised, or cannot be read twice, counts as a tree. Of standard
    /// input, only the first bytes are looked at, and they stay to be read. `memory` is the heap budget in bytes.
    pub fn of(path: &Path, memory: u64) -> Self {
        if path == Path::new(STDIN_PATH) {
            let kind = |head: &[u8]| {
                Self::of_companion(head).or_else(|| Format::detect(head).ok().map(Self::of_format))
            };
            return io::stdin().lock().fill_buf().ok().and_then(kind).unwrap_or(Self::Tree);
        }
        Self::recognised(path, memory).unwrap_or(Self::Tree)
    }

    /// Returns the name of the sequence in a FASTA file that has only one, which may be meant as a reference genome.
    pub fn only_sequence(path: &Path, memory: u64) -> Option<String> {
        let file = path.is_file().then(|| File::open(path).ok())??;
        let progress = Progress::default();
        let mut scanner = Scanner::new(ChunkReader::new(Box::new(file), memory / 2, &progress), "");
        (scanner.skip_space().ok()? == Some(b'>')).then(|| scanner.advance(1))?;
        let name = scanner.rest_of_line().ok()?;
        scanner.skip_while(|byte| byte != b'>').ok()?.is_none().then_some(name)
    }

    fn of_companion(head: &[u8]) -> Option<Self> {
        match () {
            () if variants::starts_like_it(head) => Some(Self::Variants),
            () if crate::genome::starts_like_an_annotation(head) => Some(Self::Genome),
            () => table::workbook::starts_like_it(head).then_some(Self::Table),
        }
    }

    fn recognised(path: &Path, memory: u64) -> Option<Self> {
        let file = path.is_file().then(|| File::open(path).ok())??;
        let progress = Progress::default();
        let mut scanner = Scanner::new(ChunkReader::new(Box::new(file), memory / 2, &progress), "");
        let head = scanner.rest().ok()?;
        let has = |key: &str| memchr::memmem::find(head, key.as_bytes()).is_some();
        if let kind @ Some(_) = Self::of_companion(head) {
            return kind;
        }
        if marks::has_header(head) {
            return Some(Self::Marks);
        }
        if table::starts_like_a_table(head) && !newick::has_heading(head) {
            return Some(Self::Table);
        }
        match Format::detect(head) {
            // Any other text is tried as Newick, and any other JSON as Auspice's.
            Ok(Format::Newick)
                if !newick::has_title(head)
                    && (!matches!(head.trim_ascii_start(), [b'(' | b'[', ..]) || !has("(")) =>
            {
                None
            }
            Err(foreign) if foreign.is_table => Some(Self::TreeOrTable),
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
        let (kinds, paths): (Vec<_>, _) = paths
            .into_iter()
            .filter_map(|path| Some((Self::recognised(&path, AddOptions::default().memory)?, path)))
            .unzip();
        let is_data = |kind: &Self| matches!(kind, Self::Tree | Self::Alignment | Self::TreeOrAlignment);
        if kinds.iter().any(is_data) { paths } else { Vec::new() }
    }

    /// Tells what each of several files is for. A table that may be a tree is one only if no other tree is among
    /// them.
    pub fn of_each(paths: &[PathBuf], memory: u64) -> Vec<Self> {
        let kinds: Vec<_> = paths.iter().map(|path| Self::of(path, memory)).collect();
        let has_tree = kinds.iter().any(|kind| matches!(kind, Self::Tree | Self::TreeOrAlignment));
        let has_alignment = kinds.contains(&Self::Alignment);
        kinds
            .into_iter()
            .map(|kind| match kind {
                Self::TreeOrTable if has_tree => Self::Table,
                Self::Lineages if has_tree || has_alignment => Self::Table,
                _ => kind,
            })
            .collect()
    }

    fn of_format(format: Format) -> Self {
        format.reader().holds
    }
}
