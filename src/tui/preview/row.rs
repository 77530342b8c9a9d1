//! One row of a page, as runs of text that each have one look.

use std::sync::Arc;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use unicode_segmentation::UnicodeSegmentation;

use super::pictures::Picture;
use crate::base::text::width;
use crate::tui::widgets::wrap::Piece;

/// A style, and what the text belongs to.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Look {
    pub style: Style,
    /// A position in the page's targets.
    pub target: Option<usize>,
    /// A position in the page's marks.
    pub mark: Option<usize>,
    /// The position in the report of the finding that it is the claim of.
    pub finding: Option<usize>,
    /// The source line, counted from 1. Zero for what the source does not have, such as a margin.
    pub line: usize,
    /// Whether it is part of a wide drawing, and moves when the page scrolls sideways.
    pub scrolls: bool,
}

/// What is drawn reversed.
#[derive(Clone, Copy, Default)]
pub struct Selected {
    pub target: Option<usize>,
    pub finding: Option<usize>,
}

/// A stretch of text with one look.
#[derive(Clone)]
pub struct Run {
    pub text: String,
    pub look: Look,
}

impl Run {
    /// A run that is not part of a link.
    pub fn new(text: impl Into<String>, style: Style) -> Self {
        Self {
            text: text.into(),
            look: Look {
                style,
                ..Look::default()
            },
        }
    }

    pub fn plain(text: impl Into<String>) -> Self {
        Self::new(text, Style::new())
    }

    pub fn blank(columns: usize) -> Self {
        Self::plain(" ".repeat(columns))
    }

    pub fn width(&self) -> usize {
        width(&self.text)
    }
}

impl Piece for Run {
    type Owned = Self;

    fn text(&self) -> &str {
        &self.text
    }

    fn with_text(&self, text: String) -> Self {
        Self {
            text,
            look: self.look,
        }
    }
}

pub fn runs_width(runs: &[Run]) -> usize {
    runs.iter().map(Run::width).sum()
}

#[derive(Clone, Default)]
pub struct Row {
    pub runs: Vec<Run>,
    /// Counted from 1.
    pub source_line: usize,
    /// Whether it belongs with the row above, so that nothing may come between them.
    pub continues: bool,
    /// The image whose top row it is.
    pub picture: Option<Arc<Picture>>,
}

impl Row {
    pub fn new(runs: Vec<Run>, source_line: usize) -> Self {
        Self {
            runs,
            source_line,
            continues: false,
            picture: None,
        }
    }

    pub fn text(&self) -> String {
        self.runs.iter().map(|run| run.text.as_str()).collect()
    }

    /// From left to right.
    pub fn targets(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().filter_map(|run| run.look.target)
    }

    pub fn target_at(&self, column: usize) -> Option<usize> {
        let mut end = 0;
        for run in &self.runs {
            end += run.width();
            if column < end {
                return run.look.target;
            }
        }
        None
    }

    /// The row without the first `columns` of its wide drawing.
    pub fn scrolled(&self, mut columns: usize) -> Self {
        let mut row = self.clone();
        for run in row.runs.iter_mut().filter(|run| run.look.scrolls) {
            let mut kept = String::new();
            for character in run.text.graphemes(true) {
                match width(character).checked_sub(columns) {
                    _ if columns == 0 => kept += character,
                    Some(rest) => kept += &" ".repeat(rest),
                    None => {}
                }
                columns = columns.saturating_sub(width(character));
            }
            run.text = kept;
        }
        row
    }

    /// The row as it is drawn, with what is selected reversed.
    pub fn line(&self, selected: Selected) -> Line<'_> {
        let mut spans = Vec::with_capacity(self.runs.len());
        for Run { text, look } in &self.runs {
            let is_selected = (look.target.is_some() && look.target == selected.target)
                || (look.finding.is_some() && look.finding == selected.finding);
            let style = if is_selected {
                look.style.reversed()
            } else {
                look.style
            };
            spans.push(Span::styled(text, style));
        }
        spans.into()
    }
}
