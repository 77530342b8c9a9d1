//! Drawing the index table, with as many columns as the width has room for.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::Browser;
use super::view::{FolderView, Row};
use crate::base::paths;
use crate::base::text::{age, truncate, width};
use crate::git::ChangeKind;
use crate::snapshot::{Kind, State};
use crate::tui::commands::Command;
use crate::tui::screens::panes::tally_spans;
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Pane, span, wrap};

const MAX_ABOUT_ROWS: usize = 2;
const FIGURES_FROM_COLUMNS: usize = 80;
const TRIGGER_FROM_COLUMNS: usize = 105;
/// Tokens, age, and room for a status.
const FIGURES_COLUMNS: usize = 25;
/// What English prose and code average in current tokenizers.
const BYTES_PER_TOKEN: u64 = 4;

/// The height at which the pane shows everything.
pub fn height(view: Option<&FolderView>, pane_width: u16) -> u16 {
    let rows = view.map_or(0, |view| {
        about(view, usize::from(pane_width).saturating_sub(4)).len() + view.rows.len().max(2)
    });
    rows.min(1000) as u16 + 3
}

fn about(view: &FolderView, columns: usize) -> Vec<Line<'static>> {
    let (text, style) = (&view.listing.about, Style::new().italic());
    let lines = wrap::at_words(text, columns);
    let line = |(number, range): (usize, &crate::base::text::Span)| {
        let words = if number + 1 == MAX_ABOUT_ROWS {
            &text[range.start..]
        } else {
            &text[range.clone()]
        };
        Line::from(span(truncate(words, columns), style))
    };
    lines
        .iter()
        .take(if text.is_empty() { 0 } else { MAX_ABOUT_ROWS })
        .enumerate()
        .map(line)
        .collect()
}

/// Each column's width with its gap. Zero hides it.
struct Columns {
    id: usize,
    name: usize,
    description: usize,
    trigger: usize,
    figures: bool,
}

impl Columns {
    fn fit(rows: &[Row], columns: usize) -> Self {
        let id = rows
            .iter()
            .filter_map(|row| row.item.id)
            .map(|id| id.width.max(2) + 2)
            .max()
            .unwrap_or_default();
        let figures = columns >= FIGURES_FROM_COLUMNS;
        let room = columns.saturating_sub(id + if figures { FIGURES_COLUMNS } else { 0 });
        let described = rows.iter().any(|row| !row.item.description.is_empty());
        let longest = rows
            .iter()
            .map(|row| width(&row.item.name) + 1)
            .max()
            .unwrap_or_default()
            .max("Filename".len())
            + 1;
        let name = if described {
            longest.min(room * 9 / 20)
        } else {
            room
        };
        let has_triggers =
            columns >= TRIGGER_FROM_COLUMNS && rows.iter().any(|row| !row.item.trigger.is_empty());
        let trigger = if has_triggers { (room - name) / 2 } else { 0 };
        Self {
            id,
            name,
            description: room - name - trigger,
            trigger,
            figures,
        }
    }

    fn cells(&self, texts: [(&str, Style); 4]) -> Vec<Span<'static>> {
        let cells = texts
            .into_iter()
            .zip([self.id, self.name, self.description, self.trigger])
            .filter(|(_, columns)| *columns > 0);
        let padded = |((text, style), columns): ((&str, Style), usize)| {
            let text = span(truncate(text, columns - 1), style);
            let gap = Span::raw(" ".repeat(columns.saturating_sub(text.width())));
            [text, gap]
        };
        let mut spans: Vec<_> = cells.flat_map(padded).collect();
        while spans
            .pop_if(|last| last.content.trim().is_empty())
            .is_some()
        {}
        spans
    }

    fn figures(
        &self,
        status: Vec<Span<'static>>,
        tokens: &str,
        age: &str,
        theme: &Theme,
    ) -> Vec<Span<'static>> {
        status
            .into_iter()
            .chain(
                self.figures
                    .then(|| span(format!("  {tokens:>6}  {age:>7}"), theme.dim)),
            )
            .collect()
    }
}

fn tokens(bytes: u64) -> String {
    format!(
        "~{}",
        crate::base::text::thousands(bytes.div_ceil(BYTES_PER_TOKEN) as usize)
    )
}

