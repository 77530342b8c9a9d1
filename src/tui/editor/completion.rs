//! The list of paths and headings that opens below a link as it is typed.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{truncate_start, width};
use crate::edit::completion::{Offer, Opener, Started};
use crate::edit::typing::{Typed, is_in_fence};
use crate::snapshot::Snapshot;
use crate::store::{Surroundings, Workspace};
use crate::tui::Reads;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Cursor, FRAME_COLUMNS, Focus, Pane, TextBox, span};
use crate::tui::worker::Reader;

const MAX_ROWS: usize = 8;
const MIN_COLUMNS: usize = 24;
const BORDER_ROWS: u16 = 2;

/// The files around the open document, and its own path among them.
struct Neighbourhood {
    snapshot: Snapshot,
    document: String,
}

#[derive(Default)]
pub struct Completion {
    /// `None` while the list is closed.
    started: Option<Started>,
    offers: Vec<Offer>,
    cursor: Cursor,
    has_moved: bool,
    reader: Reader<(u64, Started), Vec<Offer>>,
    /// Counts the times that the list was opened.
    openings: u64,
    /// Read once for each opening. `None` if that failed.
    neighbourhood: Arc<OnceLock<Option<Neighbourhood>>>,
}

impl Completion {
    /// Opens, narrows or closes the list after a character was typed or erased.
    pub fn follow(&mut self, text: &TextBox) {
        let caret = text.caret();
        let started = Started::in_line(&text.content()[caret.line][..caret.byte]);
        let Some(started) = started.filter(|_| !is_in_fence(text.content(), caret.line)) else {
            self.close();
            return;
        };
        if self.started.replace(started).is_none() {
            self.openings += 1;
            self.neighbourhood = Arc::default();
        }
    }

    /// Returns whether a list was showing.
    pub fn close(&mut self) -> bool {
        self.started = None;
        !std::mem::take(&mut self.offers).is_empty()
    }

    pub fn is_showing(&self) -> bool {
        !self.offers.is_empty()
    }

    /// Whether the offers for what was typed have yet to come.
    pub fn is_waiting(&self) -> bool {
        self.started.is_some() && self.reader.is_waiting()
    }

    /// Returns whether the list took the key.
    pub fn key(&mut self, code: KeyCode, text: &mut TextBox) -> bool {
        let Some(started) = self.started.clone().filter(|_| self.is_showing()) else {
            return false;
        };
        match code {
            KeyCode::Down | KeyCode::Up => {
                let step = if code == KeyCode::Down {
                    Command::Down
                } else {
                    Command::Up
                };
                self.cursor.go(step, self.offers.len());
                self.has_moved = true;
            }
            // A line may well end in a person's name.
            KeyCode::Enter if started.opener == Opener::Import && !self.has_moved => return false,
            // Takes the document, and goes on to its headings.
            KeyCode::Char('#')
                if started.opener != Opener::Import
                    && !started.typed.is_empty()
                    && !started.typed.contains('#') =>
            {
                let offer = format!("{}#", self.offers[self.cursor.selected].text);
                text.change(|typed| put(typed, &started, &offer));
                self.follow(text);
            }
            KeyCode::Tab | KeyCode::Enter => {
                text.change(|typed| {
                    accept(typed, &started, &self.offers[self.cursor.selected].text)
                });
                self.close();
            }
            _ => return false,
        }
        true
    }

    pub fn sync(&mut self, reads: &Reads, path: &Path, content: &Arc<str>) {
        let answer = self.reader.take();
        let Some(started) = self.started.clone() else {
            return;
        };
        if let Some((_, offers)) = answer {
            self.offers = offers;
            self.cursor = Cursor::default();
            self.has_moved = false;
        }
        let neighbourhood = self.neighbourhood.clone();
        let workspace = reads.workspace.clone();
        let path = path.to_owned();
        let content = content.clone();
        self.reader.ask(
            reads.events,
            (self.openings, started),
            move |(_, started)| {
                let read = || {
                    Neighbourhood::of(&workspace, &path)
                        .inspect_err(|error| log::warn!("no paths are offered: {error}"))
                        .ok()
                };
                match neighbourhood.get_or_init(read) {
                    Some(near) => started.offers(&near.snapshot, &near.document, &content),
                    None => vec![],
                }
            },
        );
    }

    /// Below the cursor, or above it if there is more room there.
    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, at: Position) {
        let widths = self
            .offers
            .iter()
            .map(|it| width(&it.text) + width(&it.detail) + 2);
        let Some(widest) = widths.take(MAX_ROWS).max() else {
            return;
        };
        let columns = (widest.max(MIN_COLUMNS) + FRAME_COLUMNS).min(area.width.into()) as u16;
        let wanted = self.offers.len().min(MAX_ROWS) as u16 + BORDER_ROWS;
        let below = area.bottom().saturating_sub(at.y + 1);
        let above = at.y.saturating_sub(area.y);
        let (y, rows) = if below >= wanted.min(above) {
            (at.y + 1, wanted.min(below))
        } else {
            (at.y - wanted.min(above), wanted.min(above))
        };
        let typed = self.started.as_ref().map_or(0, |it| width(&it.typed));
        let x = usize::from(at.x).saturating_sub(typed + FRAME_COLUMNS / 2) as u16;
        let popup = Rect::new(x.clamp(area.x, area.right() - columns), y, columns, rows);

        canvas.clear(popup);
        let inside = canvas.pane(
            popup,
            Pane {
                focus: Focus::Focused,
                ..Pane::default()
            },
        );
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let Offer { text, detail } = &self.offers[position];
            let text = span(truncate_start(text, inside.width.into()), Style::new());
            canvas.line(
                inside,
                row,
                &vec![text, span(format!("  {detail}"), canvas.theme.dim)].into(),
            );
        };
        self.cursor
            .draw(canvas, inside, self.offers.len(), Focus::Focused, draw_row);
    }
}

impl Neighbourhood {
    fn of(workspace: &Workspace, path: &Path) -> Result<Self> {
        let located = workspace.locate(path)?;
        let Surroundings { snapshot, top } = workspace.surroundings(&located.place)?;
        Ok(Self {
            snapshot,
            document: paths::join(&top, &located.path),
        })
    }
}

/// Puts the offer in the place of what was typed.
fn put(typed: &mut Typed, started: &Started, offer: &str) -> bool {
    let line = &mut typed.lines[typed.caret.line];
    let Some(start) = line[..typed.caret.byte]
        .strip_suffix(&started.typed)
        .map(str::len)
    else {
        return false;
    };
    line.replace_range(start..typed.caret.byte, offer);
    typed.caret.byte = start + offer.len();
    true
}

/// Does the same, and closes the link.
fn accept(typed: &mut Typed, started: &Started, offer: &str) -> bool {
    if !put(typed, started, offer) {
        return false;
    }
    let line = &mut typed.lines[typed.caret.line];
    let closer = started.opener.closer();
    if !line[typed.caret.byte..].starts_with(closer) {
        line.insert_str(typed.caret.byte, closer);
    }
    typed.caret.byte += closer.len();
    true
}
