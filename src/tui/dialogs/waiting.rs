//! A dialog that shows while slow work runs, and lets the user cancel it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread::{self, JoinHandle};

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::keys::key_code;
use super::{Dialog, Reply, fit_columns};
use crate::base::progress::{Counts, Progress};
use crate::tui::Event;
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, span, wrap};

const COLUMNS: usize = 60;

/// Closing it cancels the work, and waits for the work to stop.
pub struct Waiting {
    words: String,
    progress: Option<Arc<Progress>>,
    cancelled: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Waiting {
    /// Starts `work`, which must return soon after the cancel flag that it receives is set.
    /// If it ends without being cancelled, the dialogs close and `then` runs.
    pub fn start<T: Send + 'static>(
        events: &Sender<Event>,
        words: String,
        work: impl FnOnce(&AtomicBool) -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) -> Self {
        let cancelled = Arc::new(AtomicBool::new(false));
        let flag = cancelled.clone();
        let events = events.clone();
        let thread = thread::spawn(move || {
            let outcome = work(&flag);
            let finish = move |app: &mut App| {
                if !flag.load(Ordering::Relaxed) {
                    app.dialogs.clear();
                    then(app, outcome);
                }
            };
            let _ = events.send(Event::Happened(Box::new(finish)));
        });
        Self {
            words,
            progress: None,
            cancelled,
            thread: Some(thread),
        }
    }

    /// Adds a bar. The work must wake the event loop after each step.
    pub fn with_progress(mut self, progress: Arc<Progress>) -> Self {
        self.progress = Some(progress);
        self
    }
}

impl Drop for Waiting {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

impl Dialog for Waiting {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        if key_code(input) == Some(KeyCode::Esc) {
            Reply::Close
        } else {
            Reply::Stay
        }
    }

    fn hints(&self) -> Vec<Hint> {
        vec![Hint::fixed("esc", "cancel")]
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let columns = fit_columns(area, COLUMNS);
        let mut lines = wrap::text(&self.words, Style::new(), columns);
        if let Some(Counts { done, total }) = self.progress.as_ref().map(|it| it.counts()) {
            let figures = format!(" {done} of {total}");
            let room = columns.saturating_sub(figures.len());
            let filled = (room * done / total.max(1)).min(room);
            let bar = vec![
                span("■".repeat(filled), canvas.theme.accent),
                span("·".repeat(room - filled) + &figures, canvas.theme.dim),
            ];
            lines.extend([Default::default(), bar.into()]);
        }
        let inside = canvas.dialog(area, "Waiting", columns, lines.len());
        canvas.lines(inside, &lines);
        canvas.border_hints(inside, &self.hints());
    }
}
