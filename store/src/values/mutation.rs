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

    /// Reads the name under which a site serves as a field, such as `site:241` or `site:S:501`.
    pub fn of_field_name(name: &str) -> Option<Self> {
        let (site, states) = Self::with_states(name.strip_prefix("site:")?)?;
        (states == [None; 2]).then_some(site)
    }

    /// Returns the nucleotide in a column, which counts from 0.
    pub fn of_column(column: u32) -> Self {
        Self { gene: String::new(), position: u64::from(column) + 1 }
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

    /// Reads a mutation in the one spelling that is compared: in upper case, and without a gene if it is of a nucleotide.
    pub fn normalised(text: &str) -> Option<Self> {
        let Self { mut site, from, to } = Self::read(text)?;
        if site.is_nucleotide() {
            site.gene.clear();
        }
        Some(Self { site, from: from.to_ascii_uppercase(), to: to.to_ascii_uppercase() })
    }

    /// Returns the states before and after, which are ASCII.
    pub fn states(&self) -> [u8; 2] {
        [self.from as u8, self.to as u8]
    }

    /// Returns whether it only says that the state is not known, as a missing call does.
    pub fn is_to_unknown(&self) -> bool {
        self.to == '?' || self.to == if self.site.is_nucleotide() { 'N' } else { 'X' }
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
