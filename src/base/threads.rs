//! Running parallel work on a pool of its own.

use std::{panic, thread};

use rayon::ThreadPoolBuilder;

/// Runs parallel work that others may be waiting for. On the shared pool, a thread that waits takes up
/// other work meanwhile, which could then wait for the very result that this thread is computing.
pub fn on_own_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let run = || match ThreadPoolBuilder::new().build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    };
    match thread::scope(|scope| scope.spawn(run).join()) {
        Ok(result) => result,
        Err(payload) => panic::resume_unwind(payload),
    }
}
