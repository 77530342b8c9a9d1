//! Drawing the Project screen.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::folders::{Coverage, Folder};
use super::{Pane, ProjectScreen};
use crate::base::paths;
use crate::tui::screens::panes::{Placed, area_of_first, tally_spans};
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Focus, Pane as Frame, span};

/// Narrower than this, the tree leaves out the coverage figures.
const COVERAGE_FROM_COLUMNS: u16 = 30;
const MIN_TREE_COLUMNS: u16 = 26;
const MAX_TREE_COLUMNS: u16 = 42;

impl ProjectScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let tree_width =
            Constraint::Length((area.width / 4).clamp(MIN_TREE_COLUMNS, MAX_TREE_COLUMNS));
        let [tree, main] = Layout::horizontal([tree_width, Constraint::Fill(1)]).areas(area);
        let [table, preview] =
            self.browser
                .split(main, self.panes.focus.in_browser(), canvas.theme);

        let full_layout = [
            (Pane::Tree, tree),
            (Pane::Table, table),
            (Pane::Preview, preview),
        ];
        for Placed { pane, area } in self.panes.arrange(area, shared, &full_layout) {
            let focus = Focus::when(pane == self.panes.focus);
            match pane {
                Pane::Tree => self.draw_tree(canvas, area, shared),
                Pane::Table => self.browser.draw_table(canvas, area, focus, shared),
                Pane::Preview => self.browser.draw_preview(canvas, area, focus),
            }
        }
    }

    fn draw_tree(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let theme = canvas.theme;
        let focus = Focus::when(self.panes.focus == Pane::Tree);
        let mut note = Line::default();
        if let Some(root) = self.folders.first() {
            let Coverage { indexed, total } = root.coverage;
            note.push_span(span(format!("{indexed}/{total} indexed"), theme.dim));
        }
        let frame = Frame {
            title: "Folders",
            note,
            focus,
        };
        let inside = canvas.pane(area, frame);

        // The cursor is taken out while it draws, because the rows borrow the whole screen.
        let mut cursor = std::mem::take(&mut self.cursor);
        let visible = self.visible();
        let mut counts = vec![];
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let folder = visible[position];
            let mut right = tally_spans(shared.tally(&self.root.join(&folder.path)), theme);
            let count_spans = right.len();
            right.extend(index_spans(folder, inside.width, theme));
            counts.push(area_of_first(&right, count_spans, inside, row));
            canvas.left_and_right(inside, row, self.name_spans(folder, theme), right);
        };
        cursor.draw(canvas, inside, visible.len(), focus, draw_row);
        self.cursor = cursor;
        self.counts = counts;
    }

    /// A folder's indent, arrow and name. The name is dim when no index is in it or under it.
    fn name_spans(&self, folder: &Folder, theme: &Theme) -> Vec<Span<'static>> {
        let name = if folder.is_root() {
            self.root.file_name().unwrap_or_default().to_string_lossy()
        } else {
            paths::name(&folder.path).into()
        };
        let depth = if folder.is_root() {
            0
        } else {
            folder.path.split('/').count()
        };
        let arrow = if !folder.has_subfolders() {
            " "
        } else if folder.is_root() || self.expanded.contains(&folder.path) {
            "▾"
        } else {
            "▸"
        };
        let style = if folder.coverage.indexed > 0 {
            Style::new()
        } else {
            theme.dim
        };

        let indent = " ".repeat(depth);
        vec![
            span(format!("{indent}{arrow} "), theme.dim),
            span(name, style),
        ]
    }
}

/// A folder's coverage, and a dot that says whether it has an index itself.
fn index_spans(folder: &Folder, columns: u16, theme: &Theme) -> Vec<Span<'static>> {
    let Coverage { indexed, total } = folder.coverage;
    let mut spans = vec![];
    if columns >= COVERAGE_FROM_COLUMNS && indexed > 0 && folder.has_subfolders() {
        spans.push(span(format!(" {indexed}/{total}"), theme.dim));
    }
    if folder.has_index {
        spans.push(span(" ●", theme.good));
    } else {
        spans.push(span(" ○", theme.dim));
    }
    spans
}
