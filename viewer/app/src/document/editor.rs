//! The worker that changes annotations. Each edit is on disk before it is shown, and its inverse is kept for undo.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use concertina_ingest::Progress;
use concertina_scene::{DoiView, Frame, SavedView, Style, View, areas_of, load_fonts_for};
use concertina_store::{Annotations, Edit, LeafRank, MarkSet, NodeId, NodeSet, NodeSetBuilder, Result, Tree};

use super::Leading;
use super::navigation::{Change, UNDO_STEPS};
use crate::subject::Subject;
use crate::worker::{Order, Worker};

/// Nodes that may take reading to know.
#[derive(Clone, PartialEq)]
pub enum Nodes {
    Set(NodeSet),
    /// With the rows that have marked cells.
    Marked(MarkSet),
    /// These leaves, and the clades that have no others.
    Rows(Range<u64>),
}

impl Nodes {
    pub fn resolve(self, tree: &Tree) -> Result<NodeSet> {
        let rows = match self {
            Self::Set(nodes) => return Ok(nodes),
            Self::Marked(set) => return set.with_rows(tree),
            Self::Rows(rows) => rows,
        };
        let mut nodes = NodeSetBuilder::new(tree.scratch());
        tree.clades_within(LeafRank(rows.start as u32)..LeafRank(rows.end as u32), &mut nodes)?;
        nodes.finish()
    }
}

pub type Plan = Box<dyn FnOnce(&Subject, &Annotations) -> Result<Vec<Edit>> + Send>;

pub type Finder = Box<dyn FnOnce(&Tree) -> Result<View> + Send>;

pub enum Chore {
    Refresh,
    /// The same tree, perhaps with another alignment.
    Renew(Arc<Subject>),
    Edit(Plan),
    /// An edit that overwrites what the one before wrote, and is undone with it.
    Amend(Plan),
    Undo,
    Redo,
    Recall(String),
    Grow(Leading, Box<Frame>),
    /// To a view that takes reading the tree to find.
    Go(Finder, Change),
}

pub struct Outcome {
    pub annotations: Annotations,
    /// How many leaves each set has.
    pub leaves: Vec<u64>,
    pub adopted: Vec<MarkSet>,
    pub view: Result<Option<(View, Change)>>,
}

struct Editor {
    subject: Arc<Subject>,
    annotations: Annotations,
    counted: Vec<(NodeSet, u64)>,
    /// Those of the attached alignment by itself, and what its sets are on this tree.
    source: Annotations,
    adopted: Vec<MarkSet>,
    /// An entry for every edit that was asked for, even a failed one, to stay in step with the window's history.
    undo: VecDeque<Vec<Edit>>,
    redo: Vec<Vec<Edit>>,
}

pub fn spawn(
    context: &egui::Context,
    subject: Arc<Subject>,
    annotations: Annotations,
) -> Worker<Chore, Outcome> {
    let (counted, source, adopted, undo, redo) = Default::default();
    let mut editor = Editor { subject, annotations, counted, source, adopted, undo, redo };
    Worker::spawn(context, Order::All, move |chore, _| {
        let view = editor.run(chore);
        let view = editor.refresh().and(view);
        let leaves = editor.counted.iter().map(|&(_, leaves)| leaves).collect();
        Outcome { annotations: editor.annotations.clone(), leaves, adopted: editor.adopted.clone(), view }
    })
}

impl Editor {
    fn refresh(&mut self) -> Result<()> {
        self.annotations = self.subject.store.annotations(&self.subject.version, Some(&self.annotations))?;
        self.annotations
            .sets
            .iter()
            .map(|set| &set.name)
            .chain(&self.annotations.views)
            .chain(self.annotations.index.bookmarks().iter().map(|own| &own.title))
            .for_each(|name| load_fonts_for(name));
        let count = |nodes: &NodeSet| match self.counted.iter().find(|(known, _)| known == nodes) {
            Some(known) => Ok(known.clone()),
            None => self.subject.tree.leaves_in(nodes).map(|leaves| (nodes.clone(), leaves)),
        };
        self.counted = self.annotations.sets.iter().map(|set| count(&set.nodes)).collect::<Result<_>>()?;
        let progress = Progress::default();
        let bench = self.subject.bench(&progress);
        let source = bench.source_sets(Some(&self.source))?;
        if source.sets != self.source.sets {
            self.adopted = source.sets.iter().map(|set| bench.adopt(set)).collect::<Result<_>>()?;
            self.source = source;
        }
        Ok(())
    }