fn status(row: &Row, change: Option<&ChangeKind>, theme: &Theme) -> Option<Span<'static>> {
    Some(match (row.item.state, row.item.kind, change) {
        (State::Missing, ..) => span("missing", theme.error),
        (_, Some(Kind::Dangling), _) => span("dangling", theme.error),
        (_, _, Some(ChangeKind::Conflicted)) => span("conflict", theme.error),
        (State::Unlisted, ..) => span("unlisted", theme.warning),
        (_, _, Some(change)) => span(change.word(), theme.good),
        (_, Some(Kind::Repo), None) => span("repo", theme.dim),
        _ => return None,
    })
}

impl Browser {
    pub fn draw_table(&mut self, canvas: &mut Canvas, area: Rect, focused: bool, shared: &Shared) {
        let theme = canvas.theme;
        let (place, view) = match &self.view {
            Some((question, Ok(view))) => (&question.place, view),
            other => {
                let inside = canvas.pane(
                    area,
                    Pane {
                        title: "Index",
                        focused,
                        ..Pane::default()
                    },
                );
                return match (other, &self.place) {
                    (Some((question, Err(why))), _) if question.place.task.is_some() => {
                        canvas.empty(inside, why, &[(Command::Drop, "drop its link")])
                    }
                    (Some((_, Err(why))), _) => canvas.empty(inside, why, &[]),
                    (_, None) => {
                        canvas.empty(inside, "No task to show.", &[(Command::New, "new task")])
                    }
                    _ => canvas.empty(inside, "Reading…", &[]),
                };
            }
        };
        let root = place.dir.file_name().unwrap_or_default().to_string_lossy();
        let title = paths::join(&root, &view.listing.folder).replace('/', " / ");
        let note = match &view.listing.index {
            Some(index) => {
                let dialect = index
                    .index
                    .as_ref()
                    .filter(|_| place.task.is_none())
                    .map(|index| format!(" · {}", index.dialect.name));
                let name = span(
                    paths::relative(&view.listing.folder, &index.path)
                        + &dialect.unwrap_or_default(),
                    theme.dim,
                );
                [name]
                    .into_iter()
                    .chain(tally_spans(
                        shared.tally(&place.dir.join(&index.path)),
                        theme,
                    ))
                    .collect()
            }
            None => Line::from(span("no index", theme.dim)),
        };
        let inside = canvas.pane(
            area,
            Pane {
                title: &title,
                note,
                focused,
            },
        );
        let mut head = if inside.height > 4 {
            about(view, inside.width.into())
        } else {
            vec![]
        };
        canvas.lines(inside, &head);
        let below = |rows: usize| Rect {
            y: inside.y + rows as u16,
            height: inside.height.saturating_sub(rows as u16),
            ..inside
        };
        if view.rows.is_empty() {
            return canvas.empty(
                below(head.len()),
                "Nothing here yet.",
                &[
                    (Command::AddDoc, "add a document"),
                    (Command::AddFolder, "add a folder"),
                ],
            );
        }
        let columns = Columns::fit(&view.rows, inside.width.into());
        let titles = columns.cells(
            ["ID", "Filename", "Description", "When to read"].map(|title| (title, theme.dim)),
        );
        canvas.spread(
            inside,
            head.len(),
            titles,
            columns.figures(vec![], "Tokens", "Changed", theme),
        );
        head.push(Line::default());
        let list = below(head.len());
        self.cursor.draw(
            canvas,
            list,
            view.rows.len(),
            focused,
            |canvas, line, position| {
                let (row, plain) = (&view.rows[position], Style::new());
                let name_style = match row.item.state {
                    State::Missing => theme.dim.crossed_out(),
                    _ if row.item.is_folder() => theme.heading,
                    _ => plain,
                };
                let (id, name) = (
                    row.item.id.map(|id| id.to_string()).unwrap_or_default(),
                    row.item.label(),
                );
                let cells = columns.cells([
                    (&id, theme.accent),
                    (&name, name_style),
                    (&row.item.description, plain),
                    (&row.item.trigger, theme.dim),
                ]);
                let drift = || tally_spans(shared.tally(&place.dir.join(&row.item.path)), theme);
                let status = status(row, self.git.changes.get(&row.item.path), theme)
                    .map_or_else(drift, |status| vec![status]);
                let (tokens, age) = (
                    row.bytes.map(tokens).unwrap_or_default(),
                    row.modified.map(age).unwrap_or_default(),
                );
                canvas.spread(
                    list,
                    line,
                    cells,
                    columns.figures(status, &tokens, &age, theme),
                );
            },
        );
    }
}
