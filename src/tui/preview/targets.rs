//! Selecting a link, a path, a name or a box in the preview, by key or by mouse.

use ratatui::layout::Position;

use super::page::Target;
use super::row::Row;
use super::{Direction, Preview};

impl Preview {
    pub fn has_targets(&self) -> bool {
        !self.page.targets.is_empty()
    }

    pub fn selected(&self) -> Option<&Target> {
        self.page.targets.get(self.target?)
    }

    fn boxes_in_sight(&self) -> impl Iterator<Item = usize> {
        let rows = self
            .page
            .rows
            .get(self.scroll.visible())
            .unwrap_or_default();
        let is_box = |target: &usize| matches!(self.page.targets[*target], Target::Box { .. });
        rows.iter().flat_map(Row::targets).filter(is_box)
    }

    pub fn shows_a_box(&self) -> bool {
        self.boxes_in_sight().next().is_some()
    }

    /// Selects the first box in sight, unless one is selected. Returns whether one was.
    pub fn select_box(&mut self) -> bool {
        let was_selected = self.boxes_in_sight().any(|it| Some(it) == self.target);
        if !was_selected {
            let first = self.boxes_in_sight().next();
            self.target = first;
        }
        was_selected
    }

    /// Selects the next or previous one. If no selected one is in view, starts from the pane's top.
    pub(super) fn select_next(&mut self, direction: Direction) {
        if !self.has_targets() {
            self.target = None;
            return;
        }
        let count = self.page.targets.len();
        let next = match self.target {
            Some(target) if !self.is_out_of_sight(target) => match direction {
                Direction::Forward => (target + 1) % count,
                Direction::Backward => (target + count - 1) % count,
            },
            _ => self.first_from_top().unwrap_or_default(),
        };

        self.target = Some(next);
        if let Some(row) = self.page.row_of_target(next) {
            self.scroll.reveal(row);
        }
    }

    /// A link without a label is on no row, and so is never out of sight.
    fn is_out_of_sight(&self, target: usize) -> bool {
        let row = self.page.row_of_target(target);
        row.is_some_and(|row| !self.scroll.visible().contains(&row))
    }

    /// The first at or below the top of the pane.
    fn first_from_top(&self) -> Option<usize> {
        let rows = self.page.rows.iter().skip(self.scroll.offset);
        rows.flat_map(Row::targets).next()
    }

    /// Selects what is under the mouse, and returns whether there is anything.
    pub fn click(&mut self, at: Position) -> bool {
        self.target = self.target_under(at);
        self.target.is_some()
    }

    fn target_under(&self, at: Position) -> Option<usize> {
        let area = self.scroll.area;
        if !area.contains(at) {
            return None;
        }
        let row = self.scroll.offset + usize::from(at.y - area.y);
        let column = usize::from(at.x - area.x);
        self.page.rows.get(row)?.target_at(column)
    }
}
