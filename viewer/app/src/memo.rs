//! A value that a worker keeps up to date: each frame says what it should be made from.

use std::sync::Arc;

use concertina_ingest::{Error, Progress, Result};

use crate::worker::{Order, Worker};

pub struct Memo<Input, Output> {
    /// From the last input that was worked through, which need not be the newest.
    pub output: Option<Output>,
    input: Option<Input>,
    progress: Arc<Progress>,
    context: egui::Context,
    worker: Worker<(Input, Arc<Progress>), Result<Output>>,
}

impl<Input: Clone + PartialEq + Send + 'static, Output: Send + 'static> Memo<Input, Output> {
    pub fn spawn(
        context: &egui::Context,
        mut make: impl FnMut(Input, &Progress) -> Result<Output> + Send + 'static,
    ) -> Self {
        let worker =
            Worker::spawn(context, Order::Latest, move |(input, progress): (_, Arc<Progress>), _| {
                make(input, &progress)
            });
        Self { output: None, input: None, progress: Arc::default(), context: context.clone(), worker }
    }

    /// Cancels the work on any other input. Without one there is no output.
    pub fn want(&mut self, input: Option<Input>) {
        if input == self.input {
            return;
        }
        std::mem::take(&mut self.progress).cancel();
        match &input {
            Some(input) => self.worker.ask((input.clone(), self.progress.clone())),
            None => {
                self.output = None;
                self.context.request_repaint();
            }
        }
        self.input = input;
    }

    /// Returns what went wrong.
    pub fn receive(&mut self) -> Option<Error> {
        let answers = std::iter::from_fn(|| self.worker.take());
        let answer = answers.filter(|answer| !matches!(answer, Err(Error::Cancelled))).last()?;
        self.input.as_ref()?;
        self.output = None;
        answer.map(|output| self.output = Some(output)).err()
    }

    /// Of the work that is going on, if any is.
    pub fn progress(&self) -> Option<&Progress> {
        (self.is_busy() && self.input.is_some()).then_some(&self.progress)
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

impl<Input, Output> Drop for Memo<Input, Output> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
