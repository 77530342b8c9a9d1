//! Running parallel work on a pool of its own.

use std::{panic, thread};

use rayon::ThreadPoolBuilder;

use super::inputs;

/// Runs `work` on a new thread pool, for results that other threads may be waiting for.
///
/// On rayon's shared pool this could deadlock: a waiting thread steals another job, and that job
/// may block on the result that the same thread is computing.
pub fn run_in_new_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    // What other threads read is not in this thread's record.
    inputs::note_unknown();
    let run = || match ThreadPoolBuilder::new().build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    };
    match thread::scope(|scope| scope.spawn(run).join()) {
        Ok(result) => result,
        Err(payload) => panic::resume_unwind(payload),
    }
}
