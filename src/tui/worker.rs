//! Work off the UI thread.
//!
//! - A [`Reader`] fetches what a screen shows. Only the newest question matters.
//! - The [`Queue`] runs the jobs that the user starts. Each one runs, in order.
//! - A [`Worker`] is a thread that finishes its work before the program exits.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use super::{Effect, Event};

/// Boxed, so that the code for threads and channels is compiled once and not for each job.
type Job<T> = Box<dyn FnOnce() -> T + Send>;

/// Answers one kind of question on a thread of its own. This is how every screen gets its data.
///
/// A question `Q` holds all that its answer `A` depends on, such as a folder and the epoch.
/// Before each frame, a screen does two things:
///
/// 1. It calls [`take`](Self::take), and stores the answer if one has come.
/// 2. It calls [`ask`](Self::ask) with a question built from its current state.
///
/// Neither call waits. When an answer is ready, [`Event::Answered`] wakes the event loop, which
/// leads to step 1 again. Of the questions that pile up while the thread is busy, only the newest
/// is answered, so holding an arrow key down builds no backlog.
pub struct Reader<Q, A> {
    /// The newest question.
    asked: Option<Q>,
    /// The question whose answer was taken last.
    answered: Option<Q>,
    /// The newest answer that has not been taken, with its question.
    arrived: Arc<Mutex<Option<(Q, A)>>>,
    /// To the thread, which the first question starts. Dropping this ends it.
    jobs: Option<Sender<Job<()>>>,
}

// Deriving this would require `Q` and `A` to have defaults too.
impl<Q, A> Default for Reader<Q, A> {
    fn default() -> Self {
        Self {
            asked: None,
            answered: None,
            arrived: Arc::default(),
            jobs: None,
        }
    }
}

impl<Q: Clone + PartialEq + Send + 'static, A: Send + 'static> Reader<Q, A> {
    /// Runs `read` on the reader's thread to answer the question.
    /// Asking the same question again does nothing, so this can be called before every frame.
    pub fn ask(
        &mut self,
        events: &Sender<Event>,
        question: Q,
        read: impl FnOnce(&Q) -> A + Send + 'static,
    ) {
        if self.asked.as_ref() == Some(&question) {
            return;
        }
        self.asked = Some(question.clone());

        let arrived = Arc::clone(&self.arrived);
        let job = move || {
            let answer = read(&question);
            // An answer that was never taken is freed after the lock is.
            let _untaken = lock(&arrived).replace((question, answer));
        };
        let jobs = self.jobs.get_or_insert_with(|| start_reading(events));
        // The thread lives as long as the reader does.
        let _ = jobs.send(Box::new(job));
    }

    /// The newest answer that has come, with its question, which may not be the one asked last.
    pub fn take(&mut self) -> Option<(Q, A)> {
        let (question, answer) = lock(&self.arrived).take()?;
        self.answered = Some(question.clone());
        Some((question, answer))
    }

    /// The question whose answer was taken last.
    pub fn answered(&self) -> Option<&Q> {
        self.answered.as_ref()
    }

    /// Whether the answer to the newest question has yet to be taken.
    pub fn is_waiting(&self) -> bool {
        self.asked != self.answered
    }
}

fn lock<T>(slot: &Mutex<T>) -> MutexGuard<'_, T> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}

fn start_reading(events: &Sender<Event>) -> Sender<Job<()>> {
    let (jobs, inbox) = mpsc::channel::<Job<()>>();
    let events = events.clone();
    thread::spawn(move || {
        while let Some(job) = receive_newest(&inbox) {
            job();
            // This fails only if the event loop has ended.
            let _ = events.send(Event::Answered);
        }
    });
    jobs
}

/// Waits for a message, and skips to the newest if there are several.
/// Returns `None` once the sender is gone and no message is left.
pub fn receive_newest<T>(inbox: &Receiver<T>) -> Option<T> {
    let first = inbox.recv().ok()?;
    Some(inbox.try_iter().last().unwrap_or(first))
}

/// A thread that receives work over a channel. Dropping it waits until all the work is done.
pub struct Worker<T> {
    // Both are `None` only while the worker is being dropped.
    sender: Option<Sender<T>>,
    thread: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Worker<T> {
    /// Runs `serve` on a new thread. It must return when its channel closes.
    pub fn start(serve: impl FnOnce(Receiver<T>) + Send + 'static) -> Self {
        let (sender, inbox) = mpsc::channel();
        Self {
            sender: Some(sender),
            thread: Some(thread::spawn(move || serve(inbox))),
        }
    }

    /// Sends an item to the thread. Returns `false` if the thread has ended.
    pub fn send(&self, item: T) -> bool {
        self.sender
            .as_ref()
            .is_some_and(|sender| sender.send(item).is_ok())
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        // Closing the channel tells the thread that no more work will come.
        self.sender = None;
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

/// Runs jobs one after another, and finishes them all before it is dropped.
#[derive(Default)]
pub struct Queue {
    /// Started by the first job.
    worker: Option<Worker<Job<Effect>>>,
    /// How many jobs have an effect that has not been handled yet.
    pub unfinished: usize,
}

impl Queue {
    /// Adds a job. Its effect comes back to the UI thread as [`Event::Finished`].
    pub fn push(&mut self, events: &Sender<Event>, job: Job<Effect>) {
        let worker = self.worker.get_or_insert_with(|| {
            let events = events.clone();
            Worker::start(move |jobs| run_in_order(jobs, &events))
        });
        if worker.send(job) {
            self.unfinished += 1;
        }
    }
}

fn run_in_order(jobs: Receiver<Job<Effect>>, events: &Sender<Event>) {
    for job in jobs {
        let effect = job();
        // The remaining jobs must run even if the event loop has ended.
        let _ = events.send(Event::Finished(effect));
    }
}
