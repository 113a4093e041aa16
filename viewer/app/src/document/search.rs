//! Search as you type. A new query cancels the one before, and hits show while the scan is still running.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use concertina_ingest::{Mode, MotifHits, Progress, Query, Scope};
use concertina_store::{NodeId, NodeSet};

use super::details::for_show;
use crate::subject::Subject;
use crate::worker::{Order, Worker};

pub const LISTED_HITS: usize = 500;

pub struct Hits {
    pub nodes: NodeSet,
    /// The first few, with their names.
    pub listed: Vec<(NodeId, String)>,
    pub is_final: bool,
    /// Where they lie in their rows, if the sequences were searched.
    pub motif: Option<MotifHits>,
}

type Question = (Arc<Subject>, Query, Arc<Progress>, Sender<Report>);
type Report = concertina_ingest::Result<Hits>;

struct Running {
    query: Query,
    progress: Arc<Progress>,
    reports: Receiver<Report>,
}

pub struct Search {
    pub text: String,
    pub mode: Mode,
    pub scope: Scope,
    pub hits: Option<Hits>,
    pub problem: Option<String>,
    running: Option<Running>,
    worker: Worker<Question, ()>,
}

fn hits(subject: &Subject, nodes: NodeSet, is_final: bool) -> Report {
    let mut names = subject.tree.names();
    let name = |id: NodeId| names.get(id).map(|name| (id, for_show(name, 200)));
    Ok(Hits {
        listed: nodes.iter().take(LISTED_HITS).map(name).collect::<Result<_, _>>()?,
        nodes,
        is_final,
        motif: None,
    })
}

impl Search {
    pub fn new(context: &egui::Context) -> Self {
        let wake = context.clone();
        let worker = Worker::spawn(context, Order::Latest, move |question: Question, _| {
            let (subject, query, progress, reports) = question;
            let report = |report: Report| {
                if reports.send(report).is_ok() {
                    wake.request_repaint();
                }
            };
            if query.scope == Scope::Sequences {
                let with_rows = |motif: MotifHits| {
                    Ok(Hits { motif: Some(motif.clone()), ..hits(&subject, motif.leaves, true)? })
                };
                return report(subject.bench(&progress).find_motif(&query.text).and_then(with_rows));
            }
            let found =
                subject.bench(&progress).search(&query, &mut |so_far| report(hits(&subject, so_far, false)));
            report(found.and_then(|nodes| hits(&subject, nodes, true)));
        });
        let (mode, scope) = (Mode::Contains, Scope::Names);
        Self { text: String::new(), mode, scope, hits: None, problem: None, running: None, worker }
    }

    pub fn ask_like(&mut self, other: &Self) {
        (self.text, self.mode, self.scope) = (other.text.clone(), other.mode, other.scope.clone());
    }

    /// Starts over if the query has changed, and takes in what has been found. `FIELD=VALUE` needs no choice of scope.
    pub(super) fn keep_up(&mut self, subject: &Arc<Subject>) {
        let text = if self.mode == Mode::Regex { &self.text } else { self.text.trim() };
        let typed = || Query::new(text, self.mode, self.scope.clone());
        let query = (!text.is_empty()).then(|| Query::condition(text, &subject.tree).unwrap_or_else(typed));
        if query.as_ref() != self.running.as_ref().map(|running| &running.query) {
            self.forget();
            if let Some(query) = query {
                let (progress, (sender, reports)) = (Arc::<Progress>::default(), mpsc::channel());
                self.worker.ask((subject.clone(), query.clone(), progress.clone(), sender));
                self.running = Some(Running { query, progress, reports });
            } else {
                (self.hits, self.problem) = (None, None);
            }
        }
        while self.worker.take().is_some() {}
        match self.running.as_ref().and_then(|running| running.reports.try_iter().last()) {
            Some(Ok(hits)) => (self.hits, self.problem) = (Some(hits), None),
            Some(Err(error)) => (self.hits, self.problem) = (None, Some(error.to_string())),
            None => {}
        }
    }

    /// Makes the search run again. The old hits stay on screen until there are new ones.
    pub(super) fn forget(&mut self) {
        if let Some(running) = self.running.take() {
            running.progress.cancel();
        }
        if let Some(hits) = &mut self.hits {
            hits.is_final = false;
        }
    }

    pub(super) fn motif_progress(&self) -> Option<&Progress> {
        let running =
            self.running.as_ref().filter(|running| self.is_busy() && running.query.scope == Scope::Sequences);
        running.map(|running| &*running.progress)
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        self.forget();
    }
}
