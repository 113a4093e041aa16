//! The changes along a branch, such as `C241T` or `S:D614G`, and what becomes of them when it is joined or turned.

use std::collections::HashMap;

use concertina_store::values::{Mutation, Site, list_items, within_braces};

/// UShER writes this for a change at a site that was masked. It has no direction.
const MASKED: &str = "masked";

#[derive(Clone)]
enum Change {
    AtSite(Mutation),
    /// Such text as `ins22204:GAG` does not say what was there before.
    Other(String),
}

impl Change {
    fn read(text: &str) -> Self {
        Mutation::read(text).map_or_else(|| Self::Other(text.to_owned()), Self::AtSite)
    }

    /// Returns what two changes have in common if the later one replaces the earlier.
    fn site(&self) -> Result<Site, String> {
        match self {
            Self::AtSite(mutation) => Ok(mutation.site.clone()),
            Self::Other(text) => Err(text.clone()),
        }
    }
}

/// The net change from the top of a branch to its bottom, with each site at most once.
#[derive(Clone)]
pub(super) struct Mutations {
    /// The lowest change comes first, since branches are joined from the bottom up.
    upwards: Vec<Change>,
    by_site: HashMap<Result<Site, String>, usize>,
    separator: &'static str,
    has_braces: bool,
}

impl Mutations {
    pub fn read(text: &str) -> Self {
        let mut mutations = Self {
            upwards: Vec::new(),
            by_site: HashMap::new(),
            separator: if text.contains(',') && !text.contains(", ") { "," } else { ", " },
            has_braces: within_braces(text).is_some(),
        };
        Vec::from_iter(list_items(text))
            .into_iter()
            .rev()
            .for_each(|item| mutations.prepend(Change::read(item)));
        mutations
    }

    /// Returns whether a text lists changes at sites, and nothing else.
    pub fn are_listed_in(text: &str) -> bool {
        let mut items = list_items(text).peekable();
        items.peek().is_some() && items.all(|item| Mutation::read(item).is_some())
    }

    pub fn sites(&self) -> usize {
        self.upwards.len()
    }

    fn prepend(&mut self, earlier: Change) {
        let index = *self.by_site.entry(earlier.site()).or_insert(self.upwards.len());
        match (self.upwards.get_mut(index), earlier) {
            (None, earlier) => self.upwards.push(earlier),
            (Some(Change::AtSite(later)), Change::AtSite(earlier)) => later.from = earlier.from,
            _ => {}
        }
    }

    /// Puts the changes of the branch above in front of these.
    pub fn extend_upwards(&mut self, above: Self) {
        above.upwards.into_iter().for_each(|change| self.prepend(change));
    }

    /// Reads the branch from its other end. `stuck` is given each change that does not say what it replaced.
    pub fn turn(&mut self, mut stuck: impl FnMut(&str)) {
        for change in &mut self.upwards {
            match change {
                Change::AtSite(Mutation { from, to, .. }) => std::mem::swap(from, to),
                Change::Other(text) if text == MASKED => {}
                Change::Other(text) => stuck(text),
            }
        }
    }

    /// Writes the list, without the changes that were undone. It is empty if none is left.
    pub fn text(&self) -> String {
        let texts = self.upwards.iter().rev().filter_map(|change| match change {
            Change::AtSite(mutation) => {
                (!mutation.from.eq_ignore_ascii_case(&mutation.to)).then(|| mutation.to_string())
            }
            Change::Other(text) => Some(text.clone()),
        });
        let list = Vec::from_iter(texts).join(self.separator);
        if self.has_braces && !list.is_empty() { format!("{{{list}}}") } else { list }
    }
}
