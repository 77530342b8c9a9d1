//! Full-text search: hits stream into a list, and the selected one is previewed.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::{slice, thread};

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use regex::Regex;

use super::keys::{click_row, key_code, list_movement};
use super::{Dialog, QUERY_ROWS, Reply, take_rows};
use crate::base::paths;
use crate::base::text::{count, truncate, truncate_start, width};
use crate::store::search::{self, Hit, Hits, Reach};
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::preview::{Preview, Shown, Spot};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Cursor, Focus, Pane, TextBox, span, wrap};
use crate::tui::{Event, Reads, actions};

/// The search stops after this many hits. With so many, the user will refine the query anyway.
const MAX_HITS: usize = 2000;
/// In a lower area, there is no preview.
const MIN_HEIGHT_FOR_PREVIEW: u16 = 16;
/// In a narrower area, the preview goes below the list.
const MIN_WIDTH_FOR_SIDE_PREVIEW: u16 = 120;

/// A row of the list: a hit, and the file that it is in.
struct Row {
    path: PathBuf,
    /// The path as it is shown.
    name: String,
    hit: Hit,
}

impl Row {
    fn location(&self) -> Location {
        Location {
            path: self.path.clone(),
            line: self.hit.line,
        }
    }

    /// The file and the line. A hit in the store keeps the name of its task, whatever else must go.
    fn place(&self, reach: &Reach, room: usize) -> String {
        let whole = format!("{}:{} ", self.name, self.hit.line);
        let task = self
            .name
            .split('/')
            .nth(1)
            .filter(|_| *reach == Reach::Store);
        let Some(task) = task.filter(|_| width(&whole) > room) else {
            return truncate_start(&whole, room);
        };
        let file = format!("{}:{} ", paths::name(&self.name), self.hit.line);
        let task = truncate(
            task,
            room.saturating_sub(width(&file) + 1).max(room * 3 / 5),
        );
        format!(
            "{task} {}",
            truncate_start(&file, room.saturating_sub(width(&task) + 1))
        )
    }

    /// The place and the text before the match are cut short, so that the match stays in view.
    fn spans(&self, reach: &Reach, theme: &Theme, columns: usize) -> Vec<Span<'static>> {
        let (before, from_match) = self.hit.text.split_at(self.hit.found.start);
        let max_before_columns = columns / 4;
        let mut spans = vec![
            span(self.place(reach, columns / 2), theme.accent),
            span(
                truncate_start(before.trim_start(), max_before_columns),
                Style::new(),
            ),
        ];
        let matched = 0..self.hit.found.len();
        let ranges = slice::from_ref(&matched);
        spans.extend(wrap::highlight(
            from_match,
            ranges,
            Style::new(),
            theme.found,
        ));
        spans
    }
}

#[derive(PartialEq)]
struct Location {
    path: PathBuf,
    line: usize,
}

/// A place to search, and its name on screen.
struct NamedReach {
    name: String,
    reach: Reach,
}

/// A search on a thread of its own. Dropping this stops it.
struct RunningSearch {
    /// The hits, a file at a time. The channel closes when the search ends.
    hits: Receiver<Hits>,
    /// What could not be searched. It is sent before `hits` closes.
    problems: Receiver<Vec<String>>,
    /// The thread holds the only other reference, and stops when it sees that this one was dropped.
    _hit_count: Arc<AtomicUsize>,
}

