//! Slow work that the user can cancel.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread::JoinHandle;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Dialog, Reply, columns, key};
use crate::tui::Event;
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, wrap};

const COLUMNS: usize = 60;

pub struct Waiting {
    words: String,
    cancelled: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Waiting {
    /// `work` must end soon after its flag is set. Unless it was, the dialog closes and `then` runs.
    pub fn on<T: Send + 'static>(
        events: &Sender<Event>,
        words: String,
        work: impl FnOnce(&AtomicBool) -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) -> Self {
        let (cancelled, events) = (Arc::new(AtomicBool::new(false)), events.clone());
        let flag = cancelled.clone();
        let thread = std::thread::spawn(move || {
            let outcome = work(&flag);
            let _ = events.send(Event::Happened(Box::new(move |app| {
                if !flag.load(Ordering::Relaxed) {
                    app.dialogs.clear();
                    then(app, outcome);
                }
            })));
        });
        Self {
            words,
            cancelled,
            thread: Some(thread),
        }
    }
}

impl Drop for Waiting {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
        self.thread
            .take()
            .into_iter()
            .for_each(|thread| drop(thread.join()));
    }
}

impl Dialog for Waiting {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        if matches!(key(input), Some((KeyCode::Esc, _))) {
            Reply::Close
        } else {
            Reply::Stay
        }
    }

    fn hints(&self) -> Vec<Hint> {
        vec![Hint::fixed("esc", "cancel")]
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let columns = columns(area, COLUMNS);
        let lines = wrap::text(&self.words, Style::new(), columns);
        let inside = canvas.dialog(area, "Waiting", columns, lines.len());
        canvas.lines(inside, &lines);
        canvas.answers(inside, &self.hints());
    }
}
