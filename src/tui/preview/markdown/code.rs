//! Blocks of code, and the diagrams and images that are drawn among the text.

use std::mem;

use ratatui::style::Style;

use super::Renderer;
use super::elements::Kind;
use crate::base::text::{span_in, visible};
use crate::tui::preview::highlight::{Highlighter, NO_LANGUAGE};
use crate::tui::preview::pictures::{Order, Original};
use crate::tui::preview::row::{Row, Run, runs_width};
use crate::tui::widgets::wrap;

/// A block with one of these is a drawing, which wrapping would ruin.
const CORNERS: [&str; 5] = ["┌", "╭", "╔", "┏", "+---"];

/// A block that is still being read.
#[derive(Default)]
pub struct Code {
    language: String,
    text: String,
    first_line: usize,
}

impl Code {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }
}

impl Renderer<'_> {
    /// The language is the first word of `info`, as in `rust,ignore`.
    pub(super) fn open_code(&mut self, info: &str) {
        self.open(Kind::Code, Style::new());
        let language = info
            .trim_start_matches(['{', '.', ' '])
            .split([' ', ',', '{', '}', ':'])
            .next();
        self.code = Some(Code {
            language: language.unwrap_or(NO_LANGUAGE).to_owned(),
            first_line: self.line,
            ..Code::default()
        });
    }

    /// Returns `false` if no block of code is open.
    pub(super) fn add_to_code(&mut self, text: &str) -> bool {
        let Some(code) = &mut self.code else {
            return false;
        };
        if code.text.is_empty() {
            code.first_line = self.line;
        }
        code.text += text;
        true
    }

    pub(super) fn write_code(&mut self) {
        let Some(code) = self.code.take() else {
            return;
        };
        let is_in_cell = self.innermost().is_in_cell;
        self.pending_line = code.first_line;
        if code.language == "mermaid"
            && !is_in_cell
            && self.write_picture(Original::Diagram(code.text.as_str().into()))
        {
            return;
        }
        self.page.has_code |= code.language != NO_LANGUAGE;
        let is_drawing = CORNERS.iter().any(|corner| code.text.contains(corner));
        let mut highlighter = Highlighter::new(&code.language, self.layout);
        if !is_in_cell {
            self.writer
                .open_bar(Run::new("▏ ", self.layout.theme.border), code.first_line);
        }
        for (line, source_line) in code.text.trim_end().lines().zip(code.first_line..) {
            let mut coloured = highlighter.line(line, source_line);
            if let Some(text) = self.doc.lines.get(self.doc.source(), source_line) {
                coloured = self
                    .layout
                    .marks
                    .cut(coloured, &span_in(self.doc.source(), text));
            }
            if is_in_cell {
                self.pending.extend(coloured);
                self.break_line();
            } else if is_drawing {
                self.write_unwrapped(Row::new(coloured, source_line));
            } else {
                for runs in wrap::code(&coloured, self.writer.room()) {
                    self.writer.push(runs, source_line);
                }
            }
        }
        if !is_in_cell {
            self.writer.close_margin();
        }
    }

    /// What does not fit is reached by scrolling sideways.
    fn write_unwrapped(&mut self, mut row: Row) {
        let excess = runs_width(&row.runs).saturating_sub(self.writer.room());
        self.page.excess_columns = self.page.excess_columns.max(excess);
        for run in &mut row.runs {
            run.look.scrolls = true;
        }
        self.writer.push_row(row);
    }

    /// The image is drawn below the paragraph that names it.
    pub(super) fn want_image(&mut self, url: &str, pixels: Option<u32>) {
        if !self.innermost().is_in_cell {
            self.pending_pictures
                .extend(self.layout.pictures.image(url, pixels));
        }
    }

    pub(super) fn write_pictures(&mut self) {
        for original in mem::take(&mut self.pending_pictures) {
            self.write_picture(original);
        }
    }

    /// Returns `false` if it is not drawn yet, or cannot be, which a notice then says.
    fn write_picture(&mut self, original: Original) -> bool {
        let line = self.pending_line;
        let is_diagram = matches!(original, Original::Diagram(_));
        let columns = if is_diagram {
            self.writer.room()
        } else {
            self.prose_columns()
        };
        let order = Order { original, columns };
        let drawn = self.layout.pictures.gallery.get(&order).cloned();
        self.page.orders.push((line, order));
        let picture = match drawn {
            None => return false,
            Some(Ok(picture)) => picture,
            Some(Err(why)) => {
                let notice = [Run::new(
                    format!("Not drawn: {}.", visible(&why)),
                    self.layout.theme.dim.italic(),
                )];
                for runs in wrap::prose(&notice, self.prose_columns()) {
                    self.writer.push(runs, line);
                }
                return false;
            }
        };
        for (position, runs) in picture.rows.iter().enumerate() {
            let mut row = Row::new(runs.clone(), line);
            row.continues = position > 0;
            if is_diagram {
                self.write_unwrapped(row);
                continue;
            }
            row.picture = Some(picture.clone()).filter(|_| position == 0);
            if self.innermost().is_centred {
                row.runs
                    .insert(0, Run::blank(self.centring(runs_width(runs))));
            }
            self.writer.push_row(row);
        }
        true
    }
}
