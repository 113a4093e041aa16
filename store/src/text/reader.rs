//! Finds a node's text, keeping the last block unpacked so that a sweep unpacks each block once.

use std::ops::Range;

use super::{BLOCKS_PER_PAGE, Block, MAX_BLOCK_BYTES, directory_name, guide_name, take_varint};
use crate::column::{Column, Folder};
use crate::{Error, NodeId, Result};

/// A scan prefetches so many blocks, also past those that it was given, since the next scan goes on there.
const SCAN_AHEAD_BLOCKS: usize = 4 * BLOCKS_PER_PAGE;

/// A mapped column that has a text for some of the nodes.
pub struct TextColumn {
    blocks: Column<u8>,
    directory: Column<Block>,
    guide: Column<NodeId>,
}

impl TextColumn {
    pub(crate) fn open(folder: &Folder, name: &str) -> Result<Self> {
        Ok(Self {
            blocks: folder.column(name)?,
            directory: folder.column(&directory_name(name))?,
            guide: folder.column(&guide_name(name))?,
        })
    }

    /// Returns a cursor that reads single texts.
    pub fn cursor(&self) -> TextCursor<'_> {
        TextCursor { column: self, raw: Vec::new(), covers: 0..0, at: 0, before: 0, asked: 0 }
    }

    /// Compares the column with its checksums.
    pub fn verify(&self) -> Result<()> {
        self.blocks.verify()?;
        self.guide.verify()?;
        self.directory.verify()
    }

    /// Returns the number of blocks. Each holds a few KiB of texts, and can be scanned by itself.
    pub fn blocks(&self) -> usize {
        self.directory.len()
    }

    /// Visits the texts in these blocks in preorder. `may_match` sees all of a block's texts at once, with other
    /// bytes between them, and can have the block skipped.
    pub fn scan<E: From<Error>>(
        &self,
        blocks: Range<usize>,
        may_match: impl Fn(&[u8]) -> bool,
        mut visit: impl FnMut(NodeId, &[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut cursor = self.cursor();
        let blocks = blocks.start..blocks.end.min(self.blocks());
        for index in blocks {
            // Prefetching goes by place in the column, so that many short scans ask no more often than one long one.
            if index.is_multiple_of(BLOCKS_PER_PAGE) {
                let ahead = self.blocks().min(index + SCAN_AHEAD_BLOCKS);
                self.directory.prefetch(ahead..ahead + SCAN_AHEAD_BLOCKS);
                self.blocks.prefetch(self.locate(index)?.1.start..self.locate(ahead - 1)?.1.end);
            }
            cursor.load(index)?;
            cursor.at = if may_match(&cursor.raw) { 0 } else { usize::MAX };
            cursor.before = cursor.covers.start;
            while cursor.at < cursor.raw.len() {
                let (id, text) = cursor.entry()?;
                cursor.at = text.end;
                cursor.before = id;
                visit(NodeId(id), &cursor.raw[text])?;
            }
        }
        Ok(())
    }

    /// Returns the blocks that hold the texts of these nodes, and perhaps of others before and after them.
    pub fn blocks_among(&self, nodes: Range<NodeId>) -> Result<Range<usize>> {
        let last = NodeId(nodes.end.0.saturating_sub(1));
        Ok(self.blocks_through(nodes.start)?.saturating_sub(1)..self.blocks_through(last)?)
    }

    /// Returns how many blocks start at this node or before it.
    fn blocks_through(&self, node: NodeId) -> Result<usize> {
        let start = BLOCKS_PER_PAGE * self.guide.all()?.partition_point(|&first| first <= node);
        let page = self.directory.slice(start..self.blocks().min(start + BLOCKS_PER_PAGE))?;
        Ok(start + page.partition_point(|block| block.first <= node))
    }

    /// Returns the nodes that a block covers, its bytes, and their size when unpacked.
    fn locate(&self, index: usize) -> Result<(Range<u32>, Range<usize>, usize)> {
        let block = self.directory.get(index)?;
        let next = (index + 1 < self.blocks()).then(|| self.directory.get(index + 1)).transpose()?;
        let end = next.map_or(u32::MAX, |next| next.first.0);
        let end_offset = next.map_or(self.blocks.len(), |next| next.offset as usize);
        Ok((block.first.0..end, block.offset as usize..end_offset, block.raw_bytes as usize))
    }
}

/// Reads one text column. It is fastest when nodes are asked for in rising order.
pub struct TextCursor<'a> {
    column: &'a TextColumn,
    raw: Vec<u8>,
    /// The nodes that `raw` answers for.
    covers: Range<u32>,
    /// `at` is the first entry that is not before the node `asked`, and `before` is the node that its gap counts
    /// from.
    at: usize,
    before: u32,
    asked: u32,
}

impl TextCursor<'_> {
    /// Returns the node's text, which is empty if it has none.
    pub fn get(&mut self, node: NodeId) -> Result<&str> {
        let blocks = &self.column.blocks;
        let same_block = self.covers.contains(&node.0);
        if !same_block {
            match self.column.blocks_through(node)? {
                0 => return Ok(""),
                after => self.load(after - 1)?,
            }
        }
        if !same_block || node.0 < self.asked {
            self.at = 0;
            self.before = self.covers.start;
        }
        self.asked = node.0;
        while self.at < self.raw.len() {
            let (id, text) = self.entry()?;
            if id > node.0 {
                break;
            }
            if id == node.0 {
                return str::from_utf8(&self.raw[text]).map_err(|_| blocks.damaged("a text is not UTF-8"));
            }
            self.at = text.end;
            self.before = id;
        }
        Ok("")
    }

    #[inline]
    fn entry(&self) -> Result<(u32, Range<usize>)> {
        let read = |mut at: usize| {
            let id = self.before.checked_add(take_varint(&self.raw, &mut at)?)?;
            let len = take_varint(&self.raw, &mut at)? as usize;
            (len <= self.raw.len() - at && id < self.covers.end).then_some((id, at..at + len))
        };
        read(self.at).ok_or_else(|| self.column.blocks.damaged("a text runs past its block"))
    }

    fn load(&mut self, index: usize) -> Result<()> {
        let (covers, bytes, raw_bytes) = self.column.locate(index)?;
        let blocks = &self.column.blocks;
        self.covers = 0..0;
        self.raw.resize(raw_bytes.min(MAX_BLOCK_BYTES), 0);
        if lz4_flex::block::decompress_into(blocks.slice(bytes)?, &mut self.raw).ok() != Some(raw_bytes) {
            return Err(blocks.damaged("a block cannot be unpacked"));
        }
        self.covers = covers;
        Ok(())
    }
}
