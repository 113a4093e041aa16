//! Full batches are worked off on another thread while the next one fills. Input that fits one batch needs no thread.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};

use concertina_store::Result;

use concertina_store::parallel::outcome_of;

/// Stacks count against a limit on memory, and no consumer recurses deeply.
const STACK_BYTES: usize = 512 << 10;

pub trait Consumer: Send + 'static {
    type Batch: Default + Send;
    /// How many exist at once; at least 2.
    const BATCHES: usize;
    /// Leaves the batch empty, to be filled again.
    fn consume(&mut self, batch: &mut Self::Batch) -> Result<()>;
}

pub struct BatchWorker<C: Consumer> {
    /// The one that is being filled.
    pub batch: C::Batch,
    /// Here unless the helper has it.
    consumer: Option<C>,
    thread: Option<WorkerThread<C>>,
}

struct WorkerThread<C: Consumer> {
    full: Option<Sender<C::Batch>>,
    emptied: Receiver<C::Batch>,
    thread: Option<JoinHandle<Result<Option<C>>>>,
}

impl<C: Consumer> BatchWorker<C> {
    pub fn new(consumer: C) -> Self {
        Self { batch: C::Batch::default(), consumer: Some(consumer), thread: None }
    }

    /// Swaps the batch for an empty one. The error may be that of an earlier batch, and ends the relay's use.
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

    /// Gives the consumer back, once it has had all.
    pub fn finish(mut self) -> Result<C> {
        let returned = self.thread.as_mut().map(WorkerThread::finish).transpose()?.flatten();
        let mut consumer = self.consumer.or(returned).expect("a relay is not used after an error");
        consumer.consume(&mut self.batch)?;
        Ok(consumer)
    }
}

impl<C: Consumer> WorkerThread<C> {
    /// Gives the consumer back if the system has no more threads, which is why it is handed over only afterwards.
    fn start(consumer: C) -> Result<Self, C> {
        let (handover, handed) = channel::<C>();
        let ((full, waiting), (done, emptied)) = (channel::<C::Batch>(), channel());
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
    /// The consumer must not make files in a folder that is about to be removed.
    fn drop(&mut self) {
        self.full = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