impl RunningSearch {
    fn start(reads: &Reads, reach: Reach, pattern: Regex) -> Self {
        let (sender, hits) = mpsc::channel();
        let (problem_sender, problems) = mpsc::channel();
        let hit_count = Arc::new(AtomicUsize::new(0));
        let running = Self {
            hits,
            problems,
            _hit_count: hit_count.clone(),
        };

        let workspace = reads.workspace.clone();
        let events = reads.events.clone();
        thread::spawn(move || {
            let is_wanted = || {
                let is_awaited = Arc::strong_count(&hit_count) > 1;
                is_awaited && hit_count.load(Ordering::Relaxed) < MAX_HITS
            };
            let deliver = |hits: Hits| {
                hit_count.fetch_add(hits.lines.len(), Ordering::Relaxed);
                let _ = sender.send(hits);
                let _ = events.send(Event::Answered);
            };
            let outcome = search::search(&workspace, &reach, &pattern, &is_wanted, &deliver);
            let _ = problem_sender.send(outcome.unwrap_or_else(|error| vec![error.to_string()]));

            // The channel closes first, so that the dialog wakes to a search that has ended.
            drop(sender);
            let _ = events.send(Event::Answered);
        });
        running
    }
}

pub struct SearchDialog {
    /// The first is being searched, and Tab goes on to the next.
    reaches: Vec<NamedReach>,
    query: TextBox,
    /// Whether the query or the reach has changed since the last search began.
    needs_search: bool,
    running: Option<RunningSearch>,
    /// Sorted by the name of the file.
    rows: Vec<Row>,
    /// What the last search could not read.
    problems: Vec<String>,
    cursor: Cursor,
    /// Whether the user has chosen a hit, which then stays selected as others arrive.
    has_moved: bool,
    preview: Preview,
    /// The location that the preview last jumped to.
    previewed: Option<Location>,
}

impl SearchDialog {
    /// Each reach comes with its name. The first is searched first.
    pub fn new(reaches: Vec<(String, Reach)>) -> Self {
        let named = |(name, reach)| NamedReach { name, reach };
        Self {
            reaches: reaches.into_iter().map(named).collect(),
            query: TextBox::line(""),
            needs_search: true,
            running: None,
            rows: vec![],
            problems: vec![],
            cursor: Cursor::default(),
            has_moved: false,
            preview: Preview::default(),
            previewed: None,
        }
    }

    /// Empties the list, and searches for the query.
    fn restart(&mut self, reads: &Reads) {
        self.needs_search = false;
        self.running = None;
        self.rows = vec![];
        self.problems = vec![];
        self.cursor.selected = 0;
        self.has_moved = false;
        self.previewed = None;

        let words = self.query.text();
        self.preview.set_search(&words);
        // A query that makes no pattern, such as an empty one, has no hits.
        if let Ok(pattern) = search::pattern(&words) {
            let reach = self.reaches[0].reach.clone();
            self.running = Some(RunningSearch::start(reads, reach, pattern));
        }
    }

    /// Lists the hits that have come, without waiting for more.
    fn receive(&mut self) {
        while let Some(running) = &self.running {
            match running.hits.try_recv() {
                Ok(hits) => self.insert(hits),
                Err(TryRecvError::Empty) => return,
                Err(TryRecvError::Disconnected) => {
                    self.problems = running.problems.try_iter().flatten().collect();
                    self.running = None;
                }
            }
        }
    }

    /// Puts a file's hits in their place in the list.
    fn insert(&mut self, hits: Hits) {
        let mut rows = vec![];
        for hit in hits.lines.into_iter().take(MAX_HITS) {
            rows.push(Row {
                path: hits.path.clone(),
                name: hits.name.clone(),
                hit,
            });
        }

        let at = self.rows.partition_point(|row| row.name < hits.name);
        if self.has_moved && at <= self.cursor.selected {
            self.cursor.selected += rows.len();
        }
        self.rows.splice(at..at, rows);
    }

    fn selected(&self) -> Option<&Row> {
        self.rows.get(self.cursor.selected)
    }

    fn sync_preview(&mut self, reads: &Reads) {
        let selected = self.selected().map(Row::location);
        if let Some(location) = &selected
            && selected != self.previewed
        {
            self.preview.go_to(Spot::Line(location.line));
        }
        let shown = self.selected().map(|row| Shown::File(row.path.clone()));
        self.preview.sync(reads, shown);
        self.previewed = selected;
    }

