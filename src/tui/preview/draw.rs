//! Drawing the preview's pane.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Preview;
use super::page::Target;
use super::row::{Selected, runs_width};
use crate::base::text::truncate;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Focus, Pane, span};

/// No image has more rows than this.
const MAX_IMAGE_ROWS: usize = 32;

impl Preview {
    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, title: &str, focus: Focus) {
        let note = self.note(canvas, area, focus);
        let inside = canvas.pane(area, Pane { title, note, focus });

        let length = if self.wanted.is_some() {
            self.page.rows.len()
        } else {
            0
        };
        let visible = self.scroll.window(canvas, inside, length);
        let selected = Selected {
            target: self.target,
            finding: self.finding,
        };
        for (screen_row, row) in visible.enumerate() {
            let shown = self.page.rows[row].scrolled(self.sideways);
            canvas.line(inside, screen_row, &shown.line(selected));
            self.mark_matches(canvas, inside, screen_row, row, &shown.text());
        }
        self.draw_graphics(canvas, inside);
        for marked in &self.page.marked {
            let style = canvas.theme.severity(marked.severity).style;
            canvas.scrollbar_tick(inside, marked.rows.start, length, style);
        }
    }

    fn note(&self, canvas: &Canvas, area: Rect, focus: Focus) -> Line<'static> {
        let theme = canvas.theme;
        let words = match self.selected() {
            _ if self.wanted.is_none() => return Line::default(),
            Some(Target::Reference(reference)) => {
                let written = truncate(&reference.written, usize::from(area.width) / 2);
                return span(written, theme.link).into();
            }
            _ if self.shows_source => "source".to_owned(),
            _ if focus.is_focused() && self.shows_wide_drawing() => {
                let [left, right] =
                    [Command::ScrollLeft, Command::ScrollRight].map(|it| canvas.keys.key(it));
                format!("{left} {right} scroll sideways")
            }
            _ => self.page.summary.clone(),
        };
        span(words, theme.dim).into()
    }

    fn shows_wide_drawing(&self) -> bool {
        let rows = self
            .page
            .rows
            .get(self.scroll.visible())
            .unwrap_or_default();
        rows.iter()
            .any(|row| runs_width(&row.runs) > self.scroll.area.width.into())
    }

    fn draw_graphics(&self, canvas: &mut Canvas, pane: Rect) {
        let visible = self.scroll.visible();
        for position in visible.start.saturating_sub(MAX_IMAGE_ROWS)..visible.end {
            let row = &self.page.rows[position];
            let Some(picture) = row.picture.clone() else {
                continue;
            };
            let columns = runs_width(&row.runs) as u16;
            let y = (position as isize - visible.start as isize) as i16;
            canvas.graphics.push(Box::new(move |buffer| {
                if let Some(graphic) = &picture.graphic {
                    graphic.draw(buffer, pane, columns.saturating_sub(graphic.size.width), y);
                }
            }));
        }
    }
}
