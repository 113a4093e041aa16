//! Telling a file's format from its first bytes.

use super::foreign::{Foreign, begins};
use super::{Format, a3m, newick, pir, taxdump, taxonium, usher, xml};
use crate::input::is_line_end;

/// Programs that write Clustal's format under their own name have one of these in its first line.
const CLUSTAL_WORDS: [&str; 2] = ["multiple sequence alignment", "alignment in Clustal"];

impl Format {
    /// Tells the format from a file's first bytes, or says what the file seems to be instead. A file without any
    /// other sign is left to the Newick reader.
    pub(crate) fn detect(head: &[u8]) -> Result<Self, Foreign> {
        let text = head.trim_ascii_start();
        let lines =
            || text.split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
        let first_line = lines().next().unwrap_or_default();
        let has = |line: &[u8], words: &str| memchr::memmem::find(line, words.as_bytes()).is_some();
        if usher::starts_like_it(head) {
            return Ok(Self::Usher);
        }
        let has_its_start =
            |format: Self| format.reader().starts.iter().any(|start| begins(text, start.as_bytes()));
        if let Some(&(format, ..)) = Self::ALL.iter().find(|(format, ..)| has_its_start(*format)) {
            return Ok(format);
        }
        if pir::starts_like_it(text) {
            return Ok(Self::Pir);
        }
        if let Some(foreign) = Foreign::of(head) {
            return Err(foreign);
        }
        Ok(match text.first() {
            Some(b'<') => {
                xml::format_of(text).ok_or(Foreign::new("a web page or XML of another kind", ""))?
            }
            Some(b'{') if taxonium::starts_like_it(text) => Self::Taxonium,
            Some(b'{') if has(text, "\"placements\"") || has_text_tree(text) => Self::Jplace,
            Some(b'{') => Self::Auspice,
            Some(b'[') if lines().take(100).any(|line| begins(line, b"#NEXUS")) => Self::Nexus,
            Some(b'(' | b'[') => Self::Newick,
            Some(b'>') if lines().nth(1).is_some_and(|line| line[0] == b'(') => Self::Newick,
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
            _ if CLUSTAL_WORDS.iter().any(|words| has(first_line, words)) && !has(first_line, "\t") => {
                Self::Clustal
            }
            Some(b'0'..=b'9') if has(first_line, "\t|\t") => {
                let second = first_line.split(|&byte| byte == b'|').nth(1).unwrap_or_default().trim_ascii();
                let is_nodes = second.iter().all(u8::is_ascii_digit);
                is_nodes
                    .then_some(Self::Taxdump)
                    .ok_or(Foreign::new("a part of a taxonomy", "; add its nodes.dmp"))?
            }
            _ => {
                let mut formats = Self::ALL.iter().map(|&(format, ..)| format);
                formats.rfind(|format| (format.reader().guess)(text)).unwrap_or(Self::Newick)
            }
        })
    }
}

fn has_text_tree(json: &[u8]) -> bool {
    let after = memchr::memmem::find(json, b"\"tree\"").map(|at| json[at + 6..].trim_ascii_start());
    after
        .and_then(|after| after.strip_prefix(b":"))
        .is_some_and(|value| value.trim_ascii_start().starts_with(b"\"("))
}
