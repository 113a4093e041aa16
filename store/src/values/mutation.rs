//! A change at one site, such as `C241T` or `S:D614G`.

use std::fmt;

/// A position in the genome, or in one gene's protein. It counts from 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    /// The gene, which is empty for a nucleotide.
    pub gene: String,
    /// The number of the nucleotide or of the amino acid.
    pub position: u64,
}

/// A change from one state to another at one site.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Mutation {
    /// Where it happens.
    pub site: Site,
    /// The state before.
    pub from: char,
    /// The state after.
    pub to: char,
}

impl Site {
    /// Reads a site that may have a state before its number, after it, or both: `241`, `S:501Y`, `C241T`.
    pub fn with_states(text: &str) -> Option<(Self, [Option<char>; 2])> {
        let (gene, change) = text.rsplit_once(':').unwrap_or(("", text));
        let is_state = |state: char| state.is_ascii_alphabetic() || "-*?".contains(state);
        let from = change.chars().next().filter(|&state| is_state(state));
        let rest = &change[usize::from(from.is_some())..];
        let to = rest.chars().next_back().filter(|&state| is_state(state));
        let digits = &rest[..rest.len() - usize::from(to.is_some())];
        let position = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
        Some((Self { gene: gene.to_owned(), position }, [from, to]))
    }

    /// Returns whether it lies in the genome. Some programs call that the gene `nuc` or `nt`.
    pub fn is_nucleotide(&self) -> bool {
        matches!(self.gene.as_str(), "" | "nuc" | "nt")
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, from: impl fmt::Display) -> fmt::Result {
        write!(f, "{}{}{from}{}", self.gene, if self.gene.is_empty() { "" } else { ":" }, self.position)
    }
}

impl Mutation {
    /// Reads a mutation that names both its states.
    pub fn read(text: &str) -> Option<Self> {
        let (site, [from, to]) = Site::with_states(text)?;
        Some(Self { site, from: from?, to: to? })
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, "")
    }
}

impl fmt::Display for Mutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.site.write(f, self.from)?;
        write!(f, "{}", self.to)
    }
}
