//! The preview pane: a file rendered off the UI thread, scrolled, searched and followed link by link.

mod draw;
mod highlight;
mod inline;
mod markdown;
mod marks;
mod markup;
mod page;
mod pictures;
mod request;
mod row;
mod row_writer;
mod search;
mod table;
mod targets;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use regex::Regex;

pub use self::highlight::colour_code;
pub use self::inline::inline;
pub use self::markup::markup;
pub use self::page::Target;
use self::page::{OutlineHeading, Page};
pub use self::pictures::serve_if_asked;
use self::pictures::{Painter, Pictures};
use self::request::Request;
use super::Reads;
use super::commands::Command;
use super::shared::{DocumentDrift, DriftView};
use super::widgets::Scroll;
use super::worker::Reader;
use crate::store::seen::Sighting;

/// How far one key scrolls a wide drawing.
const SIDEWAYS_STEP_COLUMNS: usize = 16;
/// Code is highlighted in blocks of this many source lines: the one on screen and one to each side.
const HIGHLIGHT_BLOCK_LINES: usize = 150;
/// A jump goes to the first search match within this many rows of its target, if there is one.
const NEAR_MATCH_ROWS: usize = 200;

/// The content that a preview shows.
#[derive(Clone, Debug, PartialEq)]
pub enum Shown {
    File(PathBuf),
    /// A file name and text that is not on disk. The name decides how the text is rendered.
    Text(String, Arc<str>),
}

impl Shown {
    /// Whether both are the same document, even if the text differs.
    fn is_same_document(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(name, _), Self::Text(other_name, _)) => name == other_name,
            _ => self == other,
        }
    }
}

/// A place in a page.
#[derive(Clone, Debug)]
pub enum Spot {
    /// A source line, counted from 1.
    Line(usize),
    Anchor(String),
}

/// Which way to look for the next link or match.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

#[derive(Default)]
pub struct Preview {
    reader: Reader<Request, Page>,
    /// The content to show. `page` lags behind it while a new page is being laid out.
    wanted: Option<Shown>,
    /// The request that `page` was made from.
    current: Option<Request>,
    page: Page,
    scroll: Scroll,
    /// Where to go once the wanted page has come.
    goal: Option<Spot>,
    /// What is selected, as a position in the page's targets.
    target: Option<usize>,
    /// How many columns of wide drawings are scrolled out of sight.
    sideways: usize,
    pub shows_source: bool,
    painter: Painter,
    /// Where the paths of a text start, which has no file to tell it.
    pub folder: Option<PathBuf>,
    search: Option<Regex>,
    /// The row of the match that was last gone to.
    match_row: Option<usize>,
    /// The findings to mark in the wanted document.
    drift: Option<Arc<DocumentDrift>>,
    pub shows_hints: bool,
    /// The selected finding, as a position in the report.
    finding: Option<usize>,
    /// Whether the page has yet to scroll to that finding.
    seeks_finding: bool,
    /// Whether each change to the document is scrolled into view.
    pub follows_changes: bool,
}

impl Preview {
    /// Collects a finished page, and requests a page for `wanted`.
    pub fn sync(&mut self, reads: &Reads, wanted: Option<Shown>) {
        self.sync_with_drift(reads, wanted, reads.drift);
    }

    /// Like [`Preview::sync`], with the findings of another check than the app's own.
    pub fn sync_with_drift(
        &mut self,
        reads: &Reads,
        wanted: Option<Shown>,
        view: Option<&Arc<DriftView>>,
    ) {
        self.drift = match (&wanted, view) {
            (Some(Shown::File(path)), Some(view)) => view.in_document(path).cloned(),
            _ => None,
        };
        self.wanted = wanted;
        if let Some((request, page)) = self.reader.take() {
            self.accept(request, page);
        }
        if self.goal.is_some() && self.shown() == self.wanted.as_ref() {
            self.jump_to_goal();
        }
        if self.is_current() {
            let top_line = self.source_line();
            self.painter.sync(reads, &self.page, top_line);
        }
        self.ask_for_page(reads);
        self.scroll_to_finding();
    }

    /// Highlights a finding, and scrolls to it once its page is there.
    pub fn select_finding(&mut self, finding: Option<usize>) {
        self.seeks_finding |= self.finding != finding;
        self.finding = finding;
    }

