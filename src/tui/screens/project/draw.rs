//! Drawing the Project screen.

use super::{Folder, Pane, ProjectScreen};
use crate::base::paths;
use crate::tui::screens::panes::{Placed, tally_spans};
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Pane as Frame, span};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;

/// Narrower than this, the tree leaves out the coverage figures.
const COVERAGE_FROM_COLUMNS: u16 = 30;

impl ProjectScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let [tree, main] = Layout::horizontal([
            Constraint::Length((area.width / 3).min(42)),
            Constraint::Fill(1),
        ])
        .areas(area);
        let [table, preview] = self.browser.split(main, self.panes.focus == Pane::Preview);
        for Placed { pane, area } in self.panes.arrange(
            area,
            shared,
            &[
                (Pane::Tree, tree),
                (Pane::Table, table),
                (Pane::Preview, preview),
            ],
        ) {
            match pane {
                Pane::Tree => self.draw_tree(canvas, area, shared),
                Pane::Table => {
                    self.browser
                        .draw_table(canvas, area, pane == self.panes.focus, shared)
                }
                Pane::Preview => self
                    .browser
                    .draw_preview(canvas, area, pane == self.panes.focus),
            }
        }
    }

    fn draw_tree(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let (focused, theme) = (self.panes.focus == Pane::Tree, canvas.theme);
        let note = self.folders.first().map(|root| {
            span(
                format!("{}/{} indexed", root.coverage.0, root.coverage.1),
                theme.dim,
            )
        });
        let inside = canvas.pane(
            area,
            Frame {
                title: "Folders",
                note: note.into_iter().collect(),
                focused,
            },
        );
        let mut cursor = std::mem::take(&mut self.cursor);
        let visible = self.visible();
        cursor.draw(
            canvas,
            inside,
            visible.len(),
            focused,
            |canvas, row, position| {
                let Folder {
                    path,
                    has_index,
                    coverage: (indexed, total),
                } = visible[position];
                let (depth, name) = match path.as_str() {
                    "" => (
                        0,
                        self.root.file_name().unwrap_or_default().to_string_lossy(),
                    ),
                    _ => (path.matches('/').count() + 1, paths::name(path).into()),
                };
                let arrow = if *total == 1 {
                    " "
                } else if path.is_empty() || self.opened.contains(path) {
                    "▾"
                } else {
                    "▸"
                };
                let left = vec![
                    span(format!("{}{arrow} ", " ".repeat(depth)), theme.dim),
                    span(
                        name,
                        if *indexed > 0 {
                            Style::new()
                        } else {
                            theme.dim
                        },
                    ),
                ];
                let mut right = tally_spans(shared.tally(&self.root.join(path)), theme);
                right.extend(
                    (inside.width >= COVERAGE_FROM_COLUMNS && *indexed > 0 && *total > 1)
                        .then(|| span(format!(" {indexed}/{total}"), theme.dim)),
                );
                right.push(if *has_index {
                    span(" ●", theme.good)
                } else {
                    span(" ○", theme.dim)
                });
                canvas.spread(inside, row, left, right);
            },
        );
        self.cursor = cursor;
    }
}
