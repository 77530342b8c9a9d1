//! Drawing the Recent screen.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Pane, RecentScreen};
use crate::base::paths;
use crate::base::text::{age, pad, truncate_start, unix_seconds, width};
use crate::store::RecentDocument;
use crate::tui::screens::panes::{Placed, tally_spans, unseen_mark};
use crate::tui::shared::Shared;
use crate::tui::widgets::{BORDER_ROWS, Canvas, Focus, Pane as Frame, span};

const SIDE_BY_SIDE_FROM_COLUMNS: u16 = 110;
const MAX_LIST_COLUMNS: u16 = 70;
/// The mark, the gaps, a count of findings and the age.
const COLUMNS_AROUND_NAMES: usize = 14;

impl RecentScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let [list, preview] = if self.documents.is_empty() {
            [area, Rect::ZERO]
        } else if area.width >= SIDE_BY_SIDE_FROM_COLUMNS {
            let columns = (area.width * 2 / 5).min(MAX_LIST_COLUMNS);
            Layout::horizontal([Constraint::Length(columns), Constraint::Fill(1)]).areas(area)
        } else {
            let rows = self.documents.len().min(usize::from(area.height) / 3) as u16 + BORDER_ROWS;
            Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(area)
        };
        let full_layout = [(Pane::List, list), (Pane::Preview, preview)];
        for Placed { pane, area } in self.panes.arrange(area, shared, &full_layout) {
            let focus = Focus::when(self.panes.focus == pane);
            match pane {
                Pane::List => self.draw_list(canvas, area, focus, shared),
                Pane::Preview => {
                    let title = self.document().map(|it| it.at.path.clone());
                    self.preview
                        .draw(canvas, area, &title.unwrap_or_default(), focus);
                }
            }
        }
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus, shared: &Shared) {
        let theme = canvas.theme;
        let note = match shared.changes.unseen_count() {
            _ if self.is_following => span("following", theme.good.bold()).into(),
            0 => Line::default(),
            unseen => span(format!("{unseen} not seen"), theme.accent).into(),
        };
        let inside = canvas.pane(
            area,
            Frame {
                title: "Newest first",
                note,
                focus,
            },
        );
        if self.documents.is_empty() {
            let why = if shared.changes.is_whole() {
                "There are no documents yet."
            } else {
                "Reading…"
            };
            return canvas.empty_notice(inside, why, &[]);
        }

        let documents = &self.documents;
        let room = usize::from(inside.width).saturating_sub(COLUMNS_AROUND_NAMES);
        let in_sight = self.cursor.window(inside, documents.len());
        let widest = documents[in_sight]
            .iter()
            .map(|it| width(place_name(it)))
            .max();
        let place_columns = widest.unwrap_or_default().min(room * 2 / 5);
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let document = &documents[position];
            let path = document.at.absolute();
            let mut left = vec![
                unseen_mark(shared.changes.has_unseen(&path), theme),
                span(pad(place_name(document), place_columns) + "  ", theme.dim),
            ];
            left.extend(path_spans(
                &document.at.path,
                room - place_columns,
                theme.dim,
            ));
            let mut right = tally_spans(shared.tally(&path), theme);
            right.push(span(
                format!(" {:>5}", age(unix_seconds(document.changed))),
                theme.dim,
            ));
            canvas.left_and_right(inside, row, left, right);
        };
        self.cursor
            .draw(canvas, inside, documents.len(), focus, draw_row);
    }
}

fn place_name(document: &RecentDocument) -> &str {
    document
        .at
        .place
        .task
        .as_ref()
        .map_or("project", |id| &id.task)
}

/// A path with its folders dimmed. They are left out if the name needs the room.
fn path_spans(path: &str, room: usize, dim: Style) -> [Span<'static>; 2] {
    let name = paths::name(path);
    let folders = &path[..path.len() - name.len()];
    let folders = match room.saturating_sub(width(name)) {
        left if left < width(folders).min("…/docs/".len()) => String::new(),
        left => truncate_start(folders, left),
    };
    [span(folders, dim), span(name, Style::new())]
}
