//! Finds the nodes that any number of keys name, by sorting both and merging them.
//!
//! Blanks around a key or a name do not count. A key means the leaves of that name, or if there are none the inner
//! nodes. Among the rows of an alignment, it means those of that name, or else those whose name starts with that word.

use std::borrow::Cow;

use concertina_store::NodeId;
use twox_hash::XxHash3_64;

use crate::cases::Cases;
use crate::{Error, Result, Stage, TreeContext};
use concertina_sort::{Merge, Sorter};

pub(crate) fn first_word(name: &str) -> &str {
    name.split_whitespace().next().unwrap_or_default()
}

/// Returns a name as it is compared. In a loose comparison, an underscore is a space.
pub(crate) fn comparable(name: &str, is_loose: bool) -> Cow<'_, str> {
    if is_loose && name.contains('_') { name.trim().replace('_', " ").into() } else { name.trim().into() }
}

pub(crate) struct Matcher<'a> {
    context: TreeContext<'a>,
    /// A record is the key, a NUL, its number in the order of coming, and the payload.
    keys: Sorter,
    count: u64,
    /// A bit for the hash of each key, which spares sorting most of the names that no key asks for.
    filter: Vec<u8>,
    is_loose: bool,
}

impl<'a> Matcher<'a> {
    pub fn new(context: TreeContext<'a>, is_loose: bool) -> Self {
        let budget = context.budget();
        let filter = vec![0; (context.tree.summary().nodes as usize).min(budget.batch_bytes)];
        Self { context, keys: Sorter::new(&budget), count: 0, filter, is_loose }
    }

    fn bit(&self, name: &str) -> (usize, u8) {
        let hash = XxHash3_64::oneshot(name.as_bytes());
        ((hash >> 3) as usize % self.filter.len(), 1 << (hash & 7))
    }

    pub fn push(&mut self, key: &str, payload: &[u8]) -> Result<()> {
        let key = comparable(key, self.is_loose);
        let (byte, bit) = self.bit(&key);
        self.filter[byte] |= bit;
        self.count += 1;
        let parts = [key.as_bytes(), &[0], &self.count.to_be_bytes(), payload];
        Ok(self.keys.push_parts(&parts)?)
    }

    /// Calls `found` with each node and the first payload of its key.
    pub fn finish(self, mut found: impl FnMut(NodeId, &[u8]) -> Result<()>) -> Result<Tally> {
        let _span = tracing::info_span!("match", keys = self.count).entered();
        let mut names = self.sorted_names()?;
        let progress = self.context.progress;
        progress.begin(Stage::Matching, self.count);
        let mut keys = self.keys.finish()?;
        let mut first = Vec::new();
        let mut tally = Tally::default();
        let mut done = 0;
        while let Some(record) = keys.peek() {
            record.clone_into(&mut first);
            let (key, rest) = first.split_at(memchr::memchr(0, &first).unwrap_or_default() + 1);
            let mut rows = 0;
            let mut kind = None;
            while keys.peek().is_some_and(|record| record.starts_with(key)) {
                keys.advance()?;
                rows += 1;
                done += 1;
                progress.tick(done)?;
            }
            while let Some((name, &[is_inner, a, b, c, d])) =
                names.peek().and_then(<[u8]>::split_last_chunk).filter(|(name, _)| *name <= key)
            {
                if name == key && *kind.get_or_insert(is_inner) == is_inner {
                    found(NodeId(u32::from_be_bytes([a, b, c, d])), &rest[size_of::<u64>()..])?;
                }
                names.advance()?;
            }
            let key = || String::from_utf8_lossy(&key[..key.len() - 1]).into_owned();
            match kind {
                None => tally.unmatched.add(rows, key),
                Some(_) => {
                    tally.matched += 1;
                    tally.repeated.add(rows - 1, key);
                }
            }
        }
        Ok(tally)
    }

    /// Sorts the names that a key may ask for. A record is the name, a NUL, whether it is only a second choice, and
    /// its id.
    fn sorted_names(&self) -> Result<Merge> {
        let TreeContext { tree, progress, .. } = self.context;
        let mut names = Sorter::new(&self.context.budget());
        let column = tree.name_column();
        let summary = tree.summary();
        let mut seen = 0;
        progress.begin(Stage::Matching, (summary.named_leaves + summary.named_inner).into());
        let visit = |id: NodeId, name: &[u8]| {
            seen += 1;
            progress.tick(seen)?;
            let whole = str::from_utf8(name).unwrap_or_default();
            let word = summary.is_alignment().then(|| first_word(whole)).filter(|&word| word != whole);
            for (name, is_word) in [(whole, false)].into_iter().chain(word.map(|word| (word, true))) {
                let name = comparable(name, self.is_loose);
                let (byte, bit) = self.bit(&name);
                if self.filter[byte] & bit != 0 {
                    let is_leaf = tree.leaves_before(id)?.1;
                    names.push_parts(&[
                        name.as_bytes(),
                        &[0, u8::from(!is_leaf || is_word)],
                        &id.0.to_be_bytes(),
                    ])?;
                }
            }
            Ok::<_, Error>(())
        };
        column.scan(0..column.blocks(), |_| true, visit)?;
        Ok(names.finish()?)
    }
}

#[derive(Default)]
pub(crate) struct Tally {
    /// The number of distinct keys that name a node.
    pub matched: u64,
    pub unmatched: Cases,
    /// Further rows with a key that has matched.
    pub repeated: Cases,
}
