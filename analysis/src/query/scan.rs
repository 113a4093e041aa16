//! Scans a text column on all cores, a wave of blocks at a time, so that hits come in order.
//!
//! A regular expression may take long over every text, so each block counts as progress, and each text hears a cancel.

use std::ops::Range;
use std::thread;
use std::time::{Duration, Instant};

use concertina_store::{NodeId, NodeSet, NodeSetBuilder, TextColumn};

use super::Criterion;
use concertina_import::{Progress, Result, Stage, TreeContext};
use concertina_store::parallel::outcome_of;

/// One thread scans so many blocks in one wave.
const BLOCKS: usize = 256;
const MOST_THREADS: usize = 8;
const SHOW_EVERY: Duration = Duration::from_millis(40);

/// Collects the hits of a search, and shows them from time to time while they are few.
pub(super) struct Hits<'a> {
    pub nodes: NodeSetBuilder,
    progress: &'a Progress,
    show: &'a mut dyn FnMut(NodeSet),
    shown_at: Instant,
}

impl<'a> Hits<'a> {
    pub fn new(context: TreeContext<'a>, show: &'a mut dyn FnMut(NodeSet)) -> Self {
        Self {
            nodes: NodeSetBuilder::new(context.tree.scratch()),
            progress: context.progress,
            show,
            shown_at: Instant::now(),
        }
    }

    /// Reports that so many more units have been searched.
    pub fn advance(&mut self, units: usize) -> Result<()> {
        if self.shown_at.elapsed() > SHOW_EVERY {
            self.nodes.so_far().map(&mut *self.show);
            self.shown_at = Instant::now();
        }
        self.progress.advance(units as u64)
    }
}

pub(crate) fn scan(
    context: TreeContext,
    column: &TextColumn,
    criterion: &Criterion,
    so_far: &mut dyn FnMut(NodeSet),
) -> Result<NodeSet> {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    let mut hits = Hits::new(context, so_far);
    context.progress.begin(Stage::Searching, column.blocks() as u64);
    for wave in (0..column.blocks()).step_by(threads * BLOCKS) {
        let starts = (wave..column.blocks()).step_by(BLOCKS).take(threads);
        let work =
            |start: usize| hits_in(column, start..start + BLOCKS, &criterion.clone(), context.progress);
        let parts: Vec<_> = thread::scope(|scope| {
            // A part that gets no thread is done on this one.
            let spawn =
                |start| thread::Builder::new().spawn_scoped(scope, move || work(start)).map_err(|_| start);
            let running: Vec<_> = starts.map(spawn).collect();
            running.into_iter().map(|part| part.map_or_else(work, |part| outcome_of(part.join()))).collect()
        });
        for part in parts {
            part?.into_iter().try_for_each(|id| hits.nodes.push(id..id.next()))?;
        }
        hits.advance(0)?;
    }
    Ok(hits.nodes.finish()?)
}

fn hits_in(
    column: &TextColumn,
    blocks: Range<usize>,
    criterion: &Criterion,
    progress: &Progress,
) -> Result<Vec<NodeId>> {
    let mut hits = Vec::new();
    let visit = |id: NodeId, text: &[u8]| {
        hits.extend(criterion.passes(text).then_some(id));
        progress.check()
    };
    column.scan(blocks, |texts| progress.advance(1).is_ok() && criterion.may_pass(texts), visit)?;
    Ok(hits)
}
