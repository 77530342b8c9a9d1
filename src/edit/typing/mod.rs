//! What Enter, Tab and the key for a box do to markdown, as changes to its lines.

mod item;
mod lists;
mod tables;

use std::ops::RangeInclusive;

use self::item::Item;

/// What a line outside a list is indented by, in a text that does not use tabs.
const INDENT: &str = "    ";

/// A place between two characters. The line is counted from 0.
#[derive(Clone, Copy, Debug, Default, Eq, Ord, PartialEq, PartialOrd)]
pub struct Caret {
    pub line: usize,
    pub byte: usize,
}

impl Caret {
    pub fn new(line: usize, byte: usize) -> Self {
        Self { line, byte }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shift {
    In,
    Out,
}

/// A text as it stands in the editor. Each action returns whether it applied.
#[derive(Clone, Debug)]
pub struct Typed {
    /// Never empty.
    pub lines: Vec<String>,
    pub caret: Caret,
    /// The other end of the selection.
    pub anchor: Option<Caret>,
}

impl Typed {
    /// Continues a list or a quote, or ends it on an empty item. In a table it breaks no row.
    pub fn enter(&mut self) -> bool {
        if self.anchor.is_some() || is_in_fence(&self.lines, self.caret.line) {
            return false;
        }
        self.leave_row() || self.continue_list() || self.continue_quote()
    }

    /// Moves to a table's next or previous cell, or nests a list's items.
    pub fn tab(&mut self, shift: Shift) -> bool {
        if is_in_fence(&self.lines, self.caret.line) {
            return false;
        }
        self.move_to_cell(shift) || self.nest_items(shift)
    }

    /// Indents the selected lines of any text. With no selection, only going out applies.
    pub fn indent(&mut self, shift: Shift) -> bool {
        if self.anchor.is_none() && shift == Shift::In {
            return false;
        }
        let unit = if uses_tabs(&self.lines) { "\t" } else { INDENT };
        for line in self.selected_lines() {
            let text = &self.lines[line];
            match shift {
                Shift::In if text.is_empty() => {}
                Shift::In => self.splice(line, 0, 0, unit),
                Shift::Out if text.starts_with('\t') => self.splice(line, 0, 1, ""),
                Shift::Out => {
                    let spaces = text.len() - text.trim_start_matches(' ').len();
                    self.splice(line, 0, spaces.min(INDENT.len()), "");
                }
            }
        }
        true
    }

    /// Ticks or unticks the box of each selected line. A line without one gets one.
    pub fn tick(&mut self) -> bool {
        if is_in_fence(&self.lines, self.caret.line) {
            return false;
        }
        let lines = self.selected_lines();
        let is_one_line = lines.start() == lines.end();
        for line in lines {
            let text = &self.lines[line];
            match Item::on(text) {
                Some(item) => match item.box_at {
                    Some(at) => {
                        let mark = if text[at..].starts_with("[ ") {
                            "x"
                        } else {
                            " "
                        };
                        self.splice(line, at + 1, 1, mark);
                    }
                    None => self.splice(line, item.content, 0, "[ ] "),
                },
                None if is_one_line => self.splice(line, item::margin(text).len(), 0, "- [ ] "),
                None => {}
            }
        }
        true
    }

    /// A selection that ends at the start of a line does not take that line.
    fn selected_lines(&self) -> RangeInclusive<usize> {
        let anchor = self.anchor.unwrap_or(self.caret);
        let first = anchor.min(self.caret);
        let last = anchor.max(self.caret);
        let stops_short = last.byte == 0 && last.line > first.line;
        first.line..=last.line - usize::from(stops_short)
    }

    /// Replaces `removed` bytes of a line. The caret and the anchor stay with their text.
    fn splice(&mut self, line: usize, at: usize, removed: usize, text: &str) {
        self.lines[line].replace_range(at..at + removed, text);
        for caret in [Some(&mut self.caret), self.anchor.as_mut()]
            .into_iter()
            .flatten()
        {
            if caret.line == line && caret.byte >= at {
                caret.byte = caret.byte.max(at + removed) - removed + text.len();
            }
        }
    }

    /// Breaks the line at the caret, and opens the new one with `prefix`.
    fn break_line(&mut self, prefix: &str) {
        let Caret { line, byte } = self.caret;
        let rest = self.lines[line].split_off(byte);
        self.lines
            .insert(line + 1, format!("{prefix}{}", rest.trim_start()));
        self.caret = Caret::new(line + 1, prefix.len());
    }

    fn continue_quote(&mut self) -> bool {
        let text = &self.lines[self.caret.line];
        let margin = item::margin(text).to_owned();
        if margin.is_empty() || self.caret.byte < margin.len() {
            return false;
        }
        if margin.len() < text.len() {
            self.break_line(&margin);
            return true;
        }
        let Some(last_mark) = margin.rfind('>') else {
            return false;
        };
        self.splice(self.caret.line, last_mark, margin.len() - last_mark, "");
        true
    }
}

pub fn uses_tabs(lines: &[String]) -> bool {
    lines.iter().any(|line| line.starts_with('\t'))
}

/// Whether a line is inside a fenced block of code, where markdown means nothing.
pub fn is_in_fence(lines: &[String], line: usize) -> bool {
    let mut fences = crate::markdown::Fences::default();
    for text in &lines[..line] {
        fences.read(text);
    }
    fences.is_open()
}

#[cfg(test)]
mod tests;
