//! A file laid out for one width: rows of styled text that remember their source lines and links.

use std::ops::Range;
use std::path::Path;

use ratatui::style::Style;

use super::highlight::Highlighter;
use super::markdown;
use crate::base::paths;
use crate::base::text::{Text, Unreadable, size, visible, width};
use crate::markdown::{Anchors, Document};
use crate::tui::theme::Theme;
use crate::tui::widgets::wrap;

/// Laying out more takes long enough to notice, and nobody reads it in a pane.
const MAX_BYTES: usize = 2 << 20;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Look {
    pub style: Style,
    /// A position in [`Page::links`].
    pub link: Option<usize>,
}

impl From<Style> for Look {
    fn from(style: Style) -> Self {
        Self { style, link: None }
    }
}

pub type Runs = Vec<(String, Look)>;

pub fn runs_width(runs: &[(String, Look)]) -> usize {
    runs.iter().map(|(text, _)| width(text)).sum()
}

#[derive(Clone, Default)]
pub struct Row {
    pub runs: Runs,
    /// Counted from 1.
    pub source_line: usize,
}

impl Row {
    pub fn text(&self) -> String {
        self.runs.iter().map(|(text, _)| text.as_str()).collect()
    }
}

#[derive(Default)]
pub struct Page {
    pub rows: Vec<Row>,
    /// Each link's destination.
    pub links: Vec<String>,
    /// Each heading's level, words and source line.
    pub outline: Vec<(usize, String, usize)>,
    /// With source lines in place of offsets.
    pub anchors: Anchors,
    /// Whether it has code that could be highlighted.
    pub has_code: bool,
}

/// How to lay a page out.
pub struct Layout<'a> {
    pub theme: &'a Theme,
    pub columns: usize,
    /// The source lines whose code is highlighted. Highlighting is slow, so only what is near the screen gets it.
    pub highlighted: Range<usize>,
}

impl Page {
    pub fn read(path: &Path, layout: &Layout) -> Self {
        let bytes = path.metadata().map_or(0, |file| file.len());
        match Text::read(path) {
            Ok(text) if text.content.len() <= MAX_BYTES => {
                Self::of(&path.to_string_lossy(), text, layout)
            }
            Ok(_) | Err(Unreadable::TooLarge(_)) => Self::notice(
                &format!("This file is {}, too large to preview.", size(bytes)),
                layout,
            ),
            Err(Unreadable::Binary) => {
                Self::notice(&format!("A binary file of {}.", size(bytes)), layout)
            }
            Err(Unreadable::Absent) if path.is_symlink() => {
                Self::notice("This is a link that points nowhere.", layout)
            }
            Err(why) => Self::notice(&format!("Cannot show this file: {why}."), layout),
        }
    }

    pub fn of(name: &str, text: Text, layout: &Layout) -> Self {
        match text.content.trim() {
            "" => Self::notice("This file is empty.", layout),
            _ if paths::is_markdown(name) => markdown::render(&Document::parse(text), layout),
            _ => Self::source(name, &text.content, layout),
        }
    }

    pub fn notice(words: &str, layout: &Layout) -> Self {
        let lines = wrap::runs(&[(visible(words), layout.theme.dim.into())], |text| {
            wrap::at_words(text, layout.columns)
        });
        Self {
            rows: lines
                .into_iter()
                .map(|runs| Row {
                    runs,
                    source_line: 1,
                })
                .collect(),
            ..Self::default()
        }
    }

    fn source(name: &str, source: &str, layout: &Layout) -> Self {
        let digits = source.lines().count().to_string().len();
        let mut highlighter =
            Highlighter::new(paths::extension(name).unwrap_or(paths::name(name)), layout);
        let mut rows = vec![];
        for (line, source_line) in source.lines().zip(1..) {
            let pieces = wrap::runs(&highlighter.line(line, source_line), |text| {
                wrap::anywhere(text, layout.columns.saturating_sub(digits + 2))
            });
            for (piece, mut runs) in pieces.into_iter().enumerate() {
                let number = if piece == 0 {
                    source_line.to_string()
                } else {
                    String::new()
                };
                runs.insert(0, (format!("{number:>digits$}  "), layout.theme.dim.into()));
                rows.push(Row { runs, source_line });
            }
        }
        Self {
            rows,
            has_code: true,
            ..Self::default()
        }
    }

    /// The first row of the block that holds a source line.
    pub fn row_of(&self, source_line: usize) -> usize {
        let after = self
            .rows
            .partition_point(|row| row.source_line <= source_line);
        let block = self.rows[..after].last().map_or(0, |row| row.source_line);
        let first = self.rows.partition_point(|row| row.source_line < block);
        first
            + self.rows[first..after]
                .iter()
                .position(|row| !row.runs.is_empty())
                .unwrap_or_default()
    }

    pub fn row_of_link(&self, link: usize) -> Option<usize> {
        self.rows
            .iter()
            .position(|row| row.runs.iter().any(|(_, look)| look.link == Some(link)))
    }
}
