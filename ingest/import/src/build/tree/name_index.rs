//! Sorts the named nodes by name, and notices leaves that share one.
//!
//! A record is the name with ASCII letters in lower case, a NUL, a bit for each byte that was upper case, the
//! node's id (big-endian) and whether it is a leaf. Sorting the bytes gives the order that the store searches.

use concertina_store::{NodeId, TreeColumns};

use crate::{Result, Warning};
use concertina_sort::{MemoryBudget, Sorter};

pub(super) struct NameIndex(Sorter);

impl NameIndex {
    pub fn new(budget: &MemoryBudget) -> Self {
        Self(Sorter::new(budget))
    }

    #[inline]
    pub fn push(&mut self, name: &[u8], id: NodeId, is_leaf: bool) -> concertina_store::Result<()> {
        self.0.push(|record| {
            record.extend(name.iter().map(u8::to_ascii_lowercase));
            record.push(0);
            record.extend(name.chunks(8).map(|eight| {
                eight.iter().fold(0, |mask, byte| mask << 1 | u8::from(byte.is_ascii_uppercase()))
                    << (8 - eight.len())
            }));
            record.extend_from_slice(&id.0.to_be_bytes());
            record.push(is_leaf.into());
        })
    }

    /// Writes the index, and returns a warning if leaves share a name. `tick` is given the number of names so far.
    pub fn write(self, columns: TreeColumns, tick: impl Fn(u64) -> Result<()>) -> Result<Option<Warning>> {
        let _span = tracing::info_span!("name_index").entered();
        let mut sorted = self.0.finish()?;
        let mut order = columns.name_order();
        let mut last_leaf = Vec::new();
        let mut repeats = 0u64;
        let mut names = 0;
        let mut example = None;
        let mut count = 0;
        while let Some((name, &[a, b, c, d, is_leaf])) = sorted.peek().and_then(<[u8]>::split_last_chunk) {
            order.push(NodeId(u32::from_be_bytes([a, b, c, d])))?;
            if is_leaf == 1 && name == last_leaf {
                names += u64::from(repeats == 0);
                repeats += 1;
                example.get_or_insert_with(|| original_case(name));
            } else if is_leaf == 1 {
                name.clone_into(&mut last_leaf);
                repeats = 0;
            }
            sorted.advance()?;
            count += 1;
            tick(count)?;
        }
        order.finish()?;
        Ok(example.map(|example| Warning::DuplicateLeaves { names, example }))
    }
}

fn original_case(key: &[u8]) -> String {
    let (folded, mask) = key.split_at(memchr::memchr(0, key).unwrap_or_default());
    let was_upper = |at: usize| mask[1 + at / 8] & (0x80 >> (at % 8)) != 0;
    let bytes = folded
        .iter()
        .enumerate()
        .map(|(at, &byte)| if was_upper(at) { byte.to_ascii_uppercase() } else { byte });
    String::from_utf8_lossy(&bytes.collect::<Vec<_>>()).into_owned()
}
