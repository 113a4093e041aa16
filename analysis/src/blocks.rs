//! Sweeps a tree on all cores, a block of nodes at a time, with one bit for each node of a block.

use std::ops::Range;

use concertina_import::{Result, Stage, TreeContext};
use concertina_store::parallel::map_in_parallel;
use concertina_store::{NodeId, NodeSet, Tree};

const NODES_PER_BLOCK: u32 = 1 << 16;
/// The results of so many blocks are held at once.
const BLOCKS_PER_WAVE: usize = 16;

/// Works on every block, and hands the results to `take` in preorder.
pub(crate) fn sweep<T: Send>(
    context: TreeContext,
    stage: Stage,
    work: impl Fn(Range<NodeId>) -> Result<T> + Sync,
    mut take: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let nodes = context.tree.summary().nodes;
    let block = |start: u32| NodeId(start)..NodeId(nodes.min(start.saturating_add(NODES_PER_BLOCK)));
    let blocks: Vec<_> = (0..nodes).step_by(NODES_PER_BLOCK as usize).map(block).collect();
    context.progress.begin(stage, blocks.len() as u64);
    for wave in blocks.chunks(BLOCKS_PER_WAVE) {
        for result in
            map_in_parallel(wave, |block| context.progress.advance(1).and_then(|()| work(block.clone())))
        {
            take(result?)?;
        }
    }
    Ok(())
}

/// Some of the nodes of one block.
pub(crate) struct Bits {
    nodes: Range<NodeId>,
    words: Vec<u32>,
}

impl Bits {
    pub fn none(nodes: Range<NodeId>) -> Self {
        Self { words: vec![0; (nodes.end.0 - nodes.start.0).div_ceil(u32::BITS) as usize], nodes }
    }

    pub fn leaves(tree: &Tree, nodes: Range<NodeId>) -> Result<Self> {
        Ok(Self { words: tree.leaf_bits(nodes.clone())?.collect(), nodes })
    }

    pub fn of_set(set: &NodeSet, nodes: Range<NodeId>) -> Self {
        let mut bits = Self::none(nodes.clone());
        for range in set.within(nodes) {
            let [start, end] = [range.start, range.end].map(|id| id.0 - bits.nodes.start.0);
            for word in start / u32::BITS..end.div_ceil(u32::BITS) {
                let below = start.saturating_sub(word * u32::BITS);
                let above = ((word + 1) * u32::BITS).saturating_sub(end);
                bits.words[word as usize] |= u32::MAX << below & u32::MAX >> above;
            }
        }
        bits
    }

    /// Adds a node if `is_in` is true. A node of another block is passed over.
    #[inline]
    pub fn add_if(&mut self, is_in: bool, id: NodeId) {
        let index = id.0.wrapping_sub(self.nodes.start.0);
        if let Some(word) = self.words.get_mut((index / u32::BITS) as usize) {
            *word |= u32::from(is_in) << (index % u32::BITS);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn invert(&mut self) {
        self.words.iter_mut().for_each(|word| *word = !*word);
        let beyond = (self.nodes.end.0 - self.nodes.start.0).wrapping_neg() % u32::BITS;
        self.words.last_mut().into_iter().for_each(|word| *word &= u32::MAX >> beyond);
    }

    pub fn intersect(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= other);
    }

    pub fn unite(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other);
    }

    /// Returns the nodes as ranges, in order. One range may touch the next.
    pub fn ranges(&self) -> impl Iterator<Item = Range<NodeId>> {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let first = self.nodes.start.0 + index as u32 * u32::BITS;
            let mut rest = u64::from(word);
            std::iter::from_fn(move || {
                let start = (rest != 0).then(|| rest.trailing_zeros())?;
                let end = start + (rest >> start).trailing_ones();
                rest &= u64::MAX << end;
                Some(NodeId(first + start)..NodeId(first + end))
            })
        })
    }

    pub fn to_vec(&self) -> Vec<NodeId> {
        let mut ids = Vec::with_capacity(self.words.iter().map(|word| word.count_ones() as usize).sum());
        for (index, &word) in (0..).zip(&self.words) {
            let mut rest = word;
            while rest != 0 {
                ids.push(NodeId(self.nodes.start.0 + index * u32::BITS + rest.trailing_zeros()));
                rest &= rest - 1;
            }
        }
        ids
    }
}
