//! Drawing the index table and the preview.

use std::collections::HashSet;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::columns::{Columns, INDENT_COLUMNS};
use super::view::{FolderView, GitView, Row};
use super::{Browser, Loaded};
use crate::base::paths;
use crate::base::text::{age, thousands, unix_seconds};
use crate::git::ChangeKind;
use crate::snapshot::{Kind, State};
use crate::store::Place;
use crate::tui::commands::Command;
use crate::tui::preview::{Shown, inline};
use crate::tui::screens::BrowserPane;
use crate::tui::screens::panes::{tally_spans, unseen_mark};
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, FRAME_COLUMNS, Focus, Pane, span, wrap};

/// In a narrower area, the preview is below the table.
const SIDE_BY_SIDE_FROM_COLUMNS: u16 = 120;
/// A wider preview would only have wider margins.
const MAX_PREVIEW_COLUMNS: u16 = 106;
const MAX_ABOUT_ROWS: usize = 2;
/// A table with fewer rows than this omits the folder's description.
const ABOUT_FROM_ROWS: u16 = 5;
/// The borders and the column titles.
const FRAME_ROWS: u16 = 3;
const MIN_ITEM_ROWS: usize = 2;
const MIN_SPARE_ROWS: u16 = 6;
/// Caps the number of rows so that it fits a `u16`. No screen is this tall.
const MAX_ROWS: usize = 1000;
/// The average for English prose and code in current tokenizers.
const BYTES_PER_TOKEN: u64 = 4;

impl Browser {
    /// Returns the areas of the table and the preview. Above the preview, the table gets the height
    /// that it needs, up to half of the area, or up to a third while the preview has the focus.
    pub fn split(&self, area: Rect, focus: Option<BrowserPane>, theme: &Theme) -> [Rect; 2] {
        if area.width >= SIDE_BY_SIDE_FROM_COLUMNS {
            let preview = Constraint::Length((area.width / 2).min(MAX_PREVIEW_COLUMNS));
            return Layout::horizontal([Constraint::Fill(1), preview]).areas(area);
        }
        let needed = self.table_height(area.width, theme).max(area.height / 4);
        let share = match focus {
            Some(BrowserPane::Preview) => area.height / 3,
            Some(BrowserPane::Table) | None => area.height / 2,
        };
        Layout::vertical([Constraint::Length(needed.min(share)), Constraint::Fill(1)]).areas(area)
    }

    /// The height at which the table shows everything.
    fn table_height(&self, pane_width: u16, theme: &Theme) -> u16 {
        let Some(view) = self.view() else {
            return FRAME_ROWS;
        };
        let columns = usize::from(pane_width).saturating_sub(FRAME_COLUMNS);
        let rows = about_lines(view, columns, theme).len() + view.rows.len().max(MIN_ITEM_ROWS);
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
            marked: &self.marked,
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
            about_lines(view, inside.width.into(), canvas.theme)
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

        let columns = Columns::fit(&view.needs, inside.width.into());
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
        self.draw_whole_description(canvas, below(list, view.rows.len().min(MAX_ROWS) + 1));
    }

    /// The table cuts long descriptions, so rows to spare show the selected item's.
    fn draw_whole_description(&self, canvas: &mut Canvas, spare: Rect) {
        let Some(item) = self
            .selected_item()
            .filter(|_| spare.height >= MIN_SPARE_ROWS)
        else {
            return;
        };
        let theme = canvas.theme;
        let mut lines = vec![];
        for (text, style) in [
            (&item.description, Style::new()),
            (&item.trigger, theme.dim),
        ] {
            if !text.is_empty() {
                lines.extend(wrap::spans(&inline(text, style, theme), spare.width.into()));
            }
        }
        if !lines.is_empty() {
            canvas.rule(spare, &item.label());
            canvas.lines(below(spare, 1), &lines);
        }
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
    marked: &'a HashSet<String>,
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
        if !self.marked.is_empty() {
            return span(format!("{} marked", self.marked.len()), self.theme.accent).into();
        }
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
        let name_style = match item.state {
            State::Missing => self.theme.dim.crossed_out(),
            _ if item.is_folder() => self.theme.heading,
            _ => Style::new(),
        };
        let name = vec![
            Span::raw(" ".repeat(row.depth * INDENT_COLUMNS)),
            self.sign(row),
            span(item.label(), name_style),
        ];
        columns.cells([
            vec![span(&row.id, self.theme.accent)],
            name,
            inline(&item.description, Style::new(), self.theme),
            inline(&item.trigger, self.theme.dim, self.theme),
        ])
    }

    /// Before the name: its mark, a dot if it has changed, or in a tree a folder's arrow.
    fn sign(&self, row: &Row) -> Span<'static> {
        let path = &row.item.path;
        let is_unseen = self.shared.changes.has_unseen(&self.place.dir.join(path));
        if self.marked.contains(path) {
            span("■ ", self.theme.accent)
        } else if row.is_open {
            span("▾ ", self.theme.dim)
        } else if row.item.is_folder() && self.place.task.is_some() && !is_unseen {
            span("▸ ", self.theme.dim)
        } else {
            unseen_mark(is_unseen, self.theme)
        }
    }

    /// The right part of a row: its status or else its drift counts, then its tokens and age.
    fn right(&self, row: &Row, columns: &Columns) -> Vec<Span<'static>> {
        let mut spans = match self.status(row) {
            // The rows below it say which of its items changed.
            _ if row.is_open && row.item.state != State::Unlisted => self.drift(&row.item.path),
            Some(status) => vec![status],
            None => self.drift(&row.item.path),
        };
        let tokens = row.bytes.map(tokens).unwrap_or_default();
        let changed = self
            .shared
            .changes
            .time_of(&self.place.dir.join(&row.item.path));
        let age = changed.map(unix_seconds).map(age).unwrap_or_default();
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
    let titles = ["ID", "  Filename", "Description", "When to read"];
    let left = columns.cells(titles.map(|title| vec![span(title, dim)]));
    canvas.left_and_right(area, line, left, columns.figure_titles(dim));
}

/// Wraps the folder's description into at most `MAX_ABOUT_ROWS` lines.
fn about_lines(view: &FolderView, columns: usize, theme: &Theme) -> Vec<Line<'static>> {
    let text = &view.listing.about;
    if text.is_empty() {
        return vec![];
    }
    let mut rows = wrap::prose(&inline(text, Style::new().italic(), theme), columns);
    // The last row takes the next one too, so that it ends in an ellipsis when there is more.
    let more = rows.split_off(rows.len().min(MAX_ABOUT_ROWS));
    if let (Some(last), Some(next)) = (rows.last_mut(), more.into_iter().next()) {
        last.push(Span::raw(" "));
        last.extend(next);
    }
    rows.into_iter()
        .map(|spans| wrap::cut(spans, columns).into())
        .collect()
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
