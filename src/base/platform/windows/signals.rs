//! Ctrl-C and Ctrl-Break, and work that they must not cut short.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::{io, mem, process};

use crate::base::platform::Signal;

/// What a Unix shell reports after Ctrl-C.
const INTERRUPTED_EXIT_CODE: i32 = 130;

type Handler = Box<dyn Fn(Signal) + Send>;

/// Locked by an [`Uninterrupted`], so that no handler runs meanwhile.
static HANDLERS: Mutex<Vec<Handler>> = Mutex::new(vec![]);
/// Whether a Ctrl-C is waiting for an [`Uninterrupted`] to end.
static IS_WAITING: AtomicBool = AtomicBool::new(false);
static LISTENING: LazyLock<Result<(), ctrlc::Error>> =
    LazyLock::new(|| ctrlc::set_handler(interrupt));

fn lock_handlers() -> MutexGuard<'static, Vec<Handler>> {
    HANDLERS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn interrupt() {
    IS_WAITING.store(true, Ordering::SeqCst);
    let handlers = lock_handlers();
    if handlers.is_empty() {
        process::exit(INTERRUPTED_EXIT_CODE);
    }
    IS_WAITING.store(false, Ordering::SeqCst);
    for handle in handlers.iter() {
        handle(Signal::Interrupt);
    }
}

/// Calls `handle` on a thread of its own for each Ctrl-C.
pub fn on_signal(handle: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
    LISTENING.as_ref().map_err(io::Error::other)?;
    lock_handlers().push(Box::new(handle));
    Ok(())
}

/// While this lives, Ctrl-C waits. It takes effect when this is dropped.
pub struct Uninterrupted {
    handlers: MutexGuard<'static, Vec<Handler>>,
}

impl Uninterrupted {
    pub fn begin() -> Self {
        if let Err(error) = &*LISTENING {
            log::warn!("cannot delay Ctrl-C: {error}");
        }
        Self {
            handlers: lock_handlers(),
        }
    }

    /// Whether dropping this will end the process.
    pub fn will_exit(&self) -> bool {
        self.handlers.is_empty() && IS_WAITING.load(Ordering::SeqCst)
    }

    /// Waits for such work on other threads, and lets no more begin. Call it just before exit.
    pub fn wait_before_exit() {
        mem::forget(lock_handlers());
    }
}

impl Drop for Uninterrupted {
    fn drop(&mut self) {
        if self.will_exit() {
            process::exit(INTERRUPTED_EXIT_CODE);
        }
    }
}

/// Windows cannot suspend a program.
pub fn suspend() {}
