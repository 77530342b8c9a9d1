//! Work off the UI thread: reads where the newest wins, and jobs that run in order.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use super::{Effect, Event};

type Job<T> = Box<dyn FnOnce() -> T + Send>;

/// Answers one kind of question on a thread of its own. A question that a newer one overtakes is skipped.
pub struct Reader<Q, A> {
    asked: Option<Q>,
    answered: Option<Q>,
    /// Started by the first question.
    thread: Option<Line<Q, A>>,
}

struct Line<Q, A> {
    questions: Sender<(Q, Job<A>)>,
    answers: Receiver<(Q, A)>,
}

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
    /// Does nothing when this is the question already asked, so it can be called before every frame.
    pub fn ask(
        &mut self,
        events: &Sender<Event>,
        question: Q,
        answer: impl FnOnce(&Q) -> A + Send + 'static,
    ) {
        if self.asked.as_ref() == Some(&question) {
            return;
        }
        self.asked = Some(question.clone());
        let line = self.thread.get_or_insert_with(|| start(events.clone()));
        let _ = line
            .questions
            .send((question.clone(), Box::new(move || answer(&question))));
    }

    /// The newest answer that has come, which may be to an earlier question.
    pub fn take(&mut self) -> Option<(Q, A)> {
        let (question, answer) = self.thread.as_ref()?.answers.try_iter().last()?;
        self.answered = Some(question.clone());
        Some((question, answer))
    }

    pub fn answered(&self) -> Option<&Q> {
        self.answered.as_ref()
    }

    pub fn is_waiting(&self) -> bool {
        self.asked != self.answered
    }
}

fn start<Q: Send + 'static, A: Send + 'static>(events: Sender<Event>) -> Line<Q, A> {
    let ((questions, queue), (reply, answers)) = (mpsc::channel::<(Q, Job<A>)>(), mpsc::channel());
    thread::spawn(move || {
        while let Ok(first) = queue.recv() {
            let (question, job) = queue.try_iter().last().unwrap_or(first);
            let _ = reply.send((question, job()));
            let _ = events.send(Event::Answered);
        }
    });
    Line { questions, answers }
}

/// A thread that is sent its work, and finishes all of it before this is dropped.
pub struct Worker<T>(Option<(Sender<T>, JoinHandle<()>)>);

impl<T: Send + 'static> Worker<T> {
    pub fn start(serve: impl FnOnce(Receiver<T>) + Send + 'static) -> Self {
        let (work, queue) = mpsc::channel();
        Self(Some((work, thread::spawn(move || serve(queue)))))
    }

    /// Gives whether the thread is there to take it.
    pub fn send(&self, item: T) -> bool {
        self.0
            .as_ref()
            .is_some_and(|(work, _)| work.send(item).is_ok())
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        if let Some((work, thread)) = self.0.take() {
            drop(work);
            let _ = thread.join();
        }
    }
}

/// Runs jobs one after another, and finishes them all before it is dropped.
#[derive(Default)]
pub struct Queue {
    worker: Option<Worker<Job<Effect>>>,
    /// Jobs whose effect has not been handled yet.
    pub unfinished: usize,
}

impl Queue {
    pub fn push(&mut self, events: &Sender<Event>, job: impl FnOnce() -> Effect + Send + 'static) {
        let worker = self.worker.get_or_insert_with(|| {
            let events = events.clone();
            Worker::start(move |jobs: Receiver<Job<Effect>>| {
                jobs.into_iter()
                    .for_each(|job| drop(events.send(Event::Finished(job()))))
            })
        });
        self.unfinished += usize::from(worker.send(Box::new(job)));
    }
}
