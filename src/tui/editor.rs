//! The inline editor: a file's text, its live preview, and a watch on the file behind it.

use std::sync::Arc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::Reads;
use super::autosave::Autosave;
use super::preview::{Preview, Shown, markup};
use super::theme::Theme;
use super::widgets::{Canvas, Pane, TextBox, span};
use super::worker::Reader;
use crate::base::paths;
use crate::base::text::{Span, Text};
use crate::edit::Opened;

/// Markdown is coloured this many lines to each side of the cursor.
const COLOURED_LINES: usize = 150;
const PREVIEW_BESIDE_FROM_COLUMNS: u16 = 70;

type Colours = Vec<(usize, Span, Style)>;

pub struct Editor {
    pub file: Arc<Opened>,
    pub text: TextBox,
    title: String,
    /// The lines as they are on disk.
    saved: Vec<String>,
    pub is_modified: bool,
    changed_outside: bool,
    /// Whether the text was restored over a file that had changed since, so that saving must ask.
    pub is_from_older_file: bool,
    /// Grows with every change to the text.
    revision: u64,
    /// Asked with the epoch, and how often we have saved.
    disk: Reader<(u64, u64), Option<Opened>>,
    saves: u64,
    colours: Reader<(u64, usize), Colours>,
    /// The whole text as of a revision.
    content: Option<(u64, Arc<str>)>,
    preview: Option<Preview>,
    autosave: Autosave,
}

impl Editor {
    pub fn new(
        file: Opened,
        title: String,
        line: usize,
        theme: &Theme,
        autosave: Autosave,
    ) -> Self {
        let saved = file.lines();
        let mut text = TextBox::lines(saved.clone()).with_line_numbers(theme.dim);
        text.go_to(line, 1);
        Self {
            file: Arc::new(file),
            autosave,
            text,
            title,
            saved,
            is_modified: false,
            changed_outside: false,
            is_from_older_file: false,
            revision: 0,
            disk: Reader::default(),
            saves: 0,
            colours: Reader::default(),
            content: None,
            preview: None,
        }
    }

    pub fn name(&self) -> &str {
        paths::name(&self.title)
    }

    /// What saving would write.
    pub fn current(&self) -> Text {
        self.file.text_with(self.text.content())
    }

    /// Takes this as what is on disk now.
    pub fn rebase(&mut self, file: Opened) {
        (self.saved, self.file, self.changed_outside) = (file.lines(), Arc::new(file), false);
        self.is_from_older_file = false;
        self.saves += 1;
        self.edited();
    }

    /// Shows what is on disk in place of the text. Undo brings the text back.
    pub fn take_theirs(&mut self, file: Opened) {
        self.text.replace(&file.lines());
        self.rebase(file);
    }

    /// Shows the text that an earlier editor left unsaved. Undo shows the file.
    pub fn restore(&mut self, lines: &[String]) {
        let first_change = lines
            .iter()
            .zip(&self.saved)
            .take_while(|(mine, saved)| mine == saved)
            .count();
        self.text.replace(lines);
        self.text.go_to(first_change + 1, 1);
        self.edited();
    }

    /// Ends the edit, with no copy of it kept.
    pub fn discard(mut self) {
        self.is_modified = false;
    }

    /// The whole text, which is handed to the keeper whenever it is new.
    fn content(&mut self) -> Arc<str> {
        if let Some((_, content)) = self
            .content
            .as_ref()
            .filter(|(revision, _)| *revision == self.revision)
        {
            return content.clone();
        }
        let content: Arc<str> = self.text.text().into();
        self.autosave.keep(
            self.is_modified
                .then(|| (self.file.clone(), content.clone())),
        );
        self.content.insert((self.revision, content)).1.clone()
    }

    pub fn toggle_preview(&mut self) {
        self.preview = self.preview.is_none().then(Preview::default);
    }

    pub fn input(&mut self, input: &Input) {
        if self.text.input(input) {
            self.edited();
        }
    }

    fn edited(&mut self) {
        self.revision += 1;
        // Saving adds a missing final line break, so its absence is no change.
        let without_final_break = self
            .saved
            .strip_suffix(&[String::new()])
            .filter(|lines| lines.last().is_some_and(|last| !last.is_empty()));
        self.is_modified =
            self.text.content() != self.saved && Some(self.text.content()) != without_final_break;
    }

    pub fn scroll(&mut self, down: bool, rows: usize) {
        (0..rows).for_each(|_| {
            self.input(&Input::Key(
                if down { KeyCode::Down } else { KeyCode::Up }.into(),
            ))
        });
    }

    pub fn click(&mut self, at: Position) {
        self.text.click(at);
    }

    pub fn take_copied(&mut self) -> Option<String> {
        self.text.copied.take()
    }

    pub fn sync(&mut self, reads: &Reads) {
        if let Some((_, Some(file))) = self
            .disk
            .take()
            .filter(|((_, saves), _)| *saves == self.saves)
        {
            self.changed_outside = file.base != self.file.base;
            if self.changed_outside && !self.is_modified && file.base.is_some() {
                self.take_theirs(file);
            }
        }
        let path = self.file.path.clone();
        self.disk
            .ask(reads.events, (reads.epoch, self.saves), move |_| {
                Opened::read(&path).ok()
            });

        let content = self.content();
        let (line, _) = self.text.position();
        if let Some(preview) = &mut self.preview {
            preview.sync(
                reads,
                Some(Shown::Text(self.title.clone(), content.clone())),
            );
            preview.track(line);
        }
        self.colours
            .take()
            .into_iter()
            .for_each(|(_, colours)| self.text.colour(colours));
        if paths::is_markdown(&self.title) {
            let theme = reads.theme.clone();
            self.colours.ask(
                reads.events,
                (self.revision, line / COLOURED_LINES),
                move |(_, stretch)| {
                    markup(
                        &content,
                        stretch.saturating_sub(1) * COLOURED_LINES..(stretch + 2) * COLOURED_LINES,
                        &theme,
                    )
                },
            );
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let halves = [
            Constraint::Fill(1),
            Constraint::Fill(self.preview.is_some().into()),
        ];
        let layout = if area.width >= PREVIEW_BESIDE_FROM_COLUMNS {
            Layout::horizontal(halves)
        } else {
            Layout::vertical(halves)
        };
        let [own, beside] = layout.areas(area);
        let (theme, (line, column)) = (canvas.theme, self.text.position());
        let state = match (self.changed_outside, self.is_modified) {
            (true, _) => span("changed on disk  ", theme.error),
            (false, true) => span("● unsaved  ", theme.warning),
            (false, false) => span("", theme.dim),
        };
        let form = self
            .file
            .base
            .as_ref()
            .map(Text::form)
            .filter(|form| form != "UTF-8")
            .map(|form| form + "  ");
        let note = Line::from(vec![
            state,
            span(
                format!("{}{line}:{column}", form.unwrap_or_default()),
                theme.dim,
            ),
        ]);
        let title = crate::base::text::truncate_start(
            &self.title,
            usize::from(own.width)
                .saturating_sub(note.width() + 7)
                .max(8),
        );
        let inside = canvas.pane(
            own,
            Pane {
                title: &title,
                note,
                focused: true,
            },
        );
        self.text.draw(canvas, inside, true);
        self.preview
            .iter_mut()
            .for_each(|preview| preview.draw(canvas, beside, "Preview", false));
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.revision += 1;
        self.content();
    }
}
