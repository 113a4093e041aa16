//! A mark set's nodes in the catalogue: redb's B-tree over blocks of ranges, keyed by each block's first node.
//!
//! A block is a list of LEB128 pairs: the gap from the end of the range before (from the key, for the first), and the
//! range's length. An edit rewrites only the blocks that it reaches.

use std::ops::Range;

use redb::{ReadableTable, TableDefinition};

use crate::catalogue::{CopiedTable, TransactionError};
use crate::text::{put_varint, take_varint};
use crate::{Combination, NodeId, NodeSet, NodeSetBuilder, Scratch, Version};

/// The key of a block: the dataset, the version, the set's id and the block's first node.
type Key<'a> = (&'a str, u32, u64, u32);
pub(crate) const RANGES: TableDefinition<Key, &[u8]> = TableDefinition::new("mark_ranges");
const BLOCK_BYTES: usize = 1900;

pub(super) trait Readable: ReadableTable<Key<'static>, &'static [u8]> {}
impl<T: ReadableTable<Key<'static>, &'static [u8]>> Readable for T {}

fn keys(version: &Version, set: u64, firsts: Range<u32>) -> Range<Key<'_>> {
    (&version.name, version.number, set, firsts.start)..(&version.name, version.number, set, firsts.end)
}

pub(super) fn read(
    table: &impl Readable,
    version: &Version,
    set: u64,
    scratch: &Scratch,
) -> Result<NodeSet, TransactionError> {
    read_blocks(table, version, keys(version, set, 0..u32::MAX), scratch)
}

fn read_blocks(
    table: &impl Readable,
    version: &Version,
    keys: Range<Key>,
    scratch: &Scratch,
) -> Result<NodeSet, TransactionError> {
    let mut nodes = NodeSetBuilder::new(scratch);
    for entry in table.range(keys)? {
        let (key, block) = entry?;
        for range in ranges_in(key.value().3, block.value(), version.summary.nodes) {
            nodes.push(range.ok_or("a mark lies outside the tree")?)?;
        }
    }
    Ok(nodes.finish()?)
}

/// Returns a block's ranges, with `None` for one that does not lie in a tree of so many nodes.
fn ranges_in(first: u32, block: &[u8], nodes: u32) -> impl Iterator<Item = Option<Range<NodeId>>> {
    let mut end = first;
    let mut at = 0;
    std::iter::from_fn(move || {
        (at < block.len()).then(|| {
            let start = end.checked_add(take_varint(block, &mut at)?)?;
            end = start.checked_add(take_varint(block, &mut at)?).filter(|&end| end <= nodes)?;
            Some(NodeId(start)..NodeId(end))
        })
    })
}

pub(crate) fn is_sound_block(first: u32, block: &[u8], nodes: u32) -> bool {
    ranges_in(first, block, nodes).all(|range| range.is_some())
}

/// Returns two combinations: one gives the new marks from the old ones and an edit's, and the other gives what the
/// edit changes.
pub(super) fn combinations(is_marked: bool) -> [Combination; 2] {
    match is_marked {
        true => [Combination::Union, Combination::Difference],
        false => [Combination::Difference, Combination::Intersection],
    }
}

/// Marks or unmarks `nodes`, and returns those of them for which that was a change.
pub(super) fn change(
    table: &mut CopiedTable<Key<'static>, &'static [u8]>,
    (version, set): (&Version, u64),
    nodes: &NodeSet,
    is_marked: bool,
    scratch: &Scratch,
) -> Result<NodeSet, TransactionError> {
    let Some(span) = nodes.span() else { return Ok(NodeSet::default()) };
    // The block before may reach into the span, and one that starts at its end may merge with it.
    let before = table.range(keys(version, set, 0..span.start.0))?.next_back().transpose()?;
    let reached =
        keys(version, set, before.map_or(0, |(key, _)| key.value().3)..span.end.0.saturating_add(1));
    let old = read_blocks(&**table, version, reached.clone(), scratch)?;
    let [new, changed] = combinations(is_marked);
    let new = old.combine(new, nodes, scratch)?;
    let changed = nodes.combine(changed, &old, scratch)?;
    if changed.is_empty() {
        return Ok(changed);
    }
    table.retain_in(reached, |_, _| false)?;
    let mut ranges = new.ranges().peekable();
    let mut block = Vec::new();
    while let Some(first) = ranges.peek().map(|range| range.start.0) {
        let mut end = first;
        while let Some(range) = ranges.next_if(|_| block.len() < BLOCK_BYTES) {
            put_varint(&mut block, range.start.0 - end);
            put_varint(&mut block, range.end.0 - range.start.0);
            end = range.end.0;
        }
        table.insert((version.name.as_str(), version.number, set, first), &block[..])?;
        block.clear();
    }
    Ok(changed)
}
