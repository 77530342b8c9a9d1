//! Signals, and work that they must not cut short.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::{fs, io, mem, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;
use signal_hook::{flag, low_level};

use super::programs::exit_code_of_signal;
use crate::base::platform::Signal;

impl Signal {
    fn from_number(number: i32) -> Self {
        match number {
            SIGINT | SIGQUIT => Self::Interrupt,
            SIGTSTP => Self::Suspend,
            _ => Self::Terminate {
                exit_code: exit_code_of_signal(number),
            },
        }
    }
}

/// Calls `handle` on a thread of its own for each signal that would end or stop the process.
pub fn on_signal(handle: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
    {
        let _idle = lock_uninterrupted_work();
        HAS_SIGNAL_HANDLER.store(true, Ordering::SeqCst);
        ENDS_AT_ONCE.store(false, Ordering::SeqCst);
    }
    thread::spawn(move || {
        for number in signals.forever() {
            // The handler may end the process, so it waits for work that must not be cut short.
            let _idle = lock_uninterrupted_work();
            handle(Signal::from_number(number));
        }
    });
    Ok(())
}

/// Locked by an [`Uninterrupted`].
static UNINTERRUPTED_WORK: Mutex<()> = Mutex::new(());
/// Whether [`on_signal`] has taken the signals over.
static HAS_SIGNAL_HANDLER: AtomicBool = AtomicBool::new(false);
/// Whether a signal has its usual effect. A handler cannot be removed, so it asks this.
static ENDS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// The number of a signal that is waiting for an [`Uninterrupted`] to end, or 0.
static DELAYED_SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(listen_for_delayed_signals);

fn lock_uninterrupted_work() -> MutexGuard<'static, ()> {
    let lock = UNINTERRUPTED_WORK.lock();
    lock.unwrap_or_else(PoisonError::into_inner)
}

fn listen_for_delayed_signals() -> Arc<AtomicUsize> {
    let delayed = Arc::new(AtomicUsize::new(0));
    let ignored = ignored_signals();
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT] {
        if ignored & (1 << (signal - 1)) != 0 {
            continue;
        }
        let listening = flag::register_usize(signal, delayed.clone(), signal as usize)
            .and_then(|_| flag::register_conditional_default(signal, ENDS_AT_ONCE.clone()));
        if let Err(error) = listening {
            log::warn!("cannot delay signal {signal}: {error}");
        }
    }
    delayed
}

/// A bit for each signal that the process was told to ignore, as by `nohup`. Only Linux tells.
fn ignored_signals() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let Some(mask) = status.lines().find_map(|line| line.strip_prefix("SigIgn:")) else {
        return 0;
    };
    u64::from_str_radix(mask.trim(), 16).unwrap_or(0)
}

/// While this lives, Ctrl-C and the like wait. They take effect when it is dropped.
pub struct Uninterrupted {
    _lock: MutexGuard<'static, ()>,
}

impl Uninterrupted {
    pub fn begin() -> Self {
        let work = Self {
            _lock: lock_uninterrupted_work(),
        };
        ENDS_AT_ONCE.store(false, Ordering::SeqCst);
        if !HAS_SIGNAL_HANDLER.load(Ordering::SeqCst) {
            LazyLock::force(&DELAYED_SIGNAL);
        }
        work
    }

    /// Whether dropping this will end the process.
    pub fn will_exit(&self) -> bool {
        !HAS_SIGNAL_HANDLER.load(Ordering::SeqCst) && DELAYED_SIGNAL.load(Ordering::SeqCst) != 0
    }

    /// Waits for such work on other threads, and lets no more begin. Call it just before exit.
    pub fn wait_before_exit() {
        mem::forget(lock_uninterrupted_work());
    }
}

impl Drop for Uninterrupted {
    fn drop(&mut self) {
        if HAS_SIGNAL_HANDLER.load(Ordering::SeqCst) {
            return;
        }
        ENDS_AT_ONCE.store(true, Ordering::SeqCst);
        if self.will_exit() {
            let signal = DELAYED_SIGNAL.load(Ordering::SeqCst);
            // This ends the process, and does not return.
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

/// Stops the process, and returns when the shell resumes it.
pub fn suspend() {
    let _ = low_level::emulate_default_handler(SIGTSTP);
}
