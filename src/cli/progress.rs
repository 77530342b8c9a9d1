//! A progress bar for work that turns out to take a while.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::progress::{Counts, Progress};

/// How often the bar is drawn. Work that ends sooner shows no bar.
const INTERVAL: Duration = Duration::from_millis(150);

/// Runs `work` while another thread draws a bar for `progress`.
pub fn with_bar<T>(label: &str, progress: &Progress, work: impl FnOnce() -> T) -> T {
    let (sender, receiver) = mpsc::channel();
    thread::scope(|threads| {
        threads.spawn(move || draw_until_closed(label, progress, &receiver));
        // Dropping the sender ends the bar, even if the work panics.
        let _sender = sender;
        work()
    })
}

fn draw_until_closed(label: &str, progress: &Progress, channel: &Receiver<()>) {
    let mut bar = None;
    while channel.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let bar = bar.get_or_insert_with(|| new_bar(label));
        let Counts { done, total } = progress.counts();
        bar.set_length(total.max(1) as u64);
        bar.set_position(done as u64);
    }
    if let Some(bar) = bar {
        bar.finish_and_clear();
    }
}

fn new_bar(label: &str) -> ProgressBar {
    let template = format!("{label} {{bar:30}} {{pos}}/{{len}}");
    let style = ProgressStyle::with_template(&template).unwrap_or(ProgressStyle::default_bar());
    ProgressBar::no_length().with_style(style)
}
