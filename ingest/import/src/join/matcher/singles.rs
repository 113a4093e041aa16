//! Gathers what an exact match has left over, so that it can be paired by its spelling.

use concertina_sort::Spool;
use concertina_store::NodeId;

use super::nodes::{Filter, Nodes, Place, id_of};
use super::{Tally, text_of};
use crate::error::shortened;
use crate::join::respelling::{Single, coarsest, pair_up};
use crate::{Result, TreeContext};

pub(super) struct Singles {
    /// The data of a key is its number of rows and its payload.
    keys: Spool,
    pub has_keys: bool,
    /// The coarsest form of each of those keys.
    key_forms: Filter,
    /// The names that were sorted, but found no key. The data of a name is its place.
    names: Spool,
}

fn rows_and_payload(key: Single<'_>) -> (u64, &[u8]) {
    key.data.split_first_chunk().map_or((1, &[]), |(&rows, payload)| (u64::from_le_bytes(rows), payload))
}

impl Singles {
    pub fn new(context: TreeContext) -> Self {
        let budget = context.budget();
        Self {
            keys: Spool::new(&budget),
            has_keys: false,
            key_forms: Filter::new(context),
            names: Spool::new(&budget),
        }
    }

    pub fn add_key(&mut self, text: &str, rows: u64, payload: &[u8]) -> Result<()> {
        self.has_keys = true;
        self.key_forms.insert(&coarsest(text));
        Single { is_name: false, text, data: &[&rows.to_le_bytes(), payload].concat() }.put_in(&mut self.keys)
    }

    pub fn add_name(&mut self, name: &[u8], place: &Place) -> Result<()> {
        Single { is_name: true, text: &text_of(name), data: place }.put_in(&mut self.names)
    }

    /// Pairs what can be paired, and counts all keys in `tally`. `has_names` is false if every name has its key.
    pub fn pair_up(
        self,
        nodes: &Nodes,
        has_names: bool,
        tally: &mut Tally,
        mut found: impl FnMut(NodeId, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let budget = nodes.context.budget();
        let progress = nodes.context.progress;
        // Either side may be far larger than the other, so each is thinned out by the other before any is sorted.
        let mut candidates = Spool::new(&budget);
        let mut name_forms = Filter::new(nodes.context);
        let mut is_candidate = |name: &str| {
            let form = coarsest(name);
            self.key_forms.may_have(&form).then(|| name_forms.insert(&form)).is_some()
        };
        let mut names = self.names.finish()?;
        while let Some(record) = names.next_record()? {
            if is_candidate(Single::of(record).text) {
                candidates.put_record(record)?;
            }
        }
        if has_names {
            nodes.each_name(|text, id, is_second_choice| {
                if nodes.wanted.may_have(text) || !is_candidate(text) {
                    return Ok(());
                }
                Single { is_name: true, text, data: &nodes.place(id, is_second_choice)? }
                    .put_in(&mut candidates)
            })?;
        }
        let mut keys = self.keys.finish()?;
        while let Some(record) = keys.next_record()? {
            progress.check()?;
            let key = Single::of(record);
            if has_names && name_forms.may_have(&coarsest(key.text)) {
                candidates.put_record(record)?;
            } else {
                tally.count(false, rows_and_payload(key).0, || key.text.into());
            }
        }
        let mut left = pair_up(candidates.finish()?, &budget, progress, |key, names| {
            let (rows, payload) = rows_and_payload(key);
            tally.count(true, rows, || key.text.into());
            tally.respelled.get_or_insert_with(|| (0, [key.text, names[0].text].map(shortened))).0 += 1;
            let mut first_choices = names.iter().filter(|name| name.data[0] == names[0].data[0]);
            first_choices.try_for_each(|name| found(id_of(name.data), payload))
        })?;
        while let Some(single) = left.next_record()?.map(Single::of) {
            if !single.is_name {
                tally.count(false, rows_and_payload(single).0, || single.text.into());
            }
        }
        Ok(())
    }
}
