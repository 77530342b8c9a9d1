//! A progress bar for work that turns out to take a while.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::progress::Progress;

/// Work that ends sooner shows no bar.
const INTERVAL: Duration = Duration::from_millis(150);

pub fn with_bar<T>(doing: &str, progress: &Progress, work: impl FnOnce() -> T) -> T {
    let (finished, waiting) = mpsc::channel::<()>();
    std::thread::scope(|threads| {
        threads.spawn(move || {
            let style = || {
                ProgressStyle::with_template(&format!("{doing} {{bar:30}} {{pos}}/{{len}} files"))
                    .unwrap_or(ProgressStyle::default_bar())
            };
            let mut bar = None;
            while waiting.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let (bar, (done, total)) = (
                    bar.get_or_insert_with(|| ProgressBar::no_length().with_style(style())),
                    progress.get(),
                );
                bar.set_length(total.max(1) as u64);
                bar.set_position(done as u64);
            }
            bar.iter().for_each(ProgressBar::finish_and_clear);
        });
        let _until_done = finished;
        work()
    })
}
