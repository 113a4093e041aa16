//! Finds the nodes that any number of keys name, by sorting both and merging them.
//!
//! Blanks around a key or a name do not count. A key means the leaves of that name, or if there are none the inner
//! nodes. Among the rows of an alignment, it means those of that name, or else those whose name starts with that word.

mod nodes;
mod singles;

use concertina_sort::{Merge, Sorter};
use concertina_store::{NodeId, NodeSet};

use super::rule::{Rule, key_of};
use crate::cases::Cases;
use crate::{Result, Stage, TreeContext, Warning};
use nodes::{Filter, Nodes, Place, id_of};
use singles::Singles;

pub(crate) fn first_word(name: &str) -> &str {
    name.split_whitespace().next().unwrap_or_default()
}

pub(crate) struct Matcher<'a> {
    nodes: Nodes<'a>,
    /// A record is the key, a NUL, its number in the order of coming, and the payload.
    keys: Sorter,
    count: u64,
}

impl<'a> Matcher<'a> {
    /// Starts a match by whole names. If it is loose, a key may also be another spelling of a name.
    pub fn new(context: TreeContext<'a>, is_loose: bool) -> Self {
        Self::by_rule(context, Rule { is_loose, ..Rule::default() }, None)
    }

    /// Starts a match by any rule. With `taken`, only the leaves outside that set are matched.
    pub fn by_rule(context: TreeContext<'a>, rule: Rule, taken: Option<&'a NodeSet>) -> Self {
        let nodes = Nodes { context, rule, taken, wanted: Filter::new(context) };
        Self { nodes, keys: Sorter::new(&context.budget()), count: 0 }
    }

    pub fn push(&mut self, key: &str, payload: &[u8]) -> Result<()> {
        let key = key_of(key, self.nodes.rule.row_pattern.as_ref());
        self.nodes.wanted.insert(key);
        self.count += 1;
        let parts = [key.as_bytes(), &[0], &self.count.to_be_bytes(), payload];
        Ok(self.keys.push_parts(&parts)?)
    }

    /// Calls `found` with each node and the first payload of its key.
    pub fn finish(self, mut found: impl FnMut(NodeId, &[u8]) -> Result<()>) -> Result<Tally> {
        let _span = tracing::info_span!("match", keys = self.count).entered();
        let (mut names, mut names_left) = self.nodes.sorted()?;
        let context = self.nodes.context;
        context.progress.begin(Stage::Matching, self.count);
        let mut keys = self.keys.finish()?;
        let mut singles = self.nodes.rule.is_loose.then(|| Singles::new(context));
        let mut first = Vec::new();
        let mut tally = Tally::default();
        let mut done = 0;
        while let Some(record) = keys.peek() {
            record.clone_into(&mut first);
            let (key, rest) = first.split_at(memchr::memchr(0, &first).unwrap_or_default() + 1);
            let payload = &rest[size_of::<u64>()..];
            let mut rows = 0;
            let mut choice = None;
            while keys.peek().is_some_and(|record| record.starts_with(key)) {
                keys.advance()?;
                rows += 1;
                done += 1;
                context.progress.tick(done)?;
            }
            while let Some((name, place)) = next_name(&names).filter(|(name, _)| *name <= key) {
                if name != key {
                    singles.iter_mut().try_for_each(|singles| singles.add_name(name, place))?;
                } else {
                    names_left -= 1;
                    if *choice.get_or_insert(place[0]) == place[0] {
                        found(id_of(place), payload)?;
                    }
                }
                names.advance()?;
            }
            match &mut singles {
                Some(singles) if choice.is_none() => singles.add_key(&text_of(key), rows, payload)?,
                _ => tally.count(choice.is_some(), rows, || text_of(key).into()),
            }
        }
        drop(keys);
        if let Some(mut singles) = singles.filter(|singles| singles.has_keys) {
            while let Some((name, place)) = next_name(&names) {
                singles.add_name(name, place)?;
                names.advance()?;
            }
            drop(names);
            singles.pair_up(&self.nodes, names_left > 0, &mut tally, found)?;
        }
        Ok(tally)
    }
}

fn next_name(names: &Merge) -> Option<(&[u8], &Place)> {
    names.peek().and_then(<[u8]>::split_last_chunk)
}

/// Returns a key or a name without the NUL that ends it in a record.
fn text_of(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(&bytes[..bytes.len() - 1])
}

#[derive(Default)]
pub(crate) struct Tally {
    /// The number of distinct keys that name a node.
    pub matched: u64,
    pub unmatched: Cases,
    /// Further rows with a key that has matched.
    pub repeated: Cases,
    /// The number of keys that are another spelling of their name, with the first such key and that name.
    pub respelled: Option<(u64, [String; 2])>,
}

impl Tally {
    fn count(&mut self, is_matched: bool, rows: u64, key: impl FnOnce() -> String) {
        self.matched += u64::from(is_matched);
        if is_matched { self.repeated.add(rows - 1, key) } else { self.unmatched.add(rows, key) }
    }

    pub fn respelling_warning(&self) -> Option<Warning> {
        self.respelled.clone().map(|(count, [key, name])| Warning::Respelled { count, key, name })
    }
}
