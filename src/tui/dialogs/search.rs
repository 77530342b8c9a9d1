//! Full-text search: hits stream into a list, and the selected one is previewed.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;

use super::picker::{click, list_movement};
use super::{Dialog, Reply, key, take_rows};
use crate::base::text::{count, truncate_start};
use crate::store::search::{self, Hit, Hits, Reach};
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::preview::{Preview, Shown, Spot};
use crate::tui::widgets::{Canvas, Cursor, Pane, TextBox, span, wrap};
use crate::tui::{Event, Reads, actions};

/// Nobody reads further, and a query that finds more is about to get another letter.
const MAX_HITS: usize = 2000;

struct Found {
    path: PathBuf,
    name: String,
    hit: Hit,
}

pub struct SearchDialog {
    /// Each with its name. The first is being searched.
    reaches: Vec<(String, Reach)>,
    query: TextBox,
    /// What the list is for. `None` asks for a new search.
    searched: Option<String>,
    /// The running search's hits. Dropping it stops the search.
    running: Option<(Receiver<Hits>, Arc<AtomicUsize>)>,
    found: Vec<Found>,
    cursor: Cursor,
    /// Whether the user has chosen a hit, which then stays selected as others arrive.
    has_moved: bool,
    preview: Preview,
    previewed: Option<(PathBuf, usize)>,
}

impl SearchDialog {
    pub fn new(reaches: Vec<(String, Reach)>) -> Self {
        let (query, cursor, preview) = (TextBox::line(""), Cursor::default(), Preview::default());
        Self {
            reaches,
            query,
            searched: None,
            running: None,
            found: vec![],
            cursor,
            has_moved: false,
            preview,
            previewed: None,
        }
    }

    fn start(&mut self, reads: &Reads) {
        let words = self.query.text();
        self.preview.seek(&words);
        (
            self.found,
            self.running,
            self.cursor.selected,
            self.has_moved,
            self.previewed,
        ) = (vec![], None, 0, false, None);
        let pattern = search::pattern(self.searched.insert(words));
        let Ok(pattern) = pattern else { return };
        let ((sender, hits), total) = (mpsc::channel(), Arc::new(AtomicUsize::new(0)));
        let (workspace, reach, events) = (
            reads.workspace.clone(),
            self.reaches[0].1.clone(),
            reads.events.clone(),
        );
        self.running = Some((hits, total.clone()));
        std::thread::spawn(move || {
            let is_wanted =
                || Arc::strong_count(&total) > 1 && total.load(Ordering::Relaxed) < MAX_HITS;
            let deliver = |hits: Hits| {
                total.fetch_add(hits.lines.len(), Ordering::Relaxed);
                let _ = (sender.send(hits), events.send(Event::Answered));
            };
            // A task that is gone has no hits, which the list says well enough.
            let _ = search::search(&workspace, &reach, &pattern, &is_wanted, &deliver);
            drop(sender);
            let _ = events.send(Event::Answered);
        });
    }

    fn receive(&mut self) {
        while let Some((hits, _)) = &self.running {
            match hits.try_recv() {
                Ok(Hits { path, name, lines }) => {
                    let at = self.found.partition_point(|found| found.name < name);
                    let lines: Vec<Found> = lines
                        .into_iter()
                        .take(MAX_HITS)
                        .map(|hit| Found {
                            path: path.clone(),
                            name: name.clone(),
                            hit,
                        })
                        .collect();
                    self.cursor.selected += if self.has_moved && at <= self.cursor.selected {
                        lines.len()
                    } else {
                        0
                    };
                    self.found.splice(at..at, lines);
                }
                Err(TryRecvError::Empty) => return,
                Err(TryRecvError::Disconnected) => self.running = None,
            }
        }
    }

    fn open(&self) -> Reply {
        let Some(found) = self.found.get(self.cursor.selected) else {
            return Reply::Stay;
        };
        let (path, line, words) = (found.path.clone(), found.hit.line, self.query.text());
        Reply::CloseAnd(Box::new(move |app| {
            actions::navigate::open_at(app, path, line, words)
        }))
    }
}