    fn apply(&self, edits: Vec<Edit>) -> Result<Vec<Edit>> {
        if edits.is_empty() { Ok(edits) } else { self.subject.store.edit(&self.subject.version, edits) }
    }

    fn record(&mut self, plan: impl FnOnce(&Subject, &Annotations) -> Result<Vec<Edit>>) -> Result<()> {
        self.redo.clear();
        self.undo.drain(..(self.undo.len() + 1).saturating_sub(UNDO_STEPS));
        let inverse = self.refresh().and_then(|()| self.apply(plan(&self.subject, &self.annotations)?));
        self.undo.push_back(inverse.as_ref().cloned().unwrap_or_default());
        inverse.map(drop)
    }

    fn run(&mut self, chore: Chore) -> Result<Option<(View, Change)>> {
        match chore {
            Chore::Refresh => {}
            Chore::Renew(subject) => {
                (self.subject, self.source, self.adopted) = (subject, Annotations::default(), Vec::new())
            }
            Chore::Edit(plan) => self.record(plan)?,
            Chore::Amend(plan) => {
                let inverse = self.apply(plan(&self.subject, &self.annotations)?)?;
                if let Some(first) = self.undo.back_mut().filter(|first| first.is_empty()) {
                    *first = inverse;
                }
            }
            Chore::Undo => {
                let inverse = self.undo.pop_back().map_or(Ok(Vec::new()), |edits| self.apply(edits));
                self.redo.push(inverse.as_ref().cloned().unwrap_or_default());
                inverse?;
            }
            Chore::Redo => {
                let inverse = self.redo.pop().map_or(Ok(Vec::new()), |edits| self.apply(edits));
                self.undo.push_back(inverse.as_ref().cloned().unwrap_or_default());
                inverse?;
            }
            Chore::Recall(name) => {
                let mut view = None;
                self.record(|subject, annotations| {
                    let saved = SavedView::load(&subject.store, &subject.version, &name)?;
                    view = Some((saved.view.clone(), Change::WithEdit));
                    Ok(saved.apply_to(&mut annotations.clone()))
                })?;
                return Ok(view);
            }
            Chore::Go(find, change) => return Ok(Some((find(&self.subject.tree)?, change))),
            Chore::Grow(leading, frame) => {
                let (tree, view) = (&self.subject.tree, frame.view.unstretched());
                let (nodes, columns) = match leading {
                    Leading::Nodes(nodes) => (nodes, Vec::new()),
                    Leading::Set(set) => (set.with_rows(tree)?, set.cells.columns()),
                    Leading::Motif(hits) => (hits.leaves, Vec::new()),
                };
                if view.style != Style::Accordion {
                    let tops =
                        nodes.ranges().map(|run| run.start).take(DoiView::MOST_HELD - 1).chain(
                            nodes.last_before(NodeId(u32::MAX)).filter(|_| view.style == Style::Treemap),
                        );
                    let tops = tops.map(|id| tree.node(id)).collect::<Result<Vec<_>>>()?;
                    return Ok(Some((view.showing(tree, &frame.canvas, &tops)?, Change::Step)));
                }
                let view =
                    view.focused(tree.summary(), &frame.canvas, &areas_of(tree, &nodes, frame.most_areas())?);
                return Ok(Some((
                    Frame::new(tree.summary(), view, &frame.canvas).with_columns_open(&columns),
                    Change::Step,
                )));
            }
        }
        Ok(None)
    }
}
