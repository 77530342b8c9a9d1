//! The preview pane: a file rendered off the UI thread, scrolled, searched and followed link by link.

mod highlight;
mod markdown;
mod markup;
mod page;
mod table;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};
use regex::Regex;

pub use self::highlight::colour_code;
pub use self::markup::markup;
use self::page::{Layout, Page, Row};
use super::Reads;
use super::commands::Command;
use super::widgets::{Canvas, Pane, Scroll, span};
use super::worker::Reader;
use crate::base::text::{Text, width};
use crate::markdown::same_anchor;

/// Code is highlighted in stretches of this many source lines: the one on screen and one to each side.
const HIGHLIGHT_STRETCH: usize = 150;

#[derive(Clone, Debug, PartialEq)]
pub enum Shown {
    File(PathBuf),
    /// Text that is not on disk, under the file name that says what it is.
    Text(String, Arc<str>),
}

impl Shown {
    /// Whether two are versions of one document.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(name, _), Self::Text(other, _)) => name == other,
            _ => self == other,
        }
    }
}

/// A place in a page.
#[derive(Clone, Debug)]
pub enum Spot {
    Line(usize),
    Anchor(String),
}

#[derive(Clone, PartialEq)]
struct Request {
    shown: Shown,
    columns: usize,
    epoch: u64,
    highlighted: Range<usize>,
}

#[derive(Default)]
pub struct Preview {
    reader: Reader<Request, Page>,
    wanted: Option<Shown>,
    /// What the page was made from.
    current: Option<Request>,
    page: Page,
    scroll: Scroll,
    /// Where to go once the wanted page has come.
    goal: Option<Spot>,
    link: Option<usize>,
    sought: Option<Regex>,
    /// The row of the match that was last gone to.
    match_row: Option<usize>,
}

impl Preview {
    pub fn sync(&mut self, reads: &Reads, wanted: Option<Shown>) {
        self.wanted = wanted;
        if let Some((request, page)) = self.reader.take() {
            self.accept(request, page);
        }
        if let Some(goal) = self.goal.take_if(|_| {
            self.current.as_ref().map(|current| &current.shown) == self.wanted.as_ref()
        }) {
            self.arrive(goal);
        }
        let (Some(shown), columns @ 1..) =
            (self.wanted.clone(), usize::from(self.scroll.area.width))
        else {
            return;
        };
        let stretch = self.source_line() / HIGHLIGHT_STRETCH;
        // A new page comes plain first, so that it never waits for a grammar to load.
        let highlighted = match self.is_current() && self.page.has_code {
            true => {
                stretch.saturating_sub(1) * HIGHLIGHT_STRETCH..(stretch + 2) * HIGHLIGHT_STRETCH
            }
            false => 0..0,
        };
        let theme = reads.theme.clone();
        self.reader.ask(
            reads.events,
            Request {
                shown,
                columns,
                epoch: reads.epoch,
                highlighted,
            },
            move |request| {
                let layout = Layout {
                    theme: &theme,
                    columns: request.columns,
                    highlighted: request.highlighted.clone(),
                };
                match &request.shown {
                    Shown::File(path) => Page::read(path, &layout),
                    Shown::Text(name, text) => Page::of(name, Text::new(&**text), &layout),
                }
            },
        );
    }

    fn accept(&mut self, request: Request, page: Page) {
        match self
            .current
            .as_ref()
            .filter(|current| current.shown.is_like(&request.shown))
        {
            Some(current) if current.columns == request.columns => {}
            Some(_) => self.scroll.offset = page.row_of(self.source_line()),
            None => (self.scroll.offset, self.link, self.match_row) = (0, None, None),
        }
        self.scroll.length = page.rows.len();
        (self.page, self.current) = (page, Some(request));
    }

    fn arrive(&mut self, goal: Spot) {
        let line = match goal {
            Spot::Line(line) => Some(line),
            Spot::Anchor(name) => {
                let anchor = self
                    .page
                    .anchors
                    .iter()
                    .find(|(anchor, _)| same_anchor(&name, anchor))
                    .map(|(_, line)| *line);
                anchor.or_else(|| name.strip_prefix('L')?.split('-').next()?.parse().ok())
            }
        };
        let row = self.page.row_of(line.unwrap_or_default());
        let near = (row..self.page.rows.len())
            .take(200)
            .find(|row| self.matches(*row));
        match near {
            Some(found) => self.scroll.reveal(found),
            None => self.scroll.offset = row,
        }
        self.match_row = near;
    }

    /// Whether the page on screen is of the document that is wanted.
    pub fn is_current(&self) -> bool {
        self.wanted.as_ref().is_none_or(|wanted| {
            self.current
                .as_ref()
                .is_some_and(|current| current.shown.is_like(wanted))
        })
    }

    /// Whether a page is on its way for a pane that is on screen.
    pub fn is_loading(&self) -> bool {
        self.reader.is_waiting() && !self.is_current()
    }

    pub fn go_to(&mut self, spot: Spot) {
        self.goal = Some(spot);
    }

    /// Keeps a source line in sight.
    pub fn track(&mut self, source_line: usize) {
        self.scroll.reveal(self.page.row_of(source_line));
    }

    /// The source line at the top of the pane.
    pub fn source_line(&self) -> usize {
        self.page
            .rows
            .get(self.scroll.offset)
            .filter(|_| self.is_current())
            .map_or(1, |row| row.source_line)
    }

    pub fn outline(&self) -> &[(usize, String, usize)] {
        &self.page.outline
    }

