//! TreeBlock: as many levels as the depth holds, ending below the focus, and in each the blocks as near to their parents as
//! they can be without overlap.

use std::ops::Range;

use concertina_store::{Node, NodeId, Result};

use super::block::Block;
use super::levels::Chooser;
use super::{Filter, Metrics};
use crate::{Target, group_digits};

/// No screen has room for more.
const MOST_LEVELS: usize = 64;

#[derive(Clone)]
pub(super) struct Item {
    pub target: Target,
    /// `None` for an aggregate.
    pub node: Option<Node>,
    pub leaves: Range<u32>,
    pub text: String,
    pub interest: i32,
    pub parent: Option<usize>,
    /// The nodes that it stands for besides its own.
    pub hidden: Range<NodeId>,
    /// Left, top, right and bottom.
    pub bounds: [f64; 4],
    /// Where its edge arrives, where it ends, and where those to its children leave.
    pub ports: [[f64; 2]; 3],
}

/// Parents come before their children. The first is the top.
pub(super) fn lay_out(chooser: &mut Chooser) -> Result<Vec<Item>> {
    let (metrics, mut way) = (chooser.metrics, vec![chooser.interest.tree.node(chooser.view.focus())?]);
    let step = |depth_px: f64| depth_px + metrics.glyph_px + metrics.level_gap_px;
    let most = ((metrics.depth_px / step(metrics.depth_of("0"))) as usize).clamp(1, MOST_LEVELS);
    while let Some(above) = chooser.interest.above(&way[way.len() - 1])?.filter(|_| way.len() < most) {
        way.push(above);
    }
    // Room for the children of the focus is kept whatever it has, so that the picture stays put among siblings.
    let room_px = metrics.depth_px - metrics.most_depth() - metrics.glyph_px;
    loop {
        let top = chooser.member(way[way.len() - 1], 0)?;
        let (depth_px, mut first) = (metrics.depth_of(&top.text), Block::new(0, top.node, None));
        first.add(top);
        let mut levels = vec![(depth_px, vec![first])];
        while levels.len() < way.len() {
            let blocks = chooser.below(&levels[levels.len() - 1].1)?;
            levels.push((depth_of(&blocks, chooser), blocks));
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
            let blocks = chooser.below(&levels[levels.len() - 1].1)?;
            let depth_px = depth_of(&blocks, chooser);
            if blocks.is_empty() || taken(&levels) + depth_px + metrics.glyph_px > metrics.depth_px {
                break;
            }
            levels.push((depth_px, blocks));
        }
        let spare_px = (metrics.depth_px - taken(&levels) + metrics.level_gap_px) / levels.len() as f64;
        return place(&levels, spare_px.clamp(0.0, metrics.level_gap_px).floor(), chooser);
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

fn depth_of(blocks: &[Block], chooser: &Chooser) -> f64 {
    let has_aggregate = blocks.iter().any(|block| block.gaps().any(|gap| chooser.has_aggregate(&gap)));
    let least = if has_aggregate { chooser.metrics.depth_of("+ 000,000 leaves") } else { 0.0 };
    blocks
        .iter()
        .flat_map(|block| &block.members)
        .map(|member| chooser.metrics.depth_of(&member.text))
        .fold(least, f64::max)
}

/// Where each block starts. Blocks that would overlap are moved as one, to the mean of where they want to be. That is the
/// least sum of squares, which the paper only approximates.
fn pack(blocks: &[[f64; 2]], room_px: f64) -> Vec<f64> {
    // For each group: how many blocks it has, its breadth, and the sum of the starts that they want for it.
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

fn place(levels: &[(f64, Vec<Block>)], spare_px: f64, chooser: &Chooser) -> Result<Vec<Item>> {
    let (metrics, tree) = (chooser.metrics, chooser.interest.tree);
    // For each member of the level before, its item and its middle.
    let (mut items, mut parents, mut depth) = (Vec::<Item>::new(), Vec::<(usize, f64)>::new(), 0.0);
    for (index, (level_px, blocks)) in levels.iter().enumerate() {
        let wish = |block: &Block| match parents.get(block.parent) {
            Some(&(_, middle)) => [middle + metrics.between_px / 2.0, chooser.breadth(block)],
            None => [metrics.breadth_px / 2.0, block.members[0].breadth_px],
        };
        let room_px = metrics.breadth_px + if index == 0 { 0.0 } else { metrics.between_px };
        let (starts, mut members) = (pack(&Vec::from_iter(blocks.iter().map(wish)), room_px), Vec::new());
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
                    let (end, across) = (
                        depth + metrics.depth_of(&text).min(*level_px),
                        at..at + breadth_px - metrics.spacing_px,
                    );
                    let middle = across.start.midpoint(across.end);
                    let ports = [depth, end, depth + level_px + metrics.glyph_px]
                        .map(|depth| metrics.point(depth, middle));
                    let (leaves, bounds) =
                        (leaves.start as u32..leaves.end as u32, metrics.bounds(depth..end, across));
                    members.extend(node.map(|_| (items.len(), middle)));
                    items.push(Item { target, node, leaves, text, interest, parent, hidden, bounds, ports });
                    at += breadth_px;
                    Ok::<_, concertina_store::Error>(())
                };
            for (place, gap) in block.gaps().enumerate() {
                if index > 0 && chooser.has_aggregate(&gap) {
                    add(
                        way_into(block, place, &gap, chooser),
                        None,
                        gap,
                        (String::new(), -1),
                        metrics.aggregate_px,
                    )?;
                }
                if let Some(own) = block.members.get(place) {
                    let (hidden, label) =
                        (own.node.id.next()..own.node.end, (own.text.clone(), own.interest));
                    add(Target::Node(own.node.id), Some(own.node), hidden, label, own.breadth_px)?;
                }
            }
        }
        (parents, depth) = (members, depth + level_px + metrics.glyph_px + metrics.level_gap_px + spare_px);
    }
    Ok(items)
}

/// What a click on the aggregate before this member does. Under a filter it leads to the first mark in it.
fn way_into(block: &Block, place: usize, gap: &Range<NodeId>, chooser: &Chooser) -> Target {
    let first_mark = chooser
        .layers
        .iter()
        .find_map(|layer| layer.nodes.first_from(gap.start).filter(|id| gap.contains(id)));
    let run_before =
        block.gaps().take(place).collect::<Vec<_>>().iter().rev().take_while(|gap| gap.is_empty()).count();
    let run_after = block.gaps().skip(place + 1).take_while(Range::is_empty).count();
    match first_mark.filter(|_| chooser.interest.filter != Filter::Fisheye) {
        Some(id) => Target::Breadcrumb(id),
        // Between two runs, it goes on from the longer.
        None if place == 0 || place < block.members.len() && run_after > run_before => {
            Target::More { from: block.members[place].node.id, is_after: false }
        }
        None => Target::More { from: block.members[place - 1].node.id, is_after: true },
    }
}