impl Dialog for SearchDialog {
    fn sync(&mut self, reads: &Reads) {
        if self.searched.is_none() {
            self.start(reads);
        }
        self.receive();
        let selected = self
            .found
            .get(self.cursor.selected)
            .map(|found| (found.path.clone(), found.hit.line));
        if let Some((_, line)) = selected.as_ref().filter(|_| selected != self.previewed) {
            self.preview.go_to(Spot::Line(*line));
        }
        self.preview
            .sync(reads, selected.clone().map(|(path, _)| Shown::File(path)));
        self.previewed = selected;
    }

    /// Enter and the arrows wait for the hits of what was typed before them.
    fn can_take(&self, input: &Input) -> bool {
        self.running.is_none()
            || self.has_moved
            || !matches!(key(input), Some((KeyCode::Enter, _)))
                && (!self.found.is_empty() || !matches!(key(input), Some((KeyCode::Down, _))))
    }

    fn input(&mut self, input: &Input, moving: Option<Command>) -> Reply {
        match (key(input), list_movement(input, moving), click(input)) {
            (Some((KeyCode::Esc, _)), ..) => return Reply::Close,
            (Some((KeyCode::Enter, _)), ..) => return self.open(),
            (Some((KeyCode::Tab, _)), ..) => {
                self.reaches.rotate_left(1);
                self.searched = None;
            }
            (_, Some(command), _) => {
                self.has_moved = self.cursor.go(command, self.found.len()) && !self.found.is_empty()
            }
            (_, _, Some(at)) if self.cursor.click(at, self.found.len()) => return self.open(),
            _ if self.query.input(input) => self.searched = None,
            _ => {}
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        let wider = self
            .reaches
            .get(1)
            .map(|(name, _)| Hint::fixed("tab", &format!("search {name}")));
        [Hint::fixed("enter", "open"), Hint::fixed("↑↓", "move")]
            .into_iter()
            .chain(wider)
            .chain([Hint::fixed("esc", "cancel")])
            .collect()
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let halves = [
            Constraint::Fill(1),
            Constraint::Fill((area.height >= 16).into()),
        ];
        let [list, preview] = if area.width >= 120 {
            Layout::horizontal(halves)
        } else {
            Layout::vertical(halves)
        }
        .areas(area);
        canvas.clear(area);
        let mut rest = canvas.pane(
            list,
            Pane {
                title: &format!("Search {}", self.reaches[0].0),
                focused: true,
                ..Pane::default()
            },
        );
        let progress = match self.found.len() {
            _ if self.running.is_some() => "searching…".into(),
            MAX_HITS.. => format!("the first {}", count(self.found.len(), "hit")),
            hits => count(hits, "hit"),
        };
        canvas.query(take_rows(&mut rest, 2), &mut self.query, &progress);
        if self.query.text().is_empty() {
            canvas.empty(
                rest,
                "Type the words to find. A capital letter makes case matter.",
                &[],
            );
        }
        self.cursor.draw(
            canvas,
            rest,
            self.found.len(),
            true,
            |canvas, row, position| {
                let (Found { name, hit, .. }, theme) = (&self.found[position], canvas.theme);
                let place = span(
                    truncate_start(
                        &format!("{name}:{} ", hit.line),
                        usize::from(rest.width) * 2 / 5,
                    ),
                    theme.accent,
                );
                let before = span(
                    truncate_start(
                        hit.text[..hit.found.start].trim_start(),
                        usize::from(rest.width) / 4,
                    ),
                    Style::new(),
                );
                let from_match = wrap::highlight(
                    &hit.text[hit.found.start..],
                    std::slice::from_ref(&(0..hit.found.len())),
                    Style::new(),
                    theme.found,
                );
                canvas.spread(
                    rest,
                    row,
                    [place, before].into_iter().chain(from_match).collect(),
                    vec![],
                );
            },
        );
        let title = self
            .found
            .get(self.cursor.selected)
            .map_or("Preview", |found| &found.name);
        self.preview.draw(canvas, preview, title, false);
    }
}
