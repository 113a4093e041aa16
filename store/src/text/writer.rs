//! Packs texts, given in node order, into lz4 blocks.

use super::{BLOCK_BYTES, BLOCKS_PER_PAGE, Block, directory_name, guide_name, put_varint};
use crate::{ColumnWriter, NodeId, Result, Staging};

/// Writes a [`TextColumn`](crate::TextColumn).
pub struct TextWriter<'a> {
    blocks: ColumnWriter<'a, u8>,
    directory: ColumnWriter<'a, Block>,
    guide: ColumnWriter<'a, NodeId>,
    raw: Vec<u8>,
    first: NodeId,
    last: NodeId,
}

impl<'a> TextWriter<'a> {
    pub(crate) fn new(staging: &'a Staging, name: &str) -> Self {
        Self {
            blocks: ColumnWriter::new(staging, name),
            directory: ColumnWriter::new(staging, &directory_name(name)),
            guide: ColumnWriter::new(staging, &guide_name(name)),
            raw: Vec::new(),
            first: NodeId::ROOT,
            last: NodeId::ROOT,
        }
    }

    /// Adds a node's text, which must be UTF-8. Nodes must come in rising order, and empty text is not stored.
    #[inline]
    pub fn push(&mut self, node: NodeId, text: &[u8]) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        if self.raw.is_empty() {
            self.first = node;
            self.last = node;
        }
        put_varint(&mut self.raw, node.0 - self.last.0);
        put_varint(&mut self.raw, text.len() as u32);
        self.raw.extend_from_slice(text);
        self.last = node;
        if self.raw.len() >= BLOCK_BYTES { self.end_block() } else { Ok(()) }
    }

    pub(crate) fn has_full_block(&self) -> bool {
        self.directory.bytes() > 0
    }

    fn end_block(&mut self) -> Result<()> {
        let before = self.directory.bytes() as usize / size_of::<Block>();
        if before > 0 && before.is_multiple_of(BLOCKS_PER_PAGE) {
            self.guide.push(self.first)?;
        }
        self.directory.push(Block {
            first: self.first,
            raw_bytes: self.raw.len() as u32,
            offset: self.blocks.bytes(),
        })?;
        self.blocks.extend(&lz4_flex::block::compress(&self.raw))?;
        self.raw.clear();
        Ok(())
    }

    /// Completes the columns.
    pub fn finish(mut self) -> Result<()> {
        if !self.raw.is_empty() {
            self.end_block()?;
        }
        self.blocks.finish()?;
        self.guide.finish()?;
        self.directory.finish()
    }
}
