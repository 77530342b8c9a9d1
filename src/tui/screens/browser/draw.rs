//! Drawing the index table and the preview.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::columns::Columns;
use super::view::{FolderView, GitView, Row};
use super::{Browser, Loaded};
use crate::base::paths;
use crate::base::text::{age, thousands, truncate};
use crate::git::ChangeKind;
use crate::snapshot::{Kind, State};
use crate::store::Place;
use crate::tui::commands::Command;
use crate::tui::preview::Shown;
use crate::tui::screens::BrowserPane;
use crate::tui::screens::panes::tally_spans;
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, FRAME_COLUMNS, Focus, Pane, line_breaks, span};

const MAX_ABOUT_ROWS: usize = 2;
/// A table with fewer rows than this omits the folder's description.
const ABOUT_FROM_ROWS: u16 = 5;
/// The borders and the column titles.
const FRAME_ROWS: u16 = 3;
const MIN_ITEM_ROWS: usize = 2;
/// Caps the number of rows so that it fits a `u16`. No screen is this tall.
const MAX_ROWS: usize = 1000;
/// The average for English prose and code in current tokenizers.
const BYTES_PER_TOKEN: u64 = 4;

impl Browser {
    /// Returns the areas of the table and the preview. The table gets the height that it needs, up
    /// to half of the area, or up to a third while the preview has the focus.
    pub fn split(&self, area: Rect, focus: Option<BrowserPane>) -> [Rect; 2] {
        let needed = self.table_height(area.width).max(area.height / 4);
        let share = match focus {
            Some(BrowserPane::Preview) => area.height / 3,
            Some(BrowserPane::Table) | None => area.height / 2,
        };
        Layout::vertical([Constraint::Length(needed.min(share)), Constraint::Fill(1)]).areas(area)
    }

    /// The height at which the table shows everything.
    fn table_height(&self, pane_width: u16) -> u16 {
        let Some(view) = self.view() else {
            return FRAME_ROWS;
        };
        let columns = usize::from(pane_width).saturating_sub(FRAME_COLUMNS);
        let rows = about_lines(view, columns).len() + view.rows.len().max(MIN_ITEM_ROWS);
        rows.min(MAX_ROWS) as u16 + FRAME_ROWS
    }

    pub fn draw_preview(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let title = self.preview_title();
        self.preview.draw(canvas, area, &title, focus);
    }

    fn preview_title(&self) -> String {
        if let Some(Shown::File(path)) = self.shown()
            && let Some(view) = self.view()
        {
            let folder = view.snapshot.absolute(&view.listing.folder);
            let relative = path.strip_prefix(folder).unwrap_or(&path);
            return relative.display().to_string();
        }
        match self.row() {
            Some(row) => row.item.label(),
            None => "Preview".into(),
        }
    }

    pub fn draw_table(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus, shared: &Shared) {
        let Some(Loaded {
            question,
            view: Ok(view),
        }) = &self.loaded
        else {
            self.draw_without_folder(canvas, area, focus);
            return;
        };
        let table = Table {
            place: &question.place,
            view,
            git: &self.git,
            shared,
            theme: canvas.theme,
        };
        let title = table.title();
        let pane = Pane {
            title: &title,
            note: table.note(),
            focus,
        };
        let inside = canvas.pane(area, pane);

        let about = if inside.height >= ABOUT_FROM_ROWS {
            about_lines(view, inside.width.into())
        } else {
            vec![]
        };
        canvas.lines(inside, &about);
        if let Some(problem) = &view.problem {
            canvas.empty_notice(below(inside, about.len()), problem, &[]);
            return;
        }
        if view.rows.is_empty() {
            let offers = [
                (Command::AddDoc, "add a document"),
                (Command::AddFolder, "add a folder"),
            ];
            canvas.empty_notice(below(inside, about.len()), "Nothing here yet.", &offers);
            return;
        }

        let columns = Columns::fit(&view.rows, inside.width.into());
        draw_titles(canvas, inside, about.len(), &columns);
        let list = below(inside, about.len() + 1);
        let draw_row = |canvas: &mut Canvas, line, position: usize| {
            let row = &view.rows[position];
            canvas.left_and_right(
                list,
                line,
                table.left(row, &columns),
                table.right(row, &columns),
            );
        };
        self.cursor
            .draw(canvas, list, view.rows.len(), focus, draw_row);
    }

    /// Draws a notice that explains why there is no table.
    fn draw_without_folder(&self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let pane = Pane {
            title: "Index",
            focus,
            ..Pane::default()
        };
        let inside = canvas.pane(area, pane);

        if let Some(Loaded {
            question,
            view: Err(why),
        }) = &self.loaded
        {
            if question.place.task.is_some() {
                canvas.empty_notice(inside, why, &[(Command::Drop, "drop its link")]);
            } else {
                canvas.empty_notice(inside, why, &[]);
            }
        } else if self.place.is_none() {
            canvas.empty_notice(inside, "No task to show.", &[(Command::New, "new task")]);
        } else {
            canvas.empty_notice(inside, "Reading…", &[]);
        }
    }
}