    pub fn has_links(&self) -> bool {
        !self.page.links.is_empty()
    }

    pub fn selected_link(&self) -> Option<&str> {
        self.page.links.get(self.link?).map(String::as_str)
    }

    /// Marks these words wherever they are on the page, in any letter case. None clears the marks.
    pub fn seek(&mut self, words: &str) {
        self.sought = Regex::new(&format!("(?i){}", regex::escape(words)))
            .ok()
            .filter(|_| !words.is_empty());
        self.match_row = None;
    }

    pub fn is_seeking(&self) -> bool {
        self.sought.is_some()
    }

    fn matches(&self, row: usize) -> bool {
        self.sought
            .as_ref()
            .is_some_and(|sought| sought.is_match(&self.page.rows[row].text()))
    }

    /// Goes to the next row with a match, round the end if need be. Gives whether there is one.
    pub fn next_match(&mut self, forward: bool) -> bool {
        let (length, from) = (
            self.page.rows.len(),
            self.match_row
                .map_or(self.scroll.offset, |row| row + usize::from(forward)),
        );
        let mut rows = (0..length)
            .map(|step| (from + step) % length)
            .filter(|row| self.matches(*row));
        let found = if forward {
            rows.next()
        } else {
            rows.next_back()
        };
        self.match_row = found;
        found.inspect(|row| self.scroll.reveal(*row)).is_some()
    }

    /// Clears the selected link, or else the search. Gives whether there was either.
    pub fn dismiss(&mut self) -> bool {
        self.link.take().is_some() || self.sought.take().is_some()
    }

    /// Gives whether the command was one for the preview.
    pub fn handle(&mut self, command: Command) -> bool {
        match command {
            Command::NextLink | Command::PreviousLink => {
                self.next_link(command == Command::NextLink)
            }
            Command::NextMatch | Command::PreviousMatch => {
                _ = self.next_match(command == Command::NextMatch)
            }
            _ => return self.scroll.go(command),
        }
        true
    }

    fn next_link(&mut self, forward: bool) {
        let count = self.page.links.len().max(1);
        let in_sight = self.link.filter(|link| {
            self.page
                .row_of_link(*link)
                .is_none_or(|row| self.scroll.visible().contains(&row))
        });
        let first_below = self
            .page
            .rows
            .iter()
            .skip(self.scroll.offset)
            .flat_map(|row| &row.runs)
            .find_map(|(_, look)| look.link);
        let link = in_sight.map_or(
            first_below.unwrap_or_default(),
            |link| if forward { link + 1 } else { link + count - 1 } % count,
        );
        self.link = Some(link).filter(|_| self.has_links());
        self.page
            .row_of_link(link)
            .into_iter()
            .for_each(|row| self.scroll.reveal(row));
    }

    /// Selects the link under the mouse, and gives whether there is one.
    pub fn click(&mut self, at: Position) -> bool {
        let area = self.scroll.area;
        let row = area
            .contains(at)
            .then(|| {
                self.page
                    .rows
                    .get(self.scroll.offset + usize::from(at.y - area.y))
            })
            .flatten();
        let mut right = usize::from(area.x);
        let under = row.into_iter().flat_map(|row| &row.runs).find(|(text, _)| {
            right += width(text);
            usize::from(at.x) < right
        });
        self.link = under.and_then(|(_, look)| look.link);
        self.link.is_some()
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, title: &str, focused: bool) {
        let note = self.selected_link().map(|url| {
            span(
                crate::base::text::truncate(url, usize::from(area.width) / 2),
                canvas.theme.link,
            )
        });
        let inside = canvas.pane(
            area,
            Pane {
                title,
                note: note.into_iter().collect(),
                focused,
            },
        );
        let length = if self.wanted.is_some() {
            self.page.rows.len()
        } else {
            0
        };
        for (row, position) in self.scroll.window(canvas, inside, length).enumerate() {
            let line = self.styled(&self.page.rows[position]);
            canvas.line(inside, row, &line);
            let text = self
                .sought
                .as_ref()
                .map(|_| self.page.rows[position].text())
                .unwrap_or_default();
            for found in self
                .sought
                .iter()
                .flat_map(|sought| sought.find_iter(&text))
            {
                let strip = Rect::new(
                    inside.x + width(&text[..found.start()]) as u16,
                    inside.y + row as u16,
                    width(found.as_str()) as u16,
                    1,
                );
                let style = if self.match_row == Some(position) {
                    canvas.theme.found.bold().underlined()
                } else {
                    canvas.theme.found
                };
                canvas.buffer.set_style(strip.intersection(inside), style);
            }
        }
    }

    fn styled<'a>(&self, row: &'a Row) -> Line<'a> {
        let is_selected = |link: Option<usize>| link.is_some() && link == self.link;
        row.runs
            .iter()
            .map(|(text, look)| {
                Span::styled(
                    text,
                    if is_selected(look.link) {
                        look.style.reversed()
                    } else {
                        look.style
                    },
                )
            })
            .collect()
    }
}

/// Renders and colours a document as the preview and the editor would.
#[cfg(any(test, fuzzing))]
pub fn lay_out(source: &str, columns: usize) {
    let theme = super::Theme::default();
    let page = Page::of(
        "a.md",
        Text::new(source),
        &Layout {
            theme: &theme,
            columns,
            highlighted: 0..0,
        },
    );
    let is_plain = |row: &Row| !row.text().contains(char::is_control);
    assert!(
        page.rows.iter().all(is_plain),
        "no control character reaches the terminal"
    );
    markup(source, 0..100, &theme);
}
