//! Background work. Tasks wait in queues, and all queues share one pool of threads.
//!
//! A queue runs its tasks one at a time and in order, so they can share state without locks. The pool grows with the
//! number of busy queues, so a long job never holds up a scene. An idle session has no busy thread.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use concertina_api::{Error, Event, Job, Progress, Result};

/// Tells the front end that there is something new, so that it should run a frame. Any thread may call it.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// What a new task means for those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Every task is run.
    All,
    /// Only the newest task matters, so those before it are cancelled.
    Latest,
}

/// Something that has come back from a task.
pub enum Reply<Answer> {
    /// The task's job has reported this.
    Event(Event),
    /// The task is still running, and this is its answer so far.
    Partial(Answer),
    /// The task has ended. A task that panics ends with [`Error::Internal`].
    Done(Result<Answer>),
}

/// What a running task has at hand.
pub struct Task<'a, Answer> {
    /// The job to pass to the API.
    pub job: Job<'a>,
    progress: &'a Progress,
    send: &'a dyn Fn(Reply<Answer>),
}

impl<Answer> Task<'_, Answer> {
    /// True once the task has been cancelled, or a newer one has made it outdated.
    pub fn is_cancelled(&self) -> bool {
        self.progress.check().is_err()
    }

    /// Sends an answer before the task has ended.
    pub fn send_partial(&self, answer: Answer) {
        (self.send)(Reply::Partial(answer));
    }
}

type Run<State, Answer> = Box<dyn FnOnce(&mut State, &Task<Answer>) -> Result<Answer> + Send>;

struct Waiting<State, Answer> {
    tasks: VecDeque<(Run<State, Answer>, Arc<Progress>)>,
    /// The state lies here while no thread is working on the queue.
    state: Option<State>,
}

/// A line of tasks that share a state.
///
/// Dropping a queue does not wait for it. Tasks of [`Order::All`] still run, and those of [`Order::Latest`] are
/// cancelled.
pub struct Queue<State, Answer> {
    order: Order,
    waker: Waker,
    waiting: Arc<Mutex<Waiting<State, Answer>>>,
    sender: Sender<Reply<Answer>>,
    replies: Receiver<Reply<Answer>>,
    /// The progress of each task whose end has not been taken yet, the oldest first.
    unfinished: VecDeque<Arc<Progress>>,
}

/// No task runs while the lock is held, so a poisoned lock still guards sound data.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<State: Send + 'static, Answer: Send + 'static> Queue<State, Answer> {
    /// Makes an empty queue whose tasks get `state`.
    pub fn new(waker: &Waker, order: Order, state: State) -> Self {
        let (sender, replies) = mpsc::channel();
        let waiting = Arc::new(Mutex::new(Waiting { tasks: VecDeque::new(), state: Some(state) }));
        Self { order, waker: waker.clone(), waiting, sender, replies, unfinished: VecDeque::new() }
    }

    /// Adds a task at the end.
    pub fn submit(&mut self, run: impl FnOnce(&mut State, &Task<Answer>) -> Result<Answer> + Send + 'static) {
        if self.order == Order::Latest {
            self.cancel();
        }
        let progress = self.unfinished.push_back_mut(Arc::default()).clone();
        let mut waiting = lock(&self.waiting);
        waiting.tasks.push_back((Box::new(run), progress));
        if let Some(state) = waiting.state.take() {
            let waiting = self.waiting.clone();
            let sender = self.sender.clone();
            let waker = self.waker.clone();
            let send = move |reply| sender.send(reply).map_or((), |()| waker());
            blocking::unblock(move || work_through(&waiting, state, &send)).detach();
        }
    }
}

impl<State, Answer> Queue<State, Answer> {
    /// Takes the next reply, if one has come.
    pub fn take(&mut self) -> Option<Reply<Answer>> {
        let reply = self.replies.try_recv().ok()?;
        if let Reply::Done(_) = reply {
            self.unfinished.pop_front();
        }
        Some(reply)
    }

    /// Takes the next reply of a task that has not been cancelled, and drops those before it.
    pub fn take_current(&mut self) -> Option<Reply<Answer>> {
        loop {
            let is_cancelled = self.unfinished.front()?.check().is_err();
            let reply = self.take()?;
            if !is_cancelled {
                return Some(reply);
            }
        }
    }

    /// Cancels all tasks. Those that have not started end at once with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.unfinished.iter().for_each(|progress| progress.cancel());
    }

    /// The progress of the oldest task whose end has not been taken yet.
    pub fn progress(&self) -> Option<&Progress> {
        self.unfinished.front().map(|progress| &**progress)
    }

    /// True until the end of the last task has been taken.
    pub fn is_busy(&self) -> bool {
        !self.unfinished.is_empty()
    }

    /// Waits for all tasks to end, and drops their replies.
    pub fn finish(&mut self) {
        while self.is_busy() {
            if let Ok(Reply::Done(_)) = self.replies.recv() {
                self.unfinished.pop_front();
            }
        }
    }
}

impl<State, Answer> Drop for Queue<State, Answer> {
    fn drop(&mut self) {
        if self.order == Order::Latest {
            self.cancel();
        }
    }
}

/// Runs the waiting tasks until there are none, and then puts the state back for the next thread.
fn work_through<State, Answer>(
    waiting: &Mutex<Waiting<State, Answer>>,
    mut state: State,
    send: &dyn Fn(Reply<Answer>),
) {
    loop {
        let mut guard = lock(waiting);
        let Some((run, progress)) = guard.tasks.pop_front() else {
            guard.state = Some(state);
            return;
        };
        drop(guard);
        let listener = |event| send(Reply::Event(event));
        let task = Task { job: Job::new(&progress, &listener), progress: &progress, send };
        let answer = match task.is_cancelled() {
            true => Err(Error::Cancelled),
            false => catch_unwind(AssertUnwindSafe(|| run(&mut state, &task))).unwrap_or_else(|panic| {
                let message =
                    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
                Err(Error::Internal(message.unwrap_or("a task panicked").to_owned()))
            }),
        };
        send(Reply::Done(answer));
    }
}

#[cfg(test)]
mod tests;
