//! A value that is kept up to date in the background. Each frame says what it should be made from.

use concertina_api::{Error, Job, Progress, Result};

use crate::notice::Notice;
use crate::queue::{Order, Queue, Reply, Waker};

type Make<Input, Output> = Box<dyn FnMut(Input, Job) -> Result<Output> + Send>;

pub struct Memo<Input, Output> {
    /// What was made from the last input that was worked through, which need not be the newest.
    pub output: Option<Output>,
    input: Option<Input>,
    waker: Waker,
    queue: Queue<Make<Input, Output>, Output>,
}

impl<Input: Clone + PartialEq + Send + 'static, Output: Send + 'static> Memo<Input, Output> {
    pub fn new(waker: &Waker, make: impl FnMut(Input, Job) -> Result<Output> + Send + 'static) -> Self {
        let queue = Queue::new(waker, Order::Latest, Box::new(make) as Make<Input, Output>);
        Self { output: None, input: None, waker: waker.clone(), queue }
    }

    /// Starts on this input, and cancels the work on any other. Without an input there is no output.
    pub fn want(&mut self, input: Option<Input>) {
        if input == self.input {
            return;
        }
        match input.clone() {
            Some(input) => self.queue.submit(|make, task| make(input, task.job)),
            None => {
                self.queue.cancel();
                self.output = None;
                (self.waker)();
            }
        }
        self.input = input;
    }

    /// Takes in what has been made. A failure leaves no output, and adds a notice.
    pub fn receive(&mut self, notices: &mut Vec<Notice>) {
        while let Some(reply) = self.queue.take() {
            match reply {
                _ if self.input.is_none() => {}
                Reply::Done(Err(Error::Cancelled)) => {}
                Reply::Event(event) => notices.extend(Notice::of_event(&event)),
                answer => self.output = answer.into_answer(notices),
            }
        }
    }

    /// The progress of the work on the present input, while there is any.
    pub fn progress(&self) -> Option<&Progress> {
        self.queue.progress().filter(|_| self.input.is_some())
    }

    pub fn is_busy(&self) -> bool {
        self.queue.is_busy()
    }
}
