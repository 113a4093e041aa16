//! The tree's side of a match: the names that its nodes go by.

use concertina_sort::{Merge, Sorter};
use concertina_store::{NodeId, NodeSet};
use twox_hash::XxHash3_64;

use super::first_word;
use crate::edits::FORMER_NAME;
use crate::join::rule::{Rule, inner_ids, key_of};
use crate::{Error, Result, Stage, TreeContext};

/// A bit for the hash of each text, which spares sorting most of the texts that cannot match.
pub(super) struct Filter(Vec<u8>);

impl Filter {
    pub fn new(context: TreeContext) -> Self {
        Self(vec![0; (context.tree.summary().nodes as usize).min(context.budget().batch_bytes)])
    }

    fn bit(&self, text: &str) -> (usize, u8) {
        let hash = XxHash3_64::oneshot(text.as_bytes());
        ((hash >> 3) as usize % self.0.len(), 1 << (hash & 7))
    }

    pub fn insert(&mut self, text: &str) {
        let (byte, bit) = self.bit(text);
        self.0[byte] |= bit;
    }

    pub fn may_have(&self, text: &str) -> bool {
        let (byte, bit) = self.bit(text);
        self.0[byte] & bit != 0
    }
}

pub(super) struct Nodes<'a> {
    pub context: TreeContext<'a>,
    pub rule: Rule,
    /// If this is set, only the leaves outside it are matched.
    pub taken: Option<&'a NodeSet>,
    /// The keys that have been pushed.
    pub wanted: Filter,
}

/// What goes with a node's name: 0 if it is a key's first choice or else 1, and the node's id, big-endian.
pub(super) type Place = [u8; 5];

pub(super) fn id_of(place: &[u8]) -> NodeId {
    NodeId(place.last_chunk().map_or(0, |&id| u32::from_be_bytes(id)))
}

impl Nodes<'_> {
    /// Visits each name that a node goes by, and whether it is only a second choice among leaves.
    pub fn each_name(&self, mut visit: impl FnMut(&str, NodeId, bool) -> Result<()>) -> Result<()> {
        let TreeContext { tree, progress, .. } = self.context;
        let column = tree.name_column();
        let summary = tree.summary();
        // A renamed leaf's rows were joined by its former name, so that comes first.
        let former_names =
            summary.fields.iter().find(|info| info.name == FORMER_NAME).and(tree.field(FORMER_NAME).ok());
        let mut seen = 0;
        progress.begin(Stage::Matching, (summary.named_leaves + summary.named_inner).into());
        column.scan(
            0..column.blocks(),
            |_| true,
            |id: NodeId, name: &[u8]| {
                seen += 1;
                progress.tick(seen)?;
                if let Some(taken) = self.taken
                    && (taken.contains(id) || !tree.leaves_before(id)?.1)
                {
                    return Ok(());
                }
                let whole = key_of(str::from_utf8(name).unwrap_or_default(), self.rule.leaf_pattern.as_ref());
                visit(whole, id, former_names.is_some())?;
                let word = summary.is_alignment().then(|| first_word(whole)).filter(|&word| word != whole);
                word.map_or(Ok::<_, Error>(()), |word| visit(word, id, true))
            },
        )?;
        if let Some(field) = former_names {
            let former = |id: NodeId, name: &[u8]| match self.taken.is_some_and(|taken| taken.contains(id)) {
                true => Ok(()),
                false => visit(
                    key_of(str::from_utf8(name).unwrap_or_default(), self.rule.leaf_pattern.as_ref()),
                    id,
                    false,
                ),
            };
            field.text().scan(0..field.text().blocks(), |_| true, former)?;
        }
        let ids = if self.rule.has_inner_ids { inner_ids(tree)? } else { Vec::new() };
        ids.iter().try_for_each(|(id, label)| visit(label, *id, true))
    }

    pub fn place(&self, id: NodeId, is_second_choice: bool) -> Result<Place> {
        let [a, b, c, d] = id.0.to_be_bytes();
        Ok([u8::from(is_second_choice || !self.context.tree.leaves_before(id)?.1), a, b, c, d])
    }

    /// Sorts the names that a key may ask for, each with a NUL and its place after it. Also counts all names.
    pub fn sorted(&self) -> Result<(Merge, u64)> {
        let mut names = Sorter::new(&self.context.budget());
        let mut count = 0;
        self.each_name(|name, id, is_second_choice| {
            count += 1;
            if self.wanted.may_have(name) {
                names.push_parts(&[name.as_bytes(), &[0], &self.place(id, is_second_choice)?])?;
            }
            Ok(())
        })?;
        Ok((names.finish()?, count))
    }
}
