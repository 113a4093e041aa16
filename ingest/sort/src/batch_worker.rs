//! Full batches are worked off on another thread while the next one fills. Input that fits one batch needs no thread.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};

use concertina_store::Result;

use concertina_store::parallel::outcome_of;

/// Stacks count against a limit on memory, and no consumer recurses deeply.
const STACK_BYTES: usize = 512 << 10;

/// The work that a [`BatchWorker`] does on each batch.
pub trait Consumer: Send + 'static {
    /// The type of a batch, whose default is an empty one.
    type Batch: Default + Send;
    /// The number of batches that exist at once, which must be at least 2.
    const BATCHES: usize;
    /// Works off a batch and leaves it empty, to be filled again.
    fn consume(&mut self, batch: &mut Self::Batch) -> Result<()>;
}

/// Has full batches worked off on another thread while the next one fills.
pub struct BatchWorker<C: Consumer> {
    /// The batch that is being filled.
    pub batch: C::Batch,
    /// The consumer, for as long as the thread does not have it.
    consumer: Option<C>,
    thread: Option<WorkerThread<C>>,
}

struct WorkerThread<C: Consumer> {
    full: Option<Sender<C::Batch>>,
    emptied: Receiver<C::Batch>,
    thread: Option<JoinHandle<Result<Option<C>>>>,
}

impl<C: Consumer> BatchWorker<C> {
    /// Makes a worker. Its thread starts only when the first batch is full.
    pub fn new(consumer: C) -> Self {
        Self { batch: C::Batch::default(), consumer: Some(consumer), thread: None }
    }

    /// Hands the batch over, and takes an empty one. An error may be that of an earlier batch, and after it the
    /// worker must not be used.
    #[inline(never)]
    pub fn pass(&mut self) -> Result<()> {
        if let Some(consumer) = self.consumer.take() {
            match WorkerThread::start(consumer) {
                Ok(thread) => self.thread = Some(thread),
                Err(consumer) => return self.consumer.insert(consumer).consume(&mut self.batch),
            }
        }
        let Some(thread) = &mut self.thread else { return Ok(()) };
        let is_sent =
            thread.full.as_ref().is_some_and(|full| full.send(std::mem::take(&mut self.batch)).is_ok());
        match thread.emptied.recv() {
            Ok(emptied) if is_sent => self.batch = emptied,
            _ => drop(thread.finish()?),
        }
        Ok(())
    }

    /// Waits for all batches, and gives the consumer back.
    pub fn finish(mut self) -> Result<C> {
        let returned = self.thread.as_mut().map(WorkerThread::finish).transpose()?.flatten();
        let mut consumer = self.consumer.or(returned).expect("a batch worker is not used after an error");
        consumer.consume(&mut self.batch)?;
        Ok(consumer)
    }
}

impl<C: Consumer> WorkerThread<C> {
    /// Starts the thread, and only then hands it the consumer. So the consumer can be given back if the system has no
    /// more threads.
    fn start(consumer: C) -> Result<Self, C> {
        let (handover, handed) = channel::<C>();
        let (full, waiting) = channel::<C::Batch>();
        let (done, emptied) = channel();
        let work = move || {
            let Ok(mut consumer) = handed.recv() else { return Ok(None) };
            // Nobody takes the last ones back.
            (1..C::BATCHES).for_each(|_| drop(done.send(C::Batch::default())));
            for mut batch in waiting {
                consumer.consume(&mut batch)?;
                drop(done.send(batch));
            }
            Ok(Some(consumer))
        };
        let Ok(thread) = thread::Builder::new().stack_size(STACK_BYTES).spawn(work) else {
            return Err(consumer);
        };
        handover.send(consumer).map_err(|unsent| unsent.0)?;
        Ok(Self { full: Some(full), emptied, thread: Some(thread) })
    }

    fn finish(&mut self) -> Result<Option<C>> {
        self.full = None;
        self.thread.take().map_or(Ok(None), |thread| outcome_of(thread.join()))
    }
}

impl<C: Consumer> Drop for WorkerThread<C> {
    /// Waits for the thread, since the consumer must not make files in a folder that is about to be removed.
    fn drop(&mut self) {
        self.full = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
