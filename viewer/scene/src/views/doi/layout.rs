//! TreeBlock: as many levels as the depth holds, ending below the focus, and in each the blocks as near to their parents as
//! they can be without overlap.

use std::ops::Range;

use concertina_store::{Node, NodeId, Result};

use super::block::Block;
use super::levels::LevelFiller;
use super::{Filter, Metrics};
use crate::{Target, group_digits};

/// No screen has room for more levels than this.
const MOST_LEVELS: usize = 64;

#[derive(Clone)]
pub(super) struct Item {
    pub target: Target,
    /// An aggregate has no node.
    pub node: Option<Node>,
    pub leaves: Range<u32>,
    pub text: String,
    pub interest: i32,
    pub parent: Option<usize>,
    /// The item stands for these nodes besides its own.
    pub hidden: Range<NodeId>,
    /// These are the left, top, right and bottom edges.
    pub bounds: [f64; 4],
    /// These are the points where the item's branch arrives, where the item ends, and where the branches to
    /// its children leave.
    pub ports: [[f64; 2]; 3],
}

/// Lays out all items. Parents come before their children, so the first item is the top node.
pub(super) fn lay_out(filler: &mut LevelFiller) -> Result<Vec<Item>> {
    let metrics = filler.metrics;
    let mut way = vec![filler.interest.tree.node(filler.view.focus())?];
    let step = |depth_px: f64| depth_px + metrics.wedge_px + metrics.level_gap_px;
    let most = ((metrics.depth_px / step(metrics.depth_of("0"))) as usize).clamp(1, MOST_LEVELS);
    while let Some(above) = filler.interest.above(&way[way.len() - 1])?.filter(|_| way.len() < most) {
        way.push(above);
    }
    // Room for the children of the focus is kept whatever it has, so that the picture stays put among siblings.
    let room_px = metrics.depth_px - metrics.most_depth() - metrics.wedge_px;
    loop {
        let top = filler.member(way[way.len() - 1], 0)?;
        let depth_px = metrics.depth_of(&top.text);
        let mut first = Block::new(0, top.node, None);
        first.add(top);
        let mut levels = vec![(depth_px, vec![first])];
        while levels.len() < way.len() {
            let blocks = filler.below(&levels[levels.len() - 1].1)?;
            levels.push((depth_of(&blocks, filler), blocks));
        }
        let taken = |levels: &[(f64, _)]| levels.iter().map(|(depth_px, _)| step(*depth_px)).sum::<f64>();
        match (0..way.len()).find(|&first| taken(&levels[first..]) <= room_px).unwrap_or(way.len() - 1) {
            0 => {}
            dropped => {
                way.truncate(way.len() - dropped);
                continue;
            }
        }
        while levels.len() < MOST_LEVELS {
            let blocks = filler.below(&levels[levels.len() - 1].1)?;
            let depth_px = depth_of(&blocks, filler);
            if blocks.is_empty() || taken(&levels) + depth_px + metrics.wedge_px > metrics.depth_px {
                break;
            }
            levels.push((depth_px, blocks));
        }
        let spare_px = (metrics.depth_px - taken(&levels) + metrics.level_gap_px) / levels.len() as f64;
        return place(&levels, spare_px.clamp(0.0, metrics.level_gap_px).floor(), filler);
    }
}

fn aggregate_text(leaves: usize, metrics: &Metrics) -> String {
    match leaves {
        _ if metrics.is_sideways() => format!("+ {}", crate::counted(leaves as u64, "leaf", "leaves")),
        ..100_000 => format!("+{}", group_digits(leaves as u64)),
        100_000..1_000_000 => format!("+{}k", leaves / 1000),
        _ => format!("+{}M", leaves / 1_000_000),
    }
}

fn depth_of(blocks: &[Block], filler: &LevelFiller) -> f64 {
    let has_aggregate = blocks.iter().any(|block| block.gaps().any(|gap| filler.has_aggregate(&gap)));
    let least = if has_aggregate { filler.metrics.depth_of("+ 000,000 leaves") } else { 0.0 };
    blocks
        .iter()
        .flat_map(|block| &block.members)
        .map(|member| filler.metrics.depth_of(&member.text))
        .fold(least, f64::max)
}

