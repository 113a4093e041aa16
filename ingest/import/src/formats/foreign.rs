//! Other files that biologists have at hand. They are not read, but a refusal calls them by their names.

use crate::input::is_line_end;

/// A kind of file that has no reader.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Foreign {
    pub what: &'static str,
    /// What the user can do instead, starting with a semicolon. It may be empty.
    pub way_out: &'static str,
    /// True if the file can still be joined to a tree as a table.
    pub is_table: bool,
}

const ONE_BLOCK: &str = "; it has many blocks, so save one of them, or all of them joined, as FASTA";
const AS_TABLE: &str = "; save the table as CSV or TSV";

const XMFA: Foreign = Foreign::new("XMFA, the alignment format of Mauve and Parsnp", ONE_BLOCK);
const MAF: Foreign = Foreign::new("MAF, the format of whole-genome alignments", ONE_BLOCK);
const TNT: Foreign = Foreign::new("a file of TNT or Hennig86", "; have TNT export it as Nexus");
const ALE: Foreign = Foreign::new("a file of ALE", "; copy one of its trees into a file of its own");
const ITOL: Foreign = Foreign::new("an annotation file of iTOL", "; save the rows after DATA as CSV or TSV");
const KRAKEN: Foreign = Foreign {
    is_table: true,
    ..Foreign::new("a report or the output of Kraken", "; join it as a table to the taxonomy's nodes.dmp")
};

/// How these files begin, in upper or lower case.
const STARTS: &[(&[u8], Foreign)] = &[
    (b"#FormatVersion ", XMFA),
    (b"##maf", MAF),
    (b"a score=", MAF),
    (b"#constructor_string", ALE),
    (b"#ALEml", ALE),
    (b"#ALEmcmc", ALE),
    (b"HMMER3", Foreign::new("a profile HMM", "")),
    (b"##fileformat=VCF", Foreign::new("a VCF file", "")),
    (b"##gff-version", Foreign::new("a GFF file", "")),
    (b"LOCUS  ", Foreign::new("a GenBank record", "")),
    (
        b"PK\x03\x04",
        Foreign::new(
            "a zip archive or a spreadsheet's own file",
            "; unpack it, or save the table as CSV or TSV",
        ),
    ),
    (b"\xd0\xcf\x11\xe0", Foreign::new("a spreadsheet's own file", AS_TABLE)),
    (b"%PDF", Foreign::new("a PDF document", "")),
    (b"\x89PNG", Foreign::new("a PNG picture", "")),
    (b"{\\rtf", Foreign::new("rich text", "; save it as plain text")),
    (
        b"version https://git-lfs",
        Foreign::new("a Git LFS pointer", "; `git lfs pull` fetches the file itself"),
    ),
];

pub(super) fn begins(text: &[u8], start: &[u8]) -> bool {
    text.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start))
}

impl Foreign {
    pub const fn new(what: &'static str, way_out: &'static str) -> Self {
        Self { what, way_out, is_table: false }
    }

    /// Recognises a file by its first bytes.
    pub fn of(head: &[u8]) -> Option<Self> {
        let text = head.trim_ascii_start();
        if let Some(&(_, foreign)) = STARTS.iter().find(|(start, _)| begins(text, start)) {
            return Some(foreign);
        }
        if head.get(257..262) == Some(b"ustar") && head.contains(&0) {
            return Some(Self::new("a tar archive", "; unpack it first"));
        }
        let lines = || text.split(|&byte| is_line_end(byte)).filter(|line| !line.is_empty());
        let is_remark = |line: &&[u8]| line.starts_with(b"#") && !begins(line, b"#NEXUS");
        let first = String::from_utf8_lossy(lines().find(|line| !is_remark(line))?);
        let word = first.split([' ', ';']).next().unwrap_or_default().to_ascii_lowercase();
        let has_line = |start: &str| lines().take(50).any(|line| line.starts_with(start.as_bytes()));
        let is_one_word = first.trim_end().bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
        Some(match word.as_str() {
            "xread" | "tread" | "nstates" | "mxram" => TNT,
            "taxname" | "taxonomy" | "macro"
                if first.contains(';') && (has_line("xread") || has_line("tread")) =>
            {
                TNT
            }
            "track" if has_line("##maf") => MAF,
            _ if is_one_word && has_line("SEPARATOR ") => ITOL,
            _ if first.starts_with('>') && lines().any(|line| line.starts_with(b"=")) => XMFA,
            _ if is_kraken(&first) => KRAKEN,
            _ => return None,
        })
    }
}

/// A report starts with a percentage, counts and a code for the rank. The output starts with C or U, a read and a taxon.
fn is_kraken(line: &str) -> bool {
    let is_count = |cell: &&str| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
    match &line.split('\t').take(9).collect::<Vec<_>>()[..] {
        [share, counts @ .., "U" | "R" | "-", taxon, _] if matches!(counts.len(), 2 | 4) => {
            share.trim().parse::<f64>().is_ok() && counts.iter().all(is_count) && is_count(taxon)
        }
        ["C" | "U", _, _, length, hits] => {
            length.split('|').all(|part| is_count(&part)) && hits.contains(':')
        }
        _ => false,
    }
}