    fn scroll_to_finding(&mut self) {
        let has_marks = self
            .current
            .as_ref()
            .is_some_and(|it| it.drift == self.drift);
        if !self.seeks_finding || !has_marks {
            return;
        }
        let mut marked = self.page.marked.iter();
        if let Some(marked) = marked.find(|marked| Some(marked.finding) == self.finding) {
            self.seeks_finding = false;
            self.scroll.reveal(marked.rows.start);
            self.scroll.reveal_all(marked.rows.clone());
        }
    }

    fn ask_for_page(&mut self, reads: &Reads) {
        let Some(shown) = &self.wanted else {
            return;
        };
        // The width is known only once the pane has been drawn.
        if self.scroll.area.width == 0 {
            return;
        }
        let request = Request {
            shown: shown.clone(),
            columns: self.scroll.area.width.into(),
            epoch: reads.epoch,
            highlighted: self.lines_to_highlight(),
            drift: self.drift.clone(),
            shows_hints: self.shows_hints,
            shows_source: self.shows_source && self.is_current(),
            pictures: Pictures {
                gallery: self.painter.gallery.clone(),
                folder: match shown {
                    Shown::File(path) => path.parent().map(PathBuf::from),
                    Shown::Text(..) => self.folder.clone(),
                },
                root: reads.workspace.root.clone(),
            },
            is_unseen: match (shown, reads.changes) {
                (Shown::File(path), Some(changes)) => changes.has_unseen(path),
                _ => false,
            },
        };
        let theme = reads.theme.clone();
        let workspace = reads.workspace.clone();
        self.reader.ask(reads.events, request, move |request| {
            request.lay_out(&workspace, &theme)
        });
    }

    /// The source lines to highlight. A new page has none, so it never waits for a grammar to load.
    fn lines_to_highlight(&self) -> Range<usize> {
        if !self.is_current() || !self.page.has_code {
            return 0..0;
        }
        let block = self.source_line() / HIGHLIGHT_BLOCK_LINES;
        let start = block.saturating_sub(1) * HIGHLIGHT_BLOCK_LINES;
        let end = (block + 2) * HIGHLIGHT_BLOCK_LINES;
        start..end
    }

    /// Shows a new page. If it is of the same document, the scroll position is kept.
    fn accept(&mut self, request: Request, page: Page) {
        let news = self.lines_to_show(&request, &page);
        if let Some(current) = &self.current
            && current.shown.is_same_document(&request.shown)
        {
            let line = self.source_line();
            if current.columns != request.columns
                || current.drift != request.drift
                || current.shows_source != request.shows_source
            {
                self.seeks_finding = self.finding.is_some();
                self.scroll.offset = page.row_of(line);
            } else if current.pictures != request.pictures && self.scroll.offset > 0 {
                self.scroll.offset =
                    (self.scroll.offset + page.row_of(line)).saturating_sub(self.page.row_of(line));
            }
            self.sideways = self.sideways.min(page.excess_columns);
        } else {
            self.shows_source = false;
            self.seeks_finding = self.finding.is_some();
            self.scroll.offset = 0;
            self.target = None;
            self.sideways = 0;
            self.match_row = None;
        }
        self.scroll.length = page.rows.len();
        self.page = page;
        self.current = Some(request);
        if let Some(lines) = news.filter(|_| self.finding.is_none()) {
            let rows = self.page.row_of(lines.start)..self.page.row_of(lines.end) + 1;
            self.scroll.reveal(rows.start);
            self.scroll.reveal_all(rows);
        }
    }

    /// The first and last lines that a new page should scroll to: what has just been written, or
    /// in a document that has just come up, what is new.
    fn lines_to_show(&self, request: &Request, page: &Page) -> Option<Range<usize>> {
        let now = page.sighting.as_ref()?;
        let Some(old) = self
            .page
            .sighting
            .as_ref()
            .filter(|old| old.path == now.path)
        else {
            return page.first_new_line.map(|line| line..line);
        };
        if old.lines == now.lines {
            let has_just_become_known = self.current.as_ref()?.is_unseen != request.is_unseen;
            let line = page
                .first_new_line
                .filter(|_| has_just_become_known && self.follows_changes)?;
            return Some(line..line);
        }
        let is_same = |(old, new): &(&u32, &u32)| old == new;
        let same_start = old.lines.iter().zip(&now.lines).take_while(is_same).count();
        let same_end = old
            .lines
            .iter()
            .rev()
            .zip(now.lines.iter().rev())
            .take_while(is_same)
            .count();
        let first = same_start + 1;
        self.follows_changes
            .then(|| first..(now.lines.len() - same_end).max(first))
    }

