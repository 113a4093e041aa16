//! Telling a file's format from its first bytes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Newick,
}

/// How other files that biologists have at hand begin.
const OTHERS: &[(&[u8], &str)] = &[
    (b"#NEXUS", "a Nexus file"),
    (b"# STOCKHOLM", "a Stockholm alignment"),
    (b"CLUSTAL", "a Clustal alignment"),
    (b">", "a FASTA file"),
    (b"<", "XML or a web page"),
    (b"{", "JSON"),
    (b"PK\x03\x04", "a zip archive"),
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
        match OTHERS.iter().rfind(|(start, _)| begins(start)) {
            Some((_, what)) => Err(what),
            None if head.get(257..262) == Some(b"ustar") && head.contains(&0) => Err("a tar archive"),
            None => Ok(Self::Newick),
        }
    }
}
