//! The pyramid holds the typical class of every aligned block of 16, 32, 64, … leaves, the coarsest level first.

use super::Class;
use crate::{Array, ArrayBuilder, Result, Scratch};

/// The finest level has blocks of two to this power.
pub(super) const FIRST_LEVEL: u32 = 4;

/// Which class stands for a block of leaves. Leaves without a value have no say, and a tie goes to the lower class.
#[derive(Clone, Copy)]
pub(super) enum Typical {
    Commonest,
    Median,
}

impl Typical {
    /// Takes the classes of at most 16 leaves.
    pub fn of_few(self, classes: &[Class]) -> Class {
        let mut sorted = [0; 1 << FIRST_LEVEL];
        sorted[..classes.len()].copy_from_slice(classes);
        sorted.sort_unstable();
        let present = &sorted[sorted.partition_point(|&class| class == 0)..];
        let found = match self {
            Self::Commonest => {
                present.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| &run[0])
            }
            Self::Median => present.get(present.len().saturating_sub(1) / 2),
        };
        found.copied().unwrap_or(0)
    }

    /// Takes the number of leaves in each class, from class 0 on.
    fn of_counts(self, counts: &[u32]) -> Class {
        let counts = &counts[1..];
        let found = match self {
            Self::Commonest => {
                let most = counts.iter().copied().max().unwrap_or(0);
                counts.iter().position(|&count| count == most && most > 0)
            }
            Self::Median => {
                let half = counts.iter().sum::<u32>().div_ceil(2).max(1);
                let mut seen = 0;
                counts.iter().position(|&count| {
                    seen += count;
                    seen >= half
                })
            }
        };
        found.map_or(0, |index| index as Class + 1)
    }
}

/// Returns the levels from coarse to fine. The coarsest has one block.
fn levels(leaves: usize) -> impl DoubleEndedIterator<Item = u32> {
    (FIRST_LEVEL..=leaves.next_power_of_two().ilog2()).rev()
}

/// Returns where the pyramid has the block of this level that starts at leaf `start`.
pub(super) fn index(leaves: usize, level: u32, start: usize) -> usize {
    let coarser = levels(leaves).take_while(|&other| other > level);
    coarser.map(|other| leaves.div_ceil(1 << other)).sum::<usize>() + (start >> level)
}

/// A level under construction.
struct Level {
    /// The number of leaves in each class, in the block that is open.
    counts: Vec<u32>,
    finished: ArrayBuilder<Class>,
}

/// Builds the pyramid over the classes of the leaves in one pass. Each finished block is added to the one above it.
pub(super) fn build(
    classes: &[Class],
    last_class: Class,
    typical: Typical,
    scratch: &Scratch,
) -> Result<Array<Class>> {
    const HEAP_BYTES: usize = 64 << 10;
    let new_level = |_| Level {
        counts: vec![0; usize::from(last_class) + 1],
        finished: ArrayBuilder::new(scratch, HEAP_BYTES),
    };
    let mut finest_first: Vec<_> = levels(classes.len()).map(new_level).collect();
    let blocks = if finest_first.is_empty() { 0 } else { classes.len().div_ceil(1 << FIRST_LEVEL) };
    for (number, block) in (1..=blocks).zip(classes.chunks(1 << FIRST_LEVEL)) {
        block.iter().for_each(|&class| finest_first[0].counts[usize::from(class)] += 1);
        let ending = if number == blocks { finest_first.len() } else { number.trailing_zeros() as usize + 1 };
        for height in 0..ending {
            let [level, above @ ..] = &mut finest_first[height..] else { break };
            level.finished.push(typical.of_counts(&level.counts))?;
            if let Some(above) = above.first_mut() {
                above.counts.iter_mut().zip(&level.counts).for_each(|(sum, count)| *sum += count);
            }
            level.counts.fill(0);
        }
    }
    let mut pyramid = ArrayBuilder::new(scratch, 16 * HEAP_BYTES);
    for level in finest_first.into_iter().rev() {
        pyramid.extend(&level.finished.finish()?)?;
    }
    pyramid.finish()
}
