//! Text by node: lz4 blocks of entries, and a directory that gives each block's first node.
//!
//! An entry is the gap from the previous entry's node, the text's length (both LEB128) and the UTF-8 text. Nodes
//! without text have no entry, so a sparse column costs nothing for them.

mod reader;
mod writer;

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::NodeId;
pub use reader::{TextColumn, TextCursor};
pub use writer::TextWriter;

/// A block ends with the entry that takes it past this size. It is small, because reading one label unpacks a whole
/// block.
const BLOCK_BYTES: usize = 4 << 10;
/// This limit is far above the longest text that a reader accepts. It keeps a damaged directory from asking for
/// gigabytes.
const MAX_BLOCK_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
struct Block {
    first: NodeId,
    raw_bytes: u32,
    /// Where the compressed block starts. It ends where the next one starts.
    offset: u64,
}

/// So many entries of the directory fill a page. A guide has the first node of each such page but the first, so that a
/// look-up on a cold disk waits for one of them and not for every step of a search.
const BLOCKS_PER_PAGE: usize = 256;

fn guide_name(name: &str) -> String {
    format!("{name}.pages")
}

fn directory_name(name: &str) -> String {
    format!("{name}.blocks")
}

#[inline]
pub(crate) fn put_varint(bytes: &mut Vec<u8>, mut value: u32) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

#[inline]
pub(crate) fn take_varint(bytes: &[u8], at: &mut usize) -> Option<u32> {
    let mut value = 0;
    for shift in [0, 7, 14, 21, 28] {
        let byte = *bytes.get(*at)?;
        *at += 1;
        value |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::{Access, Store};

    #[test]
    fn finds_texts_on_every_page_of_a_long_directory() {
        let dir = tempfile::tempdir().unwrap();
        let staging = Store::open(dir.path()).unwrap().stage().unwrap();
        let mut writer = TextWriter::new(&staging, "text");
        let ids = 0..8 * BLOCKS_PER_PAGE as u32;
        let text = |id: u32| if id % 3 == 2 { format!("{id:0BLOCK_BYTES$}") } else { String::new() };
        ids.clone().for_each(|id| writer.push(NodeId(id), text(id).as_bytes()).unwrap());
        writer.finish().unwrap();
        let column = TextColumn::open(&staging.folder(&staging.entries(), Access::Sparse), "text").unwrap();
        assert!(column.blocks() > 2 * BLOCKS_PER_PAGE);
        ids.for_each(|id| assert_eq!(column.cursor().get(NodeId(id)).unwrap(), text(id)));
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn reads_like_a_map_in_any_order(
            model in prop::collection::btree_map(0..3000u32, "\\PC{1,200}", 0..300),
            asked in prop::collection::vec(0..3100u32, 200),
        ) {
            let dir = tempfile::tempdir().unwrap();
            let staging = Store::open(dir.path()).unwrap().stage().unwrap();
            let mut writer = TextWriter::new(&staging, "text");
            for (&id, text) in &model {
                writer.push(NodeId(id), text.as_bytes()).unwrap();
            }
            writer.finish().unwrap();

            let entries = staging.entries();
            let column = TextColumn::open(&staging.folder(&entries, Access::Sparse), "text").unwrap();
            let mut cursor = column.cursor();
            for id in asked.into_iter().chain(0..3100) {
                prop_assert_eq!(cursor.get(NodeId(id)).unwrap(), model.get(&id).map_or("", |text| text));
            }
        }
    }
}
