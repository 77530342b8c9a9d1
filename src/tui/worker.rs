//! Work off the UI thread.
//!
//! - A [`Reader`] fetches what a screen shows. Only the newest question matters.
//! - The [`Queue`] runs the jobs that the user starts. Each one runs, in order.
//! - A [`Worker`] is a thread that finishes its work before the program exits.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use super::{Effect, Event};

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
    /// Started by the first question.
    thread: Option<ReaderThread<Q, A>>,
}

// Deriving this would require `Q` and `A` to have defaults too.
impl<Q, A> Default for Reader<Q, A> {
    fn default() -> Self {
        Self {
            asked: None,
            answered: None,
            thread: None,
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

        let thread = self
            .thread
            .get_or_insert_with(|| ReaderThread::start(events.clone()));
        let request = Request {
            question,
            read: Box::new(read),
        };
        // The thread lives as long as the reader does.
        let _ = thread.requests.send(request);
    }

    /// The newest answer that has come, with its question, which may not be the one asked last.
    pub fn take(&mut self) -> Option<(Q, A)> {
        let thread = self.thread.as_ref()?;
        let Response { question, answer } = thread.responses.try_iter().last()?;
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

/// A question, and the function that answers it.
struct Request<Q, A> {
    question: Q,
    read: Box<dyn FnOnce(&Q) -> A + Send>,
}

struct Response<Q, A> {
    question: Q,
    answer: A,
}

/// The channels to and from a reader's thread. Dropping them ends the thread.
struct ReaderThread<Q, A> {
    requests: Sender<Request<Q, A>>,
    responses: Receiver<Response<Q, A>>,
}

impl<Q: Send + 'static, A: Send + 'static> ReaderThread<Q, A> {
    fn start(events: Sender<Event>) -> Self {
        let (requests, inbox) = mpsc::channel();
        let (outbox, responses) = mpsc::channel();
        thread::spawn(move || {
            while let Some(Request { question, read }) = receive_newest(&inbox) {
                let answer = read(&question);
                // Sending fails only if the receiver was dropped, and then the answer is not needed.
                let _ = outbox.send(Response { question, answer });
                let _ = events.send(Event::Answered);
            }
        });
        Self {
            requests,
            responses,
        }
    }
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
    pub fn push(&mut self, events: &Sender<Event>, job: impl FnOnce() -> Effect + Send + 'static) {
        let worker = self.worker.get_or_insert_with(|| {
            let events = events.clone();
            Worker::start(move |jobs| run_in_order(jobs, &events))
        });
        if worker.send(Box::new(job)) {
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
