//! A thread that answers questions, and wakes the window when it has.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Every question is answered, in turn.
    All,
    /// A question that has a newer one behind it is dropped.
    Latest,
}

/// Dropping it does not wait: the thread ends after the questions that it has.
pub struct Worker<Question, Answer> {
    questions: Option<Sender<(u64, Question)>>,
    answers: Receiver<(u64, Answer)>,
    asked: Arc<AtomicU64>,
    answered: Cell<u64>,
    thread: Option<JoinHandle<()>>,
}

impl<Question: Send + 'static, Answer: Send + 'static> Worker<Question, Answer> {
    /// `answer` also gets a way to learn whether a newer question is waiting.
    pub fn spawn(
        context: &egui::Context,
        order: Order,
        mut answer: impl FnMut(Question, &dyn Fn() -> bool) -> Answer + Send + 'static,
    ) -> Self {
        let ((questions, inbox), (outbox, answers)) = (mpsc::channel(), mpsc::channel());
        let asked = Arc::new(AtomicU64::new(0));
        let (context, newest) = (context.clone(), asked.clone());
        let thread = thread::spawn(move || {
            for (serial, question) in inbox {
                let is_outdated = || newest.load(Relaxed) > serial;
                if (order == Order::All || !is_outdated())
                    && outbox.send((serial, answer(question, &is_outdated))).is_ok()
                {
                    context.request_repaint();
                }
            }
        });
        Self { questions: Some(questions), answers, asked, answered: Cell::new(0), thread: Some(thread) }
    }

    pub fn ask(&self, question: Question) {
        let serial = self.asked.fetch_add(1, Relaxed) + 1;
        if self.questions.as_ref().is_none_or(|questions| questions.send((serial, question)).is_err()) {
            tracing::error!("a worker has ended early");
        }
    }

    /// The next answer, if one has come.
    pub fn take(&self) -> Option<Answer> {
        let (serial, answer) = self.answers.try_recv().ok()?;
        self.answered.set(serial);
        Some(answer)
    }

    /// Whether the answer to the last question has yet to be taken.
    pub fn is_busy(&self) -> bool {
        self.answered.get() < self.asked.load(Relaxed)
    }

    /// Waits for all answers, and takes no more questions.
    pub fn finish(&mut self) {
        self.questions = None;
        if let Some(Err(panic)) = self.thread.take().map(JoinHandle::join) {
            std::panic::resume_unwind(panic);
        }
    }
}
