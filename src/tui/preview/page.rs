//! A file laid out for one width: rows of styled text that remember their source lines and links.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::highlight::{Highlighter, NO_LANGUAGE};
use super::markdown;
use super::marks::{MarkedRows, Marks};
use super::pictures::{Order, Pictures};
use super::row::{Row, Run};
use crate::base::paths;
use crate::base::text::{Text, Unreadable, size, visible};
use crate::guard::Guard;
use crate::markdown::same_anchor;
use crate::store::seen::Sighting;
use crate::tui::theme::Theme;
use crate::tui::widgets::wrap;
use crate::workflow::follow::Reference;

/// Larger files are not previewed, because laying them out causes a noticeable delay.
const MAX_BYTES: usize = 2 * 1024 * 1024;
/// Between a line's number and its text.
const NUMBER_GAP: &str = "  ";

/// A heading, and its line in the source.
pub struct OutlineHeading {
    pub level: usize,
    pub text: String,
    pub line: usize,
}

/// An anchor, and the line of the source that it leads to.
pub struct AnchorLine {
    pub name: String,
    pub line: usize,
}

/// What can be selected on a page.
#[derive(Clone)]
pub enum Target {
    Reference(Reference),
    /// A box to tick, on a line that had this text.
    Box {
        line: usize,
        text: String,
    },
}

#[derive(Default)]
pub struct Page {
    /// In the order of their source lines.
    pub rows: Vec<Row>,
    pub targets: Vec<Target>,
    /// Each picture that it has or would have, with its source line.
    pub orders: Vec<(usize, Order)>,
    /// By how much its widest drawing does not fit.
    pub excess_columns: usize,
    pub outline: Vec<OutlineHeading>,
    pub anchors: Vec<AnchorLine>,
    /// Whether it has code that could be highlighted.
    pub has_code: bool,
    /// In the order of their rows.
    pub marked: Vec<MarkedRows>,
    /// What the marks come to, such as "2 of 40 claims fail".
    pub summary: String,
    pub first_new_line: Option<usize>,
    pub sighting: Option<Arc<Sighting>>,
}

/// How to lay a page out.
pub struct Layout<'a> {
    pub theme: &'a Theme,
    pub columns: usize,
    /// The source lines whose code is highlighted. Highlighting is slow, so only what is near the screen gets it.
    pub highlighted: Range<usize>,
    pub marks: &'a Marks<'a>,
    pub pictures: &'a Pictures,
}

impl Page {
    /// A file's text, or a sentence that says why it cannot be shown.
    pub fn read(guard: &Guard, path: &Path) -> Result<Text, String> {
        let bytes = path.metadata().map_or(0, |file| file.len());
        Err(match guard.named_text(path) {
            Ok(text) if text.content.len() <= MAX_BYTES => return Ok(text),
            Ok(_) | Err(Unreadable::TooLarge(_)) => {
                format!("This file is {}, too large to preview.", size(bytes))
            }
            Err(Unreadable::Binary) => format!("A binary file of {}.", size(bytes)),
            Err(Unreadable::Absent) if path.is_symlink() => {
                "This is a link that points nowhere.".to_owned()
            }
            Err(why) => format!("Cannot show this file: {why}."),
        })
    }

    /// Lays text out as markdown or as source code, depending on the file name.
    pub fn of(name: &str, text: Text, layout: &Layout) -> Self {
        if text.content.trim().is_empty() {
            Self::notice("This file is empty.", layout)
        } else if paths::is_markdown(name) {
            markdown::render(name, text, layout)
        } else {
            Self::source(name, &text.content, layout)
        }
    }

    pub fn notice(words: &str, layout: &Layout) -> Self {
        let words = [Run::new(visible(words), layout.theme.dim)];
        let mut page = Self::default();
        for runs in wrap::prose(&words, layout.columns) {
            page.rows.push(Row::new(runs, 1));
        }
        page
    }

    /// Code or plain text, with line numbers.
    pub fn source(name: &str, source: &str, layout: &Layout) -> Self {
        let digits = source.lines().count().to_string().len();
        let room = layout.columns.saturating_sub(digits + NUMBER_GAP.len());
        let mut language = paths::extension(name).unwrap_or(paths::name(name));
        // Markdown's grammar brings in dozens of others, and colours little in prose.
        if paths::is_markdown(name) {
            language = NO_LANGUAGE;
        }
        let mut highlighter = Highlighter::new(language, layout);

        let mut rows = vec![];
        for (line, source_line) in source.lines().zip(1..) {
            let mut number = source_line.to_string();
            for mut runs in wrap::code(&highlighter.line(line, source_line), room) {
                let gutter = format!("{number:>digits$}{NUMBER_GAP}");
                runs.insert(0, Run::new(gutter, layout.theme.dim));
                rows.push(Row::new(runs, source_line));
                // Only the first row of a line is numbered.
                number.clear();
            }
        }
        Self {
            rows,
            has_code: true,
            ..Self::default()
        }
    }

    /// The first row, other than a blank one, of the block that holds a source line.
    pub fn row_of(&self, source_line: usize) -> usize {
        let end = self
            .rows
            .partition_point(|row| row.source_line <= source_line);
        let block_line = self.rows[..end].last().map_or(0, |row| row.source_line);
        let start = self
            .rows
            .partition_point(|row| row.source_line < block_line);
        let blank_rows = self.rows[start..end]
            .iter()
            .position(|row| !row.text().trim().is_empty());
        start + blank_rows.unwrap_or_default()
    }

    pub fn row_of_target(&self, target: usize) -> Option<usize> {
        self.rows
            .iter()
            .position(|row| row.targets().any(|in_row| in_row == target))
    }

    /// The source line that a link's fragment means: an anchor, or else `L12` or `L12-L20`.
    pub fn line_of_anchor(&self, name: &str) -> Option<usize> {
        for anchor in &self.anchors {
            if same_anchor(name, &anchor.name) {
                return Some(anchor.line);
            }
        }
        // A wiki link names a heading by its words.
        if let Some(heading) = self
            .outline
            .iter()
            .find(|it| it.text.eq_ignore_ascii_case(name))
        {
            return Some(heading.line);
        }
        let first_line = name.strip_prefix('L')?.split('-').next()?;
        first_line.parse().ok()
    }
}