/// The data needed to format the table's title and rows.
struct Table<'a> {
    place: &'a Place,
    view: &'a FolderView,
    git: &'a GitView,
    shared: &'a Shared,
    theme: &'a Theme,
}

impl Table<'_> {
    fn title(&self) -> String {
        let root = self.place.dir.file_name().unwrap_or_default();
        let path = paths::join(&root.to_string_lossy(), &self.view.listing.folder);
        path.replace('/', " / ")
    }

    /// The note on the border: the index's file name, its dialect (in a project), and its drift.
    fn note(&self) -> Line<'static> {
        let Some(file) = &self.view.listing.index else {
            return Line::from(span("no index", self.theme.dim));
        };
        let mut name = paths::relative(&self.view.listing.folder, &file.path);
        if self.place.task.is_none()
            && let Some(index) = &file.index
        {
            name = format!("{name} · {}", index.dialect.name);
        }

        let mut spans = vec![span(name, self.theme.dim)];
        spans.extend(self.drift(&file.path));
        Line::from(spans)
    }

    fn drift(&self, path: &str) -> Vec<Span<'static>> {
        tally_spans(self.shared.tally(&self.place.dir.join(path)), self.theme)
    }

    fn left(&self, row: &Row, columns: &Columns) -> Vec<Span<'static>> {
        let item = &row.item;
        let id = item.id.map(|id| id.to_string()).unwrap_or_default();
        let name_style = match item.state {
            State::Missing => self.theme.dim.crossed_out(),
            _ if item.is_folder() => self.theme.heading,
            _ => Style::new(),
        };
        columns.cells([
            (&id, self.theme.accent),
            (&item.label(), name_style),
            (&item.description, Style::new()),
            (&item.trigger, self.theme.dim),
        ])
    }

    /// The right part of a row: its status or else its drift counts, then its tokens and age.
    fn right(&self, row: &Row, columns: &Columns) -> Vec<Span<'static>> {
        let mut spans = match self.status(row) {
            Some(status) => vec![status],
            None => self.drift(&row.item.path),
        };
        let tokens = row.bytes.map(tokens).unwrap_or_default();
        let age = row.modified.map(age).unwrap_or_default();
        spans.extend(columns.figures(&tokens, &age, self.theme.dim));
        spans
    }

    /// Returns the row's most important status, such as "missing" or "conflict".
    fn status(&self, row: &Row) -> Option<Span<'static>> {
        let theme = self.theme;
        let change = self.git.changes.get(&row.item.path);
        let status = match (row.item.state, row.item.kind, change) {
            (State::Missing, ..) => span("missing", theme.error),
            (_, Some(Kind::Dangling), _) => span("dangling", theme.error),
            (_, _, Some(ChangeKind::Conflicted)) => span("conflict", theme.error),
            (State::Unlisted, ..) => span("unlisted", theme.warning),
            (_, _, Some(change)) => span(change.word(), theme.good),
            (_, Some(Kind::Repo), None) => span("repo", theme.dim),
            _ => return None,
        };
        Some(status)
    }
}

fn draw_titles(canvas: &mut Canvas, area: Rect, line: usize, columns: &Columns) {
    let dim = canvas.theme.dim;
    let titles = ["ID", "Filename", "Description", "When to read"];
    let left = columns.cells(titles.map(|title| (title, dim)));
    canvas.left_and_right(area, line, left, columns.figures("Tokens", "Changed", dim));
}

/// Wraps the folder's description into at most `MAX_ABOUT_ROWS` lines.
fn about_lines(view: &FolderView, columns: usize) -> Vec<Line<'static>> {
    let text = &view.listing.about;
    if text.is_empty() {
        return vec![];
    }
    let ranges = line_breaks::at_words(text, columns);
    let mut lines = vec![];
    for range in ranges.iter().take(MAX_ABOUT_ROWS) {
        // The last row takes all the rest, so that it ends in an ellipsis when there is more.
        let is_last = lines.len() + 1 == MAX_ABOUT_ROWS;
        let end = if is_last { text.len() } else { range.end };
        let words = truncate(&text[range.start..end], columns);
        lines.push(Line::from(span(words, Style::new().italic())));
    }
    lines
}

/// The area without its first rows.
fn below(area: Rect, rows: usize) -> Rect {
    Rect {
        y: area.y + rows as u16,
        height: area.height.saturating_sub(rows as u16),
        ..area
    }
}

fn tokens(bytes: u64) -> String {
    let tokens = bytes.div_ceil(BYTES_PER_TOKEN) as usize;
    format!("~{}", thousands(tokens))
}
