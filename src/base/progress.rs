//! The progress of a long job, for a bar on another thread.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Thread-safe counters of the files that a job has to process and has processed.
#[derive(Default)]
pub struct Progress {
    total: AtomicUsize,
    done: AtomicUsize,
}

/// How many files are done, and of how many.
pub struct Counts {
    pub done: usize,
    pub total: usize,
}

impl Progress {
    /// Adds files to the work.
    pub fn add_to_total(&self, files: usize) {
        self.total.fetch_add(files, Ordering::Relaxed);
    }

    /// Counts one file as done.
    pub fn step(&self) {
        self.done.fetch_add(1, Ordering::Relaxed);
    }

    pub fn counts(&self) -> Counts {
        Counts {
            done: self.done.load(Ordering::Relaxed),
            total: self.total.load(Ordering::Relaxed),
        }
    }
}