/// Returns where each block starts. Blocks that would overlap are moved as one, to the mean of where they
/// want to be. That gives the least sum of squares, which the paper only approximates.
fn pack(blocks: &[[f64; 2]], room_px: f64) -> Vec<f64> {
    // Each group has its number of blocks, its breadth, and the sum of the starts that its blocks want for
    // it.
    let mut groups: Vec<(usize, f64, f64)> = Vec::new();
    let start = |&(count, breadth, sum): &(usize, f64, f64)| {
        (sum / count as f64).min(room_px - breadth).max(0.0).floor()
    };
    for &[middle, breadth] in blocks {
        let mut group = (1, breadth, middle - breadth / 2.0);
        while let Some(before) = groups.pop_if(|before| start(before) + before.1 > start(&group)) {
            group = (before.0 + group.0, before.1 + group.1, before.2 + group.2 - group.0 as f64 * before.1);
        }
        groups.push(group);
    }
    let mut breadths = blocks.iter().map(|[_, breadth]| breadth);
    let starts = |group: &(usize, f64, f64)| {
        let advance = |at: &mut f64, breadth: &f64| Some(std::mem::replace(at, *at + breadth));
        breadths.by_ref().take(group.0).scan(start(group), advance).collect::<Vec<_>>()
    };
    groups.iter().flat_map(starts).collect()
}

fn place(levels: &[(f64, Vec<Block>)], spare_px: f64, filler: &LevelFiller) -> Result<Vec<Item>> {
    let metrics = filler.metrics;
    let tree = filler.interest.tree;
    // `parents` has the item and the middle of each member of the level before.
    let mut items = Vec::<Item>::new();
    let mut parents = Vec::<(usize, f64)>::new();
    let mut depth = 0.0;
    for (index, (level_px, blocks)) in levels.iter().enumerate() {
        let wish = |block: &Block| match parents.get(block.parent) {
            Some(&(_, middle)) => [middle + metrics.between_px / 2.0, filler.breadth(block)],
            None => [metrics.breadth_px / 2.0, block.members[0].breadth_px],
        };
        let room_px = metrics.breadth_px + if index == 0 { 0.0 } else { metrics.between_px };
        let starts = pack(&Vec::from_iter(blocks.iter().map(wish)), room_px);
        let mut members = Vec::new();
        for (block, mut at) in blocks.iter().zip(starts) {
            let parent = parents.get(block.parent).map(|&(item, _)| item);
            parent.into_iter().for_each(|parent| items[parent].hidden.end = items[parent].hidden.start);
            let mut add =
                |target, node: Option<Node>, hidden: Range<NodeId>, (text, interest), breadth_px: f64| {
                    let leaves = tree.leaf_cells(node.map_or(hidden.clone(), |node| node.nodes()))?;
                    let text: String = if node.is_some() {
                        text
                    } else {
                        aggregate_text((leaves.end - leaves.start) as usize, metrics)
                    };
                    let end = depth + metrics.depth_of(&text).min(*level_px);
                    let across = at..at + breadth_px - metrics.spacing_px;
                    let middle = across.start.midpoint(across.end);
                    let ports = [depth, end, depth + level_px + metrics.wedge_px]
                        .map(|depth| metrics.point(depth, middle));
                    let leaves = leaves.start as u32..leaves.end as u32;
                    let bounds = metrics.bounds(depth..end, across);
                    members.extend(node.map(|_| (items.len(), middle)));
                    items.push(Item { target, node, leaves, text, interest, parent, hidden, bounds, ports });
                    at += breadth_px;
                    Ok::<_, concertina_store::Error>(())
                };
            for (place, gap) in block.gaps().enumerate() {
                if index > 0 && filler.has_aggregate(&gap) {
                    add(
                        way_into(block, place, &gap, filler),
                        None,
                        gap,
                        (String::new(), -1),
                        metrics.aggregate_px,
                    )?;
                }
                if let Some(member) = block.members.get(place) {
                    let hidden = member.node.id.next()..member.node.end;
                    let label = (member.text.clone(), member.interest);
                    add(Target::Node(member.node.id), Some(member.node), hidden, label, member.breadth_px)?;
                }
            }
        }
        parents = members;
        depth = depth + level_px + metrics.wedge_px + metrics.level_gap_px + spare_px;
    }
    Ok(items)
}

/// Returns what a click on the aggregate before this member does. Under a filter it leads to the first mark
/// in the aggregate.
fn way_into(block: &Block, place: usize, gap: &Range<NodeId>, filler: &LevelFiller) -> Target {
    let first_mark = filler
        .layers
        .iter()
        .find_map(|layer| layer.nodes.first_from(gap.start).filter(|id| gap.contains(id)));
    let run_before =
        block.gaps().take(place).collect::<Vec<_>>().iter().rev().take_while(|gap| gap.is_empty()).count();
    let run_after = block.gaps().skip(place + 1).take_while(Range::is_empty).count();
    match first_mark.filter(|_| filler.interest.filter != Filter::Fisheye) {
        Some(id) => Target::Breadcrumb(id),
        // Between two runs of shown siblings, the page turns on from the longer run.
        None if place == 0 || place < block.members.len() && run_after > run_before => {
            Target::More { from: block.members[place].node.id, is_after: false }
        }
        None => Target::More { from: block.members[place - 1].node.id, is_after: true },
    }
}