    fn open_selected(&self) -> Reply {
        let Some(row) = self.selected() else {
            return Reply::Stay;
        };
        let Location { path, line } = row.location();
        let words = self.query.text();
        Reply::CloseAnd(Box::new(move |app| {
            actions::navigate::open_at(app, path, line, words);
        }))
    }

    fn progress(&self) -> String {
        if self.running.is_some() {
            return "searching…".into();
        }
        let hits = count(self.rows.len(), "hit");
        if self.rows.len() >= MAX_HITS {
            return format!("the first {hits}");
        }
        hits
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect) {
        let pane = Pane {
            title: &format!("Search {}", self.reaches[0].name),
            focus: Focus::Focused,
            ..Pane::default()
        };
        let mut rest = canvas.pane(area, pane);

        let progress = self.progress();
        canvas.query(take_rows(&mut rest, QUERY_ROWS), &mut self.query, &progress);
        let rest = canvas.problems(rest, &self.problems);
        if self.query.text().is_empty() {
            let help = "Type the words to find. A capital letter makes case matter.";
            canvas.empty_notice(rest, help, &[]);
        }

        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let spans =
                self.rows[position].spans(&self.reaches[0].reach, canvas.theme, rest.width.into());
            canvas.left_and_right(rest, row, spans, vec![]);
        };
        self.cursor
            .draw(canvas, rest, self.rows.len(), Focus::Focused, draw_row);
    }
}

/// The areas of the list and of the preview.
fn split(area: Rect) -> [Rect; 2] {
    let has_preview = area.height >= MIN_HEIGHT_FOR_PREVIEW;
    let preview_share = if has_preview { 1 } else { 0 };
    let shares = [Constraint::Fill(1), Constraint::Fill(preview_share)];
    if area.width >= MIN_WIDTH_FOR_SIDE_PREVIEW {
        Layout::horizontal(shares).areas(area)
    } else {
        Layout::vertical(shares).areas(area)
    }
}

impl Dialog for SearchDialog {
    fn sync(&mut self, reads: &Reads) {
        if self.needs_search {
            self.restart(reads);
        }
        self.receive();
        self.sync_preview(reads);
    }

    /// Until the user has chosen a hit, Enter waits for the search to end, and Down for its first hit.
    fn can_take(&self, input: &Input) -> bool {
        if self.running.is_none() || self.has_moved {
            return true;
        }
        match key_code(input) {
            Some(KeyCode::Enter) => false,
            Some(KeyCode::Down) => !self.rows.is_empty(),
            _ => true,
        }
    }

    fn input(&mut self, input: &Input, movement: Option<Command>) -> Reply {
        match key_code(input) {
            Some(KeyCode::Esc) => return Reply::Close,
            Some(KeyCode::Enter) => return self.open_selected(),
            Some(KeyCode::Tab) => {
                self.reaches.rotate_left(1);
                self.needs_search = true;
                return Reply::Stay;
            }
            _ => {}
        }

        if let Some(command) = list_movement(input, movement) {
            let is_movement = self.cursor.go(command, self.rows.len());
            self.has_moved = is_movement && !self.rows.is_empty();
        } else if click_row(input, &mut self.cursor, self.rows.len()) {
            return self.open_selected();
        } else if self.query.input(input) {
            self.needs_search = true;
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![Hint::fixed("enter", "open"), Hint::fixed("↑↓", "move")];
        if let Some(next) = self.reaches.get(1) {
            hints.push(Hint::fixed("tab", &format!("search {}", next.name)));
        }
        hints.push(Hint::fixed("esc", "cancel"));
        hints
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let [list_area, preview_area] = split(area);
        canvas.clear(area);
        self.draw_list(canvas, list_area);

        let selected = self.rows.get(self.cursor.selected);
        let title = selected.map_or("Preview", |row| &row.name);
        self.preview
            .draw(canvas, preview_area, title, Focus::Unfocused);
    }
}
