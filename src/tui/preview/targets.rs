//! Selecting a link in the preview, by key or by mouse.

use ratatui::layout::Position;

use super::row::Row;
use super::{Direction, Preview};

impl Preview {
    pub fn has_links(&self) -> bool {
        !self.page.links.is_empty()
    }

    /// The selected link's destination.
    pub fn selected_link(&self) -> Option<&str> {
        self.page.links.get(self.link?).map(String::as_str)
    }

    /// Selects the next or previous link. If no selected link is in view, starts from the pane's top.
    pub(super) fn select_next_link(&mut self, direction: Direction) {
        if !self.has_links() {
            self.link = None;
            return;
        }
        let count = self.page.links.len();
        let next = match self.link {
            Some(link) if !self.is_out_of_sight(link) => match direction {
                Direction::Forward => (link + 1) % count,
                Direction::Backward => (link + count - 1) % count,
            },
            _ => self.first_link_from_top().unwrap_or_default(),
        };

        self.link = Some(next);
        if let Some(row) = self.page.row_of_link(next) {
            self.scroll.reveal(row);
        }
    }

    /// A link without a label is on no row, and so is never out of sight.
    fn is_out_of_sight(&self, link: usize) -> bool {
        let row = self.page.row_of_link(link);
        row.is_some_and(|row| !self.scroll.visible().contains(&row))
    }

    /// The first link at or below the top of the pane.
    fn first_link_from_top(&self) -> Option<usize> {
        let rows = self.page.rows.iter().skip(self.scroll.offset);
        rows.flat_map(Row::links).next()
    }

    /// Selects the link under the mouse, and returns whether there is one.
    pub fn click(&mut self, at: Position) -> bool {
        self.link = self.link_under(at);
        self.link.is_some()
    }

    fn link_under(&self, at: Position) -> Option<usize> {
        let area = self.scroll.area;
        if !area.contains(at) {
            return None;
        }
        let row = self.scroll.offset + usize::from(at.y - area.y);
        let column = usize::from(at.x - area.x);
        self.page.rows.get(row)?.link_at(column)
    }
}