    /// The document on screen as it was read, if it is a markdown file.
    pub fn sighting(&self) -> Option<&Arc<Sighting>> {
        self.page
            .sighting
            .as_ref()
            .filter(|_| self.wanted.is_some())
    }

    fn jump_to_goal(&mut self) {
        let line = match self.goal.take() {
            Some(Spot::Line(line)) => line,
            Some(Spot::Anchor(name)) => self.page.line_of_anchor(&name).unwrap_or_default(),
            None => return,
        };
        let row = self.page.row_of(line);
        let mut near_rows = (row..self.page.rows.len()).take(NEAR_MATCH_ROWS);
        self.match_row = near_rows.find(|row| self.has_match(*row));
        match self.match_row {
            Some(found) => self.scroll.reveal(found),
            None => self.scroll.offset = row,
        }
    }

    /// What the page on screen shows.
    fn shown(&self) -> Option<&Shown> {
        self.current.as_ref().map(|current| &current.shown)
    }

    /// Whether the page on screen is of the document that is wanted.
    pub fn is_current(&self) -> bool {
        let Some(wanted) = &self.wanted else {
            return true;
        };
        self.shown()
            .is_some_and(|shown| shown.is_same_document(wanted))
    }

    /// Whether a page is on its way for a pane that is on screen.
    pub fn is_loading(&self) -> bool {
        self.reader.is_waiting() && !self.is_current()
    }

    /// Scrolls to `spot` as soon as the wanted page is ready.
    pub fn go_to(&mut self, spot: Spot) {
        self.goal = Some(spot);
    }

    /// Keeps a source line in sight.
    pub fn track(&mut self, source_line: usize) {
        self.scroll.reveal(self.page.row_of(source_line));
    }

    /// The source line at the top of the pane.
    pub fn source_line(&self) -> usize {
        match self.page.rows.get(self.scroll.offset) {
            Some(row) if self.is_current() => row.source_line,
            _ => 1,
        }
    }

    /// Each heading's level, words and source line.
    pub fn outline(&self) -> &[OutlineHeading] {
        &self.page.outline
    }

    /// Clears the selected link, or else the search. Returns whether there was either.
    pub fn dismiss(&mut self) -> bool {
        self.target.take().is_some() || self.search.take().is_some()
    }

    /// Runs a command. Returns `false` if it does not apply to the preview.
    pub fn handle(&mut self, command: Command) -> bool {
        match command {
            Command::NextLink => self.select_next(Direction::Forward),
            Command::PreviousLink => self.select_next(Direction::Backward),
            Command::ShowSource => self.shows_source = !self.shows_source,
            Command::ScrollRight => {
                self.sideways =
                    (self.sideways + SIDEWAYS_STEP_COLUMNS).min(self.page.excess_columns);
            }
            Command::ScrollLeft => {
                self.sideways = self.sideways.saturating_sub(SIDEWAYS_STEP_COLUMNS);
            }
            Command::NextMatch => self.go_to_match(Direction::Forward),
            Command::PreviousMatch => self.go_to_match(Direction::Backward),
            _ => return self.scroll.go(command),
        }
        true
    }
}

/// Renders and colours a document as the preview and the editor would.
#[cfg(any(test, fuzzing))]
pub fn lay_out(source: &str, columns: usize) {
    use crate::base::text::Text;

    let theme = super::theme::Theme::default();
    let layout = page::Layout {
        theme: &theme,
        columns,
        highlighted: 0..0,
        marks: &marks::Marks::default(),
        pictures: &Pictures::default(),
    };
    for name in ["a.md", "a.mdx"] {
        let rows = Page::of(name, Text::new(source), &layout).rows;
        assert!(rows.is_sorted_by_key(|row| row.source_line));
        let has_control_character = rows.iter().any(|row| row.text().contains(char::is_control));
        assert!(!has_control_character, "it would reach the terminal");
    }
    markup(source, 0..100, &theme);
}
