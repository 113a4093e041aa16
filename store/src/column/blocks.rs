//! The checksums of a column's blocks.
//!
//! A block is the part of the items that lies in one 4 KiB page of the file, so checking it reads no other page of
//! items. The first block is shorter by the header.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use twox_hash::XxHash3_64;

use super::HEADER_BYTES;

pub(super) const BLOCK_BYTES: usize = 4 << 10;

/// The low 32 bits of a block's XXH3-64.
pub(super) type BlockSum = [u8; 4];

pub(super) fn block_sum(block: &[u8]) -> BlockSum {
    (XxHash3_64::oneshot(block) as u32).to_le_bytes()
}

pub(super) fn block_count(payload_bytes: u64) -> usize {
    (payload_bytes + HEADER_BYTES as u64).div_ceil(BLOCK_BYTES as u64) as usize
}

/// Returns the block that holds this byte of the items.
#[inline(always)]
pub(super) fn block_of(byte: usize) -> usize {
    (byte + HEADER_BYTES) / BLOCK_BYTES
}

/// Returns the bytes of the items that a block holds.
pub(super) fn block_range(block: usize, payload_bytes: usize) -> Range<usize> {
    let start = |block: usize| (block * BLOCK_BYTES).saturating_sub(HEADER_BYTES).min(payload_bytes);
    start(block)..start(block + 1)
}

/// Cuts bytes into blocks. They begin at `offset` among the items, which must be the start of a block.
pub(super) fn split_blocks(bytes: &[u8], offset: u64) -> impl Iterator<Item = &[u8]> {
    let (first, rest) = bytes.split_at(if offset == 0 { block_range(0, bytes.len()).end } else { 0 });
    first.chunks(BLOCK_BYTES).chain(rest.chunks(BLOCK_BYTES))
}

/// A bit for each block, which is set once the block has matched its checksum.
#[derive(Default)]
pub(super) struct CheckedBlocks(Box<[AtomicU64]>);

impl CheckedBlocks {
    /// Blocks beyond this number never need a check.
    pub fn new(blocks: usize) -> Self {
        Self((0..blocks.div_ceil(64)).map(|_| AtomicU64::new(0)).collect())
    }

    #[inline(always)]
    pub fn needs_check(&self, block: usize) -> bool {
        self.0.get(block / 64).is_some_and(|bits| bits.load(Relaxed) >> (block % 64) & 1 == 0)
    }

    pub fn insert(&self, block: usize) {
        if let Some(bits) = self.0.get(block / 64) {
            bits.fetch_or(1 << (block % 64), Relaxed);
        }
    }
}
