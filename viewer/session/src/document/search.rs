//! Searching as the user types. A new search cancels the one before, and hits show while the scan is still running.

use concertina_api::{Dataset, Event, Hits, Mode, NodeId, Progress, Result, Scope, Search};

use super::details::displayable;
use crate::queue::{Order, Queue, Reply, Waker};

const LISTED_HITS: usize = 500;

/// What a search has found so far.
pub struct Found {
    /// All of the hits.
    pub hits: Hits,
    /// The first few hits, with their names.
    pub listed: Vec<(NodeId, String)>,
    /// How many of the hits are leaves.
    pub leaves: u64,
    /// False while the search is still running.
    pub is_final: bool,
}

impl Found {
    fn read(dataset: &Dataset, hits: Hits, is_final: bool) -> Result<Self> {
        let mut names = dataset.tree().names();
        let with_name = |id: NodeId| Ok((id, displayable(names.get(id)?, 200)));
        let listed = hits.nodes.iter().take(LISTED_HITS).map(with_name).collect::<Result<_>>()?;
        Ok(Self { leaves: dataset.count_leaves(&hits.nodes)?, hits, listed, is_final })
    }
}

/// A document's search. The front end sets what to search for, and the session keeps the hits up to date.
pub struct SearchBox {
    /// What the user has typed. A condition such as `country=Peru`, or a query, needs no mode and no scope.
    pub text: String,
    /// How the text must match.
    pub mode: Mode,
    /// Where to look.
    pub scope: Scope,
    /// The hits, once there is an answer.
    pub found: Option<Found>,
    /// The reason why the search has failed.
    pub problem: Option<String>,
    /// What may be wrong with a search that has run.
    pub hint: Option<String>,
    /// The search that the hits are for, or will be.
    running: Option<Search>,
    queue: Queue<(), Found>,
}

impl SearchBox {
    pub(super) fn new(waker: &Waker) -> Self {
        let Search { text, mode, scope, .. } = Search::new("");
        let queue = Queue::new(waker, Order::Latest, ());
        Self { text, mode, scope, found: None, problem: None, hint: None, running: None, queue }
    }

    pub(crate) fn ask_like(&mut self, other: &Self) {
        self.text.clone_from(&other.text);
        self.mode = other.mode;
        self.scope.clone_from(&other.scope);
    }

    fn wanted(&self, dataset: &Dataset) -> Option<Search> {
        let text = if self.mode == Mode::Regex { &self.text } else { self.text.trim() };
        let mut search = Search::new(text);
        search.reads_queries = true;
        if !dataset.is_condition(text) {
            search.mode = self.mode;
            search.scope.clone_from(&self.scope);
        }
        (!text.is_empty()).then_some(search)
    }

    /// Starts over if the search has changed, and takes in what has been found.
    pub(super) fn update(&mut self, dataset: &Dataset) {
        let wanted = self.wanted(dataset);
        if wanted != self.running {
            self.restart();
            match wanted.clone() {
                Some(search) => self.start(dataset.clone(), search),
                None => (self.found, self.problem) = (None, None),
            }
            self.running = wanted;
        }
        while let Some(reply) = self.queue.take_current() {
            (self.found, self.problem) = match reply {
                Reply::Partial(found) | Reply::Done(Ok(found)) => (Some(found), None),
                Reply::Done(Err(error)) => (None, Some(error.to_string())),
                Reply::Event(event) => {
                    if let Event::Warning(warning) = event {
                        self.hint = Some(warning.to_string());
                    }
                    continue;
                }
            };
        }
    }

    fn start(&mut self, dataset: Dataset, search: Search) {
        self.queue.submit(move |(), task| {
            // If the names of early hits cannot be read, the final answer says so.
            let mut show = |nodes| {
                Found::read(&dataset, Hits::from(nodes), false).map_or((), |found| task.send_partial(found))
            };
            Found::read(&dataset, dataset.search_showing(&search, task.job, &mut show)?, true)
        });
    }

    /// Makes the search run again. The old hits stay on screen until there are new ones.
    pub(super) fn restart(&mut self) {
        self.running = None;
        self.hint = None;
        self.queue.cancel();
        if let Some(found) = &mut self.found {
            found.is_final = false;
        }
    }

    pub(super) fn motif_progress(&self) -> Option<&Progress> {
        self.queue
            .progress()
            .filter(|_| self.running.as_ref().is_some_and(|search| search.scope == Scope::Sequences))
    }

    pub(super) fn is_busy(&self) -> bool {
        self.queue.is_busy()
    }
}
