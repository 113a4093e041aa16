//! Chooses what each level shows, as much as its breadth holds: first the ways to the foci, then the other children of
//! those, and last, where a whole block fits, what lies further below a focus.

use std::ops::Range;

use concertina_store::{Node, NodeId, Result};

use super::block::{Block, Member};
use super::interest::{Interest, OFF_THE_WAY, THRESHOLD};
use super::metrics::Metrics;
use super::{DoiView, Filter};
use crate::Layer;
use crate::text::Texts;

/// This share of a level may go to blocks that are only a look ahead.
const LOOK_AHEAD: f64 = 0.9;

pub(super) struct LevelFiller<'a> {
    pub view: &'a DoiView,
    pub interest: &'a Interest<'a>,
    pub metrics: &'a Metrics,
    pub layers: &'a [Layer],
    pub texts: Texts<'a>,
    pub visited: u64,
}

impl LevelFiller<'_> {
    pub fn member(&mut self, node: Node, interest: i32) -> Result<Member> {
        self.visited += 1;
        let text = if node.is_leaf() {
            self.texts.of(node.id)
        } else {
            crate::breadcrumbs::title(&mut self.texts, &node)
        }?;
        Ok(Member { node, interest, breadth_px: self.metrics.breadth_of(&text), text })
    }

    /// Tells whether left-out siblings get an aggregate. Under a filter they do only for the sake of their
    /// marks.
    pub fn has_aggregate(&self, gap: &Range<NodeId>) -> bool {
        let has_marks = || self.layers.iter().any(|layer| layer.nodes.count(gap.clone()) > 0);
        self.metrics.has_aggregates
            && !gap.is_empty()
            && (self.interest.filter == Filter::Fisheye || has_marks())
    }

    pub fn breadth(&self, block: &Block) -> f64 {
        let aggregates = block.gaps().filter(|gap| self.has_aggregate(gap)).count();
        let members_px: f64 = block.members.iter().map(|member| member.breadth_px).sum();
        if block.members.is_empty() {
            0.0
        } else {
            members_px + aggregates as f64 * self.metrics.aggregate_px + self.metrics.between_px
        }
    }

    /// Adds a member, unless the level has no room for it.
    fn offer(&mut self, block: &mut Block, node: Node, interest: i32, free_px: &mut f64) -> Result<bool> {
        let before = self.breadth(block);
        let member = self.member(node, interest)?;
        let at = block.add(member);
        let more = self.breadth(block) - before;
        if more > *free_px {
            block.members.remove(at);
            return Ok(false);
        }
        *free_px -= more;
        Ok(true)
    }

    /// Returns the blocks under the members of a level, in their order.
    pub fn below(&mut self, level: &[Block]) -> Result<Vec<Block>> {
        let mut blocks = Vec::new();
        let mut ways = Vec::new();
        let mut free_px = self.metrics.breadth_px + self.metrics.between_px;
        for (parent, Member { node, interest, .. }) in
            level.iter().flat_map(|block| &block.members).enumerate()
        {
            let is_off = *interest == 0 && self.interest.rank(node.id).is_none();
            let others = Some(interest - if is_off { OFF_THE_WAY } else { 1 });
            let others =
                others.filter(|&interest| interest >= THRESHOLD && self.interest.filter == Filter::Fisheye);
            if !node.is_leaf() {
                ways.extend(
                    self.interest.ways(node)?.into_iter().map(|(child, rank)| (rank, blocks.len(), child)),
                );
                blocks.push(Block::new(parent, *node, others));
            }
        }
        // The children of a focus count as a way too, so that each shows at least one.
        let is_opened = |block: &Block| block.interest == Some(-1);
        let firsts = blocks.iter().enumerate().filter(|(_, block)| is_opened(block));
        let mut wanted: Vec<_> =
            ways.iter().map(|&(rank, index, child)| (rank, index, Some(child))).collect();
        wanted.extend(
            firsts.filter_map(|(index, block)| Some((self.interest.rank(block.of.id)?, index, None))),
        );
        wanted.sort_by_key(|&(rank, index, child)| (rank, child.is_none(), index));
        let mut starts = vec![None; blocks.len()];
        for (_, index, child) in wanted {
            let page = |block: &Block| self.page_of(block);
            let block = &mut blocks[index];
            let page = if starts[index].is_none() && block.interest.is_some() { page(block)? } else { None };
            let is_way = |node: &Node| ways.iter().any(|(.., way)| way.id == node.id);
            let first = || self.interest.tree.node(block.of.id.next());
            let start = child.or(page.map(|(node, _)| node)).or(starts[index]).map_or_else(first, Ok)?;
            for (node, grows_after) in
                [(start, None)].into_iter().chain(page.map(|(node, is_after)| (node, Some(is_after))))
            {
                let interest = if is_way(&node) { 0 } else { block.interest.unwrap_or(THRESHOLD) };
                if (block.has(node.id) || self.offer(block, node, interest, &mut free_px)?)
                    && (starts[index].is_none() || grows_after.is_some())
                {
                    starts[index] = Some(node);
                    block.grows_after = grows_after;
                }
            }
        }
        for (block, start) in blocks.iter_mut().zip(starts).filter(|(block, _)| block.interest.is_some()) {
            start.into_iter().for_each(|start| block.start_at(start));
        }
        // The children of foci come before the siblings of their ancestors, but must not leave those nothing.
        for (is_all, rounds) in [(true, 4), (false, usize::MAX), (true, usize::MAX)] {
            self.grow(
                blocks.iter_mut().filter(|block| is_all || is_opened(block)).collect(),
                rounds,
                &mut free_px,
            )?;
        }
        self.look_ahead(&mut blocks, free_px - (1.0 - LOOK_AHEAD) * self.metrics.breadth_px)?;
        blocks.retain(|block| !block.members.is_empty());
        Ok(blocks)
    }

    /// Returns the child that the user has last turned to.
    fn page_of(&self, block: &Block) -> Result<Option<(Node, bool)>> {
        let tree = self.interest.tree;
        for (id, is_after) in self.view.pages().filter(|(id, _)| block.of.nodes().contains(id)) {
            if tree.parent(id)? == Some(block.of.id) {
                return Ok(Some((tree.node(id)?, is_after)));
            }
        }
        Ok(None)
    }

    /// Adds one child to each block in turn, for a number of rounds.
    fn grow(&mut self, mut blocks: Vec<&mut Block>, rounds: usize, free_px: &mut f64) -> Result<()> {
        for _ in 0..rounds {
            let mut has_grown = false;
            for block in &mut blocks {
                let Some(node) = block.next(self.interest.tree)? else { continue };
                match self.offer(block, node, block.interest.unwrap_or(THRESHOLD), free_px)? {
                    true => has_grown = true,
                    false => block.close(),
                }
            }
            if !has_grown {
                break;
            }
        }
        Ok(())
    }

    /// Fills the blocks that lie further below a focus. All blocks of one interest are shown whole or not at
    /// all, since some of them would look like all.
    fn look_ahead(&mut self, blocks: &mut [Block], mut free_px: f64) -> Result<()> {
        for interest in (THRESHOLD..-1).rev() {
            let is_wanted = |block: &&mut Block| block.interest == Some(interest) && block.members.is_empty();
            let mut wanted = Vec::from_iter(blocks.iter_mut().filter(is_wanted));
            let mut fits = true;
            for block in &mut wanted {
                let mut next = block.of.id.next();
                free_px -= self.metrics.between_px;
                while fits && next < block.of.end {
                    let member = self.member(self.interest.tree.node(next)?, interest)?;
                    next = member.node.end;
                    free_px -= member.breadth_px;
                    fits = free_px >= 0.0
                        && self.interest.ways(&member.node)?.is_empty()
                        && self.interest.rank(member.node.id).is_none();
                    block.members.push(member);
                }
            }
            if !fits {
                wanted.iter_mut().for_each(|block| block.members.clear());
                break;
            }
        }
        Ok(())
    }
}
